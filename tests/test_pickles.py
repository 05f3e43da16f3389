"""What either release pickled opens, whole."""

import base64
import dataclasses
import json
import pickle
import pkgutil
import subprocess
import sys
import zlib

import pytest
from support import ROOT

import exactnet as en

RELEASES = {n: json.loads((ROOT / "tests" / f"pickles_version_{n}.json").read_text(encoding="utf-8")) for n in (1, 2)}


def samples(part):
    return [(version, name) for version, release in RELEASES.items() for name in release[part]]


def pickled(text):
    return zlib.decompress(base64.b64decode(text))


def assert_holds(value, recorded):
    """A record has a dict for an object, a list for a sequence or a mapping, and the str of anything else."""
    if isinstance(recorded, dict):
        for name, own in recorded.items():
            assert_holds(getattr(value, name), own)
        if dataclasses.is_dataclass(value):
            assert all(hasattr(value, field.name) for field in dataclasses.fields(value))
    elif isinstance(recorded, list):
        for item, own in zip(value.items() if isinstance(value, dict) else value, recorded, strict=True):
            assert_holds(item, own)
    else:
        assert str(value) == recorded


@pytest.mark.parametrize("version, call", samples("nets"))
def test_nets(version, call):
    old = pickle.loads(pickled(RELEASES[version]["nets"][call]))
    new = eval(call, {"en": en, "net": en.faure(b=3, s=2, m=2)})
    assert old == new and old.point(1) == new.point(1)
    assert getattr(old, "construction", None) == getattr(new, "construction", None)


@pytest.mark.parametrize("version, kind", samples("objects"))
def test_results_and_exceptions(version, kind):
    sample = RELEASES[version]["objects"][kind]
    old = pickle.loads(pickled(sample["pickle"]))
    assert type(old).__name__ == kind.partition(",")[0] and str(old) and repr(old)
    for copy in (old, pickle.loads(pickle.dumps(old))):
        assert_holds(copy, sample["attributes"])


@pytest.mark.parametrize("version", RELEASES)
def test_functions_and_classes(version):
    """A `functools.partial` or a Dask task holds them by the name of their module."""
    for name, reference in pickle.loads(pickled(RELEASES[version]["names"])).items():
        assert pickle.loads(reference) is pkgutil.resolve_name(name), name


def test_a_pickle_opens_before_exactnet_is_imported():
    script = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)).__name__)"
    sample = pickled(RELEASES[1]["objects"]["ErrorEnclosure"]["pickle"])
    run = subprocess.run([sys.executable, "-c", script], input=sample, capture_output=True, cwd=ROOT)
    assert run.stdout.strip() == b"ErrorEnclosure", run.stderr


def test_an_old_module_name_is_not_a_second_name_of_the_package():
    """Hypothesis imports a module again by any name that it has in sys.modules."""
    assert [name for name, module in list(sys.modules.items()) if module is sys.modules["exactnet"]] == ["exactnet"]
