"""What `discrepancy --kind star` computes, prints and draws."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._merit.star import worst_box
from .._merit.star.cells import StarDiscrepancy
from .._points.exact import ExactPoints
from .._support.clock import Proven
from .._support.exceptions import Undecided
from .._support.supervisor import last_words
from .._support.text import scientific, to_text
from .output import aligned, rendered, write
from .plots import draw_against_size, draw_worst_box
from .series import count_text

Record = dict[str, Any]


class StarFigure:
    """The star discrepancy of each point set that it is called with."""

    def __init__(self, method: str, threads: int, time_limit: float | None, digits: int, as_json: bool) -> None:
        self._how, self._digits, self._as_json = (method, threads, time_limit), digits, as_json
        self._found: list[tuple[ExactPoints, StarDiscrepancy]] = []

    def __call__(self, points: ExactPoints) -> Record:
        def report(bounds: Proven | Undecided | None) -> Iterable[str]:
            lower, upper = (to_text(Fraction(end or 0)) for end in ((bounds.lower, bounds.upper) if bounds else (0, 1)))
            result = {"s": points.s, "size": points.size, "star_discrepancy": None, "lower": lower, "upper": upper}
            return rendered(self._as_json, {"kind": "star", "results": [result], "remarks": []}, [])

        try:
            with last_words(lambda proven: "".join(report(proven))):
                box = worst_box(points, *self._how)
        except Undecided as stopped:
            write(report(stopped))
            raise
        self._found.append((points, box))
        exact = {"star_discrepancy": to_text(box.value), "corner": [*map(to_text, box.corner)], "closed": box.closed}
        return {"discrepancy": scientific(box.value, self._digits)} | exact | {"inside": box.inside, "box": str(box)}

    def lines(self, records: Sequence[Record], fraction: bool) -> list[str]:
        rows = [(count_text(r), r["discrepancy"], r["box"]) for r in records]
        meaning = f"D* is the star discrepancy in {records[0]['s']} dimension{'s' * (records[0]['s'] > 1)}"
        fractions = (
            f"N = {count_text(r)}: D* = {r['star_discrepancy']}, at the corner ({', '.join(r['corner'])})"
            for r in records
            if fraction
        )
        return [*aligned([("N", "D*", "attained by"), *rows]), meaning, *fractions]

    def draw(self, path: Path) -> None:
        if len(self._found) == 1:
            draw_worst_box(path, *self._found[0])
        else:
            draw_against_size(path, [(box.size, box.value) for _, box in self._found], "star discrepancy $D^*$")
