import json
import subprocess
import sys

import pytest
from support import ROOT, runner

from proofs_check._cli import main

LEMMAS = ROOT / "tests" / "users_lemmas.py"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def test_a_file_gets_grids_reports_and_verification(run):
    status, output, _ = run(
        f"{LEMMAS} projections --b 2,3,5 --m 2..3 --scale=1,3/2 --jobs 2 --json --output report.json"
    )
    labels = [result["parameters"] for result in json.loads(output)["results"]]
    assert (
        status == 0
        and len(labels) == 3 * 2 * 2 * 2
        and labels[-1] == {"b": 5, "s": 2, "m": 3, "seed": 1, "scale": "3/2"}
    )
    assert run("verify report.json")[1].endswith("\n0 confirmed, 0 refuted, 24 not confirmed\n")
    assert run(f"verify report.json {LEMMAS} --recompute")[1].endswith("\n24 confirmed, 0 refuted, 0 not confirmed\n")
    assert r"100\% \(\backslash\)input" in run(f"show report.json {LEMMAS} --format latex")[1]


def test_a_file_stands_for_all_its_statements(run):
    output = run(LEMMAS.as_posix())[1]
    assert [line.split()[0] for line in output.splitlines()[1:4]] == ["projections", "never-singular", "stuck"]


def test_a_hunt_shrinks_its_counterexample_and_prints_a_script(run, tmp_path):
    status, output, _ = run(f"{LEMMAS} never-singular --hunt --output report.json")
    (result,) = json.loads((tmp_path / "report.json").read_text())["results"]
    assert status == 1 and result["nets"]["P"] == {"b": 2, "matrices": [[[0]]]}
    assert run(f"verify report.json {LEMMAS}")[1].endswith("1 confirmed, 0 refuted, 0 not confirmed\n")
    script = f"import sys; sys.path.append({str(ROOT)!r})\n" + output[output.index("# This script") :]
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (1, "") and "t is below m: 1 against 1" in finished.stdout


def test_a_hunt_in_the_paper(run, capsys):
    status, output, _ = run("lemma4 --hunt --hamming-bound 3 --s 1 --beta 2 --w 1 --g 1..3")
    assert status == 1 and "g=1" in output
    with pytest.raises(SystemExit, match="True"):
        exec(output[output.index("# This script") :], {})


def test_a_sample_with_no_counterexample_is_observed(run):
    status, output, _ = run(f"{LEMMAS} projections --hunt --examples 20 --output report.json")
    assert status == 0 and output.endswith("1 case: 1 observed\n")
    assert run("verify report.json")[1].endswith("0 confirmed, 0 refuted, 1 not confirmed\n")


HEAD = "from proofs_check.toolkit import *\n"


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("def (", "", "SyntaxError"),
        ("\n1 / 0", "", "division by zero (mine.py, line 2)"),
        ("raise SystemExit(0)", "", "cannot load mine.py"),
        ("from proofs_check import lemma4", "", "declares no statement"),
        (HEAD + "@statement\ndef lemma4(case): ...", "", "that name is taken"),
        (HEAD + "@statement\ndef mine(case, *, k): ...", "", "needs a value for --k"),
        (HEAD + "@statement\ndef mine(case, *, size): ...", "--sise 1", "did you mean --size?"),
        (HEAD + "@statement\ndef mine(case, *, size): ...", "--size", "--size needs a value"),
        (
            HEAD + "@statement(cases='k=0')\ndef mine(case, k): case.require(k < 2 or None, '')",
            "--hunt",
            "True or False",
        ),
        (HEAD + "@statement(cases='k=1')\ndef mine(case, k): case.label(k=2)", "", "a label cannot call k 2"),
        (HEAD + "@statement\ndef mine(case, *, k: Positive): ...", "--k 0 --hunt", "k must be at least 1"),
        (HEAD + "@statement\ndef mine(case): case.claim(Comparison('c', '', 0.1, '<', 1))", "", "(mine.py, line 3)"),
    ],
)
def test_a_mistake_in_a_file_is_one_line_and_status_2(run, tmp_path, text, options, message):
    (tmp_path / "mine.py").write_text(text)
    status, _, errors = run(f"mine.py {options}")
    assert (status, errors.count("\n")) == (2, 1) and message in errors


