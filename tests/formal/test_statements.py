"""What can be said of the Coq project without Coq."""

import re
from dataclasses import replace

import pytest

from numeric.errors import InputError
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.formal import THEOREMS, verify
from proofs_check.formal.gallina import Writer
from proofs_check.formal.project import Project, statement
from proofs_check.formal.statements import has_formula, parts_of, with_formula
from proofs_check.formal.theorems import MODEL, SOURCES, chosen, written
from proofs_check.paper.formulas import parse

NO_COQ = {"PATH": ""}
RANGES = {
    *("0 < x", "x <= T", "lam = mu", "lam <> mu", "theta <> mu"),
    *("n = 0", "0 < n", "i = 0", "i = 1", "1 <= i", "2 <= i", "i <= k", "1 <= k", "1 <= nu"),
    *("d <= 0", "0 < d", "1 <= d", "d <= 1", "1 < d", "2 <= d", *(f"d = {depth}" for depth in range(6))),
}


@pytest.fixture(scope="module")
def project():
    return Project(CLAIMS[id] for id in THEOREMS)


def test_the_main_results_have_theorems():
    results = "lemma1 prop3 prop4 prop5 lemma3 lemma4 lemma5 theorem3 theorem4 closed-form theorem1.transform"
    equations = [f"eq{number}" for number in (*range(13, 27), *range(33, 41), *range(44, 51), 52)]
    assert {*results.split(), *equations, "lemma1.g.limit", "lemma1.h.limit", "eq17.limit"} <= THEOREMS.keys()


def test_every_written_theorem_belongs_to_a_claim():
    assert set(written()) <= {MODEL, *THEOREMS.values()}
    assert len(list(written())) == (SOURCES / "Theorems.v").read_text().count("\nTheorem ")


def test_no_file_admits_or_assumes_anything(project):
    assert {file.name for file in SOURCES.glob("*.v")} <= project.files.keys()
    for name, text in project.files.items():
        unsafe = (
            r"\b(Admitted|admit|give_up|Axioms?|Parameters?|Conjecture|Hypothes[ie]s|Variables?|Unset|bypass_check)\b"
        )
        assert not re.search(unsafe, text), name


def test_every_hypothesis_is_a_range_and_has_an_example(project):
    for claim in (claim for claim in project.claims if not claim.parts):
        for part in parts_of(claim):
            limits = [Writer().relation(limit) for limit in part.ranges]
            assert {re.sub(r"\((.*)\)%nat", r"\1", limit) for limit in limits} <= RANGES, claim.id
            assert r" /\ ".join(["admissible P", *limits]) + ".\n" in project.files["Ranges.v"]


def test_each_statement_follows_the_formula_that_the_audit_judges():
    for claim in (CLAIMS[id] for id in THEOREMS if CLAIMS[id].printed is not None):
        assert has_formula(claim), claim.id
        assert statement(replace(claim, printed=claim.printed * 2)) != statement(claim)


@pytest.mark.parametrize("id", ["eq14", "eq52"])
def test_a_refuted_claim_has_its_correction_and_its_falsehood_in_one_theorem(id):
    claim = CLAIMS[id]
    said = [conclusion for part in parts_of(claim) for conclusion in part.conclusions]
    left, printed, corrected = map(Writer().real, (claim.left(), claim.printed, claim.corrected))
    assert {f"{left} = {corrected}", f"{left} <> {printed}"} <= set(said)


@pytest.mark.parametrize(
    ("formula", "need"),
    [
        ("lam / (lam - mu)", "lam - mu <> 0"),
        ("sqrt(lam - mu)", "0 <= lam - mu"),
        ("log(lam - mu)", "0 < lam - mu"),
        ("(lam - mu)^theta", "0 < lam - mu"),
        ("p^(n - 2)", "(2 <= n)%nat"),
        ("binomial(n - m, 2)", "(m <= n)%nat"),
        ("g(2*T, theta)", "2 * T <= T"),
        ("h(T, lam - mu)", "0 <= lam - mu"),
        ("X(d, 1)", "(1 <= d)%nat"),
    ],
)
def test_where_coq_would_make_up_a_value_the_theorem_must_rule_that_out(formula, need):
    (part,) = parts_of(with_formula(CLAIMS["eq24"], parse(formula)))
    assert need in part.needs


def test_a_formula_by_cases_is_replaced_in_one_case():
    def ranges(id, case):
        (part,) = parts_of(with_formula(CLAIMS[id], parse("1"), case))
        return [Writer().relation(limit) for limit in part.ranges]

    assert [ranges("eq17", 1), ranges("eq17", 2)] == [["lam <> mu"], ["lam = mu"]]
    assert [ranges("eq21", 1), ranges("eq21", 2)] == [["(0 < n)%nat"], ["(n = 0)%nat"]]


def test_a_lemma_brings_its_parts_and_their_limits():
    assert {"lemma1", "lemma1.g", "lemma1.g.limit", "eq17", "eq17.limit"} <= set(chosen(["lemma1"]))
    assert chosen(["eq24"]) == ["eq24"]


@pytest.mark.parametrize(
    ("ids", "options", "message"),
    [
        (["eq99"], {}, "unknown claim"),
        (["eq3"], {}, "eq3 has no Coq theorem"),
        (["eq3"], {"formula": "1"}, "eq3 has no Coq theorem"),
        ([], {"formula": "1"}, "exactly one claim"),
        (["eq24", "eq25"], {"formula": "1"}, "exactly one claim"),
        (["prop5"], {"formula": "1"}, "try one of its parts: eq24"),
        (["eq35"], {"formula": "1"}, "no right-hand side"),
        (["eq24"], {"formula": "1", "case": 2}, "no case 2"),
        (["eq17"], {"case": 2}, "needs a formula"),
        (["eq24"], {"formula": "q1"}, "is not in the Coq model"),
        (["eq24"], {"formula": "PM(theta)"}, "indices"),
        (["eq24"], {"formula": "1. Admitted."}, "the formula has"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(ids, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        verify(ids, folder=tmp_path / "proofs", **options)
    assert not any(tmp_path.iterdir())


def test_a_project_replaces_an_earlier_one_and_nothing_else(project, tmp_path):
    project.write(tmp_path / "new" / "proofs")
    Project([CLAIMS["eq24"]]).write(tmp_path / "new" / "proofs")
    assert "eq25" not in (tmp_path / "new" / "proofs" / "Theorems.v").read_text()
    (tmp_path / "Makefile").write_text("mine")
    for target, message in ((tmp_path, "holds other files"), (tmp_path / "Makefile", "not a folder")):
        with pytest.raises(InputError, match=message):
            project.write(target)
    assert (tmp_path / "Makefile").read_text() == "mine"


def test_without_coq_the_command_says_how_to_install_it(cli, tmp_path):
    done = cli("formal eq24 --json -o proofs", status=2, env=NO_COQ)
    assert "apt-get install coq libcoq-coquelicot" in done.stderr and "unchecked" in done.stderr
    assert not done.stdout
    assert "eq24_statement" in (tmp_path / "proofs" / "Statements.v").read_text()
