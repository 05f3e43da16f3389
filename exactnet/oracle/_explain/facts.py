"""What can be said of wrong points without naming a cause."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..._duality.t_values import t_value
from ..._net import DigitalNet
from ..._points.cells import digits_within
from ..._support.exceptions import InvalidInput, LimitExceeded
from ..._support.limits import limit, limits
from ..._support.text import scientific
from .._decide import Verdict
from .._decide.blocks import uneven_block
from .._decide.boxes import by_rank, least_t
from .._decide.scrambles import settled
from .._decide.wording import named, short
from .accounts import Sentence

_SECONDS_FOR_COUNTS = 2  # As estimated, so that the findings do not depend on the machine.
_ROWS_COUNTED = 2**16
_MOST_LISTED = 1000


def _repeats(verdict: Verdict) -> Iterator[Sentence]:
    sample = verdict.sample
    values = np.ascontiguousarray(sample.approximately(slice(_ROWS_COUNTED)))
    _, first, which = np.unique(values.view(f"V{8 * sample.s}").ravel(), return_index=True, return_inverse=True)
    alike = np.flatnonzero(first[which] != np.arange(len(values)))
    if rows := [row for row in alike.tolist() if (sample.values[row] == sample.values[first[which[row]]]).all()]:
        originals = first[which[rows]].tolist()
        verb = "repeat" if len(rows) > 1 else "repeats"
        details = {"repeated_rows": list(zip(rows, originals, strict=True))[:_MOST_LISTED]}
        yield f"{named('row', rows, 3)} {verb} {named('row', list(dict.fromkeys(originals)), 3)}", details


def _stuck(verdict: Verdict, coordinates: list[int]) -> Iterator[Sentence]:
    values = verdict.sample.values
    if len(values) > 2 and (stuck := [j for j in coordinates if (values[:, j] == values[0, j]).all()]):
        yield f"coordinate {stuck[0]} is always {short(verdict.sample.value(0, stuck[0]))}", {"constant_in": stuck}


def _evenness(verdict: Verdict) -> Iterator[Sentence]:
    grid, net = verdict.grid, verdict.net
    m = digits_within(min(verdict.count, _ROWS_COUNTED), grid.b)
    if not m or not verdict.sample.in_range.all():
        return
    columns = [settled(grid.cells(j, slice(grid.b**m)), "t-value") for j in range(net.s)]
    with suppress(LimitExceeded, InvalidInput), limits(max_seconds=min(limit("max_seconds"), _SECONDS_FOR_COUNTS)):
        if min(cells.depth(1) for cells in columns) < m:
            return
        t, box = least_t(by_rank(columns, m, grid.b**m))
        if box is None or box.is_certain:
            own = t_value(DigitalNet._of(net._entries[:, :, :m], net._field))
            which = "the points" if grid.b**m == verdict.count else f"the first {grid.b}^{m} points"
            yield f"{which} have t = {t}, and the net has t = {own}", {"t": t}
            may_pass = verdict.up_to == "nested" and t <= own and verdict.count <= _ROWS_COUNTED
            if may_pass and uneven_block(grid, net, verdict.indices.start) is None:
                yield "they pass with --up-to t-value, as a sampler does that shuffles the index", {}


def plain_facts(verdict: Verdict, wrong: np.ndarray, *, is_exact: bool, is_alone: bool) -> Sentence:
    """Of the values marked `wrong`: just those if the marks are exact, and else some from each first mark on."""
    coordinates, rows = np.flatnonzero(wrong.any(axis=0)).tolist(), np.flatnonzero(wrong.any(axis=1))
    indices = [verdict.indices.start + row for row in rows.tolist()]
    where, details = named("coordinate", coordinates), dict[str, Any](coordinates=coordinates)
    if is_exact:
        count = int(wrong.sum())
        size = f" by up to {scientific(verdict.largest_error, 3)}" * (is_alone and not verdict.up_to)
        text = f"{count:,} of {wrong.size:,} values {'are' if count > 1 else 'is'} off{size}"
        text += f", in {where} at {named('index', indices)}"
        details["indices"] = indices[:_MOST_LISTED]
    elif not is_alone:
        text = f"{where} {'are' if len(coordinates) > 1 else 'is'} wrong"
    else:
        text = f"no scramble that is allowed gives {where}; it first fails at {named('index', indices[:1])}"
    if verdict.witness and not is_exact:
        details["indices"] = verdict.witness.indices
    details["first"] = indices[0]
    if verdict.up_to == "t-value" and verdict.witness:
        text, details = f"some block is less even than the net: {verdict.witness}", {"indices": verdict.witness.indices}
    sentences = [(text, details), *_stuck(verdict, coordinates), *_repeats(verdict), *_evenness(verdict)]
    return "; ".join(text for text, _ in sentences), {key: own for _, more in sentences for key, own in more.items()}
