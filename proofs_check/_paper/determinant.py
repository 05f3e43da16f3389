from math import factorial, prod

import sympy
from sympy.polys.matrices import DomainMatrix
from sympy.utilities.iterables import partitions

from exactnet._support.limits import require_affordable

from ..toolkit import Case, ForAll, Positive, statement


@statement(position=250, cases="m=2..5", only_by_name=True)
def determinant(case: Case, *, m: Positive) -> None:
    """Behind the certificates: Hermite interpolation, with symbolic nodes.

    Take the Hasse derivatives of 1, x, ..., x^(m-1) of the orders below i_j at each node z_j, with Σ i_j = m. Their
    determinant is Π_{j<l} (z_l - z_j)^(i_j i_l). SymPy confirms this over the integers, for all multiplicities i_j. So
    for this m such rows are independent for every prime and all distinct nodes at once.

    Args:
        m: The number of columns.

    Examples:
        >>> determinant(m=4)["identity"].instances  # The partitions of 4.
        5
    """
    require_affordable(f"determinants of size {m}", nanoseconds=3000 * factorial(min(m, 100)) ** 2)
    multiplicities = [tuple(i for i, times in sorted(parts.items()) for _ in range(times)) for parts in partitions(m)]
    text = f"for m = {m}, the determinant is Π (z_l - z_j)^(i_j·i_l) in Z[z], by multiplicities"
    case.claim(ForAll("identity", text, multiplicities, _is_product_of_differences))


def _is_product_of_differences(multiplicities: tuple[int, ...]) -> bool:
    m, x, nodes = sum(multiplicities), sympy.Symbol("x"), sympy.symbols(f"z:{len(multiplicities)}")
    ring, pairs = sympy.ZZ[nodes], list(zip(nodes, multiplicities, strict=True))
    rows = [
        [ring.from_sympy((sympy.diff(x**v, x, r) / factorial(r)).subs(x, z)) for v in range(m)]
        for z, i in pairs
        for r in range(i)
    ]
    differences = (ring.from_sympy(y - z) ** (i * k) for j, (z, i) in enumerate(pairs) for y, k in pairs[j + 1 :])
    return bool(DomainMatrix(rows, (m, m), ring).det() == prod(differences, start=ring.one))
