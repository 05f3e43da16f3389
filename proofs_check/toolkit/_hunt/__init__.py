"""A hunt for a counterexample: the stages take turns until an example fails, and that one is then made simpler."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from exactnet import InvalidInput
from exactnet._support.clock import checkpoint

from .._results import HUNT, Claim, Json, Result, Verdict
from .space import Example, Space
from .stages import Stages

# Without a number of examples, a hunt stops at the most, or once it has the least and its time is up.
_MOST_EXAMPLES = 20_000
_LEAST_EXAMPLES = 200
_SECONDS = 20
_TURNS = 12
_MOST_REPEATS = 10  # For each example. In a small space, new ones run out.
_ENOUGH = 30  # So many examples must meet the hypotheses, or else most of them.
_MOST_SIMPLIFICATIONS = 300
_SECONDS_TO_SIMPLIFY = 4


class Hunt:
    """`check` gives an example's record. With `examples`, no clock is read, and the hunt is the same everywhere."""

    def __init__(self, space: Space, check: Callable[[Example], Json], examples: int | None) -> None:
        self._space, self._check, self._stages = space, check, Stages(space)
        self._most, self._is_timed = examples or _MOST_EXAMPLES, examples is None
        self._tried: set[object] = set()

    def run(self) -> tuple[Json, Example | None]:
        """The record of a counterexample, or else of a crash, or else one that counts the sample; and its example."""
        counts: Counter[str] = Counter()
        crashed = None
        for example in self._new_examples():
            record = self._record_of(example)
            if record.get("verdict") == Verdict.FAILS:
                return self._simplified(record, example)
            if record.get("usage") and self._space.is_below(example.given):
                counts[Verdict.NOT_APPLICABLE] += 1
            elif "error" in record:
                crashed = crashed or (record, example)
                if not self._space.distance(example.given):
                    break
            else:
                counts[record["verdict"]] += 1
                if record["verdict"] in (Verdict.HOLDS, Verdict.OBSERVED):
                    self._stages.note_applied(example, record)
        return crashed or (self._summary(counts), None)

    def _end(self, seconds: float) -> float:
        return time.monotonic() + seconds if self._is_timed else math.inf

    def _is_wanted(self, example: Example) -> bool:
        return example.key not in self._tried and self._space.admits(example)

    def _record_of(self, example: Example) -> Json:
        checkpoint(f"hunting in {self._space.statement.name}", min(len(self._tried), self._most), self._most)
        self._tried.add(example.key)
        return self._check(example)

    def _new_examples(self) -> Iterator[Example]:
        end = self._end(_SECONDS)
        for example in islice(self._in_turn(), _MOST_REPEATS * self._most):
            if len(self._tried) >= self._most or (len(self._tried) >= _LEAST_EXAMPLES and time.monotonic() > end):
                return
            if self._is_wanted(example):
                yield example

    def _in_turn(self) -> Iterator[Example]:
        waiting = self._stages.all()
        while waiting:
            stage, end = waiting.pop(0), self._end(_SECONDS / _TURNS)
            for count, example in enumerate(stage, 1):
                yield example
                if count >= self._most / _TURNS or time.monotonic() > end:
                    waiting.append(stage)
                    break

    def _simplified(self, record: Json, example: Example) -> tuple[Json, Example]:
        most, end = len(self._tried) + _MOST_SIMPLIFICATIONS, self._end(_SECONDS_TO_SIMPLIFY)
        candidates = self._space.simpler(example)
        while len(self._tried) < most and time.monotonic() < end and (candidate := next(candidates, None)):
            if self._is_wanted(candidate) and (own := self._record_of(candidate)).get("verdict") == Verdict.FAILS:
                record, example, candidates = own, candidate, self._space.simpler(candidate)
        return record, example

    def _summary(self, counts: Counter[str]) -> Json:
        applied, total = counts[Verdict.HOLDS] + counts[Verdict.OBSERVED], counts.total()
        is_enough = applied >= _ENOUGH or 2 * applied > total
        text = f"no counterexample: {applied:,} of {total:,} examples met the hypotheses"
        if undecided := counts[Verdict.UNDECIDED]:
            text += f", and {undecided:,} more were undecided"
        if not is_enough:
            text += "; that is too few, so give options or nets= that meet them"
        verdict = Verdict.OBSERVED if is_enough else Verdict.UNDECIDED
        claim = Claim(HUNT, verdict, text, {str(name): count for name, count in counts.items()}, None, applied)
        return Result(self._space.statement.name, {"examples": total}, (claim,)).to_json()


def hunt_as_test(space: Space, examples: int | None) -> None:
    """Hunt in this process. A counterexample or too small a sample is an AssertionError, and a crash is itself."""

    def check(example: Example) -> Json:
        try:
            return space.statement.run(*example).to_json()
        except Exception as error:
            return {"error": error, "usage": isinstance(error, InvalidInput)}

    record, example = Hunt(space, check, examples).run()
    if "error" in record:
        raise record["error"]
    if example is not None:
        raise AssertionError("\n".join(["", str(space.statement.run(*example)), *map(repr, example.nets or ())]))
    if record["verdict"] != Verdict.OBSERVED:
        raise AssertionError(record["claims"][0]["text"])
