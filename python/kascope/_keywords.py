"""Keywords are the keys of a run file. They are handed over as text, so they get its defaults and its messages."""

import difflib
import numbers
from collections.abc import Mapping, Sequence, Set
from typing import TypedDict, TypeGuard

import numpy as np

from . import _feedback, _reservoir, _values
from ._reservoir import Reservoir
from ._values import Array

_MOST_IN_A_LIST = 1000

_OTHER_SPELLINGS = {"L": "side", "density": "rho", "neighbour_limit": "m", "neighbor_limit": "m"}

WholeNumbers = int | Sequence[int] | Array | str
Numbers = float | Sequence[float] | Array | str
Side = int | tuple[int, int] | tuple[int, int, int] | str


class ModelKeywords(TypedDict, total=False):
    """The type of a dict that holds a model, to be passed as `**model`.

    `side=(12, 12, 24)` is a box, `walls="z"` puts a wall across it, `wall_kind` is full or empty, and `pinned` is
    the share of the particles that is pinned at random.

    `reservoir=0.9` is a reservoir of that density, and `reservoir=[(0, 0.5), (1000, 0.98)]` is a schedule of points
    (time, density). `duration` stretches a schedule so that its last point falls at that time.
    """

    graph: str
    side: Side
    layers: int
    sites: int
    degree: int
    walls: str
    wall_kind: str
    pinned: float
    reservoir: Reservoir | None
    duration: float
    rho: float
    m: int
    neighbour_limit: int
    seed: int


class FrozenKeywords(ModelKeywords, total=False):
    replicas: int
    vary_graph: bool


class MethodKeywords(TypedDict, total=False):
    g4: bool
    tracers: bool
    time_average: bool
    vary_graph: bool


class RunKeywords(ModelKeywords, MethodKeywords, total=False):
    replicas: int
    until: float | None
    stop_below: float | None
    waits: Numbers


class ForecastKeywords(MethodKeywords, total=False):
    graph: str
    side: WholeNumbers | Sequence[Side]
    layers: WholeNumbers
    sites: WholeNumbers
    degree: int
    walls: str
    wall_kind: str
    pinned: Numbers
    reservoir: Reservoir | Sequence[float] | None
    duration: Numbers
    rho: Numbers
    m: WholeNumbers
    neighbour_limit: WholeNumbers
    seed: WholeNumbers
    replicas: WholeNumbers


class SweepKeywords(ForecastKeywords, total=False):
    until: Numbers | None
    stop_below: float | None
    waits: Numbers
    fit_range: tuple[float, float] | str


class ReadKeywords(TypedDict, total=False):
    graph: str
    side: Side
    layers: int
    m: int
    neighbour_limit: int
    seed: int
    frame: int
    species: str | Sequence[str]
    from_time: float


def as_text(keywords: Mapping[str, object], allowed: Set[str], takes_lists: bool = False) -> list[tuple[str, str]]:
    """Each key with its value as a run file would have it. A value of None takes the default.

    Two or three sides are a box, unless the call `takes_lists`.
    """
    texts: dict[str, str] = {}
    for given, value in keywords.items():
        key = _OTHER_SPELLINGS.get(given, given)
        if key not in allowed:
            raise TypeError(f"the keyword {given} does not apply here; {_advice(given, allowed)}")
        if key in texts:
            raise TypeError(f"{key} is given twice, the second time as {given}; keep one of them")
        if value is not None and key == "side":
            texts[key] = _value_as_text(key, _with_boxes_as_text(value, takes_lists))
        elif value is not None and key == "reservoir":
            texts[key] = _reservoir.as_text(value, takes_lists)
        elif value is not None:
            texts[key] = _value_as_text(key, value)
        elif key == "seed":
            _feedback.warn("seed=None takes the default seed, which is the same in every call; give a number")
    # A new graph drops the sizes of the old one, and a new reservoir drops its duration. So these two come first.
    return sorted(texts.items(), key=lambda pair: pair[0] not in ("graph", "reservoir"))


def _advice(given: str, allowed: Set[str]) -> str:
    if given == "M":
        return "write layers for M, or m for the neighbour limit"
    close = difflib.get_close_matches(given, allowed, n=1, cutoff=0.7)
    return f"did you mean {close[0]}?" if close else f"use one of {', '.join(sorted(allowed))}"


def _with_boxes_as_text(sides: object, takes_lists: bool) -> object:
    if not takes_lists or not _is_list(sides):
        return _as_text_if_box(sides)
    is_like_a_box = isinstance(sides, tuple) and len(sides) == 3 and all(isinstance(side, int) for side in sides)
    if is_like_a_box and len(set(sides)) < len(sides):
        _feedback.warn(f"side={sides} is a list of sides here; for one box write side=[{sides}]")
    return [_as_text_if_box(side) for side in sides]


def _as_text_if_box(side: object) -> object:
    if _is_list(side) and len(side) in (2, 3):
        return "x".join(_item_as_text("side", length) for length in side)
    return side


def _is_list(value: object) -> TypeGuard[Sequence[object]]:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _value_as_text(key: str, value: object) -> str:
    if isinstance(value, Array) and not isinstance(value, np.generic):
        value = np.asanyarray(value)[()]
    if isinstance(value, str) or not isinstance(value, Sequence | np.ndarray) or isinstance(value, bytes):
        return _item_as_text(key, _values.without_rounding_error(value) if isinstance(value, float) else value)
    if not 0 < len(value) <= _MOST_IN_A_LIST:
        raise ValueError(f"{key} lists {len(value):,} values, and a list has 1 to {_MOST_IN_A_LIST:,}")
    # Rounded, so that np.arange gives the very 0.74 that one would type.
    items = [_item_as_text(key, round(item, 12) if isinstance(item, float) else item) for item in value]
    # The space keeps a comma from being read as a decimal mark.
    return (":" if key == "fit_range" else ", ").join(items)


def _item_as_text(key: str, item: object) -> str:
    if not isinstance(item, str | numbers.Real | np.bool_):
        raise TypeError(f"{key} must be a number, a word or a list of them, and not a {type(item).__name__}")
    if isinstance(item, int) and item.bit_length() > 64:
        raise ValueError(f"{key} is too large: it has more than 64 bits")
    return _values.valid_unicode(str(item))
