"""One case about every net of a list, over several processes and several runs."""

import json
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, runner

from proofs_check._cli import main
from proofs_check._running.blocks import OpenCase
from proofs_check._running.declarations import read_sources
from proofs_check._running.jobs import Job, Settings, check_block, check_job
from proofs_check._running.workers import Lost

LEMMAS = ROOT / "tests" / "users_lemmas.py"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return runner(main, capsys)


def last_claim(output):
    return json.loads(output)["results"][0]["claims"][-1]


def read_log(tmp_path):
    """The numbers of the nets that were tested, and the processes that did so."""
    log = tmp_path / "log"
    numbers, processes = zip(*map(str.split, log.read_text().splitlines()), strict=True)
    log.unlink()
    return sorted(map(int, numbers)), set(processes)


@given(st.integers(0, 40), st.integers(0, 45), st.integers(1, 4), st.randoms())
def test_the_record_does_not_depend_on_the_order_of_the_answers(count, false_from, workers, generator):
    settings, job = Settings(sources=read_sources([str(LEMMAS)])), Job("small", {"count": count, "below": false_from})
    case, sent = OpenCase(job, 600, None), []
    while case.record is None:
        while case.wants_workers and len(sent) < workers:
            sent.append(case.next_block())
        block = sent.pop(generator.randrange(len(sent)))
        case.take(block, check_block(settings, block))
    assert case.record == check_job(settings, job)
    assert case.record["verdict"] == ("fails" if false_from < count else "holds" if count else "not-applicable")


@pytest.mark.parametrize("below, late, verdict", [(9, True, "undecided"), (2, True, "fails"), (9, False, None)])
def test_a_block_that_is_lost_is_never_passed_over(below, late, verdict):
    check = partial(check_block, Settings(sources=read_sources([str(LEMMAS)])))
    case = OpenCase(Job("small", {"count": 3, "below": below}), 600, None)
    case.take(first := case.next_block(), check(first))
    lost, later = case.next_block(), [case.next_block(), case.next_block()]
    for block in later:
        case.take(block, check(block))
    assert case.record is None
    case.take(lost, Lost("gone", late))
    assert case.record.get("verdict") == verdict


def test_processes_share_one_case(run, tmp_path):
    status, output, _ = run(f"{LEMMAS} logged --count 200 --jobs 2 --json")
    numbers, processes = read_log(tmp_path)
    assert status == 0 and numbers == list(range(200)) and len(processes) == 2
    assert output == run(f"{LEMMAS} logged --count 200 --json")[1]


def test_a_case_that_is_cut_off_is_undecided_and_goes_on_where_it_stopped(run, tmp_path):
    line, trap = f"{LEMMAS} logged --count 50 --json --output report.json", tmp_path / "asleep-at-30"
    trap.touch()
    status, output, _ = run(f"{line} --time-limit 1")
    done = last_claim(output)["figures"]["listed"]
    assert status == 3 and 0 < done <= 30 and read_log(tmp_path)[0] == list(range(30))
    trap.unlink()
    status, output, _ = run(line)
    assert status == 0 and read_log(tmp_path)[0] == list(range(done, 50)) and output == run(line)[1]


def test_a_list_that_has_changed_since_is_not_pieced_together(run, tmp_path):
    line = f"{LEMMAS} logged --count 50 --output report.json"
    (tmp_path / "killed-at-30").touch()
    assert run(line)[0] == 4
    (tmp_path / "killed-at-30").rename(tmp_path / "reversed")
    status, output, _ = run(line)
    assert status == 4 and "the same nets each time" in output and read_log(tmp_path)
    assert run(line)[0] == 0 and read_log(tmp_path)[0] == list(range(50))


def test_the_overview_counts_the_nets(run, tmp_path):
    (tmp_path / "mine.py").write_text("from users_lemmas import small")
    assert "7 nets tested, of which 7 met the hypotheses" in run("mine.py --count 3,4")[1]
    assert run("mine.py --count 0")[0] == 2
