"""The jobs of estimates.py. To hold a new estimate against its work, add a line to JOBS.

A job has a size that can grow. It runs once at its `first` size, which must be large enough to load any compiled code.
`job` makes one from a function, `command` from a line of `exactnet`, and `statement` from a checker.
"""

import gzip
import json
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import exactnet as en
import proofs_check
from exactnet._cli import main
from exactnet._duality.dual import DualNet
from exactnet._formats.nets import source
from exactnet._formats.tables import json_tables, lines
from exactnet._merit.digits import code_sums, enclosure, relations, shift_kernel, terms
from exactnet._net import linalg
from exactnet._support import arguments
from exactnet._walsh import integrands

Work = Callable[[], Any]


class Job(NamedTuple):
    name: str
    first: int
    prepare: Callable[[int], Work]  # It makes the input for a size, and returns the work, which alone is timed.


def job(name: str, first: int, function: Callable[..., Any], inputs: Callable[[int], Any], **options: Any) -> Job:
    """`inputs(size)` gives the function's arguments, as a tuple or by name."""

    def prepare(size: int) -> Work:
        given = inputs(size)
        return (
            partial(function, **given, **options) if isinstance(given, dict) else partial(function, *given, **options)
        )

    return Job(name, first, prepare)


def command(first: int, line: str) -> Job:
    def run(size: int) -> None:
        main(line.format(n=size).split())

    return Job(f"`exactnet {line.format(n='N')}`", first, lambda size: partial(run, size))


def statement(name: str, growing: str, first: int, **fixed: Any) -> Job:
    def prepare(size: int) -> Work:
        return partial(getattr(proofs_check, name), **{growing: size}, **fixed)

    return Job(f"`{name}`, by {growing}", first, prepare)


def net(b: int, s: int, m: int, n: int | None = None) -> en.DigitalNet:
    return en.DigitalNet(np.random.default_rng(1).integers(b, size=(s, n or m, m)), b)


def prime(size: int) -> int:
    return arguments.least_prime_from(size)


def saved(text: str, name: str = "input.txt") -> tuple[Path]:
    Path(name).write_bytes(gzip.compress(text.encode(), 1) if name.endswith(".gz") else text.encode())
    return (Path(name),)


def saved_net(given: en.DigitalNet, form: str) -> tuple[Path]:
    en.write_net(given, f"net.{form}", form)
    return (Path(f"net.{form}"),)


def floats(m: int, s: int) -> np.ndarray:
    return en.sobol(s=s, m=m).to_numpy()


def symbolic(name: str, *given: Any) -> Any:
    import sympy

    from exactnet import symbolic

    x, y = sympy.symbols("x y")
    if name == "corner_integral":
        return symbolic.corner_integral((1 + x + y) ** given[0] * sympy.Abs(x - y), x, y)
    return getattr(symbolic, name)(*given, *((x,) if name == "bernoulli" else (x, y)))


def sum_over_a_code(b: int) -> list[Any]:
    (found,) = relations.related(np.random.default_rng(1).integers(b, size=(8, 4, 1)), np.zeros(8, dtype=bool), b)
    return list(code_sums.code_sums(found, [[((1,) * b,) * 8]], [np.zeros(1, dtype=int)]))


def faure_points(s: int) -> dict[str, Any]:
    return {"points": en.faure(b=prime(s), s=s, m=3).to_numpy(), "b": prime(s)}


def optimal(alpha: int, s: int, w: int) -> tuple[en.DigitalNet, int]:
    return en.optimal_order_net(alpha=alpha, s=s, w=w), alpha


def interlaced(s: int, m: int) -> en.DigitalNet:
    return en.interlace(en.sobol(s=2 * s, m=m), 2)


