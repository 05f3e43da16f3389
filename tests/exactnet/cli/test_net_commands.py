"""The subcommands that print or write a net."""

import json
import struct

from support import as_json

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


def test_matrices_and_points(run):
    assert run("matrices faure --b 3 --s 2 --m 2")[1].endswith("matrices[1]\n1 1\n0 1\n")
    assert run("points sobol --s 2 --m 2 --start 2")[1] == "1/4 3/4\n3/4 1/4\n"
    assert run("points sobol --s 2 --m 2 --start 2 --stop 3 --order gray --as float32")[1] == "0.75 0.25\n"
    document = as_json(run, f"points sobol --s 1 --m 70 --start {2**69} --stop {2**69 + 1} --as integer")
    assert (document["points"], document["denominator"]) == ([["1"]], str(2**70))


def test_a_file_serves_as_a_construction_does(run):
    assert run(f"convert gsy net.json {THEOREM}")[0] == run("convert net.json net.txt")[0] == 0
    for subcommand in ("matrices", "weights --alpha 4", "t-value --alpha 3", "points --stop 9", "convert"):
        assert run(f"{subcommand} net.txt") == run(f"{subcommand} {THEOREM}")
    assert "by a certificate" in run("error net.txt")[1]


def test_vectors_can_be_checked_with_integers_alone(run):
    document = json.loads(run("vectors --count 3")[1])
    assert (document["format"], document["version"]) == ("exactnet-vectors", 1)
    for case in document["cases"]:
        b, denominator = int(case["net"]["b"]), int(case["denominator"])
        for point in case["points"][::7]:
            h = int(point["index"])
            for matrix, numerator, bits in zip(
                case["net"]["matrices"], point["numerators"], point["float64_bits"], strict=True
            ):
                value = 0
                for row in matrix:
                    value = value * b + sum(c * (h // b**i % b) for i, c in enumerate(row)) % b
                assert value == int(numerator)
                assert struct.unpack(">d", bytes.fromhex(bits))[0] == min(value / denominator, 1 - 2**-53)
    assert str(2**64) in [point["index"] for point in document["cases"][1]["points"]]


def test_fields_that_are_not_prime(run):
    # Index 5 has the digits (1, 1), and 1 + 1 is 0 in GF(4). Index 20 has (2, 2), and 2 + 2 is 1 in GF(9).
    assert run("points faure --b 4 --s 2 --m 2 --start 5 --stop 6")[1] == "5/16 1/16\n"
    assert run("convert faure net.txt --b 9 --s 2 --m 2")[0] == 0
    assert run("points net.txt --start 20 --stop 21")[1] == "20/81 11/81\n"
    assert "polynomial = 17\n" in run("matrices net.txt")[1]  # Conway's x^2 + 2x + 2.
