"""Making the calls of a plan, and reporting the first that fails."""

import logging
import random
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ..._net import DigitalNet, PointSet
from ..._net.field import checked_field
from ..._points.intake import values_of
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput, LimitExceeded, Undecided
from ..._support.text import brief
from .._compare import compare
from .._decide import TooFewDigits, decide
from . import plan
from .plan import Call, Halt, Plan
from .shrinking import Shrinker

Backend = Callable[[Any, int, int], Any]
_MOST_ENTRIES_SHOWN = 10_000
_USUAL_INDEX_BITS = 32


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

    def _failure(self, call: Call) -> Failure | None:
        net, start, stop = call
        checkpoint("checking the backend")
        try:
            answer = self.backend(net, start, stop)
            points = values_of(answer).array if start < stop else list(answer)
        except (Halt, LimitExceeded, Undecided):
            raise
        except Exception as error:
            if isinstance(error, _unsatisfied_assumption()):
                raise
            return Failure(call, f"{type(error).__name__}: {error}") if start < stop else None  # It may refuse that.
        if len(points) != stop - start or (start < stop and points.shape[1] != net.s):
            found = f"{len(points)} points" + (f" in {points.shape[1]} dimensions" if start < stop else "")
            return Failure(call, f"it gives {found}, not {stop - start} in {net.s}")
        if start == stop or decide(points, net, start=start, **self.options).ok:
            return None
        return Failure(call, points=points.copy())

    def run(self, calls: Iterable[Call], *, own_nets: bool, own_bases: bool) -> Failure | None:
        """The first failure, shrunk. A base that the user did not ask for may be too large for the oracle."""
        unjudged = set()
        for call in calls:
            try:
                if failure := self._failure(call):
                    return self._shrunk(failure, own_nets)
                self.passed.append(call)
            except TooFewDigits:
                if not own_bases or call.net.b == 2:
                    raise
                unjudged.add(call.net.b)
            except _unsatisfied_assumption():
                continue
        if not any(start < stop for _, start, stop in self.passed):
            raise InvalidInput("the backend turned down every call, so nothing was checked")
        if unjudged:
            _warn(f"in the bases {brief(sorted(unjudged))}, the values show too few digits to judge every call")
        return None

    def _repeated(self, call: Call, after: Call | None = None) -> Failure | None:
        """Another call comes first, so that what the backend remembers of this one plays no part."""
        try:
            for earlier in [*self.passed[:1], *filter(None, [after])]:
                self._failure(earlier)
            return self._failure(call)
        except (TooFewDigits, LimitExceeded, *_unsatisfied_assumption()):
            return None

    def _shrunk(self, failure: Failure, own_nets: bool) -> Failure:
        """The least example, unless it is too small to show the cause."""
        found = {}

        def fails(call: Call) -> bool:
            again = self._repeated(call)
            if again is None or bool(again.complaint) != bool(failure.complaint):
                return False
            found[call] = again
            return True

        if not fails(failure.call):
            return failure._replace(after=self.passed[-1] if self.passed else None)
        shrinker = Shrinker(fails)
        least = shrinker.with_fewer_points(failure.call)
        telling = shrinker.with_enough_points(least, max(call.stop for call in [failure.call, *self.passed]))
        if own_nets:
            telling = shrinker.with_a_smaller_net(telling)
            least = shrinker.with_fewer_entries(shrinker.with_a_smaller_net(least, bits=0))
        return found[least if self.report(found[least])[0] == self.report(found[telling])[0] else telling]

    def report(self, failure: Failure) -> tuple[list[str], str]:
        """The kinds of the findings, and the text."""
        if failure.complaint:
            return [], failure.complaint
        try:
            result = compare(failure.points, failure.call.net, start=failure.call.start, **self.options)
        except LimitExceeded:
            return [], "not ok: the points are wrong, and too many to search for the cause"
        return [finding.kind for finding in result.findings], str(result)


def _unsatisfied_assumption() -> tuple[type[BaseException], ...]:
    """A backend may turn a call down with Hypothesis's `assume`."""
    return (sys.modules["hypothesis"].errors.UnsatisfiedAssumption,) if "hypothesis" in sys.modules else ()


def _warn(message: str) -> None:
    logging.getLogger("exactnet").warning("%s", message)


