"""The result of a sweep."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _ageing, _drawing
from ._estimate import Estimate
from ._result import Result

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SYMBOLS = {
    "duration": "duration",
    "reservoir": "reservoir",
    "rho": "ρ",
    "side": "L",
    "layers": "M",
    "m": "m",
    "pinned": "pinned",
    "sites": "N",
    "seed": "seed",
}
_MARKERS = "osD^vP"
_MOST_IN_A_LEGEND = 10


class Sweep:
    """A `Result` for each point in `runs`, and in `fits` the dict of fits.json. It can be indexed like `runs`.

    The points are in the order of the lists that were given. With several lists, side or sites runs slowest,
    and then come layers, m, pinned, reservoir, duration, rho and seed. A value that is listed twice has one point.
    A folder keeps no order, so `load` gives the points sorted, as times.csv has them.
    """

    def __init__(self, runs: list[Result], fits_json: str) -> None:
        self.runs: list[Result] = runs
        self.fits: dict[str, Any] = json.loads(fits_json)
        self.finished: bool = all(run.finished for run in runs)

    def __len__(self) -> int:
        return len(self.runs)

    def __getitem__(self, index: int) -> Result:
        return self.runs[index]

    def __iter__(self) -> Iterator[Result]:
        return iter(self.runs)

    def __repr__(self) -> str:
        return f"<Sweep: {sum(run.finished for run in self.runs)} of {len(self)} points finished>"

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each point, with the fields of its summary. Those include the columns of times.csv."""
        return _drawing.table([run.summary for run in self.runs])

    def plot(self) -> Figure:
        """Draws C(t) and χ4(t) of every point, and t* against ρ or, at one ρ, against what varies.

        With a reservoir it draws the density against time, the loops of a schedule, and the density reached.
        """
        if self.runs[0]._has_reservoir():
            return self._plot_with_reservoir()
        figure, (left, middle, right) = _drawing.new_figure(3)
        for run, colour, label in self._coloured_runs():
            _drawing.draw_curve(left, run.t, run.C, run.C_err, color=colour, label=label)
            _drawing.draw_curve(middle, run.t, run.chi4, run.chi4_err, color=colour)
        left.axhline(1 / np.e, color="grey", linestyle=":", linewidth=1)
        left.set_ylabel("C(t)")
        middle.set_ylabel("χ₄(t)")
        if len(self) <= _MOST_IN_A_LEGEND:
            left.legend(fontsize="small", loc="lower left")
        self._draw_against_what_varies(right, lambda run: run.t_star)
        right.set(ylabel="t*", yscale="log")
        return figure

    def _plot_with_reservoir(self) -> Figure:
        figure, (left, *loops, right) = _drawing.new_figure(3 if _ageing.has_schedule(self.runs[0]) else 2)
        for run, colour, label in self._coloured_runs():
            _ageing.draw_density(left, run, is_logarithmic=True, color=colour, label=label)
            for loop in loops:
                _ageing.draw_loop(loop, run, color=colour)
        for loop in loops:
            _ageing.mark_equilibrium(loop)
        if len(self) <= _MOST_IN_A_LEGEND:
            left.legend(fontsize="small")
        self._draw_against_what_varies(right, lambda run: run.density_reached)
        right.set_ylabel("density reached")
        return figure

    def _in_rising_order(self) -> list[Result]:
        varied = self._varied_keys()
        return sorted(self.runs, key=lambda run: [_rank(run, key) for key in reversed(varied)])

    def _coloured_runs(self) -> list[tuple[Result, Any, str]]:
        """In rising order, each with its colour and its label."""
        varied = self._varied_keys()
        colours = _drawing.ordered_colours(len(self))
        return [(run, colour, _label(run, varied)) for run, colour in zip(self._in_rising_order(), colours)]

    def _draw_against_what_varies(self, axes: Axes, number_of: Callable[[Result], Estimate | None]) -> None:
        across, *others = self._varied_keys()
        if across == "duration" and all(run.summary["rate"] for run in self.runs):
            across = "rate"
        has_boxes = across == "side" and any(run.summary["side"] is None for run in self.runs)
        boxes = list(dict.fromkeys(_value(run, "side") for run in self._in_rising_order())) if has_boxes else []
        families: dict[str, list[Result]] = {}
        for run in self.runs:
            families.setdefault(_label(run, others), []).append(run)
        for index, (label, runs) in enumerate(families.items()):
            found = [(_place(run, across, boxes), number) for run in runs if (number := number_of(run)) and run.finished]
            axes.errorbar(
                [place for place, _ in found],
                [number.value for _, number in found],
                [number.error or 0.0 for _, number in found],
                fmt=_MARKERS[index % len(_MARKERS)],
                label=label,
            )
        axes.set_xlabel("rate of the ramp, dp/dt" if across == "rate" else _SYMBOLS[across])
        if across in ("duration", "rate"):
            axes.set_xscale("log")
        if boxes:
            axes.set_xticks(range(len(boxes)), boxes)
        if others:
            axes.legend(fontsize="small")

    def _varied_keys(self) -> list[str]:
        """Never empty. The number of sites counts only on a random graph, and schedules differ only in duration."""
        first = self.runs[0].summary
        is_implied = {"sites": first["layers"] is not None, "reservoir": first.get("duration") is not None}
        keys = [key for key in _SYMBOLS if not is_implied.get(key)]
        return [key for key in keys if len({_value(run, key) for run in self.runs}) > 1] or ["rho"]


def _value(run: Result, key: str) -> str:
    if key == "duration" and run.summary.get(key) is not None:
        return f"{run.summary[key]:.12g}"
    is_size = key == "side" and run.summary["layers"] is not None
    return _drawing.size_in_words(run.summary) if is_size else str(run.summary.get(key))


def _rank(run: Result, key: str) -> float:
    """Boxes are in the order of their numbers of cells."""
    return float(run.summary["sites"] / run.summary["layers"] if key == "side" else run.summary[key])


def _place(run: Result, key: str, boxes: list[str]) -> float:
    """On the axis of this key. If there are `boxes`, they stand at 0, 1, 2 and so on."""
    return float(boxes.index(_value(run, key)) if boxes else run.summary[key])


def _label(run: Result, keys: list[str]) -> str:
    return ", ".join(f"{_SYMBOLS[key]} = {_value(run, key)}" for key in keys)
