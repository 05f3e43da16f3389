"""A long integer from its residues modulo primes below 2^30, which compiled code takes `PRIME_LANES` at a time."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import prod

import numpy as np
from flint import fmpz

from ..._support.clock import checkpoint
from .layout import PRIME_BITS, PRIME_LANES


def batches_for(bound: int) -> list[np.ndarray]:
    """Primes whose product exceeds the bound. Each batch has a row of primes p, and one of -1/p modulo 2^32."""
    supply: Iterator[int] = (p for p in range(2**PRIME_BITS - 1, 2, -2) if fmpz(p).is_prime())
    batches, modulus = [], fmpz(1)
    while modulus <= bound:
        checkpoint("choosing primes")
        primes = list(islice(supply, PRIME_LANES))
        batches.append(np.array([primes, [pow(-p, -1, 2**32) for p in primes]], dtype=np.uint64))
        modulus *= prod(primes)
    return batches


def joined(batches: Sequence[np.ndarray], residues: Iterable[np.ndarray], reductions: int) -> int:
    """The integer of least size with these residues, each of which has been divided by 2^32 so many times."""
    total, modulus = 0, 1
    for moduli, own in zip(batches, residues, strict=True):
        checkpoint("joining residues")
        for p, residue in zip(moduli[0].tolist(), np.broadcast_to(own, PRIME_LANES).tolist(), strict=True):
            total += modulus * (((residue << 32 * reductions) - total) * pow(modulus, -1, p) % p)
            modulus *= p
    return total - modulus * (2 * total > modulus)
