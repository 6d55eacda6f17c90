"""Coq is told a formula as it was typed."""

import pytest

from numeric.errors import InputError
from proofs_check.formal.gallina import Writer
from proofs_check.formal.typed import as_typed
from proofs_check.paper.formulas import read


def written(text):
    writer = Writer()
    return writer.real(as_typed(read(text))), list(writer.needs)


@pytest.mark.parametrize(
    ("text", "in_coq", "needs"),
    [
        ("(lam - mu)/(lam - mu)", "(lam - mu) / (lam - mu)", ["lam - mu <> 0"]),
        ("0*(lam - mu)^-2", "0 * (1 / (lam - mu) ^ 2)", ["lam - mu <> 0"]),
        ("sqrt(lam - mu)^2", "sqrt (lam - mu) ^ 2", ["0 <= lam - mu"]),
        ("e^log(lam - mu)", "exp (ln (lam - mu))", ["0 < lam - mu"]),
        ("sinh(tanh(log(tanh(15))))", "sinh (tanh (ln (tanh 15)))", ["0 < tanh 15"]),
        ("lam^(x/x)", "Rpower lam (x / x)", ["0 < lam", "x <> 0"]),
        ("PM(m - 1) - PM(m - 1)", "PM (m - 1) - PM (m - 1)", ["(1 <= m)%nat"]),
        ("Min(lam, mu, T) - Abs(-T) + factorial(n)", "Rmin (Rmin lam mu) T - Rabs (- T) + factorial n", []),
        ("0*Sum(1, (k, 0, oo))", "0 * Series (fun _k => 1)", ["ex_series (fun _k => 1)"]),
    ],
)
def test_nothing_cancels_before_coq_sees_it(text, in_coq, needs):
    assert written(text) == (in_coq, needs)


def test_no_range_makes_a_need_vacuous():
    assert "(1 <= 0)%nat" in written("Integral(1/u - 1/u, (u, 1, 0))")[1]
    in_coq, _ = written("Sum(Sum(1/k, (k, k + 1, 9)), (k, 0, 3))")
    assert "sum_from (_k + 1) 10 (fun _k_ => 1 / INR _k_)" in in_coq


@pytest.mark.parametrize(
    "text",
    ["q1 - q1", "0*F(x)", "PM(m + 1/(lam - mu) - 1/(lam - mu))", "Product(k, (k, 1, 3))", "Integral(e^-u, (u, 0, oo))"],
)
def test_what_coq_cannot_be_told_is_refused_even_if_it_cancels(text):
    with pytest.raises(InputError, match="Coq cannot be told"):
        written(text)
