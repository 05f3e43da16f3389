"""The subcommands on the dual net."""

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
