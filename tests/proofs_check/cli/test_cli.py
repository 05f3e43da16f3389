import json
import subprocess
import sys

import pytest
from example_results import P, Q
from support import ROOT, edited, runner

import exactnet as en
import proofs_check as pc
from proofs_check._cli import main
from proofs_check._paper import NAMES, load

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def test_the_default_run_is_one_screen_covers_every_statement_and_verifies(run, tmp_path):
    status, output, errors = run("--output report.json")
    assert (status, errors) == (0, "") and len(output.splitlines()) <= 50
    assert sorted(line.split()[0] for line in output.splitlines()[1 : 1 + len(NAMES)]) == sorted(NAMES)
    text = (tmp_path / "report.json").read_text()
    report = json.loads(
        text, parse_float=pytest.fail, parse_int=lambda n: int(n) if abs(int(n)) < 2**53 else pytest.fail(n)
    )
    for result in report["results"]:
        rate = result["statement"] in ("theorem1", "proposition2", "proposition3", "decay", "error-series")
        assert result["verdict"] == ("observed" if rate else "holds")
        assert all(claim["instances"] for claim in result["claims"] if claim["verdict"] == "holds")
    assert any(result["parameters"].get("t_prime") for result in report["results"])
    methods = {c["figures"].get("method") for r in report["results"] if r["statement"] == "lemma4" for c in r["claims"]}
    assert "enumeration" in methods and run("show report.json --json")[1] == text
    status, output, _ = run("verify report.json")
    assert status == 0 and " 0 refuted" in output and [path.name for path in tmp_path.iterdir()] == ["report.json"]


