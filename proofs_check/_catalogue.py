"""Every statement's name at the command line: its checker, the options that it takes, and its default cases."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import proofs_check as checkers
from exactnet import DigitalNet

from ._nets import before_interlacing, constructed, interlaced, with_defaults
from ._results import Json, Result


@dataclass(frozen=True)
class Statement:
    """`complete` fills in a case's parameters. `build` makes its net, and `passed` names the parameters
    and settings that go to the checker. `defaults` are written as on the command line.
    """

    checker: Callable[..., Result]
    options: str
    complete: Callable[[Json], Json]
    passed: str
    defaults: tuple[str, ...]
    build: Callable[[Json], DigitalNet] | None = None


def _filled(**defaults: Any) -> Callable[[Json], Json]:
    return lambda given: defaults | given


def _for_theorem(given: Json) -> Json:
    return with_defaults({"alpha": 2} | given)


def _at_order(given: Json) -> Json:
    """Lemmas 2 and 3 call the interlacing order α, and the construction calls it β."""
    order = given.get("beta", given.get("alpha", 2))
    rest = {name: value for name, value in given.items() if name != "alpha"}
    sizes = {"b": 2, "s": 1} | rest | {"beta": order} if "m" in given else with_defaults(rest, beta=order)
    return sizes | {"alpha": order}


def _small_net(given: Json) -> Json:
    return with_defaults({"beta": 2, "g": 1} | given) | {"alpha": given.get("alpha", 2)}


def _with_r(default: int) -> Callable[[Json], Json]:
    return lambda given: {"b": 2, "r": 2 * given["alpha"] if "alpha" in given else default} | given


def _for_tail_sums(given: Json) -> Json:
    sizes = _for_theorem(given)
    n = given.get("digits", sizes["beta"] * sizes["g"] * sizes["w"])
    return {"b": sizes["b"], "s": sizes["s"], "alpha": sizes["alpha"], "n": n}


_NET = "b s beta g w nodes seed alpha"
_WALSH = "b alpha digits"
_BASE_2 = _filled(b=2, alpha=2)
_ENUMERATED = ("b=2 s=1 beta=2 g=1 w=3", "b=5 s=1 beta=2 g=2 w=1,2")
_SEARCHED = ("b=13 s=2 beta=3 g=2 w=2", "b=17 s=1 beta=4 g=4 w=1,2")
_ORDERS = (
    "b=7 s=2 beta=3 g=1 w=4",
    "b=17 s=1 beta=4 g=4 w=1",
    "b=2 s=2 beta=2 m=10 seed=1",
    "b=3 s=1 beta=3 m=7 seed=1",
)
_THEOREM = ("alpha=2 s=1 w=1,2", "alpha=3 s=1 w=1")

CATALOGUE = {
    "lemma1": Statement(
        checkers.lemma1,
        "b s g w nodes seed",
        lambda given: with_defaults({"s": 2} | given, beta=1),
        "g method effort",
        ("b=2 s=2 g=1 w=4", "b=5 s=2 g=2 w=2", "b=17 s=4 g=4 w=1,2"),
        before_interlacing,
    ),
    "lemma2": Statement(checkers.lemma2, f"{_NET} m", _at_order, "alpha method effort", _ORDERS, before_interlacing),
    "lemma3": Statement(checkers.lemma3, f"{_NET} m", _at_order, "alpha method", _ORDERS, interlaced),
    "lemma4": Statement(
        checkers.lemma4, _NET, with_defaults, "beta g method effort", _ENUMERATED + _SEARCHED, constructed
    ),
    "t-values": Statement(
        checkers.t_values, _NET, with_defaults, "beta method", _ENUMERATED[:1] + _SEARCHED, constructed
    ),
    "reproducing": Statement(checkers.reproducing, "alpha", _filled(alpha=2), "alpha", ("alpha=2,3",)),
    "decomposition": Statement(checkers.decomposition, _WALSH, _BASE_2, _WALSH, ("b=2 alpha=3", "b=3 alpha=2")),
    "hermitian": Statement(checkers.hermitian, _WALSH, _BASE_2, _WALSH, ("b=3 alpha=3", "b=5 alpha=2")),
    "lemma5": Statement(checkers.lemma5, _WALSH, _BASE_2, f"{_WALSH} method", ("b=2,5 alpha=2",)),
    "base-case": Statement(checkers.base_case, "b digits", _filled(b=3), "b digits", ("b=2,3",)),
    "recursion": Statement(checkers.recursion, f"{_WALSH} r", _with_r(3), "b r digits", ("b=2,3,5 r=3", "b=3 r=4")),
    "lemma6": Statement(checkers.lemma6, f"{_WALSH} r", _with_r(2), "b r digits method", ("b=3 r=2,3", "b=17 r=4")),
    "proposition1": Statement(
        checkers.proposition1, _WALSH, _BASE_2, f"{_WALSH} method", ("b=2,3 alpha=2,3", "b=17 alpha=2")
    ),
    "corollary1": Statement(
        checkers.corollary1, f"{_WALSH} s", _filled(b=2, s=2, alpha=2), f"{_WALSH} s", ("b=3,67 s=2 alpha=2",)
    ),
    "decay": Statement(checkers.decay, _WALSH, _BASE_2, _WALSH, ("b=2,3,17 alpha=2", "b=2 alpha=3")),
    "error-series": Statement(
        checkers.error_series,
        f"{_NET} digits",
        _small_net,
        "alpha digits",
        ("b=2 w=2 digits=4,6",),
        constructed,
    ),
    "necessity": Statement(
        checkers.necessity, _NET, _small_net, "alpha", ("b=5 beta=2 g=2", "b=13 beta=4 g=3"), constructed
    ),
    "interpolation": Statement(
        checkers.interpolation,
        "alpha beta digits",
        lambda given: {"alpha": 2, "beta": 2 * given.get("alpha", 2)} | given,
        "alpha beta digits",
        ("alpha=2,3",),
    ),
    "skriganov-count": Statement(
        checkers.skriganov_count,
        f"{_NET} m",
        _at_order,
        "",
        ("b=67 s=2 beta=4 g=8 w=1", "b=2 s=3 beta=2 m=5 seed=1"),
        interlaced,
    ),
    "binomial-tail": Statement(checkers.binomial_tail, "s digits", dict, "s digits", ("s=6 digits=40",)),
    "proposition2": Statement(checkers.proposition2, _NET, _for_theorem, "alpha beta g effort", _THEOREM, constructed),
    "tail-sums": Statement(
        checkers.tail_sums,
        "b s beta g w alpha digits",
        _for_tail_sums,
        "b s alpha n",
        ("b=2 s=3 alpha=2,4 digits=10",),
    ),
    "proposition3": Statement(checkers.proposition3, _NET, _for_theorem, "alpha beta g", _THEOREM, constructed),
    "theorem1": Statement(
        checkers.theorem1,
        _NET,
        _for_theorem,
        "alpha beta g",
        ("alpha=2 s=1 w=1..4", "alpha=3 s=1 w=1,2", "alpha=2 s=2 w=1"),
        constructed,
    ),
}
