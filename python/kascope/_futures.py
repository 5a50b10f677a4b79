"""The futures of one sample."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _drawing, _feedback, _native
from ._drawing import Floats
from ._estimate import Estimate, estimate_in

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

# Futures with no given times end at t = 10⁶ at the latest, which is the 81st measuring time.
_MOST_MEASURING_TIMES = 81
# For each site and time, the compiled module keeps 12 bytes, and the two arrays here take 16.
_BYTES_OF_A_MAP = 28
# For each site, the sample and one batch of its futures take this much.
_BYTES_OF_THE_WORK = 256


class Futures:
    """One start, run many times with different noise. The fields are those of `kascope futures --json`.

    `propensity` has a row for each time in `t`, with a value for each site: the chance that the particle
    which started there has hopped by then. It is NaN at a hole, so use `np.nanmean` or a mask.
    `propensity_err` has the same shape, and holds one standard error of each propensity.

    `C`, `persistence` and `predictability` have an entry for each time, and NaN where there is none. All
    errors come from whole batches. `t_star` is None if C did not fall to 1/e, and `summary` then says why.
    """

    def __init__(self, summary_json: str, propensity: Floats, propensity_err: Floats) -> None:
        self.summary: dict[str, Any] = json.loads(summary_json)
        self.futures: int = self.summary["futures"]
        self.t: Floats = self._column("t")
        self.C: Floats = self._column("C")
        self.C_err: Floats = self._column("C_err")
        self.persistence: Floats = self._column("persistence")
        self.persistence_err: Floats = self._column("persistence_err")
        self.predictability: Floats = self._column("predictability")
        self.t_star: Estimate | None = estimate_in(self.summary, "t_star", self.futures)
        self.propensity: Floats = propensity
        self.propensity_err: Floats = propensity_err

    def _column(self, name: str) -> Floats:
        return np.array([point[name] for point in self.summary["points"]], dtype=np.float64)

    def __repr__(self) -> str:
        t_star = f"t* = {self.t_star}" if self.t_star else "no t*"
        return f"<Futures: {self.futures:,} of one sample, {_drawing.model_in_words(self.summary)}; {t_star}>"

    def plot(self) -> Figure:
        """Draws this sample's C(t) and P(t), and the predictability, with matplotlib."""
        figure, (left, right) = _drawing.new_figure(2)
        _drawing.draw_curve(left, self.t, self.C, self.C_err, marker=".", label="C(t)")
        _drawing.draw_curve(left, self.t, self.persistence, self.persistence_err, marker="x", label="P(t)")
        _drawing.mark_one_over_e(left)
        left.legend()
        _drawing.draw_curve(right, self.t, self.predictability, np.zeros(len(self.t)), marker=".")
        right.set(ylabel="predictability", ylim=(0, 1))
        figure.suptitle(f"{self.futures:,} futures of one sample: {_drawing.model_in_words(self.summary)}")
        return figure

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each time."""
        names = ["t", "C", "C_err", "persistence", "persistence_err", "predictability"]
        return _drawing.table({name: getattr(self, name) for name in names})


def measure(
    sample: _native.Sample, times: list[float] | None, futures: int, out: Path | None, threads: int | None
) -> Futures:
    """Sets aside the arrays first, so that a lack of memory is found before the work."""
    sites = sample.description()["sites"]
    rows = _MOST_MEASURING_TIMES if times is None else len(times)
    purpose = f"the futures of {sites:,} sites, with a map at each of {rows} times,"
    _native.check_memory(sites * (_BYTES_OF_THE_WORK + _BYTES_OF_A_MAP * rows), purpose)
    propensity = np.empty((rows, sites))
    propensity_err = np.empty((rows, sites))
    measured = sample.futures(times, futures, out, threads)
    summary_json = measured.summary_json()
    summary = json.loads(summary_json)
    points = len(summary["points"])
    propensity.resize((points, sites), refcheck=False)
    propensity_err.resize((points, sites), refcheck=False)
    for point in range(points):
        pairs = np.frombuffer(measured.propensities(point), dtype=np.float64).reshape(sites, 2)
        propensity[point] = pairs[:, 0]
        propensity_err[point] = pairs[:, 1]
    if summary["futures"] != futures:
        rounded = summary["futures"]
        _feedback.warn(f"futures was rounded up from {futures} to {rounded}, a whole number of batches of 512")
    return Futures(summary_json, propensity, propensity_err)
