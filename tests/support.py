"""Reference values, public data and helpers that the tests share.

reference_values.json holds independent figures: weights and higher-order t-values from rank tests in
a separate implementation, Walsh coefficients from integration over cells, errors from sums over pairs
and a separate prototype, t-values from HIntLib, and code distances from GAP's GUAVA.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

import exactnet as en

ROOT = Path(__file__).parent.parent
REFERENCE = json.loads((ROOT / "tests" / "reference_values.json").read_text())
# Public files (lddata/, magic-point-shop/, latnetbuilder/) are not part of the repository.
BESIDE = next((path.parent for path in ROOT.parent.glob("*/data/lddata")), ROOT / "absent")
DATA = Path(os.environ.get("EXACTNET_DATA", BESIDE))
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="EXACTNET_DATA does not name the public files")
PRIMES = (2, 3, 5, 17, 251, 257, 65537, 2**31 - 1, 2**31 + 11, 2**61 - 1, 2**89 - 1)


def constructed(case):
    return en.goda_suzuki_yoshiki(**{key: case[key] for key in ("b", "s", "beta", "g", "w")})


def edited(net, place, value=None):
    """The net with one entry, or one whole row, changed."""
    matrices = net._entries.astype(object)
    matrices[place] = (matrices[place] + 1) % net.b if value is None else value
    return en.DigitalNet(matrices, net.b)


@st.composite
def any_nets(draw, bases=PRIMES, max_s=3, max_n=4, max_m=4):
    """Nets in bases of any size, with the zeros and repeats that make rows depend."""
    b = draw(st.sampled_from(bases))
    s, n, m = (draw(st.integers(1, most)) for most in (max_s, max_n, max_m))
    generator = draw(st.randoms(use_true_random=True))
    pool = draw(st.sampled_from([None, None, (0, 1, b - 1), (0, 0, 0, 1)]))
    entry = (lambda: generator.choice(pool)) if pool else (lambda: generator.randrange(b))
    return en.DigitalNet([[[entry() for _ in range(m)] for _ in range(n)] for _ in range(s)], b)


def command(package, *arguments, **options):
    """Start `python -m package` on the checkout."""
    path = os.pathsep.join([str(ROOT), str(ROOT / "tests")])
    environment = os.environ | {"PYTHONPATH": path} | options.pop("env", {})
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([sys.executable, "-m", package, *map(str, arguments)], env=environment, **streams)


def runner(main, capsys):
    """Call a command's `main` with a line of words, and return (status, output, errors)."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run


def as_json(run, line):
    """What a command that goes well prints with --json."""
    status, output, errors = run(f"{line} --json")
    assert (status, errors) == (0, "")
    return json.loads(output)
