"""Coq accepts what the paper prints, and rejects it once it is damaged."""

import json
import shutil
import subprocess
from itertools import product

import pytest
from sympy import Piecewise, Rational

from derivations.calculus.named import Named
from derivations.symbols import T, lam, mu, n, theta
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.formal import THEOREMS
from proofs_check.formal.checking import STANDARD_AXIOMS
from proofs_check.formal.gallina import Writer, branches
from proofs_check.formal.project import Project
from proofs_check.formal.statements import has_formula, with_formula
from proofs_check.formal.typed import as_typed
from proofs_check.paper.formulas import FUNCTIONS, NAMES, parse, plain, read

pytestmark = pytest.mark.coq


@pytest.fixture(scope="module")
def whole():
    return Project(CLAIMS[id] for id in THEOREMS)


@pytest.fixture
def check(coq, whole):
    """Check some claims over all the hand-written files, which are then compiled only once."""

    def run(claims, **edits):
        project = Project(claims)
        project.files = {name: project.files.get(name, text) for name, text in whole.files.items()}
        for name, (old, new) in edits.items():
            assert old in project.files[f"{name}.v"]
            project.files[f"{name}.v"] = project.files[f"{name}.v"].replace(old, new)
        return coq.check(project)

    return run


def formulas(case):
    """Each claim that has such a case, with the formula that holds there."""
    for claim in (CLAIMS[id] for id in THEOREMS if has_formula(CLAIMS[id])):
        right = claim.right()
        if not isinstance(right, Piecewise):
            yield from [(claim, right)] * (case == 1)
        elif case <= len(right.args):
            when = with_formula(claim, parse("1"), case).printed.args[0].cond
            yield claim, next(value for value, own in branches(right) if own == when)


def typed(formula):
    """As a user would give it, who has no way to write cases, or the names that the paper lacks."""
    if isinstance(formula, str):
        return as_typed(read(formula))
    has_words = all(call.func in dict(FUNCTIONS.values()) or call in NAMES.values() for call in formula.atoms(Named))
    return typed(plain(formula)) if has_words and not formula.has(Piecewise) else formula


def test_every_theorem_is_accepted_on_the_standard_axioms(coq, whole):
    result = coq.check(whole)
    assert not result.rejected
    assert result.accepted == tuple(THEOREMS)
    assert set(result.axioms) == STANDARD_AXIOMS


@pytest.mark.parametrize("case", [1, 2, 3])
def test_a_true_formula_is_accepted_when_it_is_typed(check, case):
    """The control for the next test: putting a formula in does not by itself break a proof."""
    true = [with_formula(claim, typed(right), case) for claim, right in formulas(case)]
    result = check(true)
    assert not result.rejected and len(result.accepted) == len(true) > 0


@pytest.mark.parametrize("case", [1, 2, 3])
def test_every_damaged_formula_is_rejected(check, case):
    damaged = [with_formula(claim, right * Rational(1000001, 1000000), case) for claim, right in formulas(case)]
    result = check(damaged)
    assert not result.accepted and len(result.rejected) == len(damaged) > 0
    # Each by its own proof, and not because the batch as a whole did not compile.
    assert not any(".v" in reason or "Timeout" in reason for reason in result.rejected.values())


def test_misprints_and_formulas_without_a_meaning_are_rejected(check):
    wrong = {
        "eq14": CLAIMS["eq14"].printed,
        "eq52": CLAIMS["eq52"].printed,
        "eq17": parse("1 / (1 + lam*T)"),
        "eq18": parse("p^m * (1 - p)"),
        "eq19": parse("h_hat * g_hat^m + 1/(lam + alpha1 - alpha2 - delta - lam)"),  # Coq's 1/0 is 0.
        "eq25": parse("PL(l) * (lam^2 - mu^2) / ((lam - mu) * (lam + mu))"),  # 0/0 at equal rates.
        "eq26": parse("((lam + mu) / (lam + mu + theta))^l"),
        "theorem4": parse("beta(0)"),
    }
    result = check([CLAIMS["eq24"], *(with_formula(CLAIMS[id], formula) for id, formula in wrong.items())])
    assert result.accepted == ("eq24",) and result.rejected.keys() == wrong.keys()


@pytest.mark.parametrize(
    "extra",
    [
        "1/(lam-mu) - 1/(lam-mu)",
        "1e13*sinh(tanh(log(tanh(15))))",
        "sqrt(lam - mu)^2 - (lam - mu)",
        "0*Sum(1, (k, 0, oo))",
        "0*Integral(1/u - 1/u, (u, 1, -1))",
    ],
)
def test_what_sympy_would_cancel_does_not_escape(check, extra):
    result = check([with_formula(CLAIMS["eq24"], typed(f"lam/(lam+theta) + {extra}"))])
    assert not result.accepted and ".v" not in result.rejected["eq24"]


def test_true_formulas_in_other_forms_are_accepted(check):
    root = "sqrt((lam + mu + theta)^2 - 4*lam*mu)"
    larger, smaller = (f"((theta + mu - lam {sign} {root})/2)" for sign in "+-")
    others = {
        "eq13": plain(CLAIMS["eq13"].printed).replace("alpha1", larger).replace("alpha2", smaller),
        "eq17": "(mu - lam) / (mu - lam*exp((lam - mu)*T))",
        "eq18": "p * (1 - p)^(m + 1) / (1 - p)",
        "eq24": "1 - theta / (theta + lam)",
        "eq25": "lam * mu^l / (lam + mu)^(l + 1)",
        "eq52": "i_hat * (1 - mu^(nu + 1) / (lam + mu + theta)^(nu + 1))",
        "lemma1.h": "delta / (p * ((lam + alpha1)*exp(-alpha2*T) - (lam + alpha2)*exp(-alpha1*T)))",
        "theorem4": "(1 + alpha2/lam) * exp(alpha2*T)",
    }
    assert not check([with_formula(CLAIMS[id], typed(formula)) for id, formula in others.items()]).rejected