def test_a_family_that_lacks_some_sizes_and_several_files(run, tmp_path):
    declaration = '@statement(cases="b=2 s=3 m=2", nets=exactnet.faure)\n'
    declaration += 'def {}(case, net): case.claim(TValueAtMost("t", net, 1, 0))\n'
    for file, names in (("first.py", "ab"), ("second.py", "c")):
        (tmp_path / file).write_text("import exactnet\n" + HEAD + "".join(map(declaration.format, names)))
    status, output, _ = run("first.py second.py a --b 2,3,5 --json")
    verdicts = [(result["statement"], result["verdict"]) for result in json.loads(output)["results"]]
    assert status == 0 and verdicts == [(name, each) for name in "ac" for each in ("not-applicable", "holds", "holds")]


FALSE = "def mine(case, net): case.claim(Comparison('c', '', net.b, '<', 3))\n"
ON_B = "def mine(case, *, b: {}): case.claim(ForAll('c', '', range(2, b), lambda x: b % x > 0))\n"


@pytest.mark.parametrize(
    "text, options, status, said",
    [
        ("@statement(cases='b=3..9')\n" + ON_B.format("Positive"), "", 1, None),
        ("@statement(cases='b=3..9')\n" + ON_B.format("Prime"), "", 0, "a prime, which leaves out b = 4, 6, 8, 9"),
        ("@statement\n" + FALSE, "--b 5..7", 1, "a prime power, which leaves out b = 6"),
        ("@statement(cases=['b=2 seed=0', 'b=3 seed=0'])\n" + FALSE, "--seed 1..2", 1, None),
        ("@statement(cases='b=2,3', defaults='b=2')\n" + FALSE, "--seed 1", 0, "takes b from its defaults"),
        ("@statement\n" + FALSE, "--b 3 --b=2", 0, "--b is given more than once"),
        ("@statement(cases='b=3')\n" + FALSE + "@statement\n" + FALSE, "", 0, "as a later one has its name"),
        ("@statement\n" + FALSE + "kept = [statement(lambda case: 1)]", "", 0, "no variable of the file holds it"),
        (
            "@statement(cases='seed=0..9')\ndef mine(case, net, *, seed):\n"
            "    case.require(seed < 4, ''); case.claim(Assertion('c', '', True))",
            "",
            0,
            "6 of the 10 cases of mine did not apply; random nets seldom meet a hypothesis, so try every net with",
        ),
    ],
)
def test_no_case_is_dropped_without_a_line(run, tmp_path, text, options, status, said):
    (tmp_path / "mine.py").write_text(HEAD + text)
    found, _, errors = run(f"mine.py {options}")
    assert found == status and (errors.count("\n") == 1 and said in errors if said else errors == "")


def test_a_slip_in_a_builder_is_an_error_of_its_case(run, tmp_path):
    builder = "import exactnet\ndef family(*, m): return exactnet.DigitalNet([[[1 if m < 2 else 0.5]]], 2)\n"
    (tmp_path / "mine.py").write_text(HEAD + builder + "@statement(cases='m=1,2', nets=family)\n" + FALSE)
    status, output, _ = run("mine.py")
    assert status == 4 and "(mine.py, line 3)" in output and output.endswith("1 error, 1 holds\n")


def test_strict_verification_accepts_nothing_on_trust(run):
    assert run(f"{LEMMAS} projections --output report.json")[0] == 0
    options = ("", "--strict", f"--strict {LEMMAS} --recompute")
    assert [run(f"verify report.json {each}")[0] for each in options] == [0, 3, 0]
