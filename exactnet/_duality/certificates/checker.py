"""The lower bound that a certificate proves. It rests on one fact.

Hermite interpolation: over any field, a polynomial of degree below m can be given any values for its
Hasse derivatives of the orders 0, ..., i_z - 1 at distinct nodes z, provided that Σ i_z <= m.

A certificate says that each row of the matrices is one such derivative, as a linear form in the m
coefficients, and that no two rows are the same one. The *multiplicity* of a set of rows is Σ i_z for
the least i_z that cover it. By the fact, a set of multiplicity at most m is independent. The digits of
a non-zero dual word pick a dependent set, so it weighs at least as much as the lightest set whose
multiplicity exceeds m.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from ..._net import DigitalNet, require_net
from ..._net.galois_classes import uncompiled_field
from ..._support import arguments as check
from ..._support.clock import checkpoint
from ..._support.exceptions import InvalidInput

Derivative = tuple[int, int]  # (node, order)


def certified_lower_bound(net: DigitalNet, certificate: Sequence[Any], alpha: int | None = None) -> int | float:
    """Check a certificate against the matrices, and return the lower bound that it proves.

    Args:
        net: Any digital net.
        certificate: For each coordinate and each of its rows, a pair (z, r). It says that the row has
            binom(v, r) z^(v-r) in column v = 0, ..., m - 1: the Hasse derivative of order r of x^v at z.
        alpha: The order of the Dick weight μ_alpha, or None for the Hamming weight.

    Returns:
        A lower bound on the weight of every non-zero dual word; `math.inf` if there is none.

    Raises:
        InvalidInput: If the certificate is not true of this net.

    Example:
        The three rows evaluate a + bx at 0, 1 and 2, so any two are independent.

        >>> net = DigitalNet([[[1, 0]], [[1, 1]], [[1, 2]]], b=3)
        >>> certified_lower_bound(net, [[(0, 0)], [(1, 0)], [(2, 0)]])
        3
    """
    alpha = None if alpha is None else check.positive("alpha", alpha)
    try:
        claimed = tuple(
            tuple((check.integer("a node", z, 0), check.integer("an order", r, 0)) for z, r in rows)
            for rows in certificate
        )
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"a certificate must have a node and an order for each row: {error}") from None
    _check_rows(require_net(net), claimed)
    if alpha is None:
        # A row adds at most r + 1, so the fewest rows come from the nodes with the highest orders.
        totals = accumulate(sorted(_multiplicities(row for rows in claimed for row in rows).values(), reverse=True))
        return next((count for count, total in enumerate(totals, 1) if total > net.m), math.inf)
    lightest = {0: 0}
    for rows in claimed:  # Weights add over the coordinates, and multiplicities add at most.
        checkpoint("checking a certificate")
        names: dict[int, int] = {}
        own = _lightest_sets(tuple((names.setdefault(z, len(names)), r) for z, r in rows), alpha, net.m)
        lightest = _least((min(i + k, net.m + 1), u + v) for i, u in lightest.items() for k, v in own.items())
    return lightest.get(net.m + 1, math.inf)


@lru_cache(maxsize=4)
def _check_rows(net: DigitalNet, claimed: tuple[tuple[Derivative, ...], ...]) -> None:
    derivatives = [row for rows in claimed for row in rows]
    if [len(rows) for rows in claimed] != [net.n] * net.s:
        raise InvalidInput(f"the certificate must have {net.n} rows for each of {net.s} coordinates")
    if any(z >= net.b or r >= net.m for z, r in derivatives):
        raise InvalidInput(f"the certificate must have nodes below b = {net.b} and orders below m = {net.m}")
    if len(set(derivatives)) < len(derivatives):
        raise InvalidInput("the certificate gives two rows the same node and order")
    with uncompiled_field(net._field) as gf:
        rows, orders = gf(net.entries).reshape(-1, net.m), np.array([r for _, r in derivatives])
        for r in set(orders.tolist()):
            (chosen,) = np.nonzero(orders == r)
            nodes, power = gf([derivatives[i][0] for i in chosen]), gf.Ones(len(chosen))
            expected = gf.Zeros((len(chosen), net.m))
            for v in range(r, net.m):
                checkpoint("checking a certificate")
                expected[:, v], power = gf(math.comb(v, r) % net._field.p) * power, power * nodes
            if not np.array_equal(expected, rows[chosen]):
                raise InvalidInput(f"a row is not the derivative of order {r} that the certificate says it is")


def _multiplicities(derivatives: Iterable[Derivative]) -> dict[int, int]:
    """i_z for each node z: its highest order, plus 1."""
    return {z: r + 1 for z, r in sorted(derivatives)}


def _least(pairs: Iterable[tuple[Any, int]]) -> dict[Any, int]:
    """For each key, the least of its values."""
    least: dict[Any, int] = {}
    for key, value in pairs:
        if value < least.get(key, math.inf):
            least[key] = value
    return least


@lru_cache(maxsize=16)
def _lightest_sets(rows: tuple[Derivative, ...], alpha: int, m: int) -> dict[int, int]:
    """For one coordinate, {multiplicity: the least μ_alpha of a set that has it}, with m + 1 for all above m.

    Rows below a set's alpha-th highest position, `floor`, weigh nothing, so it may as well have them all,
    and just alpha - 1 rows above. A set with fewer than alpha rows has floor = 0.
    """
    found = []
    for floor in range(len(rows) + 1):
        checkpoint("checking a certificate", floor, len(rows))
        covered = _multiplicities(rows[:floor])
        above = sorted((z, r, a) for a, (z, r) in enumerate(rows, 1) if a > floor) if alpha > 1 else []
        # {(rows taken above the floor, multiplicity, i_z of the node in hand): the least weight}
        sets, in_hand = {(0, sum(covered.values()), 0): floor}, None
        for z, r, a in above:
            if z != in_hand:
                in_hand = z
                sets = _least(((count, total, covered.get(z, 0)), w) for (count, total, _), w in sets.items())
            with_row = [
                ((count + 1, total + max(0, r + 1 - i_z), max(r + 1, i_z)), w + a)
                for (count, total, i_z), w in sets.items()
                if count < alpha - 1
            ]
            sets = _least([*sets.items(), *with_row])
        found += [(min(total, m + 1), w) for (count, total, _), w in sets.items() if floor == 0 or count == alpha - 1]
        if sum(covered.values()) > m:  # A higher floor only adds weight.
            break
    return _least(found)
