"""Making the calls of a plan, and reporting the first that fails."""

import logging
import random
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..._net import DigitalNet, PointSet
from ..._net.field import checked_field
from ..._points.intake import values_of
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput, LimitExceeded, Undecided
from ..._support.text import brief
from .._compare import compare
from .._decide import TooFewDigits, decide
from .plan import BASES, LONG_RUN, Call, Plan, digits_within
from .shrinking import shrunk

Backend = Callable[[Any, int, int], Any]
_LOG = logging.getLogger("exactnet")
_MOST_ENTRIES_SHOWN = 10_000
_USUAL_INDEX_BITS = 32
_CALLS_PER_NET = 3
_CAUSE_SECONDS = 10
_FAST_NANOSECONDS = 400  # To make and judge a value. At that rate the largest calls take a second.
_MOST = {"max_s": 10**6, "index_bits": 256, "digit_bits": 256}
# The work of shrinking, in values. A long call is tried only while several more could follow.
_SHRINKING_VALUES, _VALUES_PER_CALL, _LEAST_ATTEMPTS = 2**20, 1000, 5


class BackendMismatch(AssertionError):
    """The backend is wrong on `net`, from `start` to `stop`. The message ends in a test that shows it.

    Examples:
        >>> try:
        ...     check_backend(lambda net, start, stop: net.to_numpy(start, start + 1))
        ... except BackendMismatch as mismatch:
        ...     print(mismatch.stop - mismatch.start)
        2
    """

    def __init__(self, message: str, example: tuple[Any, int, int] | None = None) -> None:
        super().__init__(message)
        if example is not None:
            self.net, self.start, self.stop = example


class Halt(Exception):
    """Raised by a backend that can take no further call."""


class Failure(NamedTuple):
    """Either a `complaint`, or the wrong `points`. It is a failure only `after` that call, if there is one."""

    call: Call
    complaint: str = ""
    points: Any = None
    after: Call | None = None


class Checker:
    """A backend with the `options` of `compare`. `passed` lists the calls that it got right."""

    def __init__(self, backend: Backend, **options: Any) -> None:
        decide([[0]], DigitalNet([[[0]]], 2), **options)  # A bad option is not the backend's fault.
        self.backend, self.options = backend, options
        self.passed: list[Call] = []
        self.is_fast = False

    def _is_exactly_right(self, answer: Any, call: Call) -> bool:
        """A shortcut for rows of Fractions, which `decide` takes six times as long to judge."""
        if not isinstance(answer, list) or not answer or len(answer) != call.stop - call.start:
            return False
        pairs = zip(answer, call.net.points(call.start, call.stop, self.options["order"]), strict=True)
        return all(type(row) in (tuple, list) and type(row[0]) is Fraction and tuple(row) == own for row, own in pairs)

    def _failure(self, call: Call) -> Failure | None:
        net, start, stop = call
        checkpoint("checking the backend")
        try:
            answer = self.backend(net, start, stop)
            answer = list(answer) if isinstance(answer, Iterator) else answer
            if self._is_exactly_right(answer, call):
                self.passed.append(call)
                return None
            points = values_of(answer).array if start < stop else np.empty((len(answer), net.s))
        except (Halt, LimitExceeded, Undecided):
            raise
        except Exception as error:
            # A backend may turn down an empty range, or any call by Hypothesis's `assume`.
            is_turned_down = start == stop or type(error).__name__ == "UnsatisfiedAssumption"
            return None if is_turned_down else Failure(call, f"{type(error).__name__}: {error}")
        if points.shape != (stop - start, net.s):
            return Failure(call, f"its points have the shape {points.shape}, not {(stop - start, net.s)}")
        if start < stop and not decide(points, net, start=start, **self.options).ok:
            return Failure(call, points=points.copy())
        self.passed.append(call)
        return None

    def run(self, calls: Iterable[Call], *, own_nets: bool) -> Failure | None:
        """The first failure, shrunk. Floats may have too few digits for the plan's later bases."""
        unjudged = set()
        for call in calls:
            try:
                began = time.process_time_ns()
                if failure := self._failure(call):
                    return self._shrunk(failure, own_nets)
                if call.stop - call.start == LONG_RUN:
                    self.is_fast |= time.process_time_ns() - began < _FAST_NANOSECONDS * LONG_RUN * call.net.s
            except TooFewDigits:
                if not own_nets or not self.passed or call.net.b == self.passed[0].net.b:
                    raise
                unjudged.add(call.net.b)
        if not any(start < stop for _, start, stop in self.passed):
            raise InvalidInput("the backend turned down every call, so nothing was checked")
        if unjudged:
            _LOG.warning("the values show too few digits to judge every call in the bases %s", sorted(unjudged))
        return None

    def _shrunk(self, failure: Failure, own_nets: bool) -> Failure:
        found: dict[Call, Failure] = {}
        budget, earlier = _SHRINKING_VALUES, self.passed.copy()

        def fails(call: Call) -> bool:
            nonlocal budget
            cost = _VALUES_PER_CALL + (call.stop - call.start) * call.net.s
            if _LEAST_ATTEMPTS * cost > budget and found:
                return False
            budget -= cost
            with suppress(TooFewDigits, LimitExceeded):
                if earlier:
                    self._failure(earlier[0])  # So the backend forgets the attempt before.
                if (again := self._failure(call)) and bool(again.complaint) == bool(failure.complaint):
                    found[call] = again
            return call in found

        if not fails(failure.call):
            return failure._replace(after=earlier[-1] if earlier else None)
        end = min(failure.call.net.size, max(call.stop for call in [failure.call, *earlier]))
        return found[shrunk(failure.call, fails, 0 if failure.complaint else end, keep_net=not own_nets)]

    def report(self, failure: Failure) -> str:
        (net, start, _), text = failure.call, failure.complaint
        with suppress(LimitExceeded, Undecided):
            text = text or str(compare(failure.points, net, start=start, time_limit=_CAUSE_SECONDS, **self.options))
        doubt = "" if failure.after is None else f"\nIt is not always wrong; the call before was {failure.after}."
        return f"{text or 'the points are wrong, and the search for a cause was cut short'}{doubt}"


