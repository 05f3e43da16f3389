"""Test vectors that a generator in any language can be held against."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._constructions.chen_skriganov import chen_skriganov, faure
from .._constructions.goda_suzuki_yoshiki import optimal_order_net
from .._constructions.interlacing import interlace
from .._constructions.niederreiter import niederreiter
from .._constructions.polynomial_lattice import polynomial_lattice
from .._constructions.randomised import random_net
from .._net import DigitalNet
from .._support.limits import require_affordable
from .._support.text import amount, to_text
from .nets.writers import net_to_json, version_of
from .sobol import sobol

# Where float32, int32, uint32, float64 and uint64 run out.
WORD_BOUNDARIES = (2**24, 2**31, 2**32, 2**53, 2**64)


def standard_nets() -> dict[str, DigitalNet]:
    return {
        "sobol": sobol(s=4, m=32),
        "sobol-66-columns": sobol(s=2, m=66),
        "sobol-interlaced": interlace(sobol(s=4, m=32), 2),
        "faure": faure(b=3, s=3, m=41),
        "niederreiter": niederreiter(b=5, s=6, m=8),
        "polynomial-lattice": polynomial_lattice(b=2, modulus=1033, vector=[1, 800, 839], n=31),
        "chen-skriganov": chen_skriganov(b=257, s=2, g=2, w=2),
        "optimal-order": optimal_order_net(alpha=2, s=1, w=1),
        "rounds-to-one": DigitalNet([[[16]] * 16], b=17),
        "random-non-square": random_net(b=7, s=2, m=6, n=3, seed=1),
    }


def notable_indices(net: DigitalNet) -> list[int]:
    """Both sides of every carry into a new digit and of every word boundary, and the last point."""
    edges = [net.b**i for i in range(net.m + 1)] + list(WORD_BOUNDARIES)
    return sorted({h for edge in edges for h in (edge - 1, edge) if h < net.size})


def _point(net: DigitalNet, h: int) -> dict[str, Any]:
    (gray,) = net.points(h, h + 1, "gray")
    record: dict[str, Any] = {"index": to_text(h)}
    for key, point in (("numerators", net.point(h)), ("gray_numerators", gray)):
        record[key] = [to_text(x * net.b**net.n) for x in point]
    for dtype, bits in ((np.float64, np.uint64), (np.float32, np.uint32)):
        (values,) = net.to_numpy(h, h + 1, dtype=dtype)
        record[f"{dtype.__name__}_bits"] = [f"{word:0{2 * values.itemsize}x}" for word in values.view(bits).tolist()]
    return record


def vectors_document(nets: Mapping[str, DigitalNet], count: int, extra: Iterable[int] = ()) -> dict[str, Any]:
    """For each net: the first `count` points, the notable ones, and those of `extra`."""
    cases = []
    for name, net in nets.items():
        points = min(count, net.size) + 2 * net.m
        cost = points * (500_000 + 100 * net._entries.size)
        require_affordable(f"vectors for {amount(points)} points", nanoseconds=cost, memory=points * net.s * 1000)
        indices = sorted({*range(min(count, net.size)), *notable_indices(net), *extra})
        head = {"name": name, "net": net_to_json(net), "denominator": to_text(net.b**net.n)}
        cases.append(head | {"points": [_point(net, h) for h in indices]})
    return {"format": "exactnet-vectors", "version": max(map(version_of, nets.values())), "cases": cases}
