"""Section 6: the tables as claims, and the numbers and checkable statements of the prose."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

from sympy import Derivative

from derivations import symbols
from numeric import BloodBank
from proofs_check.claims import EQUAL_RATES, Claim, Erratum, definition, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.paper.notation import SHORTAGE, SURPLUS, l1, q1
from proofs_check.paper.table_cells import Setting, Status, cells, to_places
from proofs_check.paper.tables import TABLES
from proofs_check.verdicts import Severity, Verdict

_THRESHOLDS, _RATIOS, _DEMANDS = TABLES[0].thresholds, ("0.98", "1.00", "1.02"), (2, 7, 15)
_INNER = _THRESHOLDS[1:-1]
_MEASURES = ("eq28", "eq29", "prop1", "prop2", "days-mean", "certified-measures")
_TABLED = "At the settings of Tables 1 to 3:"


def _table(number: int, severity: Severity, correction: str, consequence: str) -> Claim:
    def instances() -> Iterator[Instance]:
        own = [cell for cell in cells() if cell.table == number and cell.status != Status.CONVENTION]
        for cell in sorted(own, key=lambda cell: -list(Status).index(cell.status)):
            at = {"lam/mu": cell.ratio, "T": cell.threshold, "quantity": cell.quantity}
            yield Instance(at, cell.printed, f"{cell.rounded} ({cell.status})", cell.agrees)

    return Claim(
        id=f"table{number}",
        title=f"Table {number}, cell by cell",
        reading="A cell agrees if the certified value rounds to it. The Stage 2 rows of the FIFO column are a "
        "convention.",
        check=on_instances("Without those conventional cells,", instances),
        depends_on=_MEASURES,
        erratum=Erratum(severity, correction, consequence),
    )


def _prose(id: str, title: str, scope: str, instances: Callable[[], Iterable[Instance]], **more: Any) -> Claim:
    check = on_instances(scope, instances)
    return Claim(id=f"prose.{id}", title=title, check=check, depends_on=_MEASURES, expected=Verdict.CHECKED, **more)


def _short(values: Iterable[Fraction]) -> str:
    return ", ".join(f"{float(value):.4g}" for value in values)


def _rising(at: dict[str, Any], values: Iterable[Fraction]) -> Instance:
    listed = list(values)
    return Instance(at, "a strict rise", _short(listed), all(a < b for a, b in pairwise(listed)))


def _below(at: dict[str, Any], smaller: Fraction, larger: Fraction | str) -> Instance:
    return _rising(at, (smaller, Fraction(larger)))


def _extreme_ratios() -> Iterator[Instance]:
    for T in _THRESHOLDS:
        yield _below({"lam/mu": "1.05", "T": T}, Setting(15, "1.05", T).value("loss"), "0.01")
        yield _below({"lam/mu": "0.95", "T": T}, Fraction("0.05"), Setting(15, "0.95", T).value("loss"))


def _trade_off() -> Iterator[Instance]:
    for ratio in _RATIOS:
        column = [Setting(15, ratio, T) for T in _THRESHOLDS]
        yield _rising({"lam/mu": ratio, "quantity": "loss"}, (s.value("loss") for s in column))
        yield _rising({"lam/mu": ratio, "quantity": "age"}, (s.value("mean-age-days") for s in reversed(column)))


def _by_ratio() -> Iterator[Instance]:
    for demand, T in product(_DEMANDS, _THRESHOLDS):
        row = [Setting(demand, ratio, T) for ratio in _RATIOS]
        yield _rising({"mu": demand, "T": T, "quantity": "outdate"}, (s.value("outdate") for s in row))
        yield _rising({"mu": demand, "T": T, "quantity": "loss"}, (s.value("loss") for s in reversed(row)))


def _by_demand() -> Iterator[Instance]:
    for ratio, quantity in product(_RATIOS, ("outdate", "loss")):
        grid = [[Setting(demand, ratio, T).value(quantity) for T in _THRESHOLDS] for demand in reversed(_DEMANDS)]
        for T, *column in zip(_THRESHOLDS, *grid, strict=True):
            yield _rising({"lam/mu": ratio, "T": T, "quantity": quantity}, column)
        yield _rising({"lam/mu": ratio, "quantity": f"range of {quantity}"}, (max(row) - min(row) for row in grid))


def _little_from_stage2() -> Iterator[Instance]:
    for demand, ratio in product(_DEMANDS, _RATIOS):
        yield _below({"mu": demand, "lam/mu": ratio}, Setting(demand, ratio, "28").value("allocated-stage2"), "0.00005")
    for ratio, T in product(_RATIOS, _INNER):
        yield _below({"lam/mu": ratio, "T": T}, Fraction("0.87"), Setting(15, ratio, T).value("outdate-given-stage2"))


def _more_from_stage2() -> Iterator[Instance]:
    for ratio, T in product(_RATIOS, _INNER):
        yield _rising(
            {"lam/mu": ratio, "T": T},
            (Setting(demand, ratio, T).value("allocated-stage2") for demand in reversed(_DEMANDS)),
        )
    for ratio, demand in product(_RATIOS, _DEMANDS):
        yield _rising(
            {"lam/mu": ratio, "mu": demand}, (Setting(demand, ratio, T).value("allocated-stage2") for T in _INNER)
        )


def _shortened(demand: int, life: int, quantity: str = "outdate", ratio: str = "1.00") -> Fraction:
    return Setting(demand, ratio, "FIFO").value(quantity, shelf_life=life)


def _quoted() -> Iterator[Instance]:
    example = Setting(2, "1.00", "7")
    for name, printed, value in [
        ("percent allocated from Stage 2", "1.51", 100 * example.value("allocated-stage2")),
        ("percent outdated", "5.24", 100 * example.value("outdate")),
        ("percent outdated at shelf-life 7", "6.67", 100 * _shortened(2, 7)),
        ("outdate at mu = 15", "0.0017", _shortened(15, 40)),
        ("outdate at mu = 15, shelf-life 14", "0.0047", _shortened(15, 14)),
        ("outdate at mu = 2", "0.0123", _shortened(2, 40)),
        ("outdate at mu = 2, shelf-life 14", "0.0345", _shortened(2, 14)),
    ]:
        yield equal({"number": name}, printed, to_places(value, printed))


def _increases() -> Iterator[Instance]:
    for demand, printed in ((15, "0.0030"), (2, "0.0222")):
        yield equal(
            {"lam": demand, "mu": demand}, printed, to_places(_shortened(demand, 14) - _shortened(demand, 40), printed)
        )


def _shortening_costs_more() -> Iterator[Instance]:
    for ratio, life in product(_RATIOS, (28, 14, 7, 4)):
        rises = (
            _shortened(demand, life, ratio=ratio) - _shortened(demand, 40, ratio=ratio) for demand in reversed(_DEMANDS)
        )
        yield _rising({"lam/mu": ratio, "shelf-life": life}, rises)


def _against_shortening() -> Iterator[Instance]:
    for demand, ratio, T in product(_DEMANDS, _RATIOS, _INNER):
        setting, at = Setting(demand, ratio, T), {"mu": demand, "lam/mu": ratio, "T": T}
        yield _below(at, Fraction(0), setting.value("allocated-stage2"))
        yield _below(at, abs(setting.value("mean-age-days") - _shortened(demand, int(T), "mean-age-days", ratio)), "1")


def _both_together() -> Iterator[Instance]:
    for demand, ratio, T in product(_DEMANDS, _RATIOS, ("7", "4")):
        setting, at = Setting(demand, ratio, T), {"mu": demand, "lam/mu": ratio, "T": T}
        yield _below(at, setting.value("outdate"), setting.value("outdate", shelf_life=28))
        yield _below(at, abs(setting.value("mean-age-days") - setting.value("mean-age-days", shelf_life=28)), "1")


def _figure5() -> Iterator[Instance]:
    for ratio, age in product(_RATIOS, (10, 20, 30)):
        cdfs = (Setting(demand, ratio, "4").value("stage2-age-cdf", at=age) for demand in reversed(_DEMANDS))
        yield _rising({"lam/mu": ratio, "age": age}, cdfs)


def _ratio_hardly_matters() -> Iterator[Instance]:
    for demand, age in product(_DEMANDS, (10, 20, 30)):
        cdfs = [Setting(demand, ratio, "4").value("stage2-age-cdf", at=age) for ratio in _RATIOS]
        yield _below({"mu": demand, "age": age}, max(cdfs) - min(cdfs), "0.02")


def _transfers_are_outdates() -> Iterator[Instance]:
    for demand, ratio, T in product(_DEMANDS, _RATIOS, _INNER):
        yield equal(
            {"mu": demand, "lam/mu": ratio, "T": T},
            Setting(demand, ratio, T).value("transferred"),
            _shortened(demand, int(T), ratio=ratio),
        )


def _old_on_arrival() -> Iterator[Instance]:
    fifo = Setting(15, "1.02", "FIFO", initial_age=10)
    for T in ("4", "3", "2"):
        setting = replace(fifo, threshold=T)
        yield _below({"T": T, "quantity": "outdate"}, setting.value("outdate"), setting.value("transferred"))
        yield _below({"T": T, "quantity": "age"}, setting.value("mean-age-days"), fifo.value("mean-age-days") / 2)


def _model1() -> Iterator[Instance]:
    for ratio, T in product(_RATIOS, _THRESHOLDS):
        bank = BloodBank(**Setting(2, ratio, T).inputs())
        yield equal(
            {"lam/mu": ratio, "T": T}, bank.risk(lambda age: age / 100).real.scaleb(2), bank.mean_age_days().real
        )


def _s_shaped(age: Fraction) -> Fraction:
    share = min(max((age - 14) / 14, Fraction(0)), Fraction(1))
    return share**2 * (3 - 2 * share)


def _risks(ratio: str, curve: Any, *thresholds: str) -> Iterator[Fraction]:
    return (Fraction(str(BloodBank(**Setting(2, ratio, T).inputs()).risk(curve))) for T in thresholds)


def _model3() -> Iterator[Instance]:
    for ratio, T in product(_RATIOS, ("7", "4", "LIFO")):
        at = {"lam/mu": ratio, "T": T}
        yield _rising({**at, "quantity": "loss"}, (Setting(2, ratio, policy).value("loss") for policy in ("14", T)))
        yield _rising({**at, "quantity": "risk"}, _risks(ratio, _s_shaped, "14", T))


def _straight_ramp() -> Iterator[Instance]:
    for ratio in _RATIOS:
        seven, fourteen, *lower = _risks(ratio, "ramp", "7", "14", "4", "LIFO")
        yield _rising({"lam/mu": ratio, "T": "7, 14, and the better of 4 and LIFO"}, (seven, fourteen, min(lower)))


_LAST_DIGITS = "Some cells are one unit off in their last place."

CLAIMS = section(
    "Section 6",
    definition(
        "days-mean",
        "The mean age in whole days",
        r"\mathrm{EA}(\pi) = \vartheta + \sum_{n=1}^{\gamma} n \, P(n-1 < A^\pi < n)",
        reading="It rounds each age up, so it is about half a day above the initial age plus E[A].",
    ),
    _table(1, Severity.ROUNDING, _LAST_DIGITS, "None."),
    _table(2, Severity.ROUNDING, f"{_LAST_DIGITS} One is the quotient of two rounded cells.", "None."),
    _table(
        3,
        Severity.TABLE,
        f"At lam/mu = 0.98, the share allocated from Stage 2 at T = 7 is 0.0152, and the mean ages under FIFO and "
        f"at T = 28 are 17.4 and 13.9: the printed ones are not rounded up to days. {_LAST_DIGITS}",
        "None of these cells is quoted in the text, and the conclusions stand.",
    ),
    _table(
        4,
        Severity.TABLE,
        "Under LIFO every unit is transferred, so the outdate probability of those transferred is 0.0364, as in "
        "the row below.",
        "The cell is not quoted in the text, and the conclusions stand.",
    ),
    _prose(
        "extreme-ratios",
        "Loss is below 0.01 at ratio 1.05, and above 0.05 at ratio 0.95",
        "At mu = 15 and the six thresholds:",
        _extreme_ratios,
    ),
    _prose(
        "trade-off", "A lower threshold lowers the age and raises the loss", "At the settings of Table 1:", _trade_off
    ),
    _prose(
        "ratio",
        "A higher ratio raises outdates and lowers loss",
        _TABLED,
        _by_ratio,
        slips=("The text credits this to (3), which ties the two together but gives neither direction.",),
    ),
    _prose("demand", "More demand lowers outdates, loss and their range over the policies", _TABLED, _by_demand),
    _prose(
        "transferred",
        "The share transferred is FIFO's outdate probability at shelf-life T",
        _TABLED,
        _transfers_are_outdates,
    ),
    _prose(
        "stage2-unused",
        "At T = 28, or at high demand, Stage 2 is hardly used",
        _TABLED,
        _little_from_stage2,
        reading="Almost none is read as below 0.00005, and almost all as above 0.87.",
    ),
    _prose("stage2-used", "Less demand or a lower threshold raises the share from Stage 2", _TABLED, _more_from_stage2),
    Claim(
        id="prose.lower-threshold",
        title="A lower threshold sends more units and more demand to Stage 2",
        words="Section 6.2: reducing the threshold, like reducing demand, raises both proportions.",
        statement=r"\frac{d q_1}{dT} < 0, \quad \frac{d \ell_1}{dT} < 0",
        positive=lambda: [-Derivative(q1, symbols.T), -Derivative(l1, symbols.T)],
        cases=(SURPLUS, SHORTAGE, EQUAL_RATES),
        depends_on=("two-stages", "eq8"),
    ),
    _prose(
        "quoted",
        "The probabilities quoted in section 6.2",
        "Rounded as printed,",
        _quoted,
        reading="The 1.51% is a share of the transfused units.",
    ),
    replace(
        _prose(
            "increases", "A shelf-life of 14 raises outdates by 0.0030 and by 0.0222", "Rounded as printed,", _increases
        ),
        erratum=Erratum(
            Severity.ROUNDING, "The increases are 0.0031 and 0.0221; the text subtracts rounded figures.", "None."
        ),
    ),
    _prose(
        "shortening", "A shorter shelf-life costs more outdates where demand is small", _TABLED, _shortening_costs_more
    ),
    _prose(
        "same-age",
        "A threshold saves units that a shortened shelf-life discards, at almost the same age",
        _TABLED,
        _against_shortening,
        reading="Almost the same is read as within one day.",
    ),
    _prose(
        "combination",
        "Shortening the shelf-life as well raises outdates, at about the same age",
        "With the shelf-life cut to 28, at T = 7 and 4:",
        _both_together,
        reading="About the same is read as within one day.",
    ),
    _prose(
        "old-on-arrival",
        "With old units and high demand, a small threshold still helps",
        "At the settings of Table 4:",
        _old_on_arrival,
        reading="It is read as fewer outdates than at that shelf-life, and less than half of FIFO's mean age.",
    ),
    _prose(
        "figure5-ratio",
        "The ratio has little effect on the age of the units from Stage 2",
        "At T = 4 and ages 10, 20 and 30:",
        _ratio_hardly_matters,
        reading="Little is read as less than 0.02 in the cdf.",
    ),
    _prose(
        "figure5", "With more demand, the units from Stage 2 are older", "At T = 4 and ages 10, 20 and 30:", _figure5
    ),
    definition(
        "apao",
        "The average probability of adverse outcomes",
        r"\mathrm{APAO}(\pi) = \sum_{n=1}^{\gamma} P(n-1 < A^\pi < n) \, J(n + \vartheta)",
    ),
    _prose(
        "model1", "Under a linear curve, the risk is a multiple of the mean age", "At the settings of Table 3:", _model1
    ),
    replace(
        _prose(
            "model3",
            "Under Model 3, read as an S-shaped rise, T = 14 beats T = 7, T = 4 and LIFO on loss and risk",
            "At mu = 2 and the three ratios:",
            _model3,
        ),
        reading="The text gives no values for Model 3, only that it rises rapidly from day 14 to its top at day 28. "
        "It is read as 3u^2 - 2u^3, with u = (age - 14) / 14. The curve matters: see prose.model3.ramp.",
        depends_on=(*_MEASURES, "apao"),
    ),
    replace(
        _prose(
            "model3.ramp",
            "An exception: if Model 3 is a straight ramp, T = 7 has a lower risk than T = 14",
            "At mu = 2 and the three ratios:",
            _straight_ramp,
            in_paper=False,
        ),
        reading="The paper says the opposite of T = 7, but of a curve that the text does not give, so this is no "
        "erratum. T = 14 still beats T = 4 and LIFO.",
        depends_on=(*_MEASURES, "apao"),
    ),
)
