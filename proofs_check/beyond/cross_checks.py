"""The numerical code against the derivations, and against routes that share nothing with it."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

from flint import fmpq
from mpmath import mp

from derivations.results import RESULTS
from derivations.stage2.modified import modified_transform
from derivations.symbols import T, gamma, lam, mu, theta, x
from numeric import BloodBank, evaluate
from numeric.arithmetic.precision import LOCK, certify
from numeric.evaluation.point import Point
from numeric.transforms.series import series_transform
from proofs_check.claims import Claim, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.verdicts import Verdict

_SUPPLIES = ("3/2", "2", "5/2")
_REGIMES = "At mu = 2 and lam = 3/2, 2 and 5/2,"


def derived_value(expression: Any, values: dict[Any, str], digits: int) -> Any:
    return certify(lambda: Point({letter: fmpq(text) for letter, text in values.items()}, True)(expression), digits)


def _measures_as_derived() -> Iterator[Instance]:
    names = "stage2-cdf", "stage2-pdf", "transferred", "allocated-stage2", "outdate", "loss", "age-cdf", "mean-age"
    for supply, name in product(_SUPPLIES, names):
        given = {"supply": supply, "demand": "2", "shelf_life": "3", "threshold": "1/2", "at": "7/4"}
        derived = derived_value(RESULTS[name](), dict(zip((lam, mu, gamma, T, x), given.values(), strict=True)), 40)
        yield equal({"quantity": name, **given}, evaluate(name, given, 40), derived)


def _time_domain_by_inversion() -> Iterator[Instance]:
    for supply in _SUPPLIES:
        bank = BloodBank(supply, 2, 40, 4)
        for name in ("outdate", "loss", "mean_age"):
            measure = getattr(bank, name)
            yield equal({"quantity": name, "supply": supply}, measure(50), measure(50, "inversion"))
        talbot = _inverted(bank.transform("stage2-lt"), 5, "talbot")
        yield equal({"quantity": "stage2-cdf", "supply": supply, "at": 5}, bank.stage2_cdf(5, 30), talbot)


def _inverted(transform: Any, time: int, method: str) -> str:
    with LOCK, mp.workdps(40):
        cdf = mp.invertlaplace(lambda argument: transform(argument) / argument, time, method=method)
        return str(mp.nstr(cdf, 30, strip_zeros=False))


def _series_by_inversion() -> Iterator[Instance]:
    for supply in _SUPPLIES:
        bank = BloodBank(supply, 2, threshold=1)
        series = partial(series_transform, *bank._need("supply", "demand", "threshold"))
        closed = _inverted(bank.transform("stage2-lt"), 3, "talbot")
        yield equal({"supply": supply, "at": 3}, _inverted(series, 3, "cohen"), closed)


def _transforms_converge() -> Iterator[Instance]:
    for supply in _SUPPLIES:
        table = BloodBank(supply, 2, threshold=1).convergence("1/2", 200, 30)
        last = table.rows[-1]
        yield Instance({"supply": supply}, f"a gap within {last.bound}", last.gap, table.consistent)
    model = {lam: "3/2", mu: "2", T: "1/1000", theta: "9"}
    literal = derived_value(modified_transform(2), model, 30)
    yield equal({"k": 2}, BloodBank("3/2", 2, threshold="1/1000").modified_lt(9, 2, 30), literal)


def _cdfs_converge() -> Iterator[Instance]:
    for supply, at in product(_SUPPLIES, ("2", "7/2")):
        bank = BloodBank(supply, 2, threshold=1)
        limit = bank.stage2_cdf(at, 20).real
        cdfs = [bank.modified_cdf(at, k, 20).real for k in (1, 2, 4, 25)]
        holds = cdfs == sorted(set(cdfs), reverse=True) and cdfs[-1] == limit
        yield Instance({"supply": supply, "at": at}, f"a strict fall to {limit}", cdfs, holds)


def _moments_by_differences() -> Iterator[Instance]:
    for supply, period in [*product(_SUPPLIES, ("residual", "busy")), ("3/2", "stage2")]:
        bank = BloodBank(supply, 2, threshold=1)
        with LOCK, mp.workdps(40):
            transform = bank.transform(period)
            _, first, second = mp.diffs(transform, 0, 2)
            found = [mp.nstr(value, 25, strip_zeros=False) for value in (-first, second - first**2)]
        for moment, value in zip(("mean", "variance"), found, strict=True):
            yield equal(
                {"quantity": f"{period}-{moment}", "supply": supply}, getattr(bank, f"{period}_{moment}")(25), value
            )


def _checked(id: str, title: str, scope: str, instances: Any, *depends_on: str) -> Claim:
    return Claim(
        id=id, title=title, check=on_instances(scope, instances), depends_on=depends_on, expected=Verdict.CHECKED
    )


CLAIMS = section(
    "Beyond the paper: the numbers",
    _checked(
        "certified-measures",
        "The certified measures are the derived ones",
        f"{_REGIMES} the derived series, summed term by term, give the same 40 digits:",
        _measures_as_derived,
        "time-domain",
        "duality",
    ),
    _checked(
        "time-domain.inversion",
        "The time-domain form agrees with inversion of the lambdified transform",
        f"{_REGIMES} to 50 digits by the certified contour and to 30 by mpmath's Talbot method:",
        _time_domain_by_inversion,
        "time-domain",
    ),
    _checked(
        "theorem4.inversion",
        "Inverting Theorem 4's own series agrees with inverting the closed form",
        f"{_REGIMES} T = 1 and x = 3, to 30 digits:",
        _series_by_inversion,
        "theorem4",
    ),
    _checked(
        "convergence",
        "The k-th system tends to Theorem 4, by Lemma 2's recursion and by (61)",
        f"{_REGIMES} for k up to 200 the routes agree to 30 digits and each gap is within its bound:",
        _transforms_converge,
        "theorem1.transform",
        "eq61",
    ),
    _checked(
        "theorem1.time-domain",
        "The k-th system's cdf falls to that of the limit",
        f"{_REGIMES} at a kink and between two, it falls with k and has the limit's 20 digits at k = 25:",
        _cdfs_converge,
        "theorem1.cdf",
        "time-domain",
    ),
    _checked(
        "moments.differences",
        "The moments agree with numerical derivatives of the transforms",
        f"{_REGIMES} to 25 digits:",
        _moments_by_differences,
        "prop3",
        "prop4",
        "closed-form",
    ),
)
