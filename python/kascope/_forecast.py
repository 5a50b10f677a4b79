"""Forecasts of t*, and plans for a long run."""

import json
from dataclasses import dataclass, field
from typing import Unpack

from . import _native, _values
from ._keywords import ForecastKeywords, as_text
from ._printing import printable
from ._values import PathLike


@dataclass(frozen=True)
class Setting:
    """The fields that name a model in JSON. `side` is None unless the graph is a cube or a square."""

    graph: str
    side: int | None
    layers: int | None
    sites: int
    degree: int
    m: int
    rho: float
    particles: int
    box: str | None
    walls: str | None
    wall_kind: str | None
    pinned: float


@dataclass(frozen=True)
class PointForecast(Setting):
    """The forecast for one setting. A number that cannot be told is None, and `t_star_reason` says why."""

    seed: int
    replicas: int
    replicas_culled: int
    share_with_frozen: float
    frozen_fraction: float
    C_floor: float
    chi4_from_frozen: float
    verdict: str
    mean_cage_depth: float | None
    t_star_forecast: float | None
    t_star_low: float | None
    t_star_high: float | None
    t_star_reason: str | None
    t_star_is_measured: bool
    box_shift: float | None
    box_is_large_enough: bool | None
    side_needed: int | None
    box_needed: str | None
    sites_needed: int | None
    until_t_star: float | None
    seconds_to_t_star: float | None
    until_past_peak: float | None
    seconds_past_peak: float | None
    memory_bytes: int
    t_star_relative_error: float | None


@dataclass(frozen=True)
class PlannedPoint(Setting):
    """One density of a plan, with the replicas and the end that were chosen for it."""

    replicas: int
    until: float
    passes_peak: bool
    t_star_relative_error: float


@dataclass(frozen=True)
class OutOfReach(Setting):
    """A density that a plan leaves out. It has the `seconds` that it alone would need, or else a `reason`."""

    seconds: float | None
    reason: str | None


@dataclass(frozen=True)
class RunPlan:
    """A run that fits some hours. The `command` carries it out, and is None if no density is in reach."""

    command: str | None
    hours: float
    cores: int
    seconds: float
    memory_bytes: int
    points: list[PlannedPoint]
    out_of_reach: list[OutOfReach]


@dataclass(frozen=True)
class Forecast:
    """The fields are those of `kascope forecast --json`, and `str` gives them in words."""

    points: list[PointForecast]
    plan: RunPlan | None
    cores: int
    _in_words: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return printable(self._in_words)


def forecast(
    file: PathLike | None = None,
    *,
    hours: float | None = None,
    cores: int | None = None,
    threads: int | None = None,
    **keywords: Unpack[ForecastKeywords],
) -> Forecast:
    """Tells in seconds what a run would find and cost, as `kascope forecast` does.

    The keywords are those of `sweep` without the end, and may be lists. They are laid over any run `file`.
    The costs are for so many `cores`. With `hours`, the result has a `plan` that fits in that time.
    A forecast needs equilibrium, so it refuses a reservoir.
    """
    if hours is not None and keywords.get("replicas") is not None:
        raise TypeError("replicas does not apply with hours, since the plan chooses the replicas")
    text, in_words = _native.forecast(
        _values.optional_path("file", file),
        as_text(keywords, ForecastKeywords.__optional_keys__, takes_lists=True),
        None if hours is None else _values.real_number("hours", hours),
        None if cores is None else _values.whole_number("cores", cores),
        _values.threads(threads),
    )
    data = json.loads(text)
    plan = None
    if data["plan"] is not None:
        points = [PlannedPoint(**point) for point in data["plan"].pop("points")]
        out_of_reach = [OutOfReach(**point) for point in data["plan"].pop("out_of_reach")]
        plan = RunPlan(**data["plan"], points=points, out_of_reach=out_of_reach)
    return Forecast([PointForecast(**point) for point in data["points"]], plan, data["cores"], in_words)
