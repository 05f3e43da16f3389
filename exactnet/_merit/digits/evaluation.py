"""The mean of a product of expansions over explicit points.

Read from the last digit to the first, each ⟨f⟩ follows from the shorter ones, so an expansion is a
linear automaton. Runs of digits are multiplied out into tables, which saves most operations.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any

import numpy as np

from ..._net.blocks import PointRange, digit_groups
from ..._net.digits import expand
from ..._support.clock import checkpoint
from ..pairs.costs import integer_cost
from .expansion import Expansion, Factors, Part

# A state is a tuple of factors f and holds ⟨f⟩, times b^(n·degree); the state () is the constant 1.
_FREE, _LED = "free terms", "led terms"
Transitions = dict[tuple[Any, Factors], Any]
Vector = dict[Any, Any]


def _run_length(b: int, points: int) -> int:
    """Larger tables would fall out of the processor's cache."""
    return max(1, len(expand(min(2**13, points // 8), b)) - 1)


def _suffixes(factor_lists: list[Factors]) -> set[Factors]:
    return {factors[i:] for factors in factor_lists for i in range(len(factors))}


def evaluation_cost(expansions: Sequence[Expansion], points: int) -> int:
    b, n, s = expansions[0].b, expansions[0].n, len(expansions)
    cost = 0
    for expansion in expansions:
        shapes = [factors[1:] for factors in expansion.free] + [factors for _, factors in expansion.led]
        states, run = len(_suffixes(shapes)), _run_length(b, points)
        degree = max(sum(factor.degree for factor in factors) for factors in expansion.free)
        bits = n * max(degree, 2) * b.bit_length()
        per_point = -(-n // run) * (3 + 3 * states) * integer_cost(bits // 4) + integer_cost(bits * s) + 2 * n
        cost += points * per_point + n * (len(shapes) + states) * (20_000 + 300 * b)
    return cost


class _Automaton:
    """`scale` times a part of an expansion."""

    def __init__(self, expansion: Expansion, part: Part, run_length: int) -> None:
        b, n = self.b, self.n = expansion.b, expansion.n
        self.run_length = run_length

        def unit(factors: Factors) -> int:
            checkpoint("preparing tables of digits")
            return b ** (n * sum(factor.degree for factor in factors))

        free = {f: c / unit(f) for f, c in expansion.free.items() if part.free}
        led = {(a, lead, f): c[a - 1] / unit(f) for (lead, f), c in expansion.led.items() for a in part.leads if a <= n}
        at_zero = expansion.at_zero if n + 1 in part.leads else Fraction(0)
        self.scale = lcm(*(c.denominator for c in (at_zero, *free.values(), *led.values())))
        self.constant, self.at_zero = int(free.pop((), 0) * self.scale), int(at_zero * self.scale)
        self.states = _suffixes([f[1:] for f in free] + [f for _, _, f in led])

        steps: dict[int, Transitions] = {i: defaultdict(int) for i in range(1, n + 1)}
        moves: list[tuple[Any, Factors, int]] = [(state, state, 1) for state in self.states]
        moves += [(_FREE, f, int(c * self.scale)) for f, c in free.items()]
        for target, f, multiplier in moves:
            checkpoint("preparing tables of digits")
            table = np.array(f[0].table, dtype=object)
            for i, step in steps.items():
                step[target, f[1:]] += table * (multiplier * b ** (f[0].degree * (n - i)))
        for (a, lead, f), c in led.items():
            checkpoint("preparing tables of digits")
            steps[a][_LED, f] += np.array(lead, dtype=object) * int(c * self.scale)
        ordered = list(steps.values())
        self.runs = [self._multiplied(ordered[i : i + run_length]) for i in range(0, n, run_length)]
        self.runs[0] = {key: table for key, table in self.runs[0].items() if key[0] in (_FREE, _LED)}

    def _multiplied(self, steps: list[Transitions]) -> Transitions:
        """The transitions of a run of digits, indexed by the number that the digits form."""
        if len(steps) == 1:
            return steps[0]
        run: Transitions = {}
        for source in ((), *self.states):
            vector: Vector = {source: 1}
            for i, step in enumerate(reversed(steps)):
                digit = np.arange(self.b).reshape((-1,) + (1,) * i)  # Each digit gets an axis of its own.
                if _LED in vector:  # Terms led from later positions survive only behind zero digits.
                    vector[_LED] = np.where(digit == 0, vector[_LED], 0)
                vector = _advance(vector, step, digit)
            for target, values in vector.items():
                if target != source:
                    run[target, source] = np.broadcast_to(values, (self.b,) * len(steps)).ravel()
        return run

    def __call__(self, digits: np.ndarray) -> np.ndarray:
        """The values at the points whose digits are the columns of an (n, points) array."""
        groups = digit_groups(digits[None], self.b, self.b**self.run_length)
        patterns = [values[0].astype(np.intp) for values, _ in groups]
        # A run's led terms matter only at the points whose earlier digits are all zero.
        behind_zeros = [np.arange(digits.shape[1])]
        for pattern in patterns:
            behind_zeros.append(behind_zeros[-1][pattern[behind_zeros[-1]] == 0])
        vector: Vector = {(): 1, _FREE: np.full(digits.shape[1], self.constant, dtype=object)}
        vector[_FREE][behind_zeros.pop()] += self.at_zero
        for run, pattern, points in reversed(list(zip(self.runs, patterns, behind_zeros, strict=True))):
            for (target, source), table in run.items():
                if target == _LED and source in vector:
                    values = table[pattern[points]]
                    vector[_FREE][points] += values * vector[source][points] if source else values
            vector = _advance(vector, {key: table for key, table in run.items() if key[0] != _LED}, pattern)
        return vector[_FREE]


def _advance(vector: Vector, step: Transitions, index: np.ndarray) -> Vector:
    checkpoint("summing over points")
    result = dict(vector)
    for (target, source), table in step.items():
        if source in vector:
            term = table[index] * vector[source] if source else table[index]
            result[target] = result[target] + term if target in result else term
    return result


def mean_over_points(entries: np.ndarray, expansions: Sequence[Expansion], parts: Sequence[Part]) -> Fraction:
    """The mean of Π_j (part j of F_j)(z_j) over the points z of the net with these (s, n, d) entries."""
    b, size = expansions[0].b, expansions[0].b ** entries.shape[2]
    automata: list[_Automaton] = []
    for j, (expansion, part) in enumerate(zip(expansions, parts, strict=True)):
        repeats = j and expansion is expansions[j - 1] and part == parts[j - 1]
        automata.append(automata[-1] if repeats else _Automaton(expansion, part, _run_length(b, size)))
    total = done = 0
    points = PointRange(b, entries, np.zeros(entries.shape[:2], dtype=np.uint8), 0, size)
    for digits in points.digit_blocks():
        checkpoint("summing over points", done, size)
        total += np.prod([automaton(own) for automaton, own in zip(automata, digits, strict=True)], axis=0).sum()
        done += digits.shape[2]
    return Fraction(total, size * prod(automaton.scale for automaton in automata))
