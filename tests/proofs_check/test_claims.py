from dataclasses import replace

import pytest
from sympy import (
    Abs,
    Rational,
    exp,
)

from derivations.symbols import lam, mu, x
from numeric import InputError
from proofs_check import Audit, Case, Claim, Verdict, audit, judge
from proofs_check.auditing.catalogue import CLAIMS


def outcome_of(printed, derived, **more):
    return judge(Claim(id="mine", title="", printed=printed, derived=derived, **more), time_limit=None)


def verdict(printed, derived, **more):
    return outcome_of(printed, derived, **more).verdict


def test_quantities_that_are_claimed_to_be_positive_can_fail():
    def judged(**how):
        return judge(Claim(id="mine", title="", **how), time_limit=None).verdict

    assert judged(positive=lambda: [exp(x) - 1 - x]) == Verdict.PROVED
    assert judged(positive=lambda: [x, 1 + x - exp(x)]) == Verdict.REFUTED
    assert judged(positive=lambda: [x - Rational(1, 10**9)]) == Verdict.REFUTED


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1", "must define CLAIMS"),
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("CLAIMS = [Claim(id='eq1', title='', printed=1, derived=1)]", "taken"),
        ("CLAIMS = [Claim(id='a', title='', parts=('a',))]", "circle"),
        ("CLAIMS = [Claim(id='a', title='', parts=('lema1',))]", "did you mean 'lemma1'"),
    ],
    ids=range(5),
)
def test_a_bad_claims_file_is_refused(source, message, tmp_path):
    (tmp_path / "mine.py").write_text("from proofs_check import Claim; " + source)
    with pytest.raises(InputError, match=message):
        audit(claims_file=tmp_path / "mine.py")


def test_an_edited_claims_file_is_read_again(tmp_path):
    file, start = (
        tmp_path / "mine.py",
        "from proofs_check import Claim\nCLAIMS = [Claim(id='a', title='', printed='lam', derived='lam')]\n",
    )
    file.write_text(start)
    assert audit(claims_file=file).passed
    file.write_text(start + "CLAIMS.append(Claim(id='b', title='', printed='lam', derived='mu'))\n")
    assert audit(["b"], claims_file=file)["b"].verdict == Verdict.REFUTED


def test_a_notebook_shows_an_outcome_as_mathematics_and_an_audit_as_an_escaped_table():
    outcome = judge(replace(CLAIMS["eq24"], title="a < b"), time_limit=None)
    assert r"$$\hat{i}(\theta) = \frac{\lambda}{\lambda + \theta}$$" in outcome._repr_markdown_()
    assert "<td>eq24</td><td>proved</td><td>a &lt; b</td>" in Audit((outcome,))._repr_html_()


@pytest.mark.parametrize(
    "cases",
    [Case("surplus", {lam > mu: True}), [lam > mu], lam > mu, {lam > mu: True}, [{lam: 2 * mu}]],
    ids=["no comma", "a list of comparisons", "a comparison", "a mapping", "a list of mappings"],
)
def test_a_case_may_be_written_in_any_plain_way(cases):
    assert verdict(lam - mu, Abs(lam - mu), cases=cases) == Verdict.PROVED


@pytest.mark.parametrize("cases", ["lam > mu", ["lam > mu"], [], None, [3], [{"lam": 2}], [{lam + mu: 1}]], ids=repr)
def test_what_is_no_case_is_refused_in_one_line(cases):
    with pytest.raises(InputError, match=r"\A[^\n]*case[^\n]*\Z"):
        verdict(lam - mu, Abs(lam - mu), cases=cases)


def test_every_one_of_several_relations_must_hold():
    def judged(*relations):
        return judge(Claim(id="mine", title="", relations=lambda: list(relations)), time_limit=None).verdict

    assert judged((x, ">", 0), (x, "<", x + 1)) == Verdict.PROVED
    assert judged((x, ">", 0), (x, "<", 1)) == Verdict.REFUTED
    assert judged() == Verdict.UNDECIDED