def test_help_loads_neither_galois_nor_sympy():
    code = (
        "import sys, proofs_check._cli as c; c.main(['--help']); sys.exit(bool({'galois', 'sympy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0


def test_a_users_case(run):
    status, output, _ = run(f"lemma4 {THEOREM}")
    assert status == 0 and "Hamming 5 ≥ 5, slack 0, witness" in output and "μ_4 = 14 ≥ 13, slack 1" in output


def test_one_case_through_every_statement(run):
    status, output, errors = run(f"{THEOREM} --alpha 2 --json")
    verdicts = {result["statement"]: result["verdict"] for result in json.loads(output)["results"]}
    assert (status, errors) == (0, "") and set(verdicts.values()) <= {"holds", "observed", "not-applicable"}


def test_lists_ranges_and_seeds(run):
    status, output, _ = run("lemma4 --b 3..7 --beta 2 --g 2 --w 1,2 --seed 1..2 --json")
    results = json.loads(output)["results"]
    assert status == 0 and [result["parameters"]["b"] for result in results] == [3] * 4 + [5] * 4 + [7] * 4
    assert [result["verdict"] for result in results] == ["not-applicable"] * 4 + ["holds"] * 8
    assert results[-1]["nets"]["P"]["nodes"] != results[-2]["nets"]["P"]["nodes"]


def test_a_damaged_net_from_a_file_is_status_1(run, tmp_path):
    en.write_net(edited(en.optimal_order_net(alpha=2, s=1, w=1), (0, 5), 0), tmp_path / "net.txt")
    status, output, _ = run("lemma4 --net net.txt --g 4 --output report.json")
    assert status == 1 and "counterexample" in output and run("verify report.json")[0] == 0


def test_out_of_time_is_status_3(run):
    assert run("lemma4 --alpha 2 --s 3 --method search --time-limit 0.1")[0] == 3


@pytest.mark.parametrize("name", NAMES)
def test_an_absurd_size_is_answered_refused_or_stopped(run, name):
    for option in set(load(name).options) & {"b", "s", "beta", "g", "w", "m", "alpha", "r", "digits"}:
        values = [2**255 - 19] if option == "b" else [300, 10**30]
        for value in values:
            status, _, errors = run(f"{name} --{option} {value} --time-limit 0.05")
            assert status in (0, 2, 3) and errors.count("\n") <= 2, (option, value, errors)


@pytest.mark.parametrize("name", ["proposition2", "proposition3", "theorem1"])
def test_a_sum_in_a_huge_base_is_refused(name):
    assert load(name).run({"b": 2**127 - 1}).claims[-1].name == "refused"


def test_an_overview_gives_the_detail_of_what_did_not_hold(run, tmp_path):
    en.write_net(edited(P, (0, 5), 0), "net.json")
    status, output, _ = run("--net net.json --g 4")
    assert (
        status == 1 and "Hamming 1 < 5" in output and "dual words of shape" in run("--net net.json --g 4 --details")[1]
    )


def test_a_case_is_labelled_with_what_was_computed(run):
    en.write_net(Q, "q.json")
    (result,) = json.loads(run("lemma2 --net q.json --beta 4 --json")[1])["results"]
    assert result["parameters"] == {"b": 17, "s": 1, "m": 4, "alpha": 4, "t_prime": 0}
    status, output, errors = run("lemma3 --m 4 --g 9 --w 7 --output report.json")
    assert status == 0 and "g=" not in output and "--g does not apply" in errors and "--w does not apply" in errors
    assert run("verify report.json --recompute")[1].endswith("1 confirmed, 0 refuted, 0 not confirmed\n")


@pytest.mark.parametrize(
    "line, option",
    [
        ("lemma6 --b 2 --w 2", "--w"),
        ("lemma6 --r 2 --alpha 3", "--alpha"),
        ("lemma2 --beta 2 --alpha 3", "--alpha"),
        ("determinant --m 2 --method rank", "--method"),
        ("lemma6 --b 2 --effort 1", "--effort"),
        ("lemma6 --b 2 --recompute", "--recompute"),
        ("lemma6 --b 2 --examples 5", "--examples"),
        ("lemma6 --b 2 --json --format latex", "--format"),
        (f"show {ROOT}/tests/proofs_check/samples/report_schema_1.json --b 2", "--b"),
    ],
)
def test_an_option_with_no_effect_is_named(run, line, option):
    status, _, errors = run(line)
    assert status == 0 and errors.count("\n") == 1 and f"note: {option} " in errors


@pytest.mark.parametrize(
    "line, message",
    [
        ("lemma4 --b 15", "b must be a prime, not 15; the next prime is 17"),
        ("lemma4 --b 13 --s 1 --beta 4 --g 4", "the least prime that works is 17"),
        ("lemma4 --b 5 --nodes 1,2,3,1", "distinct"),
        ("lemma4 --w 0", "w must be at least 1, not 0"),
        ("lemma4 --w 1.5", "--w must be integers"),
        ("lemma4 --w 1..999999999999", "at most 1,000,000"),
        ("lemma4 --w 100000", "estimated"),
        ("lemma7", "lemma7"),
        ("--frobnicate", "frobnicate"),
        (f"lemma4 {THEOREM} --method enumeration", "582,622,237,229,761"),
        ("proposition1 --b 17 --digits 9 --method enumeration", "estimated"),
        ("proposition1 --b 2 --digits 4", "digits must be at least 5"),
        ("theorem1 --b 13 --beta 4 --g 3", "g must be at least 2·alpha·s = 4, not 3"),
        ("lemma4 --output missing/report.json", "cannot keep"),
        ("verify missing.json", "cannot read"),
        ("lemma4 lemma6 --method spans", "--method spans does not apply to lemma4"),
        ("lemma3 lemma4 --net p.json", "g must be given"),
        ("lemma3 lemma4 --net p.json --g 3", "must have g·w columns"),
        ("lemma4 lemma6 --net p.json --g 4", "--net does not apply to lemma6"),
        ("lemma4 lemma6 --b 5 --nodes 1,2,3,1", "distinct"),
        ("lemma4 --net p.json --g 4 --b 17", "exclude each other"),
        ("lemma4 --w many", "w must be an integer"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(run, line, message):
    en.write_net(P, "p.json")
    status, _, errors = run(line)
    assert (status, errors.count("\n")) == (2, 1) and message in errors


def test_the_picture(run, tmp_path):
    assert run("proposition1 --b 2 --alpha 2 --digits 5 --plot sparse.png")[0] == 0
    assert (tmp_path / "sparse.png").read_bytes().startswith(b"\x89PNG")
    kinds = pc.proposition1.picture(b=2, alpha=2, digits=5).cells
    assert (kinds == 1).sum() == 32 and not (kinds == 3).any() and (kinds[9, 6], kinds[0, 5], kinds[25, 6]) == (2, 0, 1)
