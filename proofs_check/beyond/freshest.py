"""The freshest that any policy can be: an exchange theorem for finite histories, and the bound that follows."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, product

from numeric import BloodBank
from proofs_check.claims import Claim, section
from proofs_check.instances import Instance, equal, on_instances
from proofs_check.paper.assumptions import assumption
from proofs_check.verdicts import Verdict

History = Sequence[tuple[int, str]]
"""The time of each event, and whether it is a donated `u`nit or a `d`emand."""

Gain = Callable[[Sequence[int]], int]

_MOST_EVENTS = 6
_GAPS = (0, 1, 2)


def pairings(history: History, shelf: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """The ages under every way to pair units with later demands. Any unit or demand may stay single.

    >>> sorted(pairings([(0, "u"), (1, "u"), (3, "d")]))
    [(), (2,), (3,)]
    """
    if not history:
        yield ()
        return
    (time, kind), *rest = history
    yield from pairings(rest, (*shelf, time) if kind == "u" else shelf)
    if kind == "d":
        for place, donated in enumerate(shelf):
            yield from ((time - donated, *ages) for ages in pairings(rest, shelf[:place] + shelf[place + 1 :]))


def lifo_ages(history: History) -> list[int]:
    shelf, ages = [], []
    for time, kind in history:
        if kind == "u":
            shelf.append(time)
        elif shelf:
            ages.append(time - shelf.pop())
    return ages


def _life_left(life: int, ages: Sequence[int]) -> int:
    return sum(life - age for age in ages if age < life)


def against_every_pairing(policy: Callable[[History], Sequence[int]], most_events: int) -> Iterator[Instance]:
    """At whole ages, every admissible gain is a sum of multiples of 1 and of the (w - age)+, so these are tried.

    A first demand or a last donation could not be paired, and is left out.
    """
    for between in range(most_events - 1):
        for kinds, gaps in product(product("ud", repeat=between), product(_GAPS, repeat=between + 1)):
            history = list(zip(accumulate(gaps, initial=0), ("u", *kinds, "d"), strict=True))
            gains: list[Gain] = [len, *(partial(_life_left, life) for life in range(1, sum(gaps) + 1))]
            own, others = policy(history), set(pairings(history))
            best, reached = [max(map(gain, others)) for gain in gains], [gain(own) for gain in gains]
            yield Instance({"history": history}, best, reached, reached == best)


def _bound_on_known_policies() -> Iterator[Instance]:
    for supply in ("3/2", "2", "5/2"):
        rates = BloodBank(supply, 2)
        for threshold, reserve in (("fifo", 0), (2, 0), ("lifo", 1), (3, 1)):
            bank = BloodBank(supply, 2, 5, threshold, reserve=reserve)
            loss = Fraction(str(bank.loss(20))) * (1 - Fraction(1, 10**18))  # Less than the loss, for a higher bound.
            bound, age = rates.least_mean_age(loss, 12), bank.mean_age(12)
            at = {"supply": supply, "threshold": threshold, "reserve": reserve}
            yield Instance(at, f"above {bound}", age, Fraction(str(age)) > Fraction(str(bound)))
        lifo = BloodBank(supply, 2, 5, "lifo")
        yield equal({"supply": supply}, rates.least_mean_age(str(lifo.loss(30)), 12), lifo.mean_age(12))


CLAIMS = section(
    "Beyond the paper: the freshest policy",
    Claim(
        id="freshest",
        title="Along any finite history, no way to issue units gains more than LIFO",
        statement=r"\sum_{\text{any pairing}} \varphi(\text{age}) \le \sum_{\text{LIFO}} \varphi(\text{age})",
        reading="A history is a finite sequence of donations and demands. A pairing gives some demands an earlier "
        "unit each, and may know the future. LIFO has no shelf-life here. The gain is any function of the age that "
        "is not negative, does not rise, and is convex. The audit tries short histories; the Coq theorem has them all.",
        check=on_instances(
            f"In every history of up to {_MOST_EVENTS} events, 0, 1 or 2 days apart, against every pairing and for "
            "every such gain:",
            lambda: against_every_pairing(lifo_ages, _MOST_EVENTS),
        ),
        expected=Verdict.CHECKED,
    ),
    assumption(
        "least-mean-age",
        "No policy that loses as little as LIFO with some shelf-life w has a lower mean age",
        "The policy's long-run loss and mean age exist, so that the exchange theorem for the gain (w - age)+ passes "
        "from finite histories to rates. The pairs of LIFO that gain are those of LIFO with the shelf-life w.",
        "loss mean-age",
        "LIFO",
        statement=r"\ell^\pi \le \ell^L_w \implies E[A^\pi] \ge E[A^L_w]",
        reading="It holds for the mean of any concave rising risk too, but not for a convex or S-shaped one, nor for "
        "the age in whole days.",
        depends_on=("freshest", "lifo-sojourn"),
    ),
    Claim(
        id="least-mean-age.policies",
        title="The certified bound lies below FIFO, a threshold and two reserves, and LIFO attains it",
        check=on_instances(
            "At mu = 2, lam = 3/2, 2 and 5/2 and gamma = 5, each policy against the bound for its own loss:",
            _bound_on_known_policies,
        ),
        depends_on=("certified-measures",),
        expected=Verdict.CHECKED,
    ),
)
