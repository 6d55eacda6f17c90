"""The plots. Every point is a certified value, turned into a float only to be drawn."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from inspect import signature
from io import BytesIO
from itertools import combinations
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

from numeric import BloodBank, InputError, Result
from numeric.arithmetic.inputs import Number, as_float, as_fraction, nonnegative, positive
from numeric.bank.risk import ILLUSTRATIONS, resolved
from numeric.errors import quoted, unknown
from numeric.files.atomic import check_writable, replacing
from numeric.running.progress import tracked
from numeric.studies import tradeoff
from numeric.studies.hospitals import EXAMPLES

_LIFE, _INITIAL_AGE, _DIGITS = 40, 2, 6
_FRONTIER_STEPS, _PAIR_STEPS = 80, 20
_MARKED = (40, 28, 14, 7, 4, 0)
_THRESHOLDS = sorted({*_MARKED, 34, 24, 20, 17, 12, 10, 9, 8, 6, 5, 3, 2, 1}, reverse=True)
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b08500", "#555555")  # Apart for colour-blind readers too.
_GREY = _COLOURS[-1]
_RATIOS = {"0.98": ":", "1": "-", "1.02": "--"}
"""Of supply to demand, each with its dashes."""
_RATIOS_TITLE = r"$\lambda/\mu$ = 0.98 (dotted), 1 (solid) and 1.02 (dashed)"
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=_COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.titlesize": 11,
    "grid.alpha": 0.25,
    "legend.frameon": False,
    "font.family": "STIXGeneral",
    "font.size": 12,
    "mathtext.fontset": "stix",
    "svg.hashsalt": "rbc-audit",
}
_UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}


def figure4(demand: Number = 15) -> Figure:
    """Figure 4 recomputed: mean age against loss. The marks are the thresholds 40 (FIFO), 28, 14, 7, 4 and 0."""
    figure, (axes,) = _panels(1)
    for ratio in ("0.95", "0.98", "1", "1.02", "1.05"):
        _trade_off(axes, ratio, demand, lambda bank: bank.mean_age_days(_DIGITS))
    axes.set(xlabel="Loss probability", ylabel="Mean age in days (EA)", title=rf"$\mu$ = {_rate(demand):g}")
    axes.legend()
    return figure


def figure5() -> Figure:
    """Figure 5 recomputed: the age of the units issued from Stage 2, at threshold 4."""
    figure, (axes,) = _panels(1)
    threshold = 4
    stays = [Fraction(halves, 2) for halves in range(2 * threshold, 2 * _LIFE + 1)]
    for colour, demand in zip(_COLOURS, (2, 7, 15), strict=False):
        for ratio, dashes in _RATIOS.items():
            bank = BloodBank(Fraction(ratio) * demand, demand, _LIFE, threshold)
            cdf = [float(bank.stage2_age_cdf(stay, _DIGITS)) for stay in stays]
            label = rf"$\mu$ = {demand}" if ratio == "1" else None
            axes.plot([float(stay) + _INITIAL_AGE for stay in stays], cdf, dashes, color=colour, label=label)
    axes.set(xlabel="Age in days", ylabel="Share of the units from Stage 2")
    axes.set_title(_RATIOS_TITLE)
    axes.legend()
    return figure


def figure7(demand: Number = 2, risk: str | None = None) -> Figure:
    """Figure 7's trade-off of risk against loss. The curves are illustrations: the text gives no values for its own."""
    curves = [risk] if risk else list(ILLUSTRATIONS)
    figure, panels = _panels(len(curves))
    for axes, name in zip(panels, curves, strict=True):
        for ratio in _RATIOS:
            _trade_off(axes, ratio, demand, partial(BloodBank.risk, curve=resolved(name), digits=_DIGITS))
        title = f"{name.capitalize()} curve (an illustration)" if name in ILLUSTRATIONS else Path(name).name
        axes.set_title(title, parse_math=False)
        axes.set(xlabel=rf"Loss probability at $\mu$ = {_rate(demand):g}", ylabel="Average risk (APAO)")
    panels[0].legend()
    return figure


def convergence(supply: Number | None = None, demand: Number = 2) -> Figure:
    """The k-th system's error in the transform (solid) and its bound (dashed), at threshold 1 and theta = 1/2."""
    figure, (axes,) = _panels(1)
    mu = as_fraction(positive("demand", demand))
    for lam in [supply] if supply else [mu * Fraction(quarters, 4) for quarters in (3, 4, 5)]:
        rows = BloodBank(lam, mu, threshold=1).convergence("0.5", 60, _DIGITS).rows
        label = rf"$\lambda$ = {_rate(lam):g}, $\mu$ = {_rate(mu):g}"
        (line,) = axes.semilogy([row.k for row in rows], [float(row.gap) for row in rows], label=label)
        axes.semilogy([row.k for row in rows], [float(row.bound) for row in rows], "--", color=line.get_color())
    axes.set(xlabel="$k$", ylabel="Error (solid) and bound (dashed)", title=r"$T$ = 1, $\theta$ = 0.5")
    axes.legend()
    return figure


