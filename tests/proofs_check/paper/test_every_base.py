"""The verdicts that rest on the generating functions: sparsity in every base, and the decay for all k and l."""

from fractions import Fraction as F
from itertools import product

import pytest
import sympy
from example_results import P, close, findings, refusal, sides, verified
from sympy import coth, exp

import exactnet as en
import proofs_check as pc
from exactnet.symbolic import phi, psi
from proofs_check._paper import every_base, proposition1

CONCLUSIONS = ["lemma5", "lemma6", "proposition1"]


def failing(result):
    return [claim.name for claim in result.claims if claim.verdict == "fails"]


def test_it_holds_names_its_induction_and_verifies():
    result = pc.every_base()
    assert result.verdict == "holds" and result["orders"].figures == {"phi": 1, "psi": 0}
    assert all("induction on the first digit" in result[name].text for name in CONCLUSIONS)
    assert not any(finding.unconfirmed for finding in verified(result).values())


@pytest.mark.parametrize(
    "factors, false",
    [
        ({"phi": lambda v, z: phi(v, z) + v**9 * (z - 1)}, ["single", "equal", "different"]),
        ({"phi": lambda v, z: 1}, ["single", "equal", "different", "orders"]),
        ({"psi": lambda v, z: 0}, ["equal"]),
        ({"psi": lambda v, z: psi(v, z) / v}, ["equal", "orders"]),
        ({"psi": lambda v, z: psi(v, z) / (z + 1)}, ["equal", "orders"]),
        ({"psi": lambda v, z: psi(v, z) / (z - 1) ** 2}, ["equal", "zero"]),
    ],
)
def test_a_wrong_factor_fails_and_nothing_is_concluded(factors, false):
    result = pc.every_base(**factors)
    assert failing(result) == false and {result[name].verdict for name in CONCLUSIONS} == {"not-applicable"}


def test_the_factors_that_it_checks_are_those_of_the_formulas(monkeypatch):
    monkeypatch.setattr("exactnet._walsh.generating.psi", lambda v, z, exp: (1 - z) / (z * exp(v) - 1))
    assert failing(pc.every_base()) == ["equal"]


def test_a_factor_cannot_hide_a_wrong_value_in_a_branch():
    with refusal("Python's conditions"):
        pc.every_base(phi=lambda v, z: 0 if z == -1 else phi(v, z))


def test_a_right_factor_may_be_written_otherwise():
    assert pc.every_base(phi=lambda v, z: 2 / ((z - 1) * coth(v / 2) + z + 1)).verdict == "holds"


@pytest.mark.parametrize(
    "factor",
    [lambda v, z: 1.0 * phi(v, z), lambda v, z: exp(v * z), lambda v, z: sympy.Symbol("W"), lambda v, z: True, 1],
)
def test_a_factor_for_which_equality_cannot_be_decided_is_refused(factor):
    with refusal("phi must be"):
        pc.every_base(phi=factor)


@pytest.mark.parametrize("alpha, distance, refuted", [(3, 5, 3), (None, 0, 2), (None, 8, 5)])
def test_a_distance_below_2_alpha_has_a_counterexample(alpha, distance, refuted):
    result = pc.every_base(alpha=alpha, distance=distance)
    assert failing(result) == ["lemma5", "proposition1"]
    (k,), (l,) = (map(int, result["proposition1"].evidence[index]) for index in "kl")
    assert (k ^ l).bit_count() > distance and en.kernel_walsh_coefficient(k, l, b=2, alpha=refuted, method="digits")
    assert result["proposition1"].evidence["order"] == refuted


def test_the_distance_is_that_of_the_statement(monkeypatch):
    assert pc.every_base(alpha=3, distance=6).verdict == "holds"
    monkeypatch.setattr(proposition1, "DISTANCE", pc.toolkit.Formula("", lambda alpha: 2 * alpha - 1))
    assert failing(pc.every_base()) == ["proposition1"]


@pytest.mark.parametrize("b, z, w", [(2, -1, 1), (4, sympy.I, sympy.I), (4, -1, -sympy.I)])
def test_the_sum_over_the_cells_below_the_diagonal(b, z, w):
    e, names = sympy.Integer(9), every_base
    closed = names._triangle(b * (z == w)).subs({names.H: 3, names.W: e**b, names.z: z, names.w: w})
    terms = ((z * e) ** xi / (w * e) ** eta for xi, eta in product(range(b), repeat=2) if xi > eta)
    assert sympy.simplify(closed - sum(terms)) == 0


def test_the_least_d_serves_and_nothing_smaller():
    """In base 2, D = 4·K̂_2(1, 1) = 4·121/1920."""
    verdicts = [
        pc.decay(b=2, alpha=2, digits=1, constant=F(121, 480) - less)["everywhere"] for less in (0, F(1, 9**99))
    ]
    assert [claim.verdict for claim in verdicts] == ["holds", "fails"]


@pytest.mark.parametrize(
    "check, name",
    [
        (lambda d: pc.decay(b=17, alpha=2, digits=1, constant=d), "everywhere"),
        (lambda d: pc.proposition2(P, alpha=2, constant=d), "constant"),
        (lambda d: pc.proposition3(P, alpha=2, constant=d), "constant"),
        (lambda d: pc.theorem1(P, alpha=2, constant=d), "constant"),
    ],
)
def test_a_d_that_fits_all_else_fails_with_a_witness(check, name):
    result = check(F("115.3847"))
    assert failing(result) == [name] and result[name].evidence["k"] == result[name].evidence["l"] == ["18"]
    finding = verified(result)[name]
    # Proposition 2 words a claim by earlier verdicts, so only --recompute confirms what follows that one.
    assert "integration over cells" in finding.confirmed or result.statement == "proposition2"
    assert check(F("115.3848"))[name].verdict == "holds"


def test_no_d_is_proven_by_a_formula_that_the_recursion_contradicts(monkeypatch):
    monkeypatch.setattr("proofs_check._paper.decay.decay_constant", lambda b, alpha: en.Cyclotomic([F(1, 4)], b=b))
    with pytest.raises(AssertionError, match="different coefficients"):
        pc.decay(b=2, alpha=2, digits=1)


def test_the_bounds_with_the_least_d():
    d = 17**6 * abs(complex(en.kernel_walsh_coefficient(18, 18, b=17, alpha=2, method="digits")))
    main, tail, whole = (check(P, alpha=2) for check in (pc.proposition2, pc.proposition3, pc.theorem1))
    assert float(sides(main["least-bound"])[1]) == close(d * float(sides(main["final-bound"])[1]))
    majorant = float(F(tail["majorant"].figures["value"]))
    assert float(tail["least-bound"].figures["value"]) == pytest.approx(d * majorant, rel=1e-5, abs=0)
    assert float(sides(whole["least-bound"])[1]) == close(
        float(sides(pc.theorem1(P, alpha=2, constant=F(d))["bound"])[1])
    )


def test_a_report_of_revision_2_may_call_its_links_conditional():
    record = pc.theorem1(P, alpha=2).to_json() | {"revision": 2}
    record["claims"] = record["claims"][:-2]
    for claim in record["claims"]:
        claim["text"] += " — conditional on D" * (claim["name"] in ("split", "decay", "bound"))
    found = findings(record)
    assert found["bound"].confirmed and not any(each.refuted for each in found.values())
