from sympy import Min, Sum, Symbol, frac, log

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Formula, Positive, statement

j = Symbol("j")  # For N ≤ 2^m, the terms beyond j = m are N/2^j, and add up to N/2^m.
SERIES = Formula("", lambda N, m: Sum(Min(frac(N / 2**j), frac(-N / 2**j)), (j, 1, m)) + N / 2**m)
BOUND = Formula("", lambda N: log(N, 2) / 3 + 1)


@statement(cases="m=5")
def bejian_faure(case, *, m: Positive):
    """The first N van der Corput points have N·D* = Σ ‖N/2^j‖ ≤ log_2(N)/3 + 1."""
    points = list(en.sobol(s=1, m=m).points())
    values = [{"N": N, "value": N * en.star_discrepancy(points[:N]).value} for N in range(1, 2**m + 1)]
    case.claim(ForAll("series", "N·D* = Σ ‖N/2^j‖", values, lambda N, value: Comparison(value, "==", SERIES(N=N, m=m))))
    case.claim(ForAll("bound", "N·D* ≤ log_2(N)/3 + 1", values, lambda N, value: Comparison(value, "<=", BOUND(N=N))))
