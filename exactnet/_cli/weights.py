"""Subcommands on the dual net: weights, t-value and enumerator."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from .._duality.dual import DualNet
from .._duality.enumerators import dick_enumerator, hamming_enumerator
from .._duality.minimum import METHODS, min_dick_weight, min_hamming_weight
from .._duality.t_values import projection_t_values, t_bounds, t_from_weight, t_values_by_m
from .._net import DigitalNet
from .._net.digits import weight_name
from .._support import arguments as check
from .._support.clock import deadline
from .._support.console import UNDECIDED
from .._support.exceptions import InvalidInput, Undecided
from .._support.text import to_text, word_text
from .output import AsJson, TimeLimit, aligned, emit, heading, sizes
from .source import NetOptions, on_a_net

Method = Annotated[str, typer.Option(help=f"One of {', '.join(METHODS)}.")]
Threads = Annotated[int | None, typer.Option(help="Threads for the search.", show_default="all cores")]


def _orders(source: NetOptions, net: DigitalNet, weight: str | None) -> dict[str, int | None]:
    """The Dick weight is at --alpha, or else at the interlacing order."""
    alpha = source.alpha
    if alpha is None:
        alpha = source.interlace or (net._construction.beta if net._construction else 1)
    orders = {"hamming": None, "nrt": 1, "dick": check.positive("alpha", alpha)}
    if weight is not None:
        return {weight: orders[check.choice("--weight", weight, list(orders))]}
    return {name: order for name, order in orders.items() if name != "dick" or alpha > 1}


def _strings(word: tuple[int, ...] | None) -> list[str] | None:
    return None if word is None else [to_text(k) for k in word]


@on_a_net
def weights(
    source: NetOptions,
    weight: Annotated[str | None, typer.Option(help="Only hamming, nrt or dick.")] = None,
    method: Method = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: AsJson = False,
) -> int:
    """Print the minimum Hamming, NRT and Dick weights of the dual, each with a witness."""
    net = source.build()
    orders, rows = _orders(source, net, weight), {}
    found: dict[str, dict[str, Any]] = {}
    with deadline(time_limit):
        for name in sorted(orders, key=lambda name: name == "hamming"):  # That one costs the most.
            alpha, options = orders[name], {"method": method, "threads": threads}
            try:
                least = min_hamming_weight(net, **options) if alpha is None else min_dick_weight(net, alpha, **options)  # type: ignore[arg-type]
            except Undecided as reason:
                found[name] = {"alpha": alpha, "value": None, "lower": reason.lower, "upper": reason.upper}
                rows[name] = [weight_name(alpha), f"undecided: {reason.lower} to {reason.upper}", "", ""]
            else:
                found[name] = {
                    "alpha": alpha,
                    "value": least.value,
                    "witness": _strings(least.witness),
                    "method": least.method,
                }
                rows[name] = [
                    weight_name(alpha),
                    str(least.value),
                    least.method,
                    word_text(least.witness) if least.witness else "none",
                ]
    dimension = DualNet(net).dimension
    table = aligned([["weight", "minimum", "method", "witness"], *(rows[name] for name in orders)])
    document = sizes(net) | {"dual_dimension": dimension, "weights": {name: found[name] for name in orders}}
    emit(as_json, document, [f"{heading(net)}; the dual has {net.b}^{dimension} words", *table])
    return UNDECIDED if any(entry["value"] is None for entry in found.values()) else 0


@contextmanager
def _bounds_as_json(as_json: bool, head: dict[str, Any]) -> Iterator[None]:
    try:
        yield
    except Undecided as reason:
        emit(as_json, head | {"t": None, "lower": reason.lower, "upper": reason.upper}, [])
        raise


@on_a_net
def t_value_command(
    source: NetOptions,
    each_m: Annotated[bool, typer.Option("--each-m", help="For the first b^m points, for each m.")] = False,
    projections: Annotated[int | None, typer.Option(help="For each projection on up to this many coordinates.")] = None,
    method: Method = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Print the t-value of order --alpha (1 by default), with a dual word that rules out t - 1."""
    if each_m and projections is not None:
        raise InvalidInput("--each-m and --projections exclude each other")
    net, alpha = source.build(), 1 if source.alpha is None else check.positive("alpha", source.alpha)
    head: dict[str, Any] = sizes(net) | {"alpha": alpha}
    title = f"{heading(net)}, order {alpha}"
    with _bounds_as_json(as_json, head), deadline(time_limit):
        if each_m:
            by_m = t_values_by_m(net, alpha, method, threads=threads)
            emit(as_json, head | {"t_by_m": by_m}, [title, *aligned([("m", "t"), *by_m.items()])])
        elif projections is not None:
            found = projection_t_values(net, projections, alpha, method, threads=threads)
            listed = [{"coordinates": coordinates, "t": t} for coordinates, t in found.values.items()]
            table = aligned([("coordinates", "t"), *((word_text(c), t) for c, t in found.values.items())])
            worst = f"t = {found.t} at worst, first on the coordinates {word_text(found.worst)}"
            emit(
                as_json,
                head | {"t": found.t, "worst": found.worst, "projections": listed},
                [title, *table, worst],
            )
        else:
            bounds = t_bounds(net, alpha, method, threads)
            t = t_from_weight(net, alpha, bounds.upper)
            witness = bounds.witness if t and bounds.upper <= net.n + 1 else None
            why = (
                f"; witness {word_text(witness)}, of weight {bounds.upper}"
                if witness
                else f"; row {net.n + 1} is zero" * bool(t)
            )
            emit(
                as_json,
                head | {"t": t, "witness": _strings(witness), "method": bounds.method},
                [title, f"t = {t}{why}"],
            )


@on_a_net
def enumerator(
    source: NetOptions,
    weight: Annotated[str, typer.Option(help="hamming, nrt or dick.")] = "hamming",
    method: Annotated[str, typer.Option(help="auto, macwilliams or definition.")] = "auto",
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Print how many dual words there are of each weight."""
    net = source.build()
    alpha = _orders(source, net, weight)[weight]
    with deadline(time_limit):
        counts = hamming_enumerator(net, method) if alpha is None else dick_enumerator(net, alpha, method)
    table = aligned([(weight_name(alpha), "words"), *((value, to_text(count)) for value, count in counts.items())])
    emit(as_json, sizes(net) | {"weight": weight, "alpha": alpha, "counts": counts}, [heading(net), *table])


COMMANDS = {"weights": weights, "t-value": t_value_command, "enumerator": enumerator}
