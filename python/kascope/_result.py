"""The result of one run."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _ageing, _drawing, _values
from ._ageing import Ageing
from ._drawing import Floats
from ._estimate import Estimate, estimate_in
from ._printing import printable

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

    from ._native import RunData

_MOST_ROWS = 2**20

_FIELDS_OF_EQUILIBRIUM = ("C", "C_err", "chi4", "chi4_err", "batches")
_FIELDS_OF_A_RESERVOIR = ("reservoir", "density", "density_err", "profile", "profile_err", "ageing")


@dataclass(frozen=True, eq=False)
class BatchSums:
    """What each batch has summed, with a row for each batch and a column for each measuring time.

    The replicas of a batch share their picks, so only whole batches are independent. Resample them for
    the error of a fit of your own. Q is the number of sites that hold a particle both at a time origin
    and so long after it. Here `sites`, `particles` and Q leave out walls and pins.
    """

    sites: int
    particles: int
    samples: NDArray[np.uint64] = field(repr=False)
    """For each time, how many values of Q one batch has summed: 512 times the number of time origins."""
    shared: NDArray[np.uint64] = field(repr=False)
    """Σ Q."""
    shared_squared: Floats = field(repr=False)
    """Σ Q²."""
    g4_pairs: NDArray[np.uint64] | None = field(repr=False)
    """With g4: Σ q_i·q_(i+d) over those samples, the sites and the axes. Its third index is r − 1."""
    unmoved: NDArray[np.uint64] | None = field(repr=False)
    """With tracers: the number of particles in the 512 replicas that have never moved."""
    squared_displacements: NDArray[np.uint64] | None = field(repr=False)
    """With tracers on a lattice: Σ Δr² over the particles of the labelled replicas."""
    labelled_replicas: int
    of_observables: dict[str, NDArray[np.uint64]] | None = field(default=None, repr=False)
    """The sums of each observable that the run measures, by its name. The third index counts its sums."""

    def __len__(self) -> int:
        return len(self.shared)

    def C(self, batches: ArrayLike | None = None) -> Floats:
        """C(t) from the batches in these rows, which may repeat. By default it is from all of them."""
        density = self.particles / self.sites
        mean_shared: Floats = self.shared[self._rows(batches)].mean(axis=0) / self.samples
        return (mean_shared / self.sites - density**2) / (density * (1 - density))

    def chi4(self, batches: ArrayLike | None = None) -> Floats:
        """χ4(t) from those batches. It is the variance within a batch plus that between the means of batches."""
        rows = self._rows(batches)
        density = self.particles / self.sites
        means = self.shared[rows] / self.samples
        within = (self.shared_squared[rows] / self.samples - means**2).mean(axis=0)
        between = means.var(axis=0, ddof=1) if len(rows) > 1 else 0.0
        chi4: Floats = (within + between) / (self.sites * (density * (1 - density)) ** 2)
        return chi4

    def _rows(self, batches: ArrayLike | None) -> NDArray[Any]:
        if len(self) == 0:
            raise ValueError("this result has no batches: its run has not begun, or its folder has no checkpoint")
        rows = np.arange(len(self)) if batches is None else _values.number_array("batches", batches)
        is_list_of_rows = rows.ndim == 1 and 0 < rows.size <= _MOST_ROWS and rows.dtype.kind in "iu"
        if not is_list_of_rows or rows.min() < 0 or rows.max() >= len(self):
            raise ValueError(f"batches must be a list of at most {_MOST_ROWS:,} row numbers from 0 to {len(self) - 1}")
        return rows


class Result:
    """The averages of a run. Its fields have the names and the digits that they have in the run's files.

    `t`, `C`, `C_err`, `chi4` and `chi4_err` have an entry for each measuring time. An error that is unknown
    is NaN. `g4` has a column for each distance in `r`. `g4`, `persistence`, `msd` and their errors are None
    unless the run measured them.

    `t_star`, `t4`, `chi4_max`, `xi4`, `xi4_corrected`, `t_persistence` and `diffusion` are each an
    `Estimate`, or None. `summary["t_star_reason"]` and the like then say why there is none.

    `tables` holds every other table that the run writes, by the name of its file and then of its column. With a
    wall across the last axis, `tables["planes"]["C"]` is the column C of planes.csv.

    A run with a reservoir need not be in equilibrium, so it has no `C`, `chi4` or `batches`, and its `t_star` is
    None. It has these fields instead. `reservoir`, `density` and `density_err` have an entry for each time in `t`.
    `profile` and `profile_err` have a row for each time and a column for each plane. `ageing[w]` is the `Ageing`
    after the waiting time w. `density_reached` is the density at the last time at which the reservoir is densest.
    """

    # Pickled results of version 0.2.0 have no tables of their own.
    tables: Mapping[str, Mapping[str, Floats]] = MappingProxyType({})
    xi4: Estimate | None
    xi4_corrected: Estimate | None
    t_persistence: Estimate | None
    diffusion: Estimate | None
    density_reached: Estimate | None = None

    def __init__(self, data: RunData) -> None:
        self.summary: dict[str, Any] = json.loads(data["summary_json"])
        self.finished: bool = self.summary["finished"]
        self.tables = {
            name: {column: np.array(values, dtype=np.float64) for column, values in columns}
            for name, columns in data["tables"].items()
        }
        if self._has_reservoir():
            self._take_curves_of_reservoir()
        else:
            self.t: Floats = np.array(data["t"], dtype=np.float64)
            self.C, self.C_err = _drawing.values_and_errors(data["correlation"])
            self.chi4, self.chi4_err = _drawing.values_and_errors(data["chi4"])
            self.batches: BatchSums = _batch_sums(data, self.summary)
        self.g4, self.g4_err = self._if_measured("g4", "g4", (len(self.t), -1))
        self.r: NDArray[np.int_] | None = None if self.g4 is None else np.arange(1, self.g4.shape[1] + 1)
        self.persistence, self.persistence_err = self._if_measured("tracers", "persistence", (len(self.t),))
        self.msd, self.msd_err = self._if_measured("tracers", "msd", (len(self.t),))
        replicas: int = self.summary["replicas"]
        self.t_star: Estimate | None = estimate_in(self.summary, "t_star", replicas)
        self.t4: Estimate | None = estimate_in(self.summary, "t4", replicas)
        self.chi4_max: Estimate | None = estimate_in(self.summary, "chi4_max", replicas)
        for name in data["numbers"]:
            setattr(self, name, estimate_in(self.summary, name, replicas))

    def _has_reservoir(self) -> bool:
        return self.summary.get("reservoir") is not None

    def _take_curves_of_reservoir(self) -> None:
        density, profile = self.tables["density"], self.tables["profile"]
        shape = (len(density["t"]), _drawing.sides_of(self.summary["box"])[-1])
        self.t = density["t"]
        self.reservoir: Floats = density["reservoir"]
        self.density: Floats = density["density"]
        self.density_err: Floats = density["density_err"]
        self.profile: Floats = profile["density"].reshape(shape)
        self.profile_err: Floats = profile["density_err"].reshape(shape)
        self.ageing: dict[float, Ageing] = _ageing.by_waiting_time(self.tables["ageing"])

    # A type checker that saw this method would accept any misspelt field.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in _FIELDS_OF_EQUILIBRIUM:
                raise AttributeError(
                    f"a run with a reservoir has no {name}, since it need not be in equilibrium; "
                    "ageing[w].C is its C(w, t) after the waiting time w"
                )
            if name in _FIELDS_OF_A_RESERVOIR:
                raise AttributeError(f"only a run with a reservoir has {name}; add one, such as reservoir=0.9")
            return super().__getattribute__(name)

    def _if_measured(self, table: str, column: str, shape: tuple[int, ...]) -> tuple[Floats | None, Floats | None]:
        """The values and the errors of one column, in this shape."""
        if table not in self.tables or np.isnan(self.tables[table][column]).all():
            return None, None
        return self.tables[table][column].reshape(shape), self.tables[table][f"{column}_err"].reshape(shape)

    def __repr__(self) -> str:
        state = "" if self.finished else ", unfinished"
        if self._has_reservoir():
            found = f"density reached {self.density_reached}" if self.density_reached else "no density yet"
        else:
            found = f"t* = {self.t_star}" if self.t_star else "no t*"
        return printable(f"<Result: {self._setting()}, {self.summary['replicas']:,} replicas{state}; {found}>")

    def _setting(self) -> str:
        start = " at the start" if self._has_reservoir() else ""
        return f"{_drawing.model_in_words(self.summary)}, ρ = {self.summary['rho']}{start}"

    def plot(self) -> Figure:
        """Draws C(t) and χ4(t) with matplotlib, with bands of one standard error.

        With a reservoir it draws the density, C(w, t) and the profile, and for a schedule also the loop.
        """
        if self._has_reservoir():
            return self._plot_with_reservoir()
        figure, (left, right) = _drawing.new_figure(2)
        _drawing.draw_curve(left, self.t, self.C, self.C_err)
        _drawing.mark_one_over_e(left)
        if self.summary.get("verdict") in ("levels_off", "never_relaxes"):
            left.axhline(self.summary["C_floor"], color="black", linestyle="--", label="floor of C")
            left.legend()
        left.set_ylabel("C(t)")
        _drawing.draw_curve(right, self.t, self.chi4, self.chi4_err)
        right.set_ylabel("χ₄(t)")
        figure.suptitle(self._setting())
        return figure

    def _plot_with_reservoir(self) -> Figure:
        has_schedule = _ageing.has_schedule(self)
        figure, (over_time, *loops, correlations, profiles) = _drawing.new_figure(4 if has_schedule else 3)
        _ageing.draw_density(over_time, self, is_logarithmic=not has_schedule)
        for loop in loops:
            _ageing.draw_loop(loop, self)
            _ageing.mark_equilibrium(loop)
        _ageing.draw_correlations(correlations, self)
        _ageing.draw_profiles(profiles, self)
        figure.suptitle(self._setting())
        return figure

    def to_pandas(self, table: str | None = None) -> pandas.DataFrame:
        """A row for each measuring time. The columns of g4 are g4_r1, g4_r1_err and so on.

        With a reservoir the rows are those of density.csv. `table` names any of the `tables` instead, such as ageing.
        """
        if table is not None and table not in self.tables:
            raise ValueError(f"this run has no table {table!r:.40}; its tables are: {', '.join(self.tables) or 'none'}")
        if table is not None or self._has_reservoir():
            return _drawing.table(self.tables[table or "density"])
        names = ["t", "C", "C_err", "chi4", "chi4_err", "persistence", "persistence_err", "msd", "msd_err"]
        columns = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.g4 is not None and self.g4_err is not None:
            for index in range(self.g4.shape[1]):
                columns[f"g4_r{index + 1}"] = self.g4[:, index]
                columns[f"g4_r{index + 1}_err"] = self.g4_err[:, index]
        return _drawing.table(columns)


def _batch_sums(data: RunData, summary: Mapping[str, Any]) -> BatchSums:
    sums = {name: np.array(values, dtype=np.uint64) for name, values in data["of_observables"].items()}
    return BatchSums(
        # The summaries of version 0.2.0 have no pins, and do not count the free sites.
        sites=summary.get("free_sites", summary["sites"]),
        particles=summary.get("free_particles", summary["particles"]),
        samples=np.array(data["samples"], dtype=np.uint64),
        shared=np.array(data["shared"], dtype=np.uint64),
        shared_squared=np.array(data["shared_squared"], dtype=np.float64),
        g4_pairs=sums.get("g4"),
        unmoved=sums["tracers"][..., 0].copy() if "tracers" in sums else None,
        squared_displacements=sums["tracers"][..., 1].copy() if data["labelled_replicas"] > 0 else None,
        labelled_replicas=data["labelled_replicas"],
        of_observables=sums,
    )