def _drawn(nets: Any, count: int, seed: int) -> list[PointSet]:
    drawn = list(nets) if isinstance(nets, list | tuple) else [nets]
    if (hypothesis := sys.modules.get("hypothesis")) and isinstance(nets, hypothesis.strategies.SearchStrategy):
        drawn, quiet = [], list(hypothesis.HealthCheck)
        settings = hypothesis.settings(max_examples=count, deadline=None, database=None, suppress_health_check=quiet)
        with suppress(hypothesis.errors.NoSuchExample, hypothesis.errors.Unsatisfiable):
            hypothesis.find(nets, drawn.append, settings=settings, random=random.Random(seed))
    if wrong := [net for net in drawn if not isinstance(net, PointSet)]:
        raise InvalidInput(f"nets must be a net, a list of nets or a Hypothesis strategy, not {brief(wrong[0])}")
    return list(dict.fromkeys(drawn))


def planned(
    nets: Any, bases: Any, examples: int, seed: int, is_fast: Callable[[], bool], **supported: int | None
) -> Iterable[Call]:
    """The calls for these arguments of `check_backend`."""
    examples, seed = check.positive("max_examples", examples), check.integer("seed", seed, 0)
    most = {name: check.integer(name, value, 1, _MOST[name]) for name, value in supported.items() if value is not None}
    if bases is not None:
        listed = [bases] if check.is_scalar(bases) else check.sequence("bases", bases)
        bases = sorted({checked_field(b, name="each of bases").order for b in listed})
    if nets is None:
        plan = Plan(seed, **most)
        bits = min(plan.index_bits, plan.digit_bits)
        if bases is not None and not (bases and bases[-1] <= 2**bits):
            raise InvalidInput(f"bases must name a base, and each must be at most 2^{bits}, not {brief(bases)}")
        return plan.for_bases(bases or [b for b in BASES if b <= 2**bits], examples, is_fast)
    examples = -(-examples // _CALLS_PER_NET)
    nets = [net for net in _drawn(nets, examples, seed) if (bases is None or net.b in bases)]
    nets = [net for net in nets if net.s <= most.get("max_s", net.s)]
    nets = [net for net in nets if "digit_bits" not in most or net.n <= digits_within(most["digit_bits"], net.b)]
    if not nets:
        raise InvalidInput("no net that was given lies within bases, max_s and digit_bits")
    size = max(net.size for net in nets)
    if len(nets) > 1 and all(net.size * net.b <= 2 ** most.get("index_bits", _USUAL_INDEX_BITS) for net in nets):
        _LOG.warning("the nets given have at most %d points, so no later index is tried; give bases= instead", size)
    return Plan(seed, index_bits=most.get("index_bits", size.bit_length() + 1)).for_nets(nets, examples)


def _reproduction(failure: Failure, options: dict[str, Any]) -> Iterator[str]:
    def source(net: PointSet) -> str:
        if type(net) is not DigitalNet or net._entries.size > _MOST_ENTRIES_SHOWN:
            return f"...  # {net!r}; the exception keeps the net that failed as `net`"
        field = "" if net.polynomial is None else f", polynomial={net.polynomial}"
        return f"DigitalNet({net._entries.tolist()}, b={net.b}{field})"

    net, start, stop = failure.call
    yield f"from exactnet import DigitalNet, oracle\nnet = {source(net)}"
    if failure.after is not None:
        yield f"earlier = {source(failure.after.net)}\nbackend(earlier, {failure.after.start}, {failure.after.stop})"
    if start == stop:
        yield f'assert not list(backend(net, {start}, {stop})), "not ok: the range is empty"'
        return
    given = "".join(f", {name}={value!r}" for name, value in options.items() if value not in (None, "natural", 1))
    yield f"result = oracle.compare(backend(net, {start}, {stop}), net, start={start}{given})"
    yield f"assert result.ok and result.count == {stop - start}, str(result)"


def check_backend(
    backend: Backend,
    nets: Any = None,
    *,
    order: str = "natural",
    tolerance: float | None = None,
    max_examples: int = 300,
    seed: int = 0,
    up_to: str | None = None,
    interlacing: int = 1,
    bases: Sequence[int] | None = None,
    max_s: int | None = None,
    index_bits: int | None = None,
    digit_bits: int | None = None,
    scale: int | None = None,
) -> None:
    """Raise `BackendMismatch` unless backend(net, start, stop) gives the points start..stop-1.

    One plan of calls crosses the places where fast code breaks, within what the backend supports. Any disagreement is
    shrunk to a small example. An exception in the backend counts as one; a refusal by the oracle is raised as it is.

    Args:
        backend: A function that returns points in any form that `compare` takes.
        nets: The only nets that the backend gets: one net, a list, or a Hypothesis strategy.
        order: "natural" or "gray".
        tolerance: As in `compare`.
        max_examples: How many random calls follow the plan. A strategy draws a net for every three.
        seed: It fixes the calls.
        up_to: Accept a scramble, as in `compare`. Each call may use another one.
        interlacing: As in `compare`.
        bases: The bases that it supports. By default every prime up to 131, and ten more up to $2^{32} + 15$.
        max_s: The largest dimension that it supports. By default 400 is tried.
        index_bits: It supports up to 2 to this power of points. By default 66.
        digit_bits: It supports a denominator $b^n$ up to 2 to this power. By default 70.
        scale: As in `compare`.

    Examples:
        >>> check_backend(lambda net, start, stop: net.to_numpy(start, stop), bases=[2], max_s=4, index_bits=8)
    """
    if not callable(backend):
        raise InvalidInput(f"backend must be a function of (net, start, stop), not {type(backend).__name__}")
    checker = Checker(backend, order=order, tolerance=tolerance, scale=scale, up_to=up_to, interlacing=interlacing)
    supported = {"max_s": max_s, "index_bits": index_bits, "digit_bits": digit_bits}
    calls = planned(nets, bases, max_examples, seed, lambda: checker.is_fast, **supported)
    if failure := checker.run(calls, own_nets=nets is None):
        test = "\n".join(_reproduction(failure, checker.options))
        message = f"the backend disagrees with exactnet: {checker.report(failure)}\n\nTo reproduce it:\n\n{test}\n"
        raise BackendMismatch(message, failure.call)
