import math
import os
import signal
import threading
from collections import Counter
from itertools import combinations, islice, product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import DATA, REFERENCE, any_nets, command, constructed, edited, needs_data

import exactnet as en
from exactnet._duality import search
from exactnet._duality.compiled import search as compiled_search
from exactnet._duality.literal import row_sets
from exactnet._duality.tree import SupportTree
from exactnet._net.digits import weight
from exactnet._support.clock import observed_by

ORDER = st.sampled_from([None, 1, 2, 3, 7])
TINY = any_nets(bases=(2, 3, 5)).filter(lambda net: en.DualNet(net).size <= 3000)


def minimum(net, alpha, *arguments, **options):
    if alpha is None:
        found = en.min_hamming_weight(net, *arguments, **options)
    else:
        found = en.min_dick_weight(net, alpha, *arguments, **options)
    if found.witness is None:
        assert found.value == math.inf
    else:
        assert found.witness in en.DualNet(net) and weight(found.witness, net.b, alpha) == found.value > 0
        assert all(type(k) is int for k in (found.value, *found.witness))
    return found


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


@given(any_nets(bases=(2, 3), max_s=2, max_n=3))
def test_the_dual_is_the_set_of_trivial_characters(net):
    dual, points = en.DualNet(net), list(net.points())
    everything = product(range(net.b**net.n), repeat=net.s)
    expected = [k for k in everything if not any(en.walsh_exponent(k, x, b=net.b) for x in points)]
    assert sorted(dual) == expected and dual.size == len(expected) == net.b**dual.dimension
    assert len(dual.basis) == dual.dimension and set(dual.basis) <= set(expected)
    assert [k for k in product(range(net.b**net.n), repeat=net.s) if k in dual] == expected
    beyond = (expected[-1][0] + net.b**net.n, *expected[-1][1:])
    assert beyond not in dual and dual.contains(beyond, infinite=True)


def test_iteration_is_lazy_in_a_huge_dual():
    dual = en.DualNet(en.goda_suzuki_yoshiki(b=2**61 - 1, s=1, beta=2, g=2, w=2))
    assert all(k in dual for k in islice(dual, 50)) and dual.size == (2**61 - 1) ** 4


@given(TINY, ORDER)
def test_every_method_gives_the_definition(net, alpha):
    expected = minimum(net, alpha, "definition").value
    for method in ("auto", "search", "enumeration", "macwilliams", "rank"):
        assert minimum(net, alpha, method).value == expected


@given(any_nets(max_s=3, max_n=3), ORDER)
def test_rank_tests_and_the_search_agree_in_any_base(net, alpha):
    assert minimum(net, alpha, "rank").value == minimum(net, alpha, "search").value


@given(any_nets(bases=(2, 2, 3, 7, 251, 257, 65537, 2**31 - 1), max_s=5, max_n=6, max_m=8), ORDER)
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


@given(any_nets(bases=(2, 2, 3, 251, 257), max_s=4, max_n=5, max_m=7), st.sampled_from([17, 32, 33, 64, 65, 90]), ORDER)
def test_wide_rows(net, m, alpha):
    """An injective map of the columns keeps the dual, and spreads it over every word and lane."""
    generator = np.random.default_rng(m)
    mixing = np.hstack([generator.integers(net.b, size=(net.m, m - net.m)), np.eye(net.m, dtype=int)])
    mixing[:, : generator.integers(m - net.m)] = 0
    wide = en.DigitalNet(net._entries.astype(int) @ mixing % net.b, net.b)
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


def t_by_definition_6(net, alpha):
    """Every subset of rows, with missing rows as zero."""
    n = max(net.n + 1, 2)
    rows = {
        (j, i): net._entries[j, i - 1].tolist() if i <= net.n else [0] * net.m
        for j in range(net.s)
        for i in range(1, n + 1)
    }
    t = 0
    for size in range(1, len(rows) + 1):
        for chosen in combinations(rows, size):
            total = sum(sum(sorted((i for k, i in chosen if k == j), reverse=True)[:alpha]) for j in range(net.s))
            if (
                total <= alpha * net.m - t
                and en._net.linalg.rank(np.array([rows[place] for place in chosen]), net.b) < size
            ):
                t = alpha * net.m - total + 1
    return t