def ages(supply: Number | None = None, demand: Number = 2) -> Figure:
    """The age of transfused units under several thresholds."""
    figure, (axes,) = _panels(1)
    stays = [Fraction(step, 4) for step in range(4 * _LIFE + 1)]
    for T in _MARKED:
        bank = BloodBank(supply or demand, demand, _LIFE, T)
        cdf = [float(bank.age_cdf(stay, _DIGITS)) for stay in stays]
        axes.plot(
            [float(stay) + _INITIAL_AGE for stay in stays], cdf, label={_LIFE: "FIFO", 0: "LIFO"}.get(T, f"$T$ = {T}")
        )
    axes.set(xlabel="Age in days", ylabel="Share of the transfused units")
    axes.set_title(rf"$\lambda$ = {_rate(supply or demand):g}, $\mu$ = {_rate(demand):g}")
    axes.legend()
    return figure


def batches(demand: Number = 15, batch: str | None = None) -> Figure:
    """Figure 4's trade-off when an order may be for several units. The demand in units is the same on every curve."""
    figure, (axes,) = _panels(1)
    mu, thresholds = as_fraction(positive("demand", demand)), sorted({*_MARKED, 20, 10, 2, 1}, reverse=True)
    marks = [thresholds.index(T) for T in _MARKED]
    for colour, law in zip(_COLOURS, (None, *(EXAMPLES if batch is None else [batch])), strict=False):
        for ratio, dashes in _RATIOS.items():
            banks = [BloodBank(Fraction(ratio) * mu, mu, _LIFE, T, _INITIAL_AGE, law) for T in thresholds]
            points = [(float(bank.loss(_DIGITS)), float(bank.mean_age_days(_DIGITS))) for bank in banks]
            label = (quoted(banks[0].batch or law).strip("'") if law else "single units") if ratio == "1" else None
            axes.plot(
                *zip(*points, strict=True), f"o{dashes}", color=colour, markevery=marks, markersize=3, label=label
            )
    axes.set(xlabel=rf"Loss probability at $\mu$ = {_rate(demand):g}", ylabel="Mean age in days (EA)")
    axes.set_title(_RATIOS_TITLE)
    axes.legend()
    return figure


def frontier(
    supply: Number | None = None,
    demand: Number = 2,
    shelf_life: Number = _LIFE,
    initial_age: Number = _INITIAL_AGE,
    risk: str | None = None,
    batch: str | None = None,
    max_loss: Number | None = None,
    mark: str | None = None,
) -> Figure:
    """The choice of a policy. Each family starts at FIFO, on the left, and a dot is its best under the cap."""
    figure, (axes,) = _panels(1)
    own = None if mark is None else _point(mark)
    bank = BloodBank(supply or demand, demand, shelf_life, None, initial_age, batch)
    found = tradeoff.frontier(bank, risk, max_loss, steps=_FRONTIER_STEPS)
    _draw_families(axes, found)
    if not found.reserves:
        axes.text(0.02, 0.02, "\n".join(found.omitted), transform=axes.transAxes, color=_GREY, size=7, wrap=True)
    if risk and found.reserves:
        axes.plot(*_other_reserves(bank, risk), ".", color=_COLOURS[1], markersize=2, label="Reserve, with a threshold")
    if found.bound:
        _draw_bound(axes, found)
    shown = [float(option.loss) for option in found.thresholds]  # The other curves go on towards a loss of 1.
    if max_loss is not None:
        shown.append(min(as_float(nonnegative("max_loss", max_loss)), 1))
        axes.axvline(shown[-1], color=_GREY, linestyle=":", label="Cap on the loss")
        if found.least_mean_age is not None:
            axes.plot(shown[-1], float(found.least_mean_age), "o", color=_GREY, markersize=5)
    if own:
        shown.append(own[0])
        axes.plot(*own, "*", color="black", markersize=10, label="Your policy")
    if (margin := (max(shown) - min(shown)) / 20) > 0:
        axes.set_xlim(min(shown) - margin, max(shown) + margin)
    title = rf"$\lambda$ = {_rate(supply or demand):g}, $\mu$ = {_rate(demand):g}, $\gamma$ = {_rate(shelf_life):g}"
    if bank.batch:
        title += f", orders {quoted(bank.batch)}"
    if risk in ILLUSTRATIONS:
        title += f", {risk} curve (an illustration)"
    height = "Average risk (APAO)" if risk else "Mean age on the shelf, in days"
    axes.set(xlabel="Loss probability", ylabel=height, title=title, ylim=(0, None))
    figure.set_figheight(5)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


