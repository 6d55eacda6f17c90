"""Demand in batches: both stages under any law, the geometric reduction, and the advice on small hospitals."""

from collections.abc import Iterator
from itertools import pairwise, product
from math import factorial

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpq_series
from sympy import Expr, Function, Integral, Poly, S, Sum, Symbol, exp, fraction, oo

from derivations.batches import geometric, orders, stage1, stage2
from derivations.batches.geometric import MEAN, smaller
from derivations.calculus.named import unfold
from derivations.stage1.fifo import fifo_age_cdf, fifo_outdate
from derivations.stage2.closed_form import B
from derivations.stage2.time_domain import poisson
from derivations.symbols import T, j, k, lam, mu, n, nu, theta, x
from numeric import BloodBank
from numeric.arithmetic.precision import certify_all, working
from numeric.studies.hospitals import DEMANDS, EXAMPLES, THRESHOLDS, compared
from proofs_check.claims import ALWAYS, Case, Claim, Relation, cite, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.kernel.rules.recursions import Contraction
from proofs_check.paper.assumptions import assumption
from proofs_check.verdicts import Verdict

_G, _kappa, _gap = Symbol("G", positive=True), orders.kappa, lam / (lam + theta)
_LETTERS = "kappa is the rate of orders, and G is the generating function of their size at lam / (lam + theta)."
_MEAN = "The mean order is m = 1 + extra. At m = 1 there is nothing to prove."
_SHELVES = {
    "orders of 1, 2 or 4": BloodBank("2.2", 2, 6, 2, batch=EXAMPLES[0]),
    "geometric orders": BloodBank("1.8", 2, 6, 2, batch=EXAMPLES[1]),
}


_B = geometric.smaller_busy_period(geometric.extra)
_ORDER_RATE = mu / MEAN
_SCALE = (theta + lam / MEAN) / (theta * (theta + lam / MEAN - mu / MEAN))
_EVENT = (lam + _ORDER_RATE) / (lam + _ORDER_RATE + theta)


def _geometric_scale() -> Expr:
    """The sums over the size of an order are left to the kernel."""
    size = geometric.ORDERS.mass
    rate, jump = mu / Sum(j * size, (j, 1, oo)), Sum(size * _gap**j, (j, 1, oo))
    return stage1.scale_transform(_kappa, _G).xreplace({_kappa: rate, _G: jump})


def _single_scale() -> Expr:
    """The transform of 1 / q_1 as a function of the threshold, at the smaller rates."""
    return Integral(exp(-theta * x) / smaller(unfold(fifo_outdate(x))), (x, 0, oo))


def _wait(ahead: Expr) -> Expr:
    return geometric.solution().wait(ahead).xreplace({B: _B})


def _wait_contracts() -> list[Relation]:
    rule = Contraction(geometric.waiting, _wait, _EVENT, limit=_wait(nu), mass=S.One)
    cut_short = geometric.waiting(nu, k, geometric.extra)
    return [Relation(cut_short, ">=", _wait(nu), rule), Relation(cut_short, "<=", _wait(nu) + _EVENT**k, rule)]


# The certified measures against Taylor series in time, which come straight from the derived V and generator.

_ORDERS, _TERMS = {1: S(3) / 10, 2: S(6) / 10, 4: S(1) / 10}, 60
_LIFE, _THRESHOLD, _EARLY, _LATE = fmpq(3, 2), fmpq(1, 2), fmpq(1, 4), fmpq(1)


def _exact(number: Expr) -> fmpq:
    return fmpq(number.p, number.q)


def _taylor_of_scale(transform: Expr) -> arb_poly:
    """The coefficient of theta^-(k+1) in a transform is the k-th derivative at 0."""
    top, bottom = (list(map(_exact, Poly(part, theta).all_coeffs())) for part in fraction(transform))
    with working(64, _TERMS):
        derivatives = (fmpq_series(top) / fmpq_series(bottom)).coeffs()
    return arb_poly([value / factorial(k) for k, value in enumerate(derivatives)])


def _taylor_of_survival(step: fmpq_poly, drop: int, ahead: fmpq) -> arb_poly:
    """The k-th derivative at 0 is the mass after k applications of the generator to the Poisson start."""
    masses, terms = fmpq_poly([ahead**n / factorial(n) for n in range(_TERMS)]), []
    for order in range(_TERMS):
        terms.append(masses(1) / factorial(order))
        masses = (masses * step).right_shift(drop)
    return arb_poly(terms) * arb(-ahead).exp()


