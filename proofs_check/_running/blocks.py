"""A case about every net of a list, cut into blocks for the workers, and put together again in the list's order."""

import time

from ..toolkit._every_net import Tally
from ..toolkit._results import Json
from ..toolkit._supply import UNREPEATABLE
from .jobs import Answer, Block, Job, error_record, record_of
from .workers import Lost

# A block should outlast the cost of sending it, and be little to lose. The first ones are smaller.
_BLOCK_SECONDS = 0.25
_LARGEST_BLOCK = 1024


class OpenCase:
    """A case from its first block until it has a `record`. Most cases list no nets, and end with that block.

    Attributes:
        tally: Of the nets from the first on, without a gap.
        wants_workers: Whether there is a next block to send.
    """

    def __init__(self, job: Job, time_limit: float, tally: Tally | None) -> None:
        self.job, self.tally, self.wants_workers = job, tally, True
        self.record: Json | None = None
        self._seconds_left, self._deadline = time_limit, 0.0
        self._sent = self._first = tally.listed if tally else 0
        self._size = 1
        self._waiting: dict[int, Json | Tally] = {}  # Answers by the start of their block.

    @property
    def is_cut_off(self) -> bool:
        return bool(self.tally and self.tally.cut_off and not self.tally.failure)

    def next_block(self) -> Block:
        """The clock stands still between the first block and the second, when other cases may hold the workers."""
        is_first = self._sent == self._first
        if not is_first:
            self._deadline = self._deadline or time.monotonic() + self._seconds_left
            self._seconds_left = max(0, self._deadline - time.monotonic())
        self.wants_workers = not is_first and self._seconds_left > 0
        start, self._sent = self._sent, self._sent + max(1, min(self._size, self._sent - self._first))
        return Block(self.job, start, self._sent, self._seconds_left)

    def take(self, block: Block, answer: Answer | Lost) -> None:
        outcome = self._waiting[block.start] = _outcome(self.job, answer)
        if isinstance(answer, Answer) and isinstance(outcome, Tally) and not outcome.is_final:
            rate = outcome.listed / max(answer.seconds, 1e-6)
            self._size = min(_LARGEST_BLOCK, int(rate * _BLOCK_SECONDS))
            if block.start == self._first:
                self._seconds_left, self.wants_workers = self._seconds_left - answer.seconds, True
        else:
            self.wants_workers = False
        while self.record is None and (position := self.tally.listed if self.tally else 0) in self._waiting:
            self.record = self._append(self._waiting.pop(position))

    def _append(self, outcome: Json | Tally) -> Json | None:
        """Take in the next block, and return the case's record if that ends it."""
        if not isinstance(outcome, Tally):
            if "error" in outcome or self.tally is None:
                return outcome
            self.tally.cut_off = outcome["claims"][-1]["text"]
        elif self.tally is None:
            self.tally = outcome
        elif outcome.cut_off and not outcome.listed:  # It may not even have reached its start.
            self.tally.cut_off = outcome.cut_off
        elif outcome.before == self.tally.after:
            self.tally.add(outcome)
        else:
            self.tally = None
            return error_record(self.job, f"its nets= {UNREPEATABLE}")
        if self.tally.cut_off:  # A later block may have got further.
            later = [each for _, each in sorted(self._waiting.items()) if isinstance(each, Tally) and each.failure]
            self.tally.failure = later[0].failure if later else None
        return self.tally.result(self.job.statement, self.job.given).to_json() if self.tally.is_final else None


def _outcome(job: Job, answer: Answer | Lost) -> Json | Tally:
    """Of a block that was interrupted, only a failure counts."""
    if isinstance(answer, Answer):
        return answer.outcome
    outcome = answer.interrupted and answer.interrupted.outcome
    if isinstance(outcome, Tally) and outcome.failure:
        return outcome
    return record_of(job, answer._replace(interrupted=None if isinstance(outcome, Tally) else outcome))
