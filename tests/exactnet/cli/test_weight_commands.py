"""The subcommands on the dual net."""

from pathlib import Path

import pytest
from matplotlib.axes import Axes
from support import as_json

import exactnet as en

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


def test_weights_t_values_and_enumerators(run):
    weights = as_json(run, f"weights {THEOREM}")["weights"]
    assert [weights[name]["value"] for name in ("hamming", "nrt", "dick")] == [5, 5, 14]
    assert en.dick_weight(int(weights["dick"]["witness"][0]), 4, b=17) == 14
    assert "t = 3; witness" in run(f"t-value {THEOREM} --alpha 4")[1]
    assert as_json(run, "t-value sobol --s 3 --m 3 --each-m")["t_by_m"] == {"1": 0, "2": 1, "3": 1}
    assert as_json(run, "t-value sobol --s 3 --m 4 --projections 2")["worst"] == [1, 2]
    assert as_json(run, "enumerator faure --b 2 --s 2 --m 1")["counts"] == {"0": 1, "2": 1}
    assert as_json(run, "weights faure --b 2 --s 1 --m 2")["weights"]["nrt"]["value"] == "inf"


def test_the_plot_shows_the_t_value_of_each_pair(run, monkeypatch):
    drawn = []
    monkeypatch.setattr(Axes, "text", lambda axes, i, j, t, **style: drawn.append(((i, j), t)))
    assert run("t-value sobol --s 3 --m 4 --projections 3 --plot pairs.png")[::2] == (0, "")
    points = en.sobol(s=3, m=4).to_numpy()
    assert drawn == [(pair, en.oracle.t_value_of_points(points[:, pair], b=2)) for pair in ((0, 1), (0, 2), (1, 2))]
    assert Path("pairs.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("options", ["--s 3", "--s 3 --projections 1", "--s 1 --projections 2"])
def test_a_plot_without_pairs_is_refused(run, options):
    status, output, errors = run(f"t-value sobol --m 4 {options} --plot pairs.png")
    assert (status, output) == (2, "") and "pairs of coordinates" in errors
