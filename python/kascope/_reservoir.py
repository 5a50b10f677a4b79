"""A reservoir as users give it, and as the text that the flag `--reservoir` takes."""

from collections.abc import Sequence

import numpy as np

from . import _values
from ._values import Array

Reservoir = float | Sequence[tuple[float, float]] | Sequence[Sequence[float]] | Array | str
"""One density, the points (time, density) of a schedule, or a text such as `0.5@0,0.98@1000`."""

_MOST_POINTS = 20_000
_MOST_POINTS_IN_WORDS = 3


def as_text(reservoir: object, takes_lists: bool = False) -> str:
    """If the call `takes_lists`, a flat list holds the densities of several constant reservoirs."""
    if isinstance(reservoir, str):
        return _values.valid_unicode(reservoir)
    if not isinstance(reservoir, Sequence | Array):
        return _number_as_text(_values.real_number("reservoir", reservoir))
    array = _values.number_array("reservoir", reservoir)
    if array.dtype.kind == "b":
        raise TypeError("reservoir must hold numbers, and not Booleans")
    if array.ndim > 0 and not 0 < len(array) <= _MOST_POINTS:
        raise ValueError(f"reservoir has {len(array):,} entries, and needs 1 to {_MOST_POINTS:,}")
    if array.ndim == 2 and array.shape[1] == 2:
        return ",".join(f"{_number_as_text(density)}@{_number_as_text(time)}" for time, density in array)
    if array.ndim == 0 or (array.ndim == 1 and takes_lists):
        return ", ".join(_number_as_text(density) for density in np.atleast_1d(array))
    raise ValueError(
        f"reservoir has the shape {array.shape}; give one density, or the points (time, density) of one schedule, "
        "such as [(0, 0.5), (1000, 0.98)]"
    )


def _number_as_text(number: float) -> str:
    # Through its text, a float32 keeps the digits that were typed.
    return str(_values.without_rounding_error(float(str(number))))


def from_text(text: str) -> float | list[tuple[float, float]]:
    """The text is one that the compiled module has written."""
    if "@" not in text:
        return float(text)
    points = (point.split("@") for point in text.split(","))
    return [(float(time), float(density)) for density, time in points]


def in_words(text: str) -> str:
    """A long schedule is only described."""
    reservoir = from_text(text)
    if not isinstance(reservoir, list):
        return f"reservoir {reservoir:g}"
    if len(reservoir) > _MOST_POINTS_IN_WORDS:
        return f"reservoir with {len(reservoir):,} points up to t = {reservoir[-1][0]:g}"
    return "reservoir " + " ".join(f"{density:g}@{time:g}" for time, density in reservoir)
