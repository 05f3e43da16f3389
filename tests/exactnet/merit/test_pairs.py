"""The engine for sums over pairs: every way of running it against the literal sum."""

import random
from fractions import Fraction
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import command

import exactnet as en
from exactnet._merit import worst_case
from exactnet._merit.discrepancy import _DISCREPANCIES, KINDS
from exactnet._merit.discrepancy_definition import KERNELS, definitions_of
from exactnet._merit.pairs import direct, literal, sorting
from exactnet._merit.pairs.columns import columns_of
from exactnet._merit.pairs.kernels import separated
from exactnet._merit.pairs.layout import CARRY, NARROW_BITS, WIDE_BITS
from exactnet._merit.pairs.program import Operands, Program
from exactnet._merit.pairs.singles import sum_of_products
from exactnet._points.exact import exact_points
from exactnet._support.clock import observed_by
from exactnet._support.compile_cache import can_compile
from exactnet.symbolic import kernel as sobolev_expression

needs_numba = pytest.mark.skipif(not can_compile(), reason="numba is switched off")
DENOMINATORS = (1, 2, 7, 3**5, 2**30, 2**53, 2**62, 2**63, 2**64, 5**40, 2**200)


def random_columns(generator, size, denominators):
    """With ties, and with the ends and the middle, where kernels are extreme or bend."""

    def value(d):
        return Fraction(generator.choice([0, d, d // 2, d - 1, *(generator.randint(0, d) for _ in range(8))]), d)

    return columns_of(exact_points([[value(d) for d in denominators] for _ in range(size)]))


class Case:
    def __init__(self, columns, expression, kernels, weights):
        self.columns = columns
        self.forms = [separated(kernel, c.denominator) for kernel, c in zip(kernels, columns, strict=True)]
        diagonal, self.largest = sum_of_products(columns, [form.diagonal for form in self.forms])
        scale = len(columns[0].numerators) ** 2 * prod(form.scale for form in self.forms)
        self.expected = (literal.mean_over_pairs([expression] * len(columns), columns, weights) * scale - diagonal) / 2


def discrepancy_case(columns, kind):
    s = len(columns)
    return Case(columns, definitions_of(KERNELS[kind], 1)[0][2], [_DISCREPANCIES[kind].kernel] * s, [Fraction(1)] * s)


def sobolev_case(columns, alpha, weights):
    expression = sobolev_expression(alpha, literal.x, literal.y, literal.d)
    return Case(columns, expression, [worst_case._kernel(alpha, gamma) for gamma in weights], weights)


@st.composite
def cases(draw, max_s):
    generator, s = draw(st.randoms(use_true_random=True)), draw(st.integers(1, max_s))
    size = generator.choice([1, 2, 3, 9, 20, 33, 40])
    columns = random_columns(generator, size, generator.choices(DENOMINATORS, k=s))
    if draw(st.booleans()):
        return discrepancy_case(columns, generator.choice(KINDS))
    weights = [Fraction(gamma) for gamma in generator.choices([0, "1/7", 1, 1, 3, 5, 1000], k=s)]
    return sobolev_case(columns, generator.randint(1, 3 if s < 4 else 2), weights)


def limb_widths():
    return sorted({NARROW_BITS, direct._native_limb_bits()})


@given(cases(max_s=4), st.sampled_from([1, 50, 2**16]))
def test_both_methods_in_python(case, block):
    assert direct.sum_in_python(case.columns, case.forms) == case.expected
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sorting, "_TERMS_PER_BLOCK", block * len(case.columns) ** 3)
        assert sorting.sum_in_python(case.columns, case.forms) == case.expected


@needs_numba
@given(cases(max_s=4), st.integers(1, 3), st.sampled_from([2000, 2**22]))
def test_sorting_modulo_primes(case, threads, terms):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sorting, "_TERMS_PER_CALL", terms)
        assert sorting.sum_compiled(case.columns, case.forms, case.largest, threads) == case.expected


@needs_numba
@given(cases(max_s=7), st.integers(1, 3), st.sampled_from([10**5, 2**27]), st.integers(1, 300))
def test_limbs_of_both_widths_exactly_and_cut(case, threads, steps, precision):
    for bits in limb_widths():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(direct, "_STEPS_PER_TILE", steps)
            arguments = case.columns, case.forms, case.largest, threads
            assert direct.sum_compiled(*arguments, None, bits) == (case.expected, 0)
            total, loss = direct.sum_compiled(*arguments, precision, bits)
        assert abs(total - case.expected) <= loss <= 40**2 * 1000 * prod(case.largest) / Fraction(2**precision)


@needs_numba
def test_columns_of_full_limbs_and_tiles_of_full_height():
    """1 - max(x, y) has only ones in binary here, so every sum is as large as its bound allows."""
    long, many = [[Fraction(1, 2**14560)] * 2] * 3, [[Fraction(1, 2**364)]] * 4500
    for points in (long, many):
        columns = columns_of(exact_points(points))
        forms = [separated(_DISCREPANCIES["l2-star"].kernel, c.denominator) for c in columns]
        largest, pairs = [c.denominator - 1 for c in columns], len(points) * (len(points) - 1) // 2
        for bits in limb_widths():
            assert direct.sum_compiled(columns, forms, largest, 2, None, bits) == (pairs * prod(largest), 0)


def test_a_program_carries_in_time_or_is_refused():
    def column_of(limbs, bits):
        program = Program([Operands(0, [1] * limbs, [1] * limbs, 1, 1, False)], bits, None)
        return program.instructions[:, 0].tolist()

    assert CARRY not in column_of(255, NARROW_BITS) and CARRY in column_of(257, NARROW_BITS)
    with pytest.raises(OverflowError):
        column_of(2**12 + 1, WIDE_BITS)


@pytest.mark.parametrize("alpha", [1, 2, 3, 8])
def test_a_weight_of_three_keeps_the_sobolev_kernel_from_being_negative(alpha):
    grid = [Fraction(i, 12) for i in range(13)]
    assert max(abs(en.kernel(x, y, alpha=alpha) - 1) for x in grid for y in grid) <= Fraction(1, 3)


@needs_numba
def test_compiled_methods_agree_on_many_points():
    generator = random.Random(1)
    net = en.digital_shift(en.interlace(en.sobol(s=6, m=10), 2), seed=1)
    assert en.squared_error(net, 2, "pairs") == en.squared_error(net, 2, "sorted")
    points = np.array([[generator.random() ** 9 for _ in range(3)] for _ in range(3001)])
    assert en.squared_discrepancy(points, "MD", "pairs") == en.squared_discrepancy(points, "MD", "sorted")


@pytest.mark.parametrize("method, s", [("pairs", 8), ("sorted", 4), ("definition", 2)])
def test_progress_and_the_time_limit(method, s):
    seen = []
    with en.limits(max_seconds=1e9), observed_by(lambda *report: seen.append(report)), pytest.raises(en.Undecided):
        en.squared_discrepancy(en.sobol(s=s, m=16), "CD", method, time_limit=0.3)
    assert any(0 < done <= total for _, done, total in seen)


def python(tmp_path, script, **environment):
    (tmp_path / "script.py").write_text(f"import sys, exactnet as en\n{script}")
    process = command("runpy", "script", cwd=tmp_path, env=environment)
    output, errors = process.communicate()
    assert process.returncode == 0, errors
    return output.split()


@needs_numba
def test_small_inputs_load_neither_numba_nor_sympy(tmp_path):
    script = "en.squared_discrepancy(en.sobol(s=5, m=6)); en.squared_error(en.sobol(s=2, m=8), 2)\n"
    assert python(tmp_path, script + "print('numba' in sys.modules, 'sympy' in sys.modules)") == ["False", "False"]


def test_long_work_with_numba_switched_off(tmp_path):
    script = "print(en.squared_discrepancy(en.sobol(s=3, m=13)))"
    expected = en.squared_discrepancy(en.sobol(s=3, m=13), method="pairs" if can_compile() else "sorted")
    assert python(tmp_path, script, NUMBA_DISABLE_JIT="1") == [str(expected)]
