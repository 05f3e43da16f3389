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
from pathlib import Path
from typing import Any

from mutants import Mutant, mutants
from trials import ROOT, is_killed, passing_tests, tests_for

HERE = Path(__file__).resolve().parent
KILLED = ROOT / "build" / "killed-mutants.txt"


def _files(names: list[str]) -> list[Path]:
    paths = [Path(name).resolve().relative_to(ROOT) for name in names]
    return [file for path in paths for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]


def run_group(sources: list[Path], test_paths: list[str], settings: dict[str, Any], killed: set[str]) -> Counter[str]:
    equivalent = tomllib.loads((HERE / "equivalent.toml").read_text(encoding="utf-8"))
    tests, total = passing_tests(sources, test_paths), Counter[str]()
    if is_killed(Mutant(sources[0], sources[0].read_text(encoding="utf-8"), 1, range(0)), tests):
        sys.exit("the tests fail in a fork with nothing mutated, so a kill would mean nothing")
    for path in sources:
        own, start, explained = Counter[str](), time.monotonic(), equivalent.get(path.as_posix(), {})
        for mutant in mutants(path, settings):
            if mutant.text in explained:
                own["equivalent"] += 1
            elif mutant.digest in killed or is_killed(mutant, tests_for(mutant, tests)):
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
    total = sum((run_group(paths, tests, settings, killed) for paths, tests in groups if paths), Counter[str]())
    print(
        f"{total.total()} mutants: {total['killed']} killed, {total['equivalent']} equivalent, "
        f"{total['survived']} survived"
    )
    return int(total["survived"] > 0)


if __name__ == "__main__":
    sys.exit(main())
