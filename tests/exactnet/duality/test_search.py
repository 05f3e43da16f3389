import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import any_nets, command, edited
from weights_support import ORDER, minimum

import exactnet as en
from exactnet._duality import search
from exactnet._duality.compiled import search as compiled_search
from exactnet._duality.literal import row_sets
from exactnet._duality.tree import SupportTree


def searched(net, alpha, backend, threads=2):
    """The search, forced into one of its forms however small the net is."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "is_worth_loading", lambda nanoseconds: backend != "python")
        patch.setattr(search, "is_loaded", lambda net: False)
        patch.setattr(compiled_search, "_UNDIVIDED_BELOW", math.inf if backend == "whole" else 0)
        patch.setattr(compiled_search, "_INLINE_BELOW", 0)

        def plan(net, tree, budget):
            lanes = 32 if net.m <= 32 else 16
            return 1, compiled_search.batch_plan(tree, budget, lanes) if backend == "batches" else None

        patch.setattr(compiled_search, "_plan", plan)
        return minimum(net, alpha, "search", threads=threads)


@given(any_nets(bases=(2, 2, 3, 4, 7, 8, 9, 13, 16, 25, 251, 256, 65537, 2**31 - 1), max_s=5, max_n=6, max_m=8), ORDER)
def test_the_compiled_search_finds_what_python_finds(net, alpha):
    assume(alpha is not None or net.s * net.n <= 18)
    expected = searched(net, alpha, "python")
    assert searched(net, alpha, "whole") == expected == searched(net, alpha, "tasks")


def test_a_word_inside_an_earlier_find_is_not_the_witness():
    """Rows 1 to 4 are found first and hold the word (14, 0), but the first lightest set is rows 1, 9 and 10."""
    rows = "0001111 0000111 1111101 1111010 1001110 0011100 0110101 1010011 0110100 0111011"
    net = en.DigitalNet(np.array([list(map(int, row)) for row in rows.split()]).reshape(2, 5, 7), b=2)
    assert {searched(net, None, backend).witness for backend in ("python", "whole", "tasks")} == {(1, 24)}


@pytest.mark.parametrize("b, s, n, m", [(2, 2, 6, 7), (2, 4, 8, 10), (2, 9, 6, 14), (3, 3, 4, 6), (257, 3, 2, 3)])
@pytest.mark.parametrize("alpha", [None, 1, 2, 3])
def test_the_witness_is_the_same_before_and_after_the_compiled_search_is_loaded(monkeypatch, b, s, n, m, alpha):
    """At these sizes the lightest words often tie."""
    for seed in range(20):
        net, found = en.random_net(b=b, s=s, n=n, m=m, seed=seed), set()
        for loaded in (False, True):
            monkeypatch.setattr(search, "is_loaded", lambda net, loaded=loaded: loaded)
            found.add(minimum(net, alpha, "search"))
        assert len(found) == 1, seed


@given(any_nets(bases=(2,), max_s=7, max_n=7, max_m=14), ORDER)
def test_batches_find_the_same_weight_on_any_number_of_threads(net, alpha):
    found = searched(net, alpha, "batches", threads=1)
    assert found.value == searched(net, alpha, "whole").value
    assert found == searched(net, alpha, "batches", threads=3)


@given(
    any_nets(bases=(2, 2, 3, 9, 251, 257), max_s=4, max_n=5, max_m=7), st.sampled_from([17, 32, 33, 64, 65, 90]), ORDER
)
def test_wide_rows(net, m, alpha):
    """An injective map of the columns keeps the dual, and spreads it over every word and lane."""
    generator = np.random.default_rng(m)
    mixing = np.hstack([generator.integers(net.b, size=(net.m, m - net.m)), np.eye(net.m, dtype=int)])
    mixing[:, : generator.integers(m - net.m)] = 0
    wide = en.DigitalNet(net._field.matmul(net._entries, mixing), net.b)
    expected = searched(net, alpha, "whole")
    assert searched(wide, alpha, "tasks") == expected
    if net.b == 2 and m <= 64:
        assert searched(wide, alpha, "batches").value == expected.value


@pytest.mark.parametrize(
    "b, s, m, alpha", [(2, 10, 24, 1), (2, 4, 22, 2), (2, 3, 18, None), (3, 8, 13, 1), (5, 3, 8, 2)]
)
def test_large_searches_agree_with_macwilliams_and_across_threads(b, s, m, alpha):
    net = en.random_net(b=b, s=s, m=m, seed=s)
    one = minimum(net, alpha, "search", threads=1)
    assert all(minimum(net, alpha, "search", threads=threads) == one for threads in (2, 5))
    assert one.value == searched(net, alpha, "whole").value
    if net.size < 2**19:
        assert one.value == minimum(net, alpha, "macwilliams").value


@given(st.integers(1, 3), st.integers(1, 6), ORDER, st.integers(0, 12))
def test_the_tree_counts_the_maximal_sets(s, n, alpha, budget):
    assume(alpha is not None or s * n <= 12)
    expected = sum(len(list(row_sets(s, n, alpha, weight))) for weight in range(budget + 1))
    assert SupportTree(s, n, alpha).count(budget) == expected


def test_thousands_of_coordinates():
    net = en.sobol(s=3000, m=11)
    assert en.t_value(net, method="search") == en.t_value(net, method="macwilliams")
    assert minimum(edited(en.random_net(b=2, s=900, n=1, m=40, seed=1), (899, 0), 0), None).witness[899] == 1


@pytest.mark.parametrize("m", [32, 33, 49, 53, 64])
def test_batches_keep_every_bit_of_a_row(m):
    matrices = np.random.default_rng(0).integers(2, size=(8, m, m))
    matrices[7, 2] = matrices[:7, 2].sum(axis=0) % 2  # A heavier relation, which is found first.
    matrices[7, 3] = matrices[0, 3] ^ matrices[1, 3] ^ matrices[3, 3]
    net = en.DigitalNet(matrices, 2)
    assert minimum(net, 1).value == searched(net, 1, "tasks").value <= 16
    assert en.t_value(en.sobol(s=4, m=m)) == 3


def test_no_float_enters_the_compiled_search(tmp_path):
    """Only rows of uint64 can turn into floats. Cached code cannot be inspected, so a new process compiles it."""
    (tmp_path / "inspect_code.py").write_text(
        "import exactnet as en\n"
        "from exactnet._duality import search; from exactnet._support import machine_code\n"
        "assemble = machine_code._assembled\n"
        "machine_code._assembled = lambda code: print(' double' in code or ' float' in code) or assemble(code)\n"
        "search.is_worth_loading = lambda nanoseconds: True\n"
        "en.t_value(en.random_net(b=2, s=6, m=40, seed=1), method='search')\n"
    )
    process = command("inspect_code", cwd=tmp_path, env={"NUMBA_CACHE_DIR": str(tmp_path)})
    assert process.communicate()[0].split() == ["False"] * 2
