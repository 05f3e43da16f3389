"""The method "digits" with its smallest terms bounded instead of computed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod

import numpy as np

from .._net import DigitalNet
from .._net.digits import expand
from .._support.clock import checkpoint
from .._support.limits import require_affordable
from .._support.text import amount
from .evaluation import mean_over_points
from .expansion import Expansion
from .subspaces import pieces, screening_size
from .terms import Batch, contributing, families, series_value


def enclose_mean(net: DigitalNet, expansions: Sequence[Expansion], negligible: Fraction) -> tuple[Fraction, Fraction]:
    """A centre and a radius for N^-1 Σ_z Π_j F_j(z_j). Terms bounded by `negligible` go to the radius."""
    b, centre, radius = net.b, Fraction(0), Fraction(0)
    tuples = screening_size(net, expansions)
    require_affordable(f"bounding {amount(tuples)} terms", nanoseconds=20 * tuples)
    kept: list[tuple[Fraction, Batch]] = []
    estimate = 0
    for piece in pieces(net, direct_up_to=0):
        checkpoint("bounding terms")
        if piece.direct:
            centre += piece.share * mean_over_points(piece.forms, expansions, piece.parts)
            continue
        options = (families(e, part, separately=True) for e, part in zip(expansions, piece.parts, strict=True))
        for chosen in product(*options):
            terms = [family.terms[0] for family in chosen]
            # A tuple whose exponent is e contributes at most largest · b^-e.
            largest = piece.share * prod(abs(t.coefficient) * prod(max(map(abs, f)) for f in t.tables) for t in terms)
            cutoff = len(expand(int(largest / negligible), b))
            exponents = reduce(np.add.outer, (family.exponents(family.terms[0]) for family in chosen)).ravel()
            radius += largest * series_value(np.bincount(exponents)[cutoff:].tolist(), b) / b**cutoff
            for batch in contributing(piece.forms, chosen, b, only=np.flatnonzero(exponents < cutoff)):
                kept.append((piece.share, batch))
                estimate += batch.nanoseconds
            require_affordable("an enclosure this tight", nanoseconds=estimate, hint="ask for fewer digits")
    for done, (share, batch) in enumerate(kept):
        checkpoint("summing the terms that matter", done, len(kept))
        centre += share * batch.mean()
    return centre, radius
