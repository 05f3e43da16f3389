"""Confirms one piece of evidence by the literal definitions: digits, matrices and cells, and no search."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

import exactnet as en
from exactnet._net.digits import expand, weight
from exactnet._support.limits import SECOND
from exactnet._support.text import from_text
from exactnet._walsh.cells import double_cost

from ._results import Json, Verdict

_LITERAL_UP_TO = 5 * SECOND


class Refuted(Exception):
    """The report says something that is not so."""


def expect(condition: object, complaint: str) -> None:
    if not condition:
        raise Refuted(complaint)


def integers(values: Any) -> list[int]:
    numbers = [from_text(str(value)) for value in values]
    expect(all(number.denominator == 1 for number in numbers), "it has a fraction where an integer belongs")
    return [number.numerator for number in numbers]


def net_of(result: Json, name: str) -> en.DigitalNet:
    described = result["nets"][name]
    (b,) = integers([described["b"]])
    if "matrices" in described:
        return en.DigitalNet([[integers(row) for row in matrix] for matrix in described["matrices"]], b)
    sizes = {key: described[key] for key in ("s", "beta", "g", "w")}
    return en.goda_suzuki_yoshiki(b=b, **sizes, nodes=integers(described["nodes"]))


def in_dual(net: en.DigitalNet, k: list[int]) -> bool:
    """Definition 2."""
    if len(k) != net.s or not all(0 <= k_j < net.b**net.n for k_j in k):
        return False
    digits = [kappa for k_j in k for kappa in expand(k_j, net.b, net.n)]
    columns = net._rows.T.tolist()
    return all(sum(c * kappa for c, kappa in zip(column, digits, strict=True)) % net.b == 0 for column in columns)


def _dual_word(result: Json, claim: Json, evidence: Json) -> str:
    net, k = net_of(result, evidence["net"]), integers(evidence["word"])
    expect(any(k) and in_dual(net, k), "the word is not a non-zero word of the dual")
    expect(weight(k, net.b, evidence["alpha"]) == evidence["weight"], "the word does not have the stated weight")
    return f"the word lies in the dual and weighs {evidence['weight']}"


def _stray_word(result: Json, claim: Json, evidence: Json) -> str:
    p, q, k = net_of(result, "P"), net_of(result, "Q"), integers(evidence["word"])
    image = list(en.interlace_index(k, result["parameters"]["beta"], b=p.b))
    expect(in_dual(q, k) != in_dual(p, image), "the two duals agree on the word")
    expect(claim["verdict"] == Verdict.FAILS, "the word is a counterexample, but the verdict is not fails")
    return "the two duals differ on the word"


def _coefficient(result: Json, claim: Json, evidence: Json) -> str:
    p, function, order = result["parameters"], evidence["function"], evidence["order"]
    (b,), k, l = integers([p["b"]]), integers(evidence["k"]), integers(evidence["l"])
    stated_order = p["r"] if function == "periodic" else p["alpha"]
    expect(
        order == stated_order or (function in ("product", "single") and order < stated_order),
        "the order is not the case's",
    )
    literal = sum(double_cost(*pair, b, order) for pair in zip(k, l, strict=True)) <= _LITERAL_UP_TO
    how: Json = {"b": b, "method": "definition" if literal else "digits"}
    if function == "kernel":
        value = en.kernel_walsh_coefficient(k, l, alpha=order, **how)
    elif function == "periodic":
        value = en.periodic_bernoulli_walsh_coefficient(order, k[0], l[0], **how)
    elif function == "single":
        value = en.bernoulli_walsh_coefficient(order, k[0], **how) * int(l == [0])
    else:
        first, second = (en.bernoulli_walsh_coefficient(order, index[0], **how) for index in (k, l))
        value = first * second.conjugate()

    def stated(key: str) -> en.Cyclotomic:
        return en.Cyclotomic([from_text(c) for c in evidence[key]], b=b)

    expect(value == stated("coefficients"), "the coefficient has another value")
    if "claimed" in evidence:
        expect(value != stated("claimed") and claim["verdict"] == Verdict.FAILS, "the two sides do not differ")
    else:
        expect(value, "the coefficient is zero")
    if "distance" in evidence:
        distance = en.hamming_weight(en.digit_subtract(k, l, b=b), b=b)
        allowed = p.get("distance", p["r"] if function == "periodic" else 2 * p["alpha"] * len(k))
        allowed = allowed // 2 if function == "single" else allowed
        expect(distance == evidence["distance"], "the indices are at another distance")
        expect(
            (distance > allowed) == (claim["verdict"] == Verdict.FAILS),
            "the verdict does not fit the distance",
        )
    if "net" in evidence:
        net = net_of(result, evidence["net"])
        expect(
            k != l and all(any(word) and in_dual(net, word) for word in (k, l)),
            "these are not two dual words",
        )
    if literal:
        return "integration over cells gives the coefficient"
    return "the digit recursion gives the coefficient (its cells are too many for the literal definition)"


def _comparison(result: Json, claim: Json, evidence: Json) -> str:
    left, right = from_text(evidence["left"]), from_text(evidence["right"])
    true = {"≤": left <= right, "=": left == right}[evidence["relation"]]
    expect(
        claim["verdict"] == (Verdict.HOLDS if true else Verdict.FAILS),
        "the verdict does not fit the two numbers",
    )
    return "the two stated numbers compare as claimed"


def _interpolation(result: Json, claim: Json, evidence: Json) -> str:
    k, p = integers([evidence["k"]]), result["parameters"]
    a, b = (from_text(str(value)) for value in evidence["weights"])
    expect(
        weight(k, 2, p["alpha"]) < a * weight(k, 2, p["beta"]) + b * weight(k, 2, 1),
        "the inequality is true there",
    )
    expect(claim["verdict"] == Verdict.FAILS, "k is a counterexample, but the verdict is not fails")
    return "the inequality is false at k"


def _word_count(result: Json, claim: Json, evidence: Json) -> str:
    net, shape, (count,) = net_of(result, "P"), evidence["l"], integers([evidence["count"]])
    factor = from_text(str(result["parameters"].get("factor", 1)))
    within = count <= factor * Fraction(net.b) ** (sum(shape) - evidence["nrt"] + 1)
    expect(within == (claim["verdict"] == Verdict.HOLDS), "the verdict does not fit the count")
    expect(max(shape) <= net.n, "the shape exceeds the net")
    if net.b ** sum(shape) * net._entries.size * 200 > _LITERAL_UP_TO:
        return "the stated count compares as claimed (the words are too many to count one by one)"
    words = product(*(range(net.b**l_j // net.b, net.b**l_j) for l_j in shape))
    expect(sum(in_dual(net, list(k)) for k in words) == count, "the dual has another number of such words")
    return "counting the words one by one gives the count"


CONFIRMERS: dict[str, Callable[[Json, Json, Json], str]] = {
    "dual-word": _dual_word,
    "stray-word": _stray_word,
    "coefficient": _coefficient,
    "comparison": _comparison,
    "interpolation": _interpolation,
    "word-count": _word_count,
}
