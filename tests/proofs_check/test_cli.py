import copy
import json

import pytest
from support import ROOT, edited, runner

import exactnet as en
import proofs_check as pc
from proofs_check._catalogue import CATALOGUE
from proofs_check._cli import main
from proofs_check._picture import sparsity_map
from proofs_check._report import digest
from proofs_check._tables import TABLES

THEOREM = "--b 17 --s 1 --beta 4 --g 4 --w 1"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def test_the_default_run_covers_every_statement_and_verifies(run, tmp_path):
    status, output, errors = run("--json --output report.json")
    report = json.loads(output)
    assert (status, errors, report["schema"]) == (0, "", 1) and output == (tmp_path / "report.json").read_text()
    assert {result["statement"] for result in report["results"]} == set(CATALOGUE)
    for result in report["results"]:
        rate = result["statement"] in ("theorem1", "proposition2", "proposition3", "decay", "error-series")
        assert result["verdict"] == ("observed" if rate else "holds")
    assert any(result["parameters"].get("t_prime") for result in report["results"])
    json.loads(output, parse_float=pytest.fail, parse_int=lambda text: abs(int(text)) < 2**53 or pytest.fail(text))
    status, output, _ = run("verify report.json")
    assert status == 0 and " 0 refuted" in output and "not confirmed: the lower bound 5" in output
    assert [path.name for path in tmp_path.iterdir()] == ["report.json"]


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
    assert run("lemma4 --alpha 2 --s 3 --time-limit 0.1")[0] == 3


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
    ],
)
def test_bad_usage_is_one_line_and_status_2(run, line, message):
    status, _, errors = run(line)
    assert (status, errors.count("\n")) == (2, 1) and message in errors


def test_tables_keep_text_as_text(run):
    assert "| lemma4 | b=17 s=1 beta=4 g=4 w=1 | holds | Hamming 5 ≥ 5" in run(f"lemma4 {THEOREM} --format markdown")[1]
    assert r"\(\mu\)\({}_{4}\) = 14 \(\ge\) 13" in run(f"lemma4 {THEOREM} --format latex")[1]
    hostile = [{"statement": "x", "parameters": {}, "error": "a|b <i> \\input{f} 5% &\n\x1b[2J"}]
    text, markdown, latex = ("\n".join(TABLES[style](hostile)) for style in ("text", "markdown", "latex"))
    assert "\x1b" not in text + markdown + latex and r"a\|b \<i\>" in markdown
    assert r"\input" not in latex and r"5\% \&" in latex and latex.isascii()


def test_the_picture(run, tmp_path):
    assert run("proposition1 --b 2 --alpha 2 --digits 5 --plot sparse.png")[0] == 0
    assert (tmp_path / "sparse.png").read_bytes().startswith(b"\x89PNG")
    kinds = sparsity_map(2, 2, 5)
    assert (kinds == 1).sum() == 32 and not (kinds == 3).any() and (kinds[9, 6], kinds[0, 5], kinds[25, 6]) == (2, 0, 1)


SAVED = ROOT / "tests" / "proofs_check" / "report_schema_1.json"


def test_a_report_of_schema_1_opens(run):
    assert run("verify", SAVED)[0] == 0 and "μ_4 = 14 ≥ 13" in run("show", SAVED)[1]


TAMPERING = [
    (0, "verdict", "fails"),
    (0, "parameters.g", 3),
    (0, "parameters.b", 19),
    (0, "nets.P.nodes.0", 16),
    (0, "claims.0.verdict", "observed"),
    (0, "claims.0.evidence.word.0", "102884"),
    (0, "claims.0.evidence.word.0", "0"),
    (0, "claims.0.evidence", None),
    (0, "claims.1.figures.value", 15),
    (0, "claims.1.figures.upper", 15),
    (0, "claims.1.figures.bound", 12),
    (0, "claims.1.figures.slack", 2),
    (0, "claims.1.evidence.weight", 15),
    (0, "claims.1.evidence.alpha", 1),
    (0, "claims.1.figures", {}),
    (0, "claims", "none"),
    (0, "claims.1", None),
    (1, "claims.1.figures.lower", 2),
    (2, "claims.2.evidence.coefficients.0", "1/16385"),
    (2, "claims.2.evidence.k.0", "13"),
    (2, "parameters.alpha", 3),
    (3, "claims.0.evidence.left", "1"),
]


@pytest.mark.parametrize("number, path, value", TAMPERING)
@pytest.mark.parametrize("new_digest", [False, True])
def test_a_tampered_report_fails_even_with_a_fresh_digest(run, tmp_path, number, path, value, new_digest):
    report = copy.deepcopy(json.loads(SAVED.read_text()))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    place = report["results"][number]
    for step in steps:
        place = place[step]
    place[last] = value
    if new_digest:
        report["sha256"] = digest(report)
    (tmp_path / "report.json").write_text(json.dumps(report))
    status, output, _ = run("verify report.json")
    assert status == 1 and "REFUTED" in output


def test_a_report_may_be_reformatted_but_not_cut(tmp_path):
    path = tmp_path / "report.json"
    path.write_text(json.dumps(json.loads(SAVED.read_text()), indent=2, ensure_ascii=False), encoding="utf-16")
    assert not any(finding.refuted for finding in pc.verify_report(path))
    path.write_text(SAVED.read_text()[:500])
    with pytest.raises(ValueError, match="cut short"):
        pc.verify_report(path)