def _drawn(nets: Any, examples: int, seed: int) -> list[PointSet]:
    if isinstance(nets, PointSet | list | tuple):
        drawn = [nets] if isinstance(nets, PointSet) else list(nets)
    elif (hypothesis := sys.modules.get("hypothesis")) and isinstance(nets, hypothesis.strategies.SearchStrategy):
        drawn, quiet = [], list(hypothesis.HealthCheck)
        settings = hypothesis.settings(max_examples=examples, deadline=None, database=None, suppress_health_check=quiet)
        with suppress(hypothesis.errors.NoSuchExample, hypothesis.errors.Unsatisfiable):
            hypothesis.find(nets, drawn.append, settings=settings, random=random.Random(seed))
    else:
        drawn = [nets]
    if wrong := [net for net in drawn if not isinstance(net, PointSet)]:
        raise InvalidInput(f"nets must be a net, a list of nets or a Hypothesis strategy, not {brief(wrong[0])}")
    return list(dict.fromkeys(drawn))


def planned(
    nets: Any, bases: Any, max_s: Any, index_bits: Any, digit_bits: Any, examples: int, seed: int
) -> Iterable[Call]:
    """The calls for these arguments of `check_backend`."""
    examples, seed = check.positive("max_examples", examples), check.integer("seed", seed, 0)
    given = {"max_s": max_s, "index_bits": index_bits, "digit_bits": digit_bits}
    most = {name: check.positive(name, value) for name, value in given.items() if value is not None}
    if bases is not None:
        listed = [bases] if check.is_scalar(bases) else check.sequence("bases", bases)
        bases = sorted({checked_field(b, name="each of bases").order for b in listed})
    if nets is None:
        usual = {"max_s": plan.MAX_S, "index_bits": plan.INDEX_BITS, "digit_bits": plan.DIGIT_BITS}
        own = Plan(**usual | most, seed=seed)
        bits = min(own.index_bits, own.digit_bits)
        if bases is not None and not (bases and plan.digits_within(bits, bases[-1])):
            raise InvalidInput(f"bases must name a base, and each must be at most 2^{bits}, not {brief(bases)}")
        return own.for_bases(bases or [b for b in plan.BASES if plan.digits_within(bits, b)], examples)
    chosen = [
        net
        for net in _drawn(nets, examples, seed)
        if (bases is None or net.b in bases)
        and net.s <= most.get("max_s", net.s)
        and (digit_bits is None or net.n <= plan.digits_within(digit_bits, net.b))
    ]
    if not chosen:
        raise InvalidInput("no net that was given lies within bases, max_s and digit_bits")
    size = max(net.size for net in chosen)
    if len(chosen) > 1 and size.bit_length() <= most.get("index_bits", _USUAL_INDEX_BITS) - chosen[0].b.bit_length():
        _warn(f"the nets given have at most {size:,} points, so no later index is tried; `bases` lifts that limit")
    return Plan(0, most.get("index_bits", size.bit_length() + 1), 0, seed).for_nets(chosen, examples)


def _reproduction(failure: Failure, options: dict[str, Any]) -> str:
    def definition(name: str, net: PointSet) -> str:
        if type(net) is DigitalNet and net._entries.size <= _MOST_ENTRIES_SHOWN:
            return f"{name} = DigitalNet({net._entries.tolist()}, b={net.b})\n"
        return f"{name} = ...  # {net!r}" + ", the exception's attribute `net`" * (name == "net") + "\n"

    net, start, stop = failure.call
    text = "from exactnet import DigitalNet, oracle\n" + definition("net", net)
    if failure.after is not None:
        text += definition("earlier", failure.after.net)
        text += f"backend(earlier, {failure.after.start}, {failure.after.stop})\n"
    if start == stop:
        return text + f'assert not list(backend(net, {start}, {stop})), "not ok: the range is empty"\n'
    given = "".join(f", {name}={value!r}" for name, value in options.items() if value not in (None, "natural", 1))
    text += f"result = oracle.compare(backend(net, {start}, {stop}), net, start={start}{given})\n"
    return text + f"assert result.ok and result.count == {stop - start}, str(result)\n"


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
        max_examples: How many random calls follow the plan, and how many nets a strategy draws.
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
    calls = planned(nets, bases, max_s, index_bits, digit_bits, max_examples, seed)
    if failure := checker.run(calls, own_nets=nets is None, own_bases=nets is None and bases is None):
        depends = "\nIt is not wrong every time, so an earlier call may be the cause." * (failure.after is not None)
        raise BackendMismatch(
            f"the backend disagrees with exactnet: {checker.report(failure)[1]}{depends}\n\n"
            f"To reproduce it:\n\n{_reproduction(failure, checker.options)}",
            failure.call,
        )
