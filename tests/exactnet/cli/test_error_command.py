"""The subcommand `error`."""

from fractions import Fraction

import pytest
from support import REFERENCE, as_json

import exactnet as en

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


def test_errors(run, tmp_path):
    status, output, _ = run("error optimal --s 1 --w 1..3 --fraction --plot rate.png")
    assert status == 0 and "5.69340e-11" in output and "certificate" in output
    assert all(case["error_squared"] in output for case in REFERENCE["squared_error"] if case["b"] == 17)
    assert (tmp_path / "rate.png").read_bytes().startswith(b"\x89PNG")
    (mean,) = as_json(run, "error sobol --s 2 --m 3 --shift-mean --weights 1/2,0.1")["results"]
    assert Fraction(mean["squared_error"]) == en.shift_mean_squared_error(
        en.sobol(s=2, m=3), 2, weights=[Fraction(1, 2), Fraction(1, 10)]
    )
    assert "enclosure, not the exact value" in run(f"error {THEOREM} --enclosure 4")[1]


@pytest.mark.parametrize("name", ["net.json", "net.txt"])
def test_a_saved_net_gets_the_method_digits_by_its_certificate(run, name):
    run(f"convert optimal {name} --s 2 --w 1")
    (saved,) = as_json(run, f"error {name}")["results"]
    (expected,) = (case for case in REFERENCE["squared_error"] if (case["b"], case["w"]) == (67, 1))
    assert (saved["method"], saved["squared_error"]) == ("digits", expected["error_squared"])
    assert "by a certificate" in saved["basis"]
