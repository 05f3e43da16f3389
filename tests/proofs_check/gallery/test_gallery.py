"""Each lemma of the gallery holds, fails once an error is planted in it, and rests on values known from elsewhere."""

from collections import Counter
from fractions import Fraction
from functools import cache

import pytest
from support import ROOT

import exactnet as en
from proofs_check.toolkit import Statement
from proofs_check.toolkit._statement import combinations

GALLERY = ROOT / "docs" / "gallery"
# The file, what it says, what it is made to say, and the claim that must then fail.
ERRORS = [
    ("characters", "k_j % b**net.n", "k_j % b ** (net.n - 1)", "sum"),
    ("duality", "min(weight, net.m + 1)", "min(weight, net.m)", "t"),
    ("products", "min(k1, k2))", "max(k1, k2))", "direct"),
    ("products", "2 * k1 + 1", "2 * k1 + 2", "u-u-plus-v"),
    ("niederreiter_bound", "sum(p.degree - 1", "max(p.degree - 1", "t"),
    ("niederreiter_bound", "(r - 1) * (net.s - 1)", "(r - 1) * (net.s - 3)", "t"),
    ("larcher_pillichshammer", "Fraction(19, 9)", "Fraction(13, 9)", "bound"),
    ("larcher_pillichshammer", "(-1) ** net.m", "1", "value"),
    ("shifted_hammersley", "72 * N**2", "71 * N**2", "value"),
    ("hinrichs", "sum(j) < net.m - 1", "sum(j) < net.m", "size"),
    ("dick_decay", '"<="', '"<"', "bound"),
    ("dick_decay", "mu=mu)", "mu=mu + 1)", "bound"),
    ("yoshiki_bound", "(mu + v)", "(mu + v + 1)", "bound"),
    ("pan_owen", "k < 2**m", "k <= 2**m", "probability"),
    ("macwilliams", " if x else 0", "", "identity"),
    ("hofer_suzuki", "P @ U", "U", "same"),
    ("bejian_faure", " + N / 2**m)", ")", "series"),
    ("bejian_faure", 'value, "<="', 'value, "<"', "bound"),
    ("lemma4_over_f16", "g + 1", "g + 2", "hamming"),
    ("lemma4_over_f16", "// 2)) + 1", "// 2)) + 3", "dick"),
]
NAMES = sorted(path.stem for path in GALLERY.glob("*.py"))


def source(name):
    return (GALLERY / f"{name}.py").read_text(encoding="utf-8")


def results(text):
    exec(text, module := {"__name__": "gallery"})
    for declared in [each for each in module.values() if isinstance(each, Statement)]:
        yield from (declared.run(given) for grid in declared.grids({}) for given in combinations(grid))


@cache
def honest(name):
    return list(results(source(name)))


@pytest.mark.parametrize("name", NAMES)
def test_each_is_short_listed_and_true(name):
    assert sum(bool(line.strip()) for line in source(name).splitlines()) <= 15
    assert f"(gallery/{name}.py)" in (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    assert name in [error[0] for error in ERRORS]
    assert {result.verdict for result in honest(name)} == {"holds"}


@pytest.mark.parametrize("name, right, wrong, failing", ERRORS)
def test_a_planted_error_is_caught(name, right, wrong, failing):
    assert source(name).count(right) == 1
    claims = (claim for result in results(source(name).replace(right, wrong)) for claim in result.claims)
    assert any((claim.name, claim.verdict) == (failing, "fails") for claim in claims)


H_3 = en.hammersley(b=2, m=3)


def n_times_star(points):
    return len(points) * en.star_discrepancy(points).value


def test_known_duals_and_t_values():
    dual = [(0, 0), (1, 5), (2, 7), (3, 6), (4, 2), (5, 4), (6, 3), (7, 8), (8, 1)]
    assert sorted(en.DualNet(en.faure(b=3, s=2, m=2))) == dual
    diagonal = en.DigitalNet([H_3.entries[0]] * 2, b=2)
    assert en.oracle.t_value_of_points(diagonal.points(), b=2) == en.t_value(diagonal) == 2
    p, q = en.DigitalNet([[[1]], [[1]]], b=2), en.faure(b=2, s=2, m=3)
    assert (en.t_value(en.direct_product(p, q)), en.t_value(en.u_u_plus_v(p, q))) == (3, 1)
    over_4 = en.faure(b=4, s=4, m=2)
    assert (en.t_value(over_4), en.t_value(en.to_prime_field(over_4))) == (0, 1)
    assert en.dick_enumerator(H_3, 1) == {0: 1, 4: 3, 5: 2, 6: 2}


def test_known_counts():
    duals = [en.DualNet(net) for net in en.all_linear_scrambles(en.sobol(s=1, m=2), n=3)]
    assert len(duals) == 8 and [sum(k in dual for dual in duals) for k in range(4, 8)] == [2] * 4
    assert [result["unique"].evidence["left"] for result in honest("hofer_suzuki")] == ["1", "8", "512"]


def test_known_discrepancies():
    values = Counter(str(n_times_star(list(net.points()))) for net in en.all_nets(b=2, s=2, m=3, t=0))
    assert values == {"5/2": 8, "9/4": 16, "2": 24, "15/8": 16}
    shifted = [en.ShiftedNet(H_3, (0, Fraction(shift, 8))) for shift in (0b000, 0b101)]
    assert [64 * en.squared_discrepancy(net) for net in shifted] == [Fraction(4499, 4608), Fraction(1763, 4608)]
    boxes = [((1, 1), (0, 0)), ((1, 1), (0, 1)), ((3, 0), (1, 0))]
    assert [str(en.haar_coefficient(H_3, j, a)) for j, a in boxes] == ["1/256", "0", "-1/1024"]
    points = list(en.sobol(s=1, m=3).points())
    assert [str(n_times_star(points[:N])) for N in range(1, 8)] == ["1", "1", "3/2", "1", "7/4", "3/2", "7/4"]


def test_known_walsh_coefficients():
    values = [str(en.walsh_coefficient({(2,): 1}, k, b=2)) for k in range(1, 8)]
    assert values == ["-1/4", "-1/8", "1/16", "-1/16", "1/32", "1/64", "0"]