@given(any_nets(bases=(2, 3, 5), max_s=2, max_n=4, max_m=3), st.integers(1, 3))
def test_t_values_follow_definition_6(net, alpha):
    expected = t_by_definition_6(net, alpha)
    for method in ("auto", "search", "enumeration", "macwilliams", "rank", "definition"):
        assert en.t_value(net, alpha, method) == expected


@given(TINY, ORDER)
def test_enumerators_count_the_dual(net, alpha):
    expected = Counter(weight(k, net.b, alpha) for k in en.DualNet(net))
    for method in ("macwilliams", "definition", "auto"):
        counts = en.hamming_enumerator(net, method) if alpha is None else en.dick_enumerator(net, alpha, method)
        assert counts == expected


def test_enumerators_of_a_dual_that_cannot_be_listed():
    net = en.optimal_order_net(alpha=2, s=1, w=1)
    for counts, least in ((en.hamming_enumerator(net), 5), (en.dick_enumerator(net, 4), 14)):
        assert sum(counts.values()) == 17**12 and sorted(counts)[:2] == [0, least]


@pytest.mark.parametrize("case", REFERENCE["goda_suzuki_yoshiki"], ids=lambda case: f"b{case['b']}-w{case['w']}")
def test_reference_weights(case):
    net = constructed(case)
    for method in ("auto", "rank") if net.size <= 17**4 else ("auto",):
        assert minimum(net, 1, method).value == case["nrt"]
        assert minimum(net, case["beta"], method).value == case["dick_beta"]
        assert en.t_value(net, case["beta"], method) == case["t_beta"]
        assert "hamming" not in case or minimum(net, None, method).value == case["hamming"]


@pytest.mark.parametrize("case", REFERENCE["codes"], ids=lambda case: case["b"])
def test_reference_codes(case):
    net = en.DigitalNet(np.array(case["check_matrix"]).T[:, None, :], case["b"])
    assert minimum(net, None).value == minimum(net, None, "search").value == case["distance"]


@needs_data
def test_reference_t_values():
    cases = REFERENCE["t_values"] + REFERENCE["higher_order_t_values"]
    nets = {name: en.read_net(DATA / "lddata" / name) for name in {case["file"] for case in cases}}
    for case in cases:
        net = nets[case["file"]].project(range(case["s"])).truncate(m=case["m"])
        assert en.t_value(net, case.get("alpha", 1)) == case["t"], case


def test_a_trivial_dual_has_no_minimum():
    for method in ("auto", "search", "enumeration", "macwilliams", "rank", "definition"):
        assert minimum(en.faure(b=3, s=1, m=3), 2, method).witness is None


def test_auto_lists_a_tiny_dual_whose_words_are_heavy():
    net = en.random_net(b=2, s=1, n=100, m=90, seed=1)
    found = minimum(net, None)
    assert found.method == "enumeration" and found.value == minimum(net, None, "definition").value


def test_thousands_of_coordinates():
    net = en.sobol(s=3000, m=11)
    assert en.t_value(net, method="search") == en.t_value(net, method="macwilliams")
    assert minimum(edited(en.random_net(b=2, s=900, n=1, m=40, seed=1), (899, 0), 0), None).witness[899] == 1


def test_sequences_and_projections():
    net = en.sobol(s=5, m=8)
    assert en.t_values_by_m(net) == {m: en.oracle.t_value_of_points(net.to_numpy(0, 2**m), b=2) for m in range(1, 9)}
    found = en.projection_t_values(net, 3)
    assert len(found.values) == 5 + 10 + 10 and found.t == max(found.values.values()) == found.values[found.worst]
    assert all(t == en.oracle.t_value_of_points(net.to_numpy()[:, c], b=2) for c, t in found.values.items())


