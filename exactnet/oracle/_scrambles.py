"""Whether points are a scramble of a net: the scramble, or a witness that there is none."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from .._net.digits import assemble
from .._net.linalg import product
from ._affine import fit_affine
from ._fits import SCRAMBLES, Change, Fit, fitted, tested
from ._indices import Coordinate, Indices
from ._nested import Clash, NestedFit, fit_nested
from ._reading import Reading

_REFITS = 3


@dataclass(frozen=True)
class Scramble:
    r"""The scramble that takes a net to some points. That it is valid does not show that it was drawn at random.

    Attributes:
        kind: The simplest of "none", "shift", "linear" and "nested" that does it.
        digits: How many leading digits of each value the tolerance allowed to be judged.
        interlacing: The scramble was made on the components, before they were interlaced at this order.
        shift: Unless it is nested, the digital shift $\sigma_j$ of each coordinate.
        matrices: If it is linear, the lower triangular $L_j$: the net's digits $x$ become $L_j x + \sigma_j$.
        cells: If it is nested, a dict for each component, from each of the net's cells of width $b^{-level}$
            to the cell that it becomes. The points themselves show the deeper permutations.
        level: The digits of those cells.

    Examples:
        >>> from exactnet import digital_shift, oracle, sobol
        >>> shifted = digital_shift(sobol(s=2, m=4), seed=1, n=9)
        >>> oracle.compare(shifted.to_numpy(), shifted.net, up_to="linear").scramble.shift == shifted.shift
        True
    """

    kind: str
    digits: int
    interlacing: int = 1
    shift: tuple[Fraction, ...] | None = None
    matrices: tuple[list[list[int]], ...] | None = field(default=None, repr=False)
    cells: tuple[dict[int, int], ...] | None = field(default=None, repr=False)
    level: int | None = None

    def __str__(self) -> str:
        linear = "a linear scramble" + " and digital shift" * any(self.shift or ())
        text = {"none": "no scramble", "shift": "a digital shift", "linear": linear}.get(self.kind, "a nested scramble")
        return text + " before interlacing" * (self.interlacing > 1 and self.kind in ("linear", "nested"))


@dataclass(frozen=True)
class Witness:
    """A few indices whose values in one coordinate rule out a kind of scramble; `message` says how.

    Examples:
        >>> from exactnet import oracle, sobol
        >>> print(oracle.compare([0.1, 0.2], sobol(s=1, m=1), up_to="nested").witness)
        in coordinate 0, the indices 0 and 1 share a cell of width 2^-1, and should not
    """

    coordinate: int
    indices: tuple[int, ...]
    message: str

    def __str__(self) -> str:
        return self.message


def listed(numbers: Sequence[int], most: int = 6) -> str:
    """Numbers for a sentence: "2", "2 and 5", "2 to 9" or "1, 4, 6 and 3 more"."""
    if len(numbers) > 2 and list(numbers) == list(range(numbers[0], numbers[0] + len(numbers))):
        return f"{numbers[0]} to {numbers[-1]}"
    words = [*map(str, numbers[:most]), *[f"{len(numbers) - most:,} more"] * (len(numbers) > most)]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def fitted_everywhere(change: Change, net: Coordinate, reading: Reading, j: int, indices: Indices) -> Fit | Indices:
    """A fit that misses no point, or else the indices on which none was found."""
    extra: list[int] = []
    for _ in range(_REFITS):
        probe = indices.probe(extra)
        fit = fitted(change, net, reading, j, reading.column(j, probe.rows), probe, allowance=0)
        if fit is None or len(probe.rows) == indices.count:
            return fit or probe
        fit = tested(fit, reading, j, reading.column(j, indices.rows), indices, allowance=indices.count)
        if fit is None or not fit.misses:
            return fit or indices
        extra += fit.misses[:8]  # The probe may have left a value near an edge in doubt.
    return indices.probe(extra)


def changes_up_to(up_to: str, interlacing: int) -> list[Change]:
    return [Change(name, interlacing) for name in ("none", *SCRAMBLES[: SCRAMBLES.index(up_to) + 1])]


def simplest_scramble(
    reading: Reading, nets: Sequence[Coordinate], indices: Indices, changes: Sequence[Change]
) -> Scramble | None:
    """The first of the changes that makes every coordinate."""
    for change in changes:
        fits = []
        for j, net in enumerate(nets):
            if not isinstance(fit := fitted_everywhere(change, net, reading, j, indices), Fit):
                break
            fits.append(fit)
        else:
            return scramble_of(fits, reading)
    return None


def scramble_of(fits: Sequence[Fit], reading: Reading) -> Scramble:
    b, (kind, interlacing) = reading.b, fits[0].change
    if kind == "none":
        return Scramble(kind, reading.column(0, slice(64)).depth(1), interlacing, (Fraction(0),) * len(fits))
    if nested := [fit.model for fit in fits if isinstance(fit.model, NestedFit)]:
        level = min(own.level for own in nested)
        units = [(b ** (own.level - level), image) for own in nested for image in own.images]
        cells = tuple({x // unit: y // unit for x, y in image.items()} for unit, image in units)
        return Scramble(kind, min(own.depth for own in nested), interlacing, cells=cells, level=level)
    shifts, matrices, depths = [], [], []
    for fit in fits:
        assert isinstance(fit.model, Coordinate)
        depths.append(depth := len(fit.model.shift))
        own = fit.net.with_rows(depth).shift
        digits = (fit.model.shift - (own if fit.matrix is None else product(fit.matrix, own, b))) % b
        shifts.append(Fraction(assemble(digits[::-1].tolist(), b), b**depth))
        if fit.matrix is not None:
            matrices.append(fit.matrix[:, : len(fit.net.entries)].tolist())
    return Scramble(kind, min(depths), interlacing, tuple(shifts), tuple(matrices) or None)


def _clash_in_words(clash: Clash, b: int, j: int, indices: Sequence[int], interlacing: int) -> str:
    if indices[0] == indices[1]:
        return f"in coordinate {j}, the value at index {indices[0]} is not in [0, 1)"
    place = f"coordinate {j}" + f", component {clash.component}" * (interlacing > 1)
    cell = f"a cell of width {b}^-{clash.digits}"
    fault = f"should share {cell}, and do not" if clash.should_share else f"share {cell}, and should not"
    return f"in {place}, the indices {listed(indices)} {fault}"


def witness(change: Change, net: Coordinate, reading: Reading, j: int, indices: Indices) -> Witness | None:
    """Why the change, one of `SCRAMBLES`, does not make coordinate j; None if it does."""
    failed = fitted_everywhere(change, net, reading, j, indices)
    if isinstance(failed, Fit):
        return None
    prefixes = (replace(indices, count=2**k) for k in range(1, indices.count.bit_length()) if 2**k < indices.count)
    attempts = (fitted_everywhere(change, net, reading, j, prefix) for prefix in prefixes)
    failed = next((own for own in attempts if isinstance(own, Indices)), failed)  # Low indices are easy to check.
    column = reading.column(j, failed.rows)
    clash = fit_nested(column, failed, net, change.interlacing)
    if isinstance(clash, Clash):
        found = tuple(indices.start + failed.position(place) for place in clash.places)
        return Witness(j, found, _clash_in_words(clash, reading.b, j, found, change.interlacing))
    conflict = fit_affine(column, failed, net, shift=True, matrix=change.name == "linear").conflict
    found = tuple(indices.start + failed.position(place) for place in conflict or range(len(column.low)))
    kind = "digital shift" if change.name == "shift" else "linear scramble"
    return Witness(j, found, f"in coordinate {j}, no {kind} gives the values at the indices {listed(found)}")


def nearly_linear(
    reading: Reading, nets: Sequence[Coordinate], indices: Indices, interlacing: int
) -> tuple[str, bool] | None:
    """A remark on a nested scramble that is linear but for a few values, and whether float32 explains them all."""
    probe, fits = indices.probe(), []
    for j, net in enumerate(nets):
        column = reading.column(j, probe.rows)
        fit = fitted(Change("linear", interlacing), net, reading, j, column, probe, len(probe.rows) // 16)
        fit = fit and tested(fit, reading, j, reading.column(j, indices.rows), indices, indices.count // 16)
        if fit is None:
            return None
        fits.append(fit)
    rows, roundings = sorted({row for fit in fits for row in fit.misses}), {fit.rounding for fit in fits if fit.misses}
    if not rows or (indices.count < 64 and None in roundings):
        return None
    how = "" if None in roundings else f", rounded to {max(map(str, roundings))}"
    return f"the scramble is linear but for point{'s' * (len(rows) > 1)} {listed(rows, 3)}{how}", roundings == {
        "float32"
    }
