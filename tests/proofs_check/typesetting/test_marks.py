import pytest

from proofs_check.paper.formulas import parse
from proofs_check.typesetting.lettering import as_text
from proofs_check.typesetting.marks import with_marks
from proofs_check.typesetting.typeset import END_MARK, MARK


@pytest.mark.parametrize(
    ("wrong", "right", "marked"),
    [
        ("lam/(lam+mu)", "lam/(lam+theta)", ["(lam + mu)", "(lam + theta)"]),
        ("mu*p", "mu*p*exp(-T)", ["exp(-T)"]),
        ("n", "n - 1", ["1"]),
        ("exp(-lam*T)/mu", "exp(-lam*x)/mu", ["T", "x"]),
        ("binomial(n, i)*p^2", "binomial(n + 1, i)*p^2", ["1"]),
        ("h(T, 0) + p", "h(T, theta) + p", ["0", "theta"]),
        ("p", "1 - p", ["p", "1 - p"]),
        ("2*sqrt(lam + mu)", "2*sqrt(lam - mu)", ["(lam + mu)", "(lam - mu)"]),
        ("-(lam + mu)^n*x", "(lam + mu)^n*x", ["-1"]),
        ("p", "p", []),
    ],
)
def test_the_marks_hold_what_differs_and_change_no_formula(wrong, right, marked):
    sides = parse(wrong), parse(right)
    texts = list(map(as_text, with_marks(*sides)))
    assert [part.partition(END_MARK)[0] for text in texts for part in text.split(MARK)[1:]] == marked
    assert tuple(parse(text.replace(MARK, "").replace(END_MARK, "")) for text in texts) == sides
