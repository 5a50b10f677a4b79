"""The futures of one sample."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _drawing
from ._drawing import Floats
from ._estimate import Estimate, estimate_in

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


class Futures:
    """One start, run many times with different noise. The fields are those of `kascope futures --json`.

    `propensity` has a row for each time in `t`, with a value for each site: the chance that the particle
    which started there has hopped by then. It is NaN at a hole, so use `np.nanmean` or a mask.

    `C`, `persistence` and `predictability` have an entry for each time, and NaN where there is none. All
    errors come from whole batches. `t_star` is None if C did not fall to 1/e, and `summary` then says why.
    """

    def __init__(self, summary_json: str, maps: Floats) -> None:
        self.summary: dict[str, Any] = json.loads(summary_json)
        self.futures: int = self.summary["futures"]
        self.t: Floats = self._column("t")
        self.C: Floats = self._column("C")
        self.C_err: Floats = self._column("C_err")
        self.persistence: Floats = self._column("persistence")
        self.persistence_err: Floats = self._column("persistence_err")
        self.predictability: Floats = self._column("predictability")
        self.t_star: Estimate | None = estimate_in(self.summary, "t_star")
        self.propensity: Floats = maps[..., 0].copy()
        self.propensity_err: Floats = maps[..., 1].copy()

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