@pytest.mark.parametrize("method", ["definition", "enumeration"])
def test_a_hopeless_enumeration_is_refused_with_its_size(method):
    with pytest.raises(en.LimitExceeded, match=r"17\^12 = 582,622,237,229,761"):
        en.min_hamming_weight(en.optimal_order_net(alpha=2, s=1, w=1), method)


HOPELESS = [en.random_net(b=b, s=3, n=48, m=12, seed=1) for b in (2**31 - 1, 2**61 - 1)]


@pytest.mark.parametrize("net", HOPELESS, ids=["compiled", "python"])
@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_the_time_limit_gives_proven_bounds(net, time_limit):
    with pytest.raises(en.Undecided) as caught:
        en.min_hamming_weight(net, time_limit=time_limit)
    assert 1 <= caught.value.lower < caught.value.upper == 13


def test_the_time_limit_bounds_a_t_value():
    with pytest.raises(en.Undecided) as caught:
        en.t_value(edited(en.faure(b=31, s=31, m=30), (30, 29, 0)), time_limit=0.2)
    assert caught.value.lower == 0 < caught.value.upper <= 30


def test_ctrl_c_stops_the_compiled_search_with_bounds():
    def interrupt_deep_in_the_search(work, done, total):
        if work.startswith("searching up to") and done and int(work.split()[-1]) >= 5:
            os.kill(os.getpid(), signal.SIGINT)

    with observed_by(interrupt_deep_in_the_search), pytest.raises(en.Interrupted) as caught:
        en.min_hamming_weight(HOPELESS[0])
    assert 5 <= caught.value.lower < caught.value.upper == 13
    for thread in threading.enumerate():
        if thread.name == "exactnet-worker":
            thread.join(60)
            assert not thread.is_alive()


@pytest.mark.parametrize(
    "options", [{"method": "fast"}, {"time_limit": -1}, {"alpha": 0}, {"threads": 0}, {"alpha": 1.0}]
)
def test_bad_options(options):
    with pytest.raises(en.InvalidInput, match=next(iter(options))):
        en.t_value(en.faure(b=2, s=2, m=2), **options)


@pytest.mark.parametrize("m", [32, 33, 49, 53, 64])
def test_batches_keep_every_bit_of_a_row(m):
    matrices = np.random.default_rng(0).integers(2, size=(8, m, m))
    matrices[7, 2] = matrices[:7, 2].sum(axis=0) % 2  # A heavier relation, which is found first.
    matrices[7, 3] = matrices[0, 3] ^ matrices[1, 3] ^ matrices[3, 3]
    net = en.DigitalNet(matrices, 2)
    assert minimum(net, 1).value == searched(net, 1, "tasks").value <= 16
    assert en.t_value(en.sobol(s=4, m=m)) == 3


def test_no_float_enters_the_compiled_search(tmp_path):
    """A cached function cannot be inspected, so a new process compiles each form afresh."""
    (tmp_path / "inspect_code.py").write_text(
        "import exactnet as en\n"
        "from exactnet._duality import search; from exactnet._duality.compiled import walk\n"
        "search.is_worth_loading = lambda nanoseconds: True\n"
        "for b, s, m in ((2, 6, 30), (2, 6, 40), (3, 6, 20), (257, 5, 14)):\n"
        "    en.t_value(en.random_net(b=b, s=s, m=m, seed=1), method='search')\n"
        "for function in (walk.search_paths, walk.search_batches):\n"
        "    print(*(' double' in code or ' float' in code for code in function.inspect_llvm().values()))\n"
    )
    process = command("inspect_code", cwd=tmp_path, env={"NUMBA_CACHE_DIR": str(tmp_path)})
    assert process.communicate()[0].split() == ["False"] * 6
