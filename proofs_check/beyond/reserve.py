"""The policy that keeps the youngest units in reserve: its formulas, and that it beats the threshold policy."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from sympy import Expr, S

from derivations import measures, reserve
from derivations.results import RESULTS
from derivations.stage1.fifo import fifo_age_cdf, fifo_loss, fifo_mean_age, fifo_outdate
from derivations.stage2.time_domain import stage2_cdf, stage2_partial_mean, walk_mass
from derivations.symbols import R, T, gamma, k, lam, mu, x
from numeric import BloodBank, evaluate
from proofs_check.beyond.cross_checks import derived_value
from proofs_check.claims import Case, Claim, cite, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.paper.assumptions import assumption
from proofs_check.paper.notation import BELOW_GAMMA, at_least, gap, gap2, slack
from proofs_check.paper.table_cells import Setting, to_places
from proofs_check.paper.tables import TABLES
from proofs_check.verdicts import Verdict

_SHELVES = {
    "reserve with LIFO, lam = mu": BloodBank(2, 2, 5, "lifo", reserve=1),
    "reserve with a threshold, lam > mu": BloodBank("2.5", 2, 6, 2, reserve=1),
}

_ANY_THRESHOLD = (
    Case("R < T < gamma", {T: R + gap, gamma: R + gap + gap2}),
    Case("T <= R < gamma", {R: T + slack, gamma: T + slack + gap}),
)
_AGES_BY_T = (
    Case("x < T < gamma", {T: x + gap, gamma: x + gap + gap2}),
    Case("T <= x < gamma", {x: T + slack, gamma: T + slack + gap}),
)
_FULL_THRESHOLD = (Case("R < T = gamma", {T: R + gap, gamma: R + gap}), Case("R = T = gamma", {T: R, gamma: R}))
_AGES_BY_R = (
    Case("x < R < T = gamma", {R: x + gap, T: x + gap + gap2, gamma: x + gap + gap2}),
    Case("x < R = T = gamma", {R: x + gap, T: x + gap, gamma: x + gap}),
    Case("R <= x < T = gamma", {x: R + slack, T: R + slack + gap, gamma: R + slack + gap}),
)

_AT_ONCE = ("at-once.cdf", "at-once.partial-mean")

_HALVINGS = 16
_OLDER_IN_DAYS = Setting(7, "0.98", "4")


def _identity(id: str, title: str, derived: Expr, printed: Expr, cases: tuple[Case, ...], *lemmas: str) -> Claim:
    using = tuple(map(cite, lemmas))
    return Claim(
        id=id, title=title, derived=derived, printed=printed, cases=cases, using=using, depends_on=("reserve-cut",)
    )


def _as_derived() -> Iterator[Instance]:
    measures_and_ages = [("outdate", "1"), ("loss", "1"), ("mean-age", "1")]
    measures_and_ages += [("age-cdf", age) for age in ("1/4", "3/4", "7/4")]
    for supply, threshold, (name, age) in product(("3/2", "2", "5/2"), ("1/4", "1"), measures_and_ages):
        given = {
            "supply": supply,
            "demand": "2",
            "shelf_life": "3",
            "threshold": threshold,
            "reserve": "1/2",
            "at": age,
        }
        point = dict(zip((lam, mu, gamma, T, R, x), given.values(), strict=True))
        derived = derived_value(RESULTS[f"reserve-{name}"](), point, 40)
        yield equal({"quantity": name, **given}, evaluate(name, given, 40), derived)


def _value(name: str, given: dict[str, Any]) -> Fraction:
    """It is correctly rounded, so a strict inequality between two such values holds for the true ones."""
    return Fraction(str(evaluate(name, given, 30)))


def _is_lower(name: str, first: dict[str, Any], second: dict[str, Any]) -> Instance:
    low, high = _value(name, first), _value(name, second)
    return Instance({"quantity": name, **first}, f"below {float(high)}", float(low), low < high)


def _with_reserve(given: dict[str, Any], age: object) -> dict[str, Any]:
    return given | {"threshold": "lifo", "reserve": age}


def _one_hospital() -> Iterator[Instance]:
    threshold = {"supply": 2, "demand": 2, "shelf_life": 40, "threshold": "7.85"}
    for name, stated in (("loss", ["0.04999", "0.05005"]), ("mean-age", ["3.81", "4.16"])):
        both = _with_reserve(threshold, "2.3"), threshold
        yield _is_lower(name, *both)
        yield equal({"quantity": name}, stated, [to_places(_value(name, given), stated[0]) for given in both])


def _settings(extreme: bool) -> list[Setting]:
    """The columns of Tables 1 to 4: those of FIFO and LIFO, or the others."""
    return [
        Setting(table.demand, ratio, threshold, table.initial_age)
        for table in TABLES
        for ratio, threshold in product(table.blocks, table.thresholds)
        if (threshold in ("FIFO", "LIFO")) == extreme
    ]


@cache
def _rival(setting: Setting) -> dict[str, Any]:
    """The reserve with LIFO that just loses less than this threshold, by bisection."""
    given, low, high = setting.inputs(), Fraction(0), Fraction(setting.threshold)
    loss = _value("loss", given)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if _value("loss", _with_reserve(given, middle)) < loss else (middle, high)
    return _with_reserve(given, high)


def _in_the_tables() -> Iterator[Instance]:
    for setting, name in product(_settings(extreme=False), ("loss", "mean-age")):
        yield _is_lower(name, _rival(setting), setting.inputs())


def _exceptions() -> Iterator[Instance]:
    for setting in _settings(extreme=False):
        both = _rival(setting), setting.inputs()
        yield _is_lower("mean-age-days", *(reversed(both) if setting == _OLDER_IN_DAYS else both))
    for setting, age in product(_settings(extreme=True), (1, 7, 28)):
        given = setting.inputs()
        yield _is_lower("loss" if setting.threshold == "FIFO" else "mean-age", given, _with_reserve(given, age))


CLAIMS = section(
    "Beyond the paper: the reserve",
    assumption(
        "reserve-cut",
        "With the older units' busy periods cut out, the reserve is a FIFO shelf with shelf-life R",
        "While there is a unit older than R, no demand reaches the reserve, and units cross that age as a Poisson "
        "stream, whatever came before. So each outdate of the FIFO shelf starts a busy period of a threshold shelf "
        "with shelf-life gamma - R, and leaves the reserve in the law that it had.",
        "outdate loss mean-age age-cdf",
        _SHELVES,
        reading="Units younger than R are issued, the oldest first, only when nothing older is on the shelf. The "
        "older units follow the threshold T.",
        depends_on=("eq3", "outdating-process", "two-stages", "stage2-truncation"),
    ),
    Claim(id="reserve-mass", title="The reserve's laws have mass 1", parts=("reserve-mass.fate", "reserve-mass.age")),
    _identity(
        "reserve-mass.fate",
        "A unit is outdated or issued, and units are issued at the rate at which demands are met",
        reserve.reserve_outdate(R) + mu * (1 - reserve.reserve_loss(R)) / lam,
        S.One,
        _ANY_THRESHOLD,
    ),
    _identity(
        "reserve-mass.age",
        "The cdf of the age reaches 1 at the shelf-life",
        reserve.reserve_age_cdf(gamma, R),
        S.One,
        _ANY_THRESHOLD,
    ),
    Claim(
        id="reserve-zero",
        title="With R = 0 the reserve's formulas are those of the threshold policy",
        parts=tuple(f"reserve-zero.{name}" for name in ("outdate", "loss", "age-cdf", "mean-age")),
    ),
    *(
        _identity(f"reserve-zero.{name}", f"{title} at R = 0", derived, printed, cases)
        for name, title, derived, printed, cases in (
            ("outdate", "The outdate probability", reserve.reserve_outdate(0), measures.outdate(T), BELOW_GAMMA),
            ("loss", "The loss probability", reserve.reserve_loss(0), measures.loss(T), BELOW_GAMMA),
            ("age-cdf", "The cdf of the age", reserve.reserve_age_cdf(x, 0), measures.age_cdf(x, T), _AGES_BY_T),
            ("mean-age", "The mean age", reserve.reserve_mean_age(0), measures.mean_age(T), BELOW_GAMMA),
        )
    ),
    Claim(
        id="at-once.walk",
        title="The walk starts at 0 or below",
        derived=walk_mass(0, k, slack),
        printed=S.Zero,
        cases=(at_least(k, 1),),
    ),
    Claim(
        id="at-once.cdf",
        title="The cdf of the sojourn in Stage 2 starts at 0",
        derived=stage2_cdf(0, slack),
        printed=S.Zero,
        using=(cite("at-once.walk"),),
    ),
    Claim(
        id="at-once.partial-mean",
        title="The partial mean of the sojourn in Stage 2 starts at 0",
        derived=stage2_partial_mean(0, slack),
        printed=S.Zero,
        using=(cite("at-once.walk"),),
    ),
    Claim(
        id="reserve-fifo",
        title="With T = gamma the reserve's formulas are those of FIFO, for every R",
        parts=tuple(f"reserve-fifo.{name}" for name in ("outdate", "loss", "age-cdf", "mean-age")),
    ),
    *(
        _identity(f"reserve-fifo.{name}", f"{title} at T = gamma", derived, printed, cases, *_AT_ONCE)
        for name, title, derived, printed, cases in (
            ("outdate", "The outdate probability", reserve.reserve_outdate(R), fifo_outdate(gamma), _FULL_THRESHOLD),
            ("loss", "The loss probability", reserve.reserve_loss(R), fifo_loss(gamma), _FULL_THRESHOLD),
            ("age-cdf", "The cdf of the age", reserve.reserve_age_cdf(x, R), fifo_age_cdf(x, gamma), _AGES_BY_R),
            ("mean-age", "The mean age", reserve.reserve_mean_age(R), fifo_mean_age(gamma), _FULL_THRESHOLD),
        )
    ),
    Claim(
        id="reserve-certified",
        title="The certified measures of the reserve are the derived ones",
        check=on_instances(
            "At mu = 2, lam = 3/2, 2 and 5/2, gamma = 3, R = 1/2 and T on either side of it, the derived series, "
            "summed term by term, give the same 40 digits:",
            _as_derived,
        ),
        depends_on=("reserve-cut", "time-domain"),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="threshold-not-optimal",
        title="A reserve can have both less loss and a lower mean age than a threshold policy",
        statement=r"\ell^R < \ell^T, \quad E[A^R] < E[A^T]",
        reading="At lam = mu = 2 and gamma = 40, the threshold T = 7.85 loses 0.05005 of the demand, at a mean age of "
        "4.16 days on the shelf. The reserve R = 2.3, with LIFO among the older units, loses 0.04999, at 3.81 days.",
        check=on_instances("In certified values,", _one_hospital),
        depends_on=("reserve-certified", "certified-measures"),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="threshold-not-optimal.tables",
        title="A reserve beats each threshold of Tables 1 to 4, other than FIFO and LIFO, in loss and in mean age",
        reading="The rival of a threshold is the reserve with LIFO that just loses less. The age is not rounded.",
        check=on_instances("In certified values, for the 39 columns:", _in_the_tables),
        depends_on=("threshold-not-optimal",),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="threshold-not-optimal.exceptions",
        title="In the tables, no reserve that was tried beats FIFO or LIFO, and in whole days one rival loses",
        reading="FIFO loses less, and LIFO has a lower mean age, than the reserves R = 1, 7 and 28 with LIFO. By the "
        "paper's mean age in whole days the rival wins in 38 of the other 39 columns. It loses to T = 4 in Table 2, "
        "at lam / mu = 0.98.",
        check=on_instances("In certified values,", _exceptions),
        depends_on=("threshold-not-optimal.tables",),
        expected=Verdict.CHECKED,
    ),
)