PLOTS: dict[str, Callable[..., Figure]] = {
    plot.__name__: plot for plot in (figure4, figure5, figure7, convergence, ages, batches, frontier)
}


def drawn(name: str, format: str, options: Mapping[str, str] | None = None) -> bytes:
    if name not in PLOTS:
        raise unknown("plot", name, PLOTS)
    if surplus := [option for option in options or () if option not in signature(PLOTS[name]).parameters]:
        raise InputError(f"{name} does not take --{surplus[0].replace('_', '-')}")
    buffer = BytesIO()
    with matplotlib.rc_context(_STYLE):
        PLOTS[name](**options or {}).savefig(buffer, format=format, dpi=160, metadata=_UNDATED[format])
    return buffer.getvalue()


def save(name: str, path: Path, options: Mapping[str, str]) -> None:
    format = path.suffix.lower().removeprefix(".")
    if format not in _UNDATED:
        raise InputError(f"the name of the output, {path}, must end in .png, .svg or .pdf")
    check_writable(path)
    picture = drawn(name, format, options)
    with replacing(path) as file:
        file.write(picture)


def _panels(count: int) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(6.4, 3.2 * count + 1), layout="constrained")
    return figure, list(figure.subplots(count, 1, squeeze=False)[:, 0])


def _rate(rate: Number) -> float:
    return as_float(positive("a rate", rate))


def _point(mark: str) -> tuple[float, float]:
    parts = mark.split(",")
    if len(parts) != 2 or (loss := nonnegative("the loss of mark", parts[0])) > 1:
        raise InputError(f"mark must be a loss and a mean age or risk, such as 0.05,3.9, but is {quoted(mark)}")
    return as_float(loss), as_float(nonnegative("the mean age or risk of mark", parts[1]))


def _draw_families(axes: Any, found: tradeoff.Frontier) -> None:
    def places(options: Sequence[tradeoff.Option]) -> tuple[list[float], list[float]]:
        return [float(o.loss) for o in options], [float(o.figure(found.objective)) for o in options]

    families = (
        ("Threshold", found.thresholds, found.best, "-"),
        ("Reserve, with LIFO", found.reserves, found.best_reserve, "-"),
        ("FIFO, shortened shelf-life", found.shortened, found.best_shortened, "--"),
    )
    for colour, (label, options, best, dashes) in zip(_COLOURS, families, strict=False):
        if options:
            axes.plot(*places(options), dashes, color=colour, label=label)
        if best:
            axes.plot(*places([best]), "o", color=colour, markersize=5, zorder=3)


def _draw_bound(axes: Any, found: tradeoff.Frontier) -> None:
    losses, ages = [float(row.loss) for row in found.bound], [float(row.mean_age) for row in found.bound]
    axes.plot(losses, ages, color=_GREY, label="Bound: no policy is below it")
    axes.fill_between(losses, ages, color=_GREY, alpha=0.12, linewidth=0)


def _other_reserves(bank: BloodBank, risk: str) -> tuple[list[float], list[float]]:
    """The loss and the risk on a grid of 0 < R < T < gamma."""
    gamma, curve = as_fraction(*bank._need("shelf_life")), resolved(risk)
    pairs = list(combinations((gamma * step / _PAIR_STEPS for step in range(1, _PAIR_STEPS)), 2))
    banks = [bank.replace(reserve=R, threshold=T) for R, T in pairs]
    risks = [float(at.risk(curve, _DIGITS)) for at in tracked("reserves", banks)]
    return [float(at.loss(_DIGITS)) for at in banks], risks


def _trade_off(axes: Any, ratio: str, demand: Number, measure: Callable[[BloodBank], Result]) -> None:
    mu = as_fraction(positive("demand", demand))
    banks = [BloodBank(Fraction(ratio) * mu, mu, _LIFE, T, _INITIAL_AGE) for T in _THRESHOLDS]
    losses, heights = [float(bank.loss(_DIGITS)) for bank in banks], [float(measure(bank)) for bank in banks]
    marks = [_THRESHOLDS.index(T) for T in _MARKED]
    axes.plot(losses, heights, "o-", markevery=marks, markersize=4, label=rf"$\lambda/\mu$ = {ratio}")
