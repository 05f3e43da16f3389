"""Saved reports as `show` and `verify` print them."""

import json
import re
import shutil
import subprocess

import pytest
from support import ROOT, runner

from proofs_check._cli import main
from proofs_check._reporting.report import save_records

SAMPLES = ROOT / "tests" / "proofs_check" / "samples"
HOSTILE = "a|b <i> \\input{f} 5% &\n\x1b[2J^^5c \ud800"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def test_tables(run):
    shown = {
        style: run(f"show {SAMPLES / 'report_schema_1.json'} --format {style}")[1] for style in ("markdown", "latex")
    }
    assert "| lemma4 | b=17 s=1 beta=4 g=4 w=1 | holds | Hamming 5 ≥ 5" in shown["markdown"]
    assert r"\(\mu\)\({}_{4}\) = 14 \(\ge\) 13" in shown["latex"] and r"\varkappa(P) \ge g + 1\)" in shown["latex"]


def hostile_report():
    claim = {"name": HOSTILE, "verdict": "holds", "text": HOSTILE + "9" * 500, "figures": {}, "evidence": None}
    result = {
        "statement": HOSTILE,
        "parameters": {HOSTILE: [HOSTILE]},
        "verdict": "holds",
        "claims": [claim],
        "nets": {},
    }
    records = [result, result | {"statement": "lemma4"}, {"statement": HOSTILE, "parameters": {}, "error": HOSTILE}]
    save_records(records, "hostile.json")
    return "hostile.json"


def test_text_in_a_report_stays_text(run):
    text, markdown, latex = (
        run(f"show {hostile_report()} --format {style}")[1] for style in ("text", "markdown", "latex")
    )
    assert "\x1b" not in text + markdown + latex + run("verify hostile.json")[1] and r"a\|b \<i\>" in markdown
    assert r"\input" not in latex and "^^" not in latex and r"5\% \&" in latex and latex.isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_within_the_page(run, tmp_path):
    tables = [run("show --format latex", path)[1] for path in (SAMPLES / "report_revision_1.json", hostile_report())]
    preamble = r"\documentclass{article}" + re.search(r"\\usepackage\{.*\}", tables[0])[0]
    (tmp_path / "t.tex").write_text("\n".join([preamble, r"\begin{document}", *tables, r"\end{document}"]))
    log = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, text=True, stdin=subprocess.DEVNULL
    )
    assert log.returncode == 0 and "Overfull" not in log.stdout, log.stdout


@pytest.mark.parametrize(
    "name, complaint",
    [
        ("proposition1_refuted", "the coefficient is at distance 4"),
        ("lemma4_refuted", "it lacks the claim hamming"),
        ("hermitian_refuted", "the claim is true at its counterexample"),
        ("failure_hidden", "the hypotheses are met"),
        ("theorem1_holds", "that claim can only be observed"),
    ],
)
def test_an_edited_report_is_refuted(run, name, complaint):
    status, output, _ = run("verify", SAMPLES / "edited" / f"{name}.json")
    assert status == 1 and f"REFUTED: {complaint}" in output


@pytest.mark.parametrize(
    "change",
    [
        "verdict_text",
        "no_claims",
        {"claims": []},
        {"claims": [None]},
        {"claims": [{"name": "hamming", "verdict": ["holds"], "text": "", "figures": {}}]},
        {"parameters": [1]},
        {"statement": None},
        {"nets": "P"},
        {"revision": "2"},
        {"revision": 4},
    ],
    ids=str,
)
def test_a_malformed_report_is_bad_usage(run, change):
    path = SAMPLES / "edited" / f"{change}.json"
    if isinstance(change, dict):
        save_records(
            [json.loads((SAMPLES / "report_schema_1.json").read_text())["results"][0] | change], path := "r.json"
        )
    for action in ("verify", "show", "show --format latex"):
        status, output, errors = run(action, path)
        assert (status, output, errors.count("\n")) == (2, "", 1) and "\x1b" not in errors
