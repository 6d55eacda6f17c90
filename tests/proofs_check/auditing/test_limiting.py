"""A claim that does not end is stopped, and is undecided."""

import os
from inspect import signature
from threading import Event

import pytest

from derivations.symbols import lam, mu, theta
from numeric import InputError
from numeric.running.workers import WorkerError
from proofs_check import Claim, Verdict, audit, judge
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.limiting import within


def test_a_claim_that_hangs_or_crashes_is_undecided_and_the_rest_still_run(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os, time\n"
        "from proofs_check import Claim\n"
        "def true(id, **more): return Claim(id=id, title='', printed='lam + lam', derived='2*lam', **more)\n"
        "CLAIMS = [\n"
        "  Claim(id='hangs', title='', check=lambda _: time.sleep(600)),\n"
        "  Claim(id='raises', title='', check=lambda _: 1 / 0),\n"
        "  Claim(id='dies', title='', check=lambda _: os._exit(1)),\n"
        "  Claim(id='false', title='', printed='lam', derived='mu'),\n"
        "  true('fine'), true('on-hang', depends_on=('hangs',)), true('on-false', depends_on=('false',))]\n"
    )
    result = audit(claims_file=tmp_path / "mine.py", time_limit=10)
    assert [outcome.id for outcome in result if outcome.verdict != Verdict.UNDECIDED] == ["false", "fine"]
    assert result["fine"].verdict == Verdict.PROVED
    assert "time limit" in result["hangs"].method
    assert not result.passed


def test_judge_has_the_time_limit_of_the_audit():
    assert signature(judge).parameters["time_limit"].default == signature(audit).parameters["time_limit"].default


def test_a_claim_that_sits_in_flint_is_stopped_and_the_next_is_judged():
    case = {lam: 1000 * mu, theta: mu / 10**6}
    heavy = Claim(id="heavy", title="", derived="phi(0,1,1)", relation="<=", printed="1", cases=[case])
    outcome = judge(heavy, time_limit=2)
    assert outcome.verdict == Verdict.PROVED or (outcome.verdict == Verdict.UNDECIDED and "time" in outcome.method)
    assert within(2, abs, -1) == 1


def test_a_call_that_ignores_signals_is_stopped():
    with pytest.raises(WorkerError, match="time limit"):
        within(0.5, pow, 3, 10**9)


def test_a_callers_own_check_is_left_behind_at_the_limit():
    release = Event()
    outcome = judge(Claim(id="mine", title="", check=lambda _: release.wait(600)), time_limit=0.1)
    release.set()
    assert (outcome.verdict, outcome.method) == (Verdict.UNDECIDED, "stopped at the time limit of 0.1 s")


def test_with_no_limit_the_call_is_made_in_this_process():
    assert within(None, os.getpid) == os.getpid()


@pytest.mark.parametrize("limit", [0, -1, "soon"])
def test_a_limit_that_is_no_positive_number_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        judge(CLAIMS["eq24"], time_limit=limit)