BUILDING = [
    job("sobol, by m", 50, en.sobol, lambda n: {"s": 8, "m": n}),
    job("sobol, by s", 50, en.sobol, lambda n: {"s": n, "m": 64}),
    job("niederreiter, by m", 10, en.niederreiter, lambda n: {"b": 3, "s": 5, "m": n}),
    job("niederreiter, by s", 10, en.niederreiter, lambda n: {"b": 2, "s": n, "m": 10}),
    job("chen_skriganov", 10, en.chen_skriganov, lambda n: {"b": 17, "s": 4, "g": 4, "w": n}, method="recurrence"),
    job("chen_skriganov in galois", 2, en.chen_skriganov, lambda n: {"w": n}, b=17, s=4, g=4, method="definition"),
    job("faure over F_16", 10, en.faure, lambda n: {"m": n}, b=16, s=8),
    job("niederreiter over F_9", 10, en.niederreiter, lambda n: {"m": n}, b=9, s=12),
    job("to_prime_field", 10, en.to_prime_field, lambda n: (net(256, 4, n),)),
    job("polynomial_lattice", 1000, en.polynomial_lattice, lambda n: {"n": n}, b=2, modulus=1033, vector=[1, 800]),
    job("random_net", 20, en.random_net, lambda n: {"m": n}, b=3, s=2, seed=1),
    job("digital_shift, by seed", 1000, en.digital_shift, lambda n: {"net": net(2, 1, 4), "n": n}, seed=1),
    job("ShiftedNet", 100, en.ShiftedNet, lambda n: (net(2, 10, 500, 1), [Fraction(1, 2**n)] * 10)),
    job("linear_scramble", 20, en.linear_scramble, lambda n: (net(2, 4, n),), seed=1),
    job("deinterlace_index", 1000, en.deinterlace_index, lambda n: (5, n), b=2),
    job("listing a range", 1000, arguments.sequence, lambda n: ("values", range(n))),
    job("elimination", 50, linalg.rank, lambda n: (net(5, 1, n).entries[0], 5)),
    job("to_numpy, base 2", 10**4, en.sobol(s=8, m=40).to_numpy, lambda n: {"stop": n}),
    job("to_numpy, base 3", 10**4, net(3, 4, 20).to_numpy, lambda n: {"stop": n}),
    command(100, "points sobol --s 4 --m 30 --stop {n}"),
    command(100, "points sobol --s 1 --m 6 --n {n} --shift 1"),
    command(100, "points random --b 3 --s 1 --m 6 --n {n} --seed 1 --as integer"),
    command(100, "points random --b 3 --s 1 --m 6 --n {n} --seed 1 --as float64"),
    command(10, "vectors sobol --s 4 --m 30 --count {n}"),
]
FILES = [
    job("read_points, decimals", 1000, en.read_points, lambda n: saved("0.2734375 0.8359375 0.1\n" * n)),
    job("read_points, fractions", 1000, en.read_points, lambda n: saved("1/3 2/9 7/27\n" * n)),
    job("read_points, short lines", 1000, en.read_points, lambda n: saved("0.5\n" * n)),
    job("read_points, gzip", 1000, en.read_points, lambda n: saved(f"0.5 0.25 # {'x' * 999}\n" * n, "input.gz")),
    job("read_points, comments", 1000, en.read_points, lambda n: saved(f"0.5 0.25 # {'x' * 999}\n" * n)),
    job("read_points, JSON", 1000, en.read_points, lambda n: saved(json.dumps([[0.5, 0.25] * 4] * n), "input.json")),
    job("read_points, repeats", 10, en.read_points, lambda n: saved("1000*0.5\n" * n)),
    job("JSON, parsing alone", 1000, json_tables._parsed, lambda n: (json.dumps({"points": [[0.5, 0.25] * 4] * n}),)),
    job(
        "integers, parsing alone", 100, source.integer_rows, lambda n: (lines.sheet_of(f"{'1000 ' * 500}\n" * n).lines,)
    ),
    job("repeats, expanding alone", 10, lines.sheet_of, lambda n: ("10000*0.5\n" * n,), of_points=True),
    job("read_net, base 2", 100, en.read_net, lambda n: saved_net(net(2, n, 8), "dnet")),
    job("read_net, base 3", 10, en.read_net, lambda n: saved_net(net(3, n, 60), "dnet")),
]
DUALITY = [
    job("DualNet in galois", 5, lambda given: DualNet(given, "definition").basis, lambda n: (net(3, 3, n),)),
    job("DualNet.basis", 20, lambda given: DualNet(given).basis, lambda n: (net(3, n, 10),)),
    job("listing the dual", 4, en.hamming_enumerator, lambda n: (net(2, 2, n),), method="definition"),
    job("enumeration", 4, en.min_hamming_weight, lambda n: (net(2, 2, n),), method="enumeration"),
    job("rank tests", 2, en.min_dick_weight, lambda n: (en.faure(b=5, s=5, m=n), 1), method="rank"),
    job("MacWilliams, by m", 4, en.hamming_enumerator, lambda n: (net(2, 4, n),), method="macwilliams"),
    job("MacWilliams, by s", 10, en.hamming_enumerator, lambda n: (en.sobol(s=n, m=4),)),
    job("MacWilliams, Dick weight", 4, en.dick_enumerator, lambda n: (net(2, 3, n), 2), method="macwilliams"),
    job("certificate", 2, en.min_dick_weight, lambda n: (optimal(2, 2, n)[0], 4), method="certificate"),
    job("shape_enumerator", 2, en.shape_enumerator, lambda n: (net(2, 3, n),)),
    job("projection_t_values", 5, en.projection_t_values, lambda n: (en.sobol(s=n, m=8), 2)),
    job(
        "an information set",
        20,
        en.min_hamming_weight,
        lambda n: (en.DigitalNet(np.eye(n, dtype=int)[None].repeat(2, axis=0), 3),),
        method="information-sets",
    ),
]
WALSH = [
    job("walsh_exponent", 2000, en.walsh_exponent, lambda n: (3**n, Fraction(7**n // 2, 7**n)), b=3),
    job("Bernoulli cells", 100, en.bernoulli_walsh_coefficient, lambda n: (2, n), b=2, method="definition"),
    job("kernel cells", 4, en.kernel_walsh_coefficient, lambda n: (n, n), b=2, alpha=2, method="definition"),
    *(
        job(f"Walsh {how}", 10, en.kernel_walsh_coefficient, lambda n: (17**n - 1,) * 2, b=17, alpha=2, method=how)
        for how in ("digits", "formula")
    ),
    job("Walsh, by alpha", 15, en.kernel_walsh_coefficient, lambda n: {"alpha": n}, k=1, l=1, b=2, method="digits"),
    job("decay_constant", 2, en.decay_constant, lambda n: {"alpha": n}, b=5),
    job(
        "Walsh coefficient, cells, by alpha",
        15,
        en.kernel_walsh_coefficient,
        lambda n: {"alpha": n},
        k=0,
        l=0,
        b=2,
        method="definition",
    ),
    job("Walsh spans", 5, lambda b: en.WalshCoefficients("kernel", 2, b).non_zero_distances(5), lambda n: (prime(n),)),
    job("scaled_bernoulli", 100, integrands.scaled_bernoulli, lambda n: (n,)),
    job("of_difference", 20, integrands.of_difference, lambda n: (integrands.scaled_bernoulli(n),)),
    job(
        "a cyclotomic number", 2000, lambda b: en.walsh(1, Fraction(b - 1, b), b=b).coefficients, lambda n: (prime(n),)
    ),
    job(
        "its inverse",
        5,
        lambda x: 1 / x,
        lambda n: (en.Cyclotomic([i * i % 11 for i in range(prime(n) - 1)], b=prime(n)),),
    ),
    job("its power", 1000, pow, lambda n: (en.Cyclotomic([1, 2, 3, 4], b=5), n)),
    job("symbolic.bernoulli", 20, symbolic, lambda n: ("bernoulli", n)),
    job("symbolic.kernel", 5, symbolic, lambda n: ("kernel", n)),
    job("symbolic.corner_integral", 4, symbolic, lambda n: ("corner_integral", n)),
]
MERIT = [
    job("expanding the kernel, by b", 11, shift_kernel.shift_kernel, lambda n: (prime(n), 8, 2)),
    job("expanding the kernel, by n", 11, shift_kernel.shift_kernel, lambda n: (17, n, 2)),
    job("expanding the kernel, by alpha", 2, shift_kernel.shift_kernel, lambda n: (5, 8, n)),
    job("digits, s = 1", 4, en.shift_mean_squared_error, lambda n: optimal(2, 1, n), method="digits"),
    job("digits, s = 2", 1, en.shift_mean_squared_error, lambda n: optimal(2, 2, n), method="digits"),
    job("digits, alpha = 3", 1, en.shift_mean_squared_error, lambda n: optimal(3, 1, n), method="digits"),
    job("digits, base 2", 8, en.shift_mean_squared_error, lambda n: (interlaced(2, n), 2), method="digits"),
    job("points", 6, en.shift_mean_squared_error, lambda n: (interlaced(4, n), 2), method="points"),
    job("positions of digits", 20, terms._positions, lambda n: (n, None, 3)),
    job("a sum over one code", 11, sum_over_a_code, lambda n: (prime(n),)),
    job("an enclosure", 1, en.squared_error_enclosure, lambda n: (*optimal(2, 2, 1), n)),
    job(
        "bounding terms",
        1,
        enclosure.Enclosure,
        lambda n: (optimal(2, 2, n)[0], [shift_kernel.shift_kernel(67, 32 * n, 2)] * 2, 8),
    ),
    job(
        "the shift mean's definition", 2, en.shift_mean_squared_error, lambda n: (net(2, 2, n), 2), method="definition"
    ),
    job("cell averages", 2, en.cell_averaged_squared_error, lambda n: (net(2, 2, n), 2, n)),
    *(
        job(
            f"discrepancy, {method}, s = {s}",
            first,
            en.squared_discrepancy,
            lambda n, s=s: (floats(20, s)[:n],),
            method=method,
        )
        for method, s, first in (("definition", 2, 16), ("pairs", 8, 1000), ("sorted", 2, 52_000))
    ),
    job("star discrepancy, definition", 8, en.star_discrepancy, lambda n: (floats(12, 2)[:n],), method="definition"),
    job("haar_coefficient", 1000, en.haar_coefficient, lambda n: (floats(20, 2)[:n], (0, 0), (0, 0))),
    job("error, pairs", 10, en.squared_error, lambda n: (interlaced(4, n), 2), method="pairs"),
    *(job(f"wafom, {how}", 3, en.wafom, lambda n: (net(2, 2, n),), method=how) for how in ("definition", "points")),
    *(
        job(f"p_alpha, {method}", 3, en.p_alpha, lambda n, s=s: (net(2, s, n), 2), method=method)
        for method, s in (("definition", 2), ("points", 4), ("ranks", 4))
    ),
    job("gain, definition", 3, en.gain_coefficient, lambda n: (net(2, 2, n), (0, 1), (1, 1)), method="definition"),
    job("gain, relations", 3, en.gain_coefficient, lambda n: (net(3, 2 * n, n), range(2 * n), [0] * 2 * n)),
    job("variance, definition", 2, en.scrambled_variance, lambda n: (net(2, 2, n), {(1, 2): 1}), method="definition"),
    job("variance, by points", 4, en.scrambled_variance, lambda n: (net(2, 3, n), {(1, 2, 1): 1}), method="points"),
    job("variance, by degree", 10, en.scrambled_variance, lambda n: (net(2, 1, 3), {(n,): 1})),
    job("integration_error, by m", 4, en.integration_error, lambda n: (net(2, 2, n), {(2, 3): 1}), method="definition"),
    job("integration_error, by degree", 100, en.integration_error, lambda n: (en.faure(b=3, s=1, m=1), {(n,): 1})),
    job("integration_error, on the grid", 100, en.integration_error, lambda n: (en.faure(b=2, s=1, m=40), {(n,): 1})),
]
ORACLE = [
    job("compare", 100, en.oracle.compare, lambda n: (en.sobol(s=4, m=30).to_numpy(stop=n), en.sobol(s=4, m=30))),
    job("count_boxes, by m", 4, en.oracle.count_boxes, lambda n: (floats(n, 1),), b=2),
    job("count_boxes, many shapes", 8, en.oracle.count_boxes, lambda n: (floats(n, 9),), b=2),
    job("count_boxes, by s", 8, en.oracle.count_boxes, faure_points),
    job("recover_net", 1000, en.oracle.recover_net, lambda n: {"points": floats(8, 8), "n": n}, b=2),
    command(4, "boxes sobol --s 2 --m {n}"),
]
STATEMENTS = [
    statement("binomial_tail", "digits", 20, s=1),
    statement("binomial_tail", "s", 2, digits=20),
    statement("reproducing", "alpha", 2),
    statement("determinant", "m", 2),
    statement("tail_sums", "n", 4, b=3, alpha=2),
    statement("interpolation", "digits", 20, alpha=2, beta=4),
    statement("error_series", "digits", 2, net=en.sobol(s=1, m=2), alpha=2),
    statement("proposition1", "digits", 3, b=2, alpha=2, method="enumeration"),
]
JOBS = [*BUILDING, *FILES, *DUALITY, *WALSH, *MERIT, *ORACLE, *STATEMENTS]
