"""Over a field that is not prime, whatever rests on Walsh functions refuses, and so do the paper's statements."""

import inspect
from fractions import Fraction as F
from itertools import product

import pytest
import sympy
from example_results import refusal

import exactnet as en
from exactnet import symbolic
from proofs_check._paper import in_order

pytestmark = pytest.mark.parametrize("q", [4, 9])


@pytest.mark.parametrize("statement", [each for each in in_order() if "b" in each.options], ids=lambda each: each.name)
def test_a_statement_asks_for_a_prime(q, statement):
    parameters = inspect.signature(statement).parameters
    given = {name: 2 for name, each in parameters.items() if each.default is each.empty}
    if statement.net_parameter:
        with refusal(rf"prime b, but \w+ is over GF\({q}\)"):
            statement(**given | {statement.net_parameter: en.faure(b=q, s=2, m=2)})
    else:
        with refusal("must be a prime"):
            statement(**given | {"b": q})


def test_walsh_functions_and_their_sums_refuse(q):
    net = en.faure(b=q, s=2, m=2)
    for call in (
        lambda: en.walsh(1, F(1, q), b=q),
        lambda: en.walsh_exponent(1, F(1, q), b=q),
        lambda: en.walsh_coefficient({(1,): 1}, 1, b=q),
        lambda: en.bernoulli_walsh_coefficient(1, 1, b=q),
        lambda: en.periodic_bernoulli_walsh_coefficient(2, 1, 1, b=q),
        lambda: en.kernel_walsh_coefficient(1, 1, b=q, alpha=2),
        lambda: en.WalshCoefficients("kernel", 2, q),
        lambda: en.decay_constant(b=q, alpha=2),
        lambda: en.dick_weight_sum(net, 2),
        lambda: en.kernel_diagonal_sum(net, 2),
    ):
        with refusal("must be a prime"):
            call()


def test_the_error_averaged_over_cells_needs_only_the_points(q):
    net, (x, y) = en.DigitalNet([[[1], [2]]], b=q), sympy.symbols("x y")
    below, above = (sympy.Poly(side, x, y) for side in symbolic.corner_integral(symbolic.kernel(1, x, y), x, y))
    total, width = 0, F(1, q * q)
    for (u,), (v,), i, j in product(net.points(), net.points(), (0, 1), (0, 1)):
        corner = u + i * width, v + j * width
        total += (-1) ** (i + j) * (below if corner[1] <= corner[0] else above)(*corner)
    assert en.cell_averaged_squared_error(net, 1, digits=2) == total / width**2 / q**2 - 1