def _by_taylor_series(supply: fmpq) -> list[arb]:
    law, f, drop = orders.finite(_ORDERS), Function("f"), max(_ORDERS)
    rates = {lam: S(str(supply)), mu: S(2)}
    generator = stage2.generator(f, S(drop), law).xreplace(rates).expand()
    step = fmpq_poly([_exact(generator.coeff(f(count))) for count in range(drop + 2)])
    V = _taylor_of_scale(stage1.scale_under(law).xreplace(rates))
    waiting = _taylor_of_survival(step, drop, supply * _THRESHOLD)

    left, q1 = _LIFE - _THRESHOLD, 1 / V(_THRESHOLD)
    q = q1 * waiting(left)
    return [
        q1,
        q,
        1 - supply * (1 - q) / 2,
        (q1 * (V.integral()(_THRESHOLD) + waiting.integral()(left)) - q * _LIFE) / (1 - q),
        (1 - q1 * V(_THRESHOLD - _EARLY)) / (1 - q),
        (1 - q1 * waiting(_LATE - _THRESHOLD)) / (1 - q),
        q1 * V.derivative()(_THRESHOLD - _EARLY) / (1 - q),
        -q1 * waiting.derivative()(_LATE - _THRESHOLD) / (1 - q),
    ]


def _measures_as_derived() -> Iterator[Instance]:
    asked: list[tuple[str, tuple[fmpq, ...]]] = [(name, ()) for name in ("transferred", "outdate", "loss", "mean_age")]
    asked += [(name, (age,)) for name, age in product(("age_cdf", "age_pdf"), (_EARLY, _LATE))]
    for supply in (fmpq(3, 2), fmpq(2), fmpq(5, 2)):
        bank = BloodBank(str(supply), 2, str(_LIFE), str(_THRESHOLD), batch=_ORDERS)
        derived = certify_all(lambda supply=supply: _by_taylor_series(supply), 25)  # type: ignore[misc]
        for (name, point), value in zip(asked, derived, strict=True):
            at = {"quantity": name, "supply": supply, **({"at": point[0]} if point else {})}
            yield equal(at, getattr(bank, name)(*point, digits=25), value)


def _truncated_geometric() -> Iterator[Instance]:
    """Orders of mean 3/2, with all the chance of 60 units or more put on 60."""
    chances = {size: fmpq(2, 3**size) for size in range(1, 60)} | {60: fmpq(1, 3**59)}
    for supply, name in product(("3/2", "2", "5/2"), ("outdate", "mean_age")):
        theorem, walk = (BloodBank(supply, 2, 3, 1, batch=law) for law in ("geometric:3/2", chances))
        yield equal({"quantity": name, "supply": supply}, getattr(theorem, name)(20), getattr(walk, name)(20))


def _small_hospitals() -> Iterator[Instance]:
    for batch, threshold in product(EXAMPLES, THRESHOLDS):
        savings = [compared(demand, threshold, batch).saving for demand in DEMANDS]
        falling = all(a > b for a, b in pairwise(savings))
        at = {"batch": batch, "threshold": threshold}
        yield Instance(at, "a saving that falls as demand rises", ", ".join(map(str, savings)), falling)
        for demand, name in product(DEMANDS, ("saving", "added_age")):
            found, single = (getattr(compared(demand, threshold, law), name) for law in (batch, None))
            yield Instance({**at, "mu": demand, "quantity": name}, f"more than {single}", found, found > single)


