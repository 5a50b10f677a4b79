"""The result of a sweep."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _drawing
from ._result import Result

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_SYMBOLS = {"rho": "ρ", "side": "L", "layers": "M", "m": "m", "pinned": "pinned", "sites": "N", "seed": "seed"}
_MARKERS = "osD^vP"
_MOST_IN_A_LEGEND = 10


class Sweep:
    """A `Result` for each point in `runs`, and in `fits` the dict of fits.json. It can be indexed like `runs`.

    The points are in the order of the lists that were given. With several lists, side or sites runs slowest,
    and then come layers, m, pinned, rho and seed. A value that is listed twice has one point. A folder keeps no order,
    so `load` gives the points sorted, as times.csv has them.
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
        """Draws C(t) and χ4(t) of every point, and t* against ρ or, at one ρ, against what varies."""
        figure, (left, middle, right) = _drawing.new_figure(3)
        from matplotlib import colormaps

        varied = self._varied_keys()
        colours = colormaps["viridis"](np.linspace(0, 0.85, len(self)))
        in_rising_order = sorted(self.runs, key=lambda run: [_rank(run, key) for key in reversed(varied)])
        for run, colour in zip(in_rising_order, colours):
            _drawing.draw_curve(left, run.t, run.C, run.C_err, color=colour, label=_label(run, varied))
            _drawing.draw_curve(middle, run.t, run.chi4, run.chi4_err, color=colour)
        left.axhline(1 / np.e, color="grey", linestyle=":", linewidth=1)
        left.set_ylabel("C(t)")
        middle.set_ylabel("χ₄(t)")
        if len(self) <= _MOST_IN_A_LEGEND:
            left.legend(fontsize="small", loc="lower left")

        across, *others = varied
        has_boxes = across == "side" and any(run.summary["side"] is None for run in self.runs)
        boxes = list(dict.fromkeys(_value(run, "side") for run in in_rising_order)) if has_boxes else []
        families: dict[str, list[Result]] = {}
        for run in self.runs:
            families.setdefault(_label(run, others), []).append(run)
        for index, (label, runs) in enumerate(families.items()):
            found = [(_place(run, across, boxes), run.t_star) for run in runs if run.t_star and run.finished]
            right.errorbar(
                [place for place, _ in found],
                [time.value for _, time in found],
                [time.error or 0.0 for _, time in found],
                fmt=_MARKERS[index % len(_MARKERS)],
                label=label,
            )
        right.set(xlabel=_SYMBOLS[across], ylabel="t*", yscale="log")
        if boxes:
            right.set_xticks(range(len(boxes)), boxes)
        if others:
            right.legend(fontsize="small")
        return figure

    def _varied_keys(self) -> list[str]:
        """Never empty. The number of sites counts only on a random graph."""
        is_lattice = self.runs[0].summary["layers"] is not None
        keys = [key for key in _SYMBOLS if not (is_lattice and key == "sites")]
        return [key for key in keys if len({_value(run, key) for run in self.runs}) > 1] or ["rho"]


def _value(run: Result, key: str) -> str:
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
