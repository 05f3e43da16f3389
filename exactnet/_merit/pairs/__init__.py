"""N^-2 Σ_{x,y} Π_j k_j(x_j, y_j) for any points and any kernels that are given as data.

The method "pairs" visits every pair, and "sorted" divides them among sweeps. Each runs in Python integers while the
work is short or numba is switched off, and otherwise in compiled code on threads.
"""

from collections.abc import Sequence
from fractions import Fraction

from ..._points.exact import ExactPoints
from ..._support.compile_cache import can_compile, is_worth_loading
from ..._support.limits import require_affordable
from ..._support.text import amount
from ..._support.threads import thread_count
from . import direct, sorting
from .columns import Column, columns_of, require_room
from .costs import Cost, Shape, product_cost
from .kernels import Kernel, separated
from .singles import balanced_product, sum_of_products

PAIR_METHODS = ("auto", "definition", "pairs", "sorted")
_LOADING_NANOSECONDS = 150_000_000


def _shape(points: ExactPoints, kernels: Sequence[Kernel], weights: Sequence[Fraction]) -> Shape:
    each = zip(kernels, points.denominators, weights or [Fraction(1)] * points.s, strict=True)
    bits = [
        kernel.degree * denominator.bit_length() + kernel.height + max(gamma.as_integer_ratio()).bit_length()
        for kernel, denominator, gamma in each
    ]
    rank, degree = max(len(kernel.products) for kernel in kernels), max(kernel.degree for kernel in kernels)
    return Shape(points.size, points.s, rank, max(1, degree), sum(bits) // points.s, max(bits))


def _literal_cost(shape: Shape) -> Cost:
    each = shape.s * (6 * shape.degree + 6) * shape.step + product_cost(shape.s * shape.bits)
    return Cost(shape.size * (shape.size * each + 30_000 * shape.s), shape.size * (500 + shape.s * shape.bits))


class PairSum:
    """A sum over pairs, with its method and its estimate known before the work starts.

    Args:
        points: The points.
        kernels: One for each coordinate. With `weights`, only their form counts.
        method: One of `PAIR_METHODS`. "definition" is only estimated here, and carried out in `literal`.
        weights: The weights that the kernels will have.
        precision: If given, products may be cut to about this many bits of their largest size.
    """

    def __init__(
        self,
        points: ExactPoints,
        kernels: Sequence[Kernel],
        method: str,
        weights: Sequence[Fraction] = (),
        precision: int | None = None,
    ) -> None:
        require_room(points.s)
        self._points, self._precision, shape = points, precision, _shape(points, kernels, weights)
        ways: dict[str, tuple[Cost, Cost | None]] = {
            "pairs": (direct.python_cost(shape), direct.compiled_cost(shape, precision)),
            "sorted": (sorting.python_cost(shape), sorting.compiled_cost(shape)),
        }
        if not can_compile():
            ways = {name: (in_python, None) for name, (in_python, _) in ways.items()}

        def from_cold(name: str) -> int:
            in_python, compiled = ways[name]
            return min(in_python.nanoseconds, (compiled or in_python).nanoseconds + _LOADING_NANOSECONDS)

        # The method does not depend on what is loaded, as a result names it.
        self.method = min(ways, key=from_cold) if method == "auto" else method
        self._in_python, self._compiled = ways.get(self.method, (_literal_cost(shape), None))
        cost = min(self._in_python, self._compiled or self._in_python)
        self.nanoseconds, self._memory = cost.nanoseconds + shape.points.nanoseconds, cost.memory + shape.points.memory

    def columns(self, hint: str = "") -> list[Column]:
        """The points, unless the sum is past a limit."""
        work = f'the method "{self.method}" on {amount(self._points.size)} points in {self._points.s} dimensions'
        require_affordable(work, nanoseconds=self.nanoseconds, memory=self._memory, hint=hint)
        return columns_of(self._points)

    def _takes_compiled_code(self) -> bool:
        saving = self._in_python.nanoseconds - (self._compiled or self._in_python).nanoseconds
        entries = [sorting.add_sweep] if self.method == "sorted" else direct.TILE_ADDERS.values()
        return saving > 0 if any(entry.is_loaded for entry in entries) else is_worth_loading(saving)

    def mean(
        self, columns: Sequence[Column], kernels: Sequence[Kernel], threads: int | None = None
    ) -> tuple[Fraction, Fraction]:
        """The mean over all ordered pairs, and a bound on its distance from the true one: zero without a precision."""
        forms = [separated(kernel, column.denominator) for kernel, column in zip(kernels, columns, strict=True)]
        diagonal, largest = sum_of_products(columns, [form.diagonal for form in forms])
        largest, loss = [form.bound or most for form, most in zip(forms, largest, strict=True)], 0
        if not self._takes_compiled_code():
            total = (sorting if self.method == "sorted" else direct).sum_in_python(columns, forms)
        elif self.method == "sorted":
            total = sorting.sum_compiled(columns, forms, largest, thread_count(threads))
        else:
            total, loss = direct.sum_compiled(columns, forms, largest, thread_count(threads), self._precision)
        scale = self._points.size**2 * balanced_product(form.scale for form in forms)
        return Fraction(diagonal + 2 * total, scale), Fraction(2 * loss, scale)
