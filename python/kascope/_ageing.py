"""The curves of a run with a reservoir, and their plots."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _drawing
from ._drawing import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._result import Result

_MOST_PROFILES = 5


@dataclass(frozen=True, eq=False)
class Ageing:
    """The rows of ageing.csv for one waiting time w. Each array has an entry for each lag `t`."""

    t_wait: float
    t: Floats = field(repr=False)
    C: Floats = field(repr=False)
    """C(w, t), the correlation between the times w and w + t."""
    C_err: Floats = field(repr=False)
    persistence: Floats = field(repr=False)
    """P(w, t), the share of the particles at the time w that have not moved by w + t."""
    persistence_err: Floats = field(repr=False)


def by_waiting_time(table: Mapping[str, Floats]) -> dict[float, Ageing]:
    def after(wait: float) -> Ageing:
        rows = table["t_wait"] == wait
        return Ageing(wait, *(table[name][rows] for name in ["t", "C", "C_err", "persistence", "persistence_err"]))

    return {wait: after(wait) for wait in np.unique(table["t_wait"]).tolist()}


def has_schedule(run: Result) -> bool:
    return run.summary["duration"] is not None


def draw_density(axes: Axes, run: Result, is_logarithmic: bool, **style: Any) -> None:
    """The density of the box against time, and that of the reservoir as a dotted line."""
    axes.set(xlabel="t", ylabel="density (dotted: the reservoir)", xscale="log" if is_logarithmic else "linear")
    shown = run.t > 0 if is_logarithmic else run.t >= 0
    t, density, error = run.t[shown], run.density[shown], run.density_err[shown]
    (line,) = axes.plot(t, density, **style)
    axes.fill_between(t, density - error, density + error, color=line.get_color(), alpha=0.25, linewidth=0)
    axes.plot(t, run.reservoir[shown], color=line.get_color(), linestyle=":", linewidth=1)


def draw_loop(axes: Axes, run: Result, **style: Any) -> None:
    """The density of the box against that of the reservoir. The line is dashed wherever the reservoir's falls."""
    steps = np.stack([run.reservoir, run.density], axis=1)
    is_falling = np.diff(run.reservoir) < 0
    turns = np.flatnonzero(np.diff(is_falling)) + 1
    for first, last in zip([0, *turns], [*turns, len(is_falling)]):
        dashes = "--" if is_falling[first:last].any() else "-"
        (line,) = axes.plot(*steps[first : last + 1].T, linestyle=dashes, **style)
        style = {"color": line.get_color()}
    axes.set(xlabel="density of the reservoir (dashed: falling)", ylabel="density of the box")


def mark_equilibrium(axes: Axes) -> None:
    """Draws the diagonal on the axes of a loop."""
    ends = axes.get_xlim()
    axes.plot(ends, ends, color="grey", linestyle=":", linewidth=1, label="equilibrium", scalex=False)
    axes.legend(fontsize="small", loc="upper left")


def draw_correlations(axes: Axes, run: Result) -> None:
    curves = [curve for curve in run.ageing.values() if len(curve.t) > 1]
    for curve, colour in zip(curves, _drawing.ordered_colours(len(curves))):
        _drawing.draw_curve(axes, curve.t, curve.C, curve.C_err, color=colour, label=f"w = {curve.t_wait:g}")
    axes.set(xlabel="time t after the waiting time w", ylabel="C(w, t)")
    if curves:
        axes.legend(fontsize="small", loc="lower left")
    else:
        axes.text(0.5, 0.5, "no waiting time\nis before the end", ha="center", va="center", transform=axes.transAxes)


def draw_profiles(axes: Axes, run: Result) -> None:
    """At the last time, and at earlier ones that are evenly spaced in t or, in a quench, in log t."""
    axes.set(xlabel="plane (the reservoir is at 0)", ylabel="density")
    if len(run.t) == 0:
        return
    back = np.arange(_MOST_PROFILES)
    wanted = run.t[-1] * (1 - back / _MOST_PROFILES if has_schedule(run) else 10.0**-back)
    rows = np.unique(np.abs(run.t[:, None] - wanted).argmin(axis=0))
    for row, colour in zip(rows, _drawing.ordered_colours(len(rows))):
        axes.plot(run.profile[row], color=colour, marker=".", label=f"t = {run.t[row]:g}")
    axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