CLAIMS = section(
    "Beyond the paper: demand in batches",
    assumption(
        "batch-model",
        "Under batches, Stage 1 is a level-crossing problem and Stage 2 a walk",
        "Orders are Poisson, with independent sizes, and are filled unit by unit. W jumps by one Exp(lam) gap for "
        "each unit that leaves, crosses each level as often up as down, and is seen by orders in its stationary law. "
        "A unit that reaches age T has Poisson(lam T) units ahead of it whatever came before, and waits for them and "
        "for all later donations. (3), (28) and (29) hold as they are.",
        "outdate loss transferred mean-age age-cdf stage2-cdf",
        _SHELVES,
        depends_on=("two-stages", "stage2-truncation"),
    ),
    Claim(
        id="batch-stage1",
        title="Under any law of orders, Pr(S > a) = V(T - a) / V(T) in Stage 1",
        statement=r"\int_0^\infty e^{-\theta x} V(x)\,dx",
        reading=f"{_LETTERS} The middle form is the one that the certified measures expand.",
        chain=(1 / (theta * (1 - _kappa / lam * _gap * (1 - _G) / (1 - _gap))),),
        printed=1 / (theta - _kappa * (1 - _G)),
        derived=lambda: stage1.scale_transform(_kappa, _G),
        regimes=(ALWAYS,),
        depends_on=("batch-model",),
    ),
    Claim(
        id="batch-stage1.single",
        title="For single units too, Pr(S > x) = V(T - x) / V(T), with V = 1 / q_1",
        statement=r"P(S > x)",
        printed=fifo_outdate(T) / fifo_outdate(T - x),
        derived=1 - (1 - fifo_outdate(T)) * fifo_age_cdf(x, T),
        cases=(Case("x < T", {x < T: True}),),
        depends_on=("eq8", "eq9"),
    ),
    Claim(
        id="batch-geometric",
        title="Geometric orders of mean m give both stages the transforms of single units at the rates lam/m and mu/m",
        reading="So batching makes a hospital behave as one that is m times smaller. By (27), the two stages' laws "
        "give that of the sojourn; by (3), the loss is the same too.",
        parts=("batch-geometric.stage1", "batch-geometric.wait", "batch-geometric.stage2"),
    ),
    Claim(
        id="batch-geometric.stage1",
        title="Under geometric orders, V has the transform that it has for single units at the rates lam/m and mu/m",
        statement=r"\int_0^\infty e^{-\theta x} V(x)\,dx",
        assumptions=_MEAN,
        printed=_SCALE,
        derived=_geometric_scale,
        relations=lambda: [Relation(_single_scale(), "=", _SCALE)],
        cases=(Case("theta > mu", {theta > mu: True}),),
        depends_on=("batch-stage1", "batch-stage1.single"),
    ),
    Claim(
        id="batch-geometric.root",
        title="The busy-period transform at the rates lam/m and mu/m lies between 0 and 1",
        positive=lambda: [_B, 1 - _B],
    ),
    Claim(
        id="batch-geometric.wait",
        title="Under geometric orders, the wait of a unit with nu ahead of it has a transform that is geometric in nu",
        assumptions=_MEAN,
        reading="The wait is cut short after k events. Its transform lies between two bounds, which meet as k grows.",
        relations=_wait_contracts,
        using=(cite("batch-geometric.root"),),
        depends_on=("batch-model",),
    ),
    Claim(
        id="batch-geometric.stage2",
        title="Under geometric orders, the sojourn in Stage 2 is that of single units at those rates",
        statement=r"E[e^{-\theta \tilde{S}_2}]",
        assumptions=_MEAN,
        reading="The left side is the mean of that transform over the Poisson count of units ahead at age T.",
        printed=_B * exp(-lam / MEAN * T * (1 - _B)),
        derived=lambda: Sum(poisson(n, lam * T) * _wait(n), (n, 0, oo)),
        depends_on=("batch-model", "batch-geometric.wait", "closed-form"),
    ),
    Claim(
        id="batch-measures",
        title="The certified measures under a finite law are the derived ones",
        check=on_instances(
            "With orders of 1, 2 or 4 units, at mu = 2 and lam = 3/2, 2 and 5/2, Taylor series in time of the "
            "derived V and of the walk's generator give the same 25 digits:",
            _measures_as_derived,
        ),
        depends_on=("batch-stage1",),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="batch-truncated",
        title="A long finite law that is nearly geometric gives the values of the reduction",
        check=on_instances("With the mean 3/2 and sizes up to 60, to 20 digits:", _truncated_geometric),
        depends_on=("batch-geometric", "batch-measures"),
        expected=Verdict.CHECKED,
    ),
    Claim(
        id="batch-small-hospitals",
        title="Under batches a threshold still saves most in small hospitals; in all it saves more, and adds more age",
        reading="As in section 6.2, the saving is the outdate probability of FIFO with the shelf-life cut to T, less "
        "that of the threshold T. The added age is the difference of their mean ages. "
        "Both are compared with those for single units.",
        check=on_instances(
            f"At lam = mu in {DEMANDS}, gamma = 40 and T in {THRESHOLDS}, under {' and '.join(EXAMPLES)}:",
            _small_hospitals,
        ),
        depends_on=("batch-geometric", "batch-measures"),
        expected=Verdict.CHECKED,
    ),
)
