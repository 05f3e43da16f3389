"""Subcommands on the dual net: weights, t-value and enumerator."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from .._duality.dual import DualNet
from .._duality.enumerators import dick_enumerator, hamming_enumerator
from .._duality.minimum import WEIGHT_METHODS, min_dick_weight, min_hamming_weight
from .._duality.t_values import projection_t_values, t_bounds, t_from_weight, t_values_by_m
from .._net import DigitalNet
from .._net.digits import weight_name
from .._support import arguments as check
from .._support.clock import Proven, deadline
from .._support.console import UNDECIDED
from .._support.exceptions import InvalidInput, Undecided
from .._support.pictures import picture_format
from .._support.supervisor import last_words
from .._support.text import to_text, word_text
from .effects import no_effect
from .output import AsJson, TimeLimit, aligned, emit, heading, rendered, sizes, write
from .pairs_plot import draw_pairs
from .source import NetOptions, on_a_net

Method = Annotated[str, typer.Option(help=f"One of {', '.join(WEIGHT_METHODS)}.")]
Threads = Annotated[int | None, typer.Option(help="Threads for the search.", show_default="all cores")]
_NO_SIZES: dict[str, Any] = dict.fromkeys("bsnm")  # Of a net that time did not suffice to build.


def _orders(source: NetOptions, net: DigitalNet, weight: str | None) -> dict[str, int | None]:
    """The Dick weight is at --alpha, or else at the interlacing order."""
    orders: dict[str, int | None] = {"hamming": None, "nrt": 1}
    if weight is not None and check.choice("--weight", weight, [*orders, "dick"]) != "dick":
        no_effect("alpha", when=f"with --weight {weight}")
        return {weight: orders[weight]}
    alpha = source.alpha
    if alpha is None:
        alpha = source.interlace or (net._construction.beta if net._construction else 1)
    dick = {"dick": check.positive("alpha", alpha)}
    return dict(dick) if weight else orders | (dick if alpha > 1 else {})


def _check_threads(method: str) -> None:
    if method in ("definition", "rank", "enumeration"):
        no_effect("threads", when=f"with --method {method}")


def _strings(word: tuple[int, ...] | None) -> list[str] | None:
    return None if word is None else [to_text(k) for k in word]


@contextmanager
def _if_stopped(report: Callable[[Proven | Undecided | None], Iterable[str]]) -> Iterator[None]:
    """Print the same report whether a checkpoint or the supervisor ends the block."""
    try:
        with last_words(lambda proven: "".join(report(proven))):
            yield
    except Undecided as reason:
        write(report(reason))
        raise


class _Result(NamedTuple):
    record: dict[str, Any]
    row: list[str]


def _undecided(alpha: int | None, lower: object, upper: object) -> _Result:
    record = {"alpha": alpha, "value": None, "lower": lower, "upper": upper}
    return _Result(record, [weight_name(alpha), f"undecided: {lower} to {upper}", "", ""])


def _least_weight(net: DigitalNet, alpha: int | None, method: str, threads: int | None) -> _Result:
    try:
        if alpha is None:
            least = min_hamming_weight(net, method, threads=threads)
        else:
            least = min_dick_weight(net, alpha, method, threads=threads)
    except Undecided as reason:
        return _undecided(alpha, reason.lower, reason.upper)
    record = {"alpha": alpha, "value": least.value, "witness": _strings(least.witness), "method": least.method}
    witness = word_text(least.witness) if least.witness else "none"
    return _Result(record, [weight_name(alpha), str(least.value), least.method, witness])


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
    with _if_stopped(lambda _: rendered(as_json, _NO_SIZES | {"dual_dimension": None, "weights": {}}, [])):
        net = source.build()
        orders, dimension = _orders(source, net, weight), DualNet(net).dimension
    _check_threads(method)
    found = {name: _undecided(alpha, 1, math.inf) for name, alpha in orders.items()}

    def report(results: dict[str, _Result]) -> Iterable[str]:
        document = sizes(net) | {"dual_dimension": dimension, "weights": {k: r.record for k, r in results.items()}}
        table = aligned([["weight", "minimum", "method", "witness"], *(r.row for r in results.values())])
        return rendered(as_json, document, [f"{heading(net)}; the dual has {net.b}^{dimension} words", *table])

    def report_if_killed(name: str, proven: Proven | None) -> str:
        partial_result = {name: _undecided(orders[name], proven.lower, proven.upper)} if proven else {}
        return "".join(report(found | partial_result))

    with deadline(time_limit):
        for name in sorted(orders, key=lambda name: name == "hamming"):  # That one costs the most.
            with last_words(partial(report_if_killed, name)):
                found[name] = _least_weight(net, orders[name], method, threads)
    write(report(found))
    return UNDECIDED if any(result.record["value"] is None for result in found.values()) else 0


@on_a_net
def t_value_command(
    source: NetOptions,
    each_m: Annotated[bool, typer.Option("--each-m", help="For the first b^m points, for each m.")] = False,
    projections: Annotated[int | None, typer.Option(help="For each projection on up to this many coordinates.")] = None,
    plot: Annotated[
        Path | None, typer.Option(help="With --projections, draw the pairs' t-values to this .png, .svg or .pdf file.")
    ] = None,
    method: Method = "auto",
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Print the t-value of order --alpha (1 by default), with a dual word that rules out t - 1."""
    if each_m and projections is not None:
        raise InvalidInput("--each-m and --projections exclude each other")
    if plot is not None:
        picture_format(plot)
        if projections is None or projections < 2:
            raise InvalidInput("--plot draws the t-values of pairs of coordinates, so it needs --projections 2 or more")
    alpha = 1 if source.alpha is None else check.positive("alpha", source.alpha)
    _check_threads(method)
    head = _NO_SIZES | {"alpha": alpha}

    def report(bounds: Proven | Undecided | None) -> Iterable[str]:
        lower, upper = (bounds.lower, bounds.upper) if bounds else (None, None)
        return rendered(as_json, head | {"t": None, "lower": lower, "upper": upper}, [])

    with _if_stopped(report):
        net = source.build()
    head |= sizes(net)
    if plot is not None and net.s < 2:
        raise InvalidInput("--plot draws the t-values of pairs of coordinates, and this net has only one coordinate")
    title = f"{heading(net)}, order {alpha}"
    with _if_stopped(report), deadline(time_limit):
        if each_m:
            by_m = t_values_by_m(net, alpha, method, threads=threads)
            emit(as_json, head | {"t_by_m": by_m}, [title, *aligned([("m", "t"), *by_m.items()])])
        elif projections is not None:
            found = projection_t_values(net, projections, alpha, method, threads=threads)
            values = found.values.items()
            listed = [{"coordinates": coordinates, "t": t} for coordinates, t in values] if as_json else []
            table = [] if as_json else aligned([("coordinates", "t"), *((word_text(c), t) for c, t in values)])
            worst = f"t = {found.t} at worst, first on the coordinates {word_text(found.worst)}"
            emit(
                as_json,
                head | {"t": found.t, "worst": found.worst, "projections": listed},
                [title, *table, worst],
            )
            if plot is not None:
                draw_pairs(plot, found, net.s, title)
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
