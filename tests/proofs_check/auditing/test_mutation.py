"""The audit can fail: every damaged formula is refuted, unless it is proved to be equivalent.

The suite tries one mutant of each formula that the paper prints. `make test-long` tries every mutant of every formula.
"""

import os
from dataclasses import replace
from random import Random

import pytest
from sympy import Piecewise, Rational, S, Sum, Symbol

from derivations.calculus.named import Named, unfold
from proofs_check import Verdict
from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.judging import brief, judged
from proofs_check.paper import notation as N

SWAPS = {N.lam: N.mu, N.mu: N.lam, N.theta: N.lam, N.T: N.gamma, N.gamma: N.T, N.x: N.T, N.n: N.nu, N.nu: N.omega}
SWAPS |= {N.alpha1: N.alpha2, N.alpha2: N.alpha1, N.g_hat: N.h_hat, N.h_hat: N.g_hat, N.c1: N.c2, N.c2: N.c1}
SWAPS |= {N.i_hat: N.z_hat, N.z_hat: N.r_hat, N.PS1: N.PS2, N.PS2: N.PS1, N.p: N.q1, N.qT: N.qL, N.qL: N.qT}
SLIGHTLY = 1 + Rational(1, 10**30)
EACH_KIND = 2
LONG = bool(os.environ.get("RBC_AUDIT_LONG"))


def variants(node, change, in_index=False):
    """Every way of applying `change` at one place. Conditions, and the names of summation indices, stay."""
    yield from change(node, in_index)
    if isinstance(node, Piecewise):
        for place, (value, when) in enumerate(node.args):
            for new in variants(value, change):
                yield Piecewise(*node.args[:place], (new, when), *node.args[place + 1 :])
    elif isinstance(node, Sum):
        yield from (Sum(new, *node.limits) for new in variants(node.function, change))
    else:
        for place, argument in enumerate(node.args):
            index = in_index or isinstance(node, Named) or bool(argument.is_integer and not argument.is_number)
            for new in variants(argument, change, index):
                yield node.func(*node.args[:place], new, *node.args[place + 1 :])


def flip_a_sign(node, in_index):
    if node.is_Add and not in_index:
        yield from (node - 2 * term for term in node.args)


def swap_a_symbol(node, in_index):
    if node in SWAPS and not (in_index and not node.is_integer):
        yield SWAPS[node]


def shift_an_index(node, in_index):
    if isinstance(node, Symbol) and node.is_integer:
        yield node + 1
    if isinstance(node, Sum):
        index, low, high = node.limits[0]
        yield Sum(node.function, (index, low + 1, high), *node.limits[1:])


def mutants(claim):
    random = Random(claim.id)
    # A claim may have its own T, which can be 0.
    symbols = claim.left().free_symbols | claim.right().free_symbols
    own = {N.T: next((symbol for symbol in symbols if symbol.name == "T"), N.T)}
    for member in (*claim.chain, claim.right()):
        found = [-member, member * SLIGHTLY if member != 0 else SLIGHTLY - 1]
        for change in (flip_a_sign, swap_a_symbol, shift_an_index):
            options = sorted(set(variants(S(member), change)) - {member}, key=str)
            found += random.sample(options, min(EACH_KIND, len(options)))
        found = [S(mutant).xreplace(own) for mutant in found]
        yield from (m for m in dict.fromkeys(found) if m != member and not m.has(S.NaN, S.ComplexInfinity))


FORMULAS = [claim for claim in CLAIMS.values() if claim.printed is not None]
WITH_NO_ENCLOSURE = ("closed-form.series", "theorem4")
"""No bound is known on the tails of their series, once changed. So a mutant may be undecided, but is never proved."""

IN_THE_SUITE = [claim for claim in FORMULAS if claim.in_paper and claim.id not in WITH_NO_ENCLOSURE]


def agrees_in_sympy(claim, mutant):
    """For a mutant such as mu for lam where the rates are equal, SymPy's own evalf must find no difference."""
    point = {N.lam: 3, N.mu: 2, N.theta: Rational(1, 3), N.T: 1, N.gamma: 2, N.x: Rational(1, 2)}
    gaps = (unfold(mutant - claim.right(), regime.given) for regime in claim.regimes)
    return all(abs(gap.evalf(60, subs=point, chop=True)) < 1e-50 for gap in gaps)


@pytest.mark.parametrize("claim", FORMULAS if LONG else IN_THE_SUITE, ids=lambda claim: claim.id)
def test_every_mutant_is_refuted_or_proved_equivalent(claim):
    found, survivors = list(mutants(claim)), []
    seconds = 1 if claim.id in WITH_NO_ENCLOSURE else 60
    for mutant in found if LONG else [Random(claim.id).choice(found)]:
        finding = judged(brief(replace(claim, printed=mutant, chain=(), corrected=None)), seconds)
        if finding.verdict in (Verdict.PROVED, Verdict.CHECKED):
            assert agrees_in_sympy(claim, mutant), mutant
        elif finding.verdict == Verdict.REFUTED:
            assert finding.counterexample.printed != finding.counterexample.derived
        else:
            survivors.append((mutant, finding.method))
    assert not survivors or claim.id in WITH_NO_ENCLOSURE
