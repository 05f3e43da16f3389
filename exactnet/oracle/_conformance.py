"""A property-based check of a whole backend, which shrinks any disagreement to a small example."""

import random
from collections.abc import Callable, Iterator
from itertools import chain, product
from typing import Any

import numpy as np

from .._constructions.randomised import random_net
from .._formats.vectors import WORD_BOUNDARIES
from .._net import DigitalNet
from .._net.digits import expand
from .._support import arguments as check
from .._support.exceptions import InvalidInput
from ._compare import compare
from ._judge import Judge

Backend = Callable[[DigitalNet, int, int], Any]
Example = tuple[DigitalNet, int, int]


class BackendMismatch(AssertionError):
    """The backend is wrong on `net`, from `start` to `stop`. The message ends in a test that shows it.

    Examples:
        >>> try:
        ...     check_backend(lambda net, start, stop: net.to_numpy(start, start + 1))
        ... except BackendMismatch as mismatch:
        ...     print(mismatch.stop - mismatch.start)
        2
    """

    def __init__(self, message: str, example: Example | None = None) -> None:
        super().__init__(message)
        if example is not None:
            self.net, self.start, self.stop = example


def _fixed_examples() -> Iterator[Example]:
    """What chance might miss: each word boundary, and a long run in several dimensions."""
    for b, edge in product((2, 3), WORD_BOUNDARIES):
        yield random_net(b=b, s=1, m=len(expand(edge + 1, b)), n=12, seed=1), edge - 2, edge + 2
    yield from ((random_net(b=b, s=9, m=m, seed=1), 0, b**m) for b, m in ((2, 11), (3, 7)))


def _with_fewer_points(example: Example) -> Iterator[Example]:
    net, start, stop = example
    for cut in dict.fromkeys((stop - start) >> halvings for halvings in range(1, (stop - start).bit_length())):
        yield from ((net, start, stop - cut), (net, start + cut, stop))


def _with_a_smaller_net(example: Example) -> Iterator[Example]:
    net, start, stop = example
    if net.s > 1:
        yield from ((net.project([k for k in range(net.s) if k != j]), start, stop) for j in range(net.s))
    if net.n > 1:
        yield net.truncate(n=net.n - 1), start, stop
    if net.m > 1 and stop <= net.size // net.b:
        yield net.truncate(m=net.m - 1), start, stop
    rows = np.argwhere(net._entries.any(axis=2)).tolist()
    for place in rows + np.argwhere(net._entries).tolist()[:500]:
        entries = net._entries.copy()
        entries[tuple(place)] = 0
        yield DigitalNet(entries, net.b), start, stop


def _shrunk(example: Example, complaint: Callable[[Example], str], *, keep_net: bool) -> Example:
    while True:
        candidates = chain(_with_fewer_points(example), () if keep_net else _with_a_smaller_net(example))
        if (smaller := next(filter(complaint, candidates), None)) is None:
            return example
        example = smaller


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
) -> None:
    """Raise `BackendMismatch` unless backend(net, start, stop) gives the points start..stop-1.

    Any disagreement is shrunk to a small example. An exception in the backend counts as one.

    Args:
        backend: A function that returns points in any form that `compare` takes.
        nets: A Hypothesis strategy for the nets that the backend supports. The default has several bases, singular
            matrices, more than 64 digits and more than 2^64 points, and a few fixed cases with up to 9 dimensions
            and 2,187 points.
        order: "natural" or "gray".
        tolerance: As in `compare`.
        max_examples: How many nets and ranges to draw.
        seed: It fixes the examples.
        up_to: Accept a scramble: "shift", "linear" or "nested". Each call may use another one.
        interlacing: As in `compare`.

    Examples:
        >>> from exactnet import digital_shift
        >>> check_backend(lambda net, start, stop: net.to_numpy(start, stop), max_examples=20)
        >>> shifting = lambda net, start, stop: digital_shift(net, seed=1).to_numpy(start, stop)
        >>> check_backend(shifting, up_to="shift", max_examples=20)
    """
    from .. import strategies  # It explains how to install Hypothesis, if that is missing.

    import hypothesis  # isort: skip

    if not callable(backend):
        raise InvalidInput(f"backend must be a function of (net, start, stop), not {type(backend).__name__}")
    if nets is not None and not isinstance(nets, hypothesis.strategies.SearchStrategy):
        raise InvalidInput(f"nets must be a Hypothesis strategy, such as just(net), not {type(nets).__name__}")
    generator = random.Random(check.integer("seed", seed, 0))
    options: dict[str, Any] = {"order": order, "tolerance": tolerance, "up_to": up_to, "interlacing": interlacing}
    Judge([[0]], DigitalNet([[[0]]], 2), **options)  # A bad option is not the backend's fault.

    def complaint(example: Example, *, in_full: bool = False) -> str:
        net, start, stop = example
        try:
            judge = Judge(backend(net, start, stop), net, start=start, **options)
        except hypothesis.errors.UnsatisfiedAssumption:
            raise
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        if judge.sample.count != stop - start:
            return f"it gives {judge.sample.count} points, not {stop - start}"
        if judge.fits and judge.sample.in_range.all():
            return ""
        return str(compare(judge.sample.values, net, start=start, **options)) if in_full else "wrong points"

    pool = strategies.nets() | strategies.large_nets() if nets is None else nets
    examples = pool.flatmap(lambda net: strategies.point_ranges(net).map(lambda ends: (net, *ends)))
    settings = hypothesis.settings(
        max_examples=check.positive("max_examples", max_examples),
        deadline=None,
        database=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    example: Example | None
    try:
        example = hypothesis.find(examples, lambda e: bool(complaint(e)), settings=settings, random=generator)
    except hypothesis.errors.NoSuchExample:
        example = next(filter(complaint, _fixed_examples() if nets is None else ()), None)
    if example is None:
        return
    # A user's strategy may promise some structure, so only the default nets are thinned further.
    net, start, stop = example = _shrunk(example, complaint, keep_net=nets is not None)
    given = "".join(f", {name}={value!r}" for name, value in options.items() if value not in (None, "natural", 1))
    report = complaint(example, in_full=True) or "it was wrong on this example, but is not every time"
    raise BackendMismatch(
        f"the backend disagrees with exactnet: {report}\n\nTo reproduce it:\n\n"
        "from exactnet import DigitalNet, oracle\n"
        f"net = DigitalNet({net._entries.tolist()}, b={net.b})\n"
        f"result = oracle.compare(backend(net, {start}, {stop}), net, start={start}{given})\n"
        f"assert result.ok and result.count == {stop - start}, str(result)\n",
        example,
    )
