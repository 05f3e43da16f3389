"""SymPy's polynomial expressions as FLINT's polynomials, which give the same values a hundred times faster."""

from functools import reduce
from operator import add, mul
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from .._support.clock import checkpoint


def as_polynomial(expression: Any, *symbols: Any) -> Any:
    """The polynomial in these symbols, to be called with one `fmpq` for each."""
    ring = fmpq_mpoly_ctx.get([str(symbol) for symbol in symbols])
    variables = dict(zip(symbols, ring.gens(), strict=True))

    def convert(node: Any) -> Any:
        if node.is_Rational:
            return ring.constant(fmpq(node.p, node.q))
        if node.is_Symbol:
            return variables[node]
        if node.is_Pow:
            return convert(node.base) ** int(node.exp)
        checkpoint("evaluating an expression")
        return reduce({"Add": add, "Mul": mul}[type(node).__name__], map(convert, node.args))

    return convert(expression)


def at_first_variable(polynomial: Any, value: Any) -> Any:
    """What is left of a polynomial in two variables when the first has this value."""
    terms = polynomial.subs({0: value}).to_dict()
    return fmpq_poly([terms.get((0, e), 0) for e in range(polynomial.degrees()[1] + 1)])