@pytest.mark.parametrize(
    "damage",
    [
        ("total f ages <= total", "total f ages < total"),
        ("total f ages <= total", "total f ages >= total"),
        ("is_gain f -> ", "(forall a, 0 <= f a) -> "),
        ("in_order start history ->", "0 <= start ->"),
    ],
)
def test_freshest_is_rejected_once_its_statement_is_damaged(check, damage):
    result = check([CLAIMS["eq24"], CLAIMS["freshest"]], Statements=damage)
    assert result.accepted == ("eq24",)


def test_the_policies_of_freshest_include_fifo_and_discarding(coq, check):
    assert check([CLAIMS["freshest"]]).accepted
    history = "[Donation 0; Donation 1; Demand 2; Demand 5]"
    lines = [
        "Require Import Reals List Lra. From RBC Require Import Policies. Import ListNotations. Open Scope R_scope.",
        f"Goal in_order 0 {history}. simpl. lra. Qed.",
        f"Goal lifo [] {history} = [2 - 1; 5 - 0]. reflexivity. Qed.",
        f"Goal can_issue [] {history} [2 - 0; 5 - 1].",
        "apply receive, receive, (choose_any [1]), (choose_any []), finish. Qed.",
        f"Goal can_issue [] {history} [5 - 1]. apply receive, receive, refuse, (choose_any []), finish. Qed.",
    ]
    assert coq.compile("Examples.v", "\n".join(lines)) == ""


def test_a_lemma_falls_with_its_part_and_the_other_parts_stand(check):
    claims = {id: CLAIMS[id] for id in ("prop5", *CLAIMS["prop5"].parts)}
    result = check((claims | {"eq25": with_formula(claims["eq25"], parse("1/2"))}).values())
    assert result.rejected.keys() == {"prop5", "eq25"}


def test_an_axiom_of_ours_or_an_empty_range_would_reject_everything(check):
    honest = "Definition model_statement : Prop := forall P : parameters, admissible P -> well_defined."
    tainted = "Axiom ours : nat.\n" + honest.replace("well_defined", "(fun _ => well_defined) ours")
    result = check([CLAIMS["eq24"]], Statements=(honest, tainted))
    assert not result.accepted and "assume ours" in result.rejected["eq24"]
    result = check([CLAIMS["eq24"]], Ranges=("lam := 1", "lam := 0"))
    assert not result.accepted and "Ranges.v" in result.rejected["eq24"]


def test_coq_reads_a_generated_formula_as_sympy_means_it(coq, check):
    """Signs, powers and quotients, by their exact values at one point. And a limit varies mu inside its formula."""
    check([CLAIMS["eq24"]])
    texts = [
        "-lam^2 - mu/(T*theta) - 1/3",
        "(lam - mu)^-3 / (T - theta) * 7/2",
        "-(lam/mu)^(n + 1) / (1 - theta)^(n - 1) - (-T)^n",
        "lam/mu/T/theta - n*(n - 5)/2 + 2^-n",
        "lam - (mu - T) - -theta^2 / (lam*mu) / 0.5 * -(T/mu)^(1 - n) + (lam^2)^3 - Sum(k*lam, (k, 1, n))",
        "1/(1 + 1/(1 - 1/lam)) - binomial(n + 2, n - 1)",
    ]
    point = {lam: 2, mu: 3, T: 5, theta: 7, n: 3}
    lines = ["From RBC Require Import Sums.", "Local Instance P : parameters := Build_parameters 2 3 5 7."]
    lines += ["Definition n := 3%nat."]
    for text, form in product(texts, (parse, typed)):
        value = parse(text).subs(point).doit()
        lines += [f"Goal {Writer().real(form(text))} = ({value.p}) / {value.q}."]
        lines += ["cbv [n sum_from from]; simpl; field. Qed."]
    lines += ["Goal forall Q : parameters, tends_to (fun P => mu) lam. intros Q. apply (is_lim_id lam). Qed."]
    assert coq.compile("Values.v", "\n".join(lines)) == ""


def test_the_command_reports_in_json_and_its_folder_builds_with_coq_alone(cli, tmp_path):
    result = json.loads(cli("formal eq14 eq24 --json -o proofs").stdout)
    assert result["claims"] == [{"id": id, "theorem": id, "accepted": True} for id in ("eq14", "eq24")]
    assert set(result["axioms"]) <= STANDARD_AXIOMS and result["axioms"]
    moved, tools = (tmp_path / "proofs").rename(tmp_path / "elsewhere"), tmp_path / "bin"
    tools.mkdir()
    (tools / "coqc").symlink_to(shutil.which("coqc"))
    built = subprocess.run([shutil.which("make")], cwd=moved, env={"PATH": str(tools)}, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    assert all(axiom in built.stdout for axiom in result["axioms"])


def test_the_command_exits_1_on_a_damaged_formula_and_leaves_it_in_the_project(cli, tmp_path):
    done = cli("formal", "eq24", "--formula", "lam/(lam+2*theta)", "-o", "proofs", status=1)
    assert "REJECTED" in done.stdout and "Coq rejected eq24" in done.stderr
    assert "lam + 2 * theta" in (tmp_path / "proofs" / "Statements.v").read_text()
