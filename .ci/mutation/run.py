"""Mutation testing: plant one error at a time in the sources, and see whether the tests notice.

    pip install ".[test]" cosmic-ray
    python .ci/mutation/run.py                              # the definitions, as in settings.toml
    python .ci/mutation/run.py SOURCE... --tests TEST...    # files or folders

It needs fork. The status is 1 if a mutant survives that equivalent.toml does not explain.
"""

import argparse
import os
import sys
import time
import tomllib
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

from mutants import mutants
from trials import ROOT, Trials, with_trials

HERE = Path(__file__).resolve().parent
KILLED = ROOT / "build" / "killed-mutants.txt"


def _files(names: list[str]) -> list[Path]:
    paths = [Path(name).resolve().relative_to(ROOT) for name in names]
    return [file for path in paths for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]


def run_group(sources: list[Path], settings: dict[str, Any], killed: set[str], trials: Trials) -> Counter[str]:
    equivalent = tomllib.loads((HERE / "equivalent.toml").read_text(encoding="utf-8"))
    total = Counter[str]()
    for path in sources:
        own, start, explained = Counter[str](), time.monotonic(), equivalent.get(path.as_posix(), {})
        for mutant in mutants(path, settings):
            if mutant.text in explained:
                own["equivalent"] += 1
            elif mutant.digest in killed or trials.kill(mutant):
                own["killed"] += 1
                with KILLED.open("a") as record:
                    print(mutant.digest, file=record)
            else:
                own["survived"] += 1
                print(f"{path}:{mutant.line}: survived: {mutant.text}")
        print(f"{path}: {dict(own)} in {time.monotonic() - start:.0f} s", flush=True)
        total += own
    return total


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sources", nargs="*", help="the files or folders to mutate")
    parser.add_argument("--tests", nargs="+", help="their tests; by default those that settings.toml gives them")
    parser.add_argument("--resume", action="store_true", help="skip the mutants that an earlier run killed")
    options = parser.parse_args()
    os.chdir(ROOT)
    sys.path.insert(0, str(ROOT))
    settings, chosen = tomllib.loads((HERE / "settings.toml").read_text(encoding="utf-8")), _files(options.sources)
    groups = [(chosen, options.tests)]
    if not options.tests:
        listed = [(_files(group["sources"]), group["tests"]) for group in settings["groups"]]
        groups = [([path for path in paths if path in chosen or not chosen], tests) for paths, tests in listed]
    if set(chosen) - {path for paths, _ in groups for path in paths}:
        parser.error("give --tests for sources that settings.toml does not list")
    KILLED.parent.mkdir(exist_ok=True)
    killed = set(KILLED.read_text().split()) if options.resume and KILLED.exists() else set()
    total = Counter[str]()
    for paths, tests in groups:
        if paths:
            total += with_trials(paths, tests, partial(run_group, paths, settings, killed))
    print(
        f"{total.total()} mutants: {total['killed']} killed, {total['equivalent']} equivalent, "
        f"{total['survived']} survived"
    )
    return int(total["survived"] > 0)


if __name__ == "__main__":
    sys.exit(main())
