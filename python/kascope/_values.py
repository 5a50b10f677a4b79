"""Checks of the numbers, paths and arrays that users give. Each refusal names the value and what would work."""

import math
import numbers
import os
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

PathLike = str | os.PathLike[str]

MOST_SITES = 2**24


@runtime_checkable
class Array(Protocol):
    """A NumPy array, or whatever NumPy turns into one, such as a pandas Series."""

    def __array__(self) -> NDArray[Any]: ...


def _shown(value: object) -> str:
    return f"the {type(value).__name__} {value!r:.40}"


def whole_number(name: str, value: object, bits: int = 32) -> int:
    """A number from 0 up that fits so many bits. It may be written like 1e4."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a whole number, and not {_shown(value)}")
    if isinstance(value, numbers.Integral):
        whole = int(value)
    else:
        whole = int(float(value)) if float(value).is_integer() else -1
    if whole < 0:
        raise ValueError(f"{name} {value} is not a whole number from 0 up")
    if whole >= 2**bits:
        raise ValueError(f"{name} is too large: it has more than {bits} bits")
    return whole


def real_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, and not {_shown(value)}")
    try:
        return float(value)
    except OverflowError:
        return math.inf


def without_rounding_error(value: float) -> float:
    """Arithmetic leaves 0.5800000000000001 for 0.58, which can change the number of particles. 2/3 stays as it is."""
    rounded = round(value, 12)
    return rounded if math.isclose(value, rounded, rel_tol=1e-13) else value


def valid_unicode(text: str) -> str:
    """A text that is no valid Unicode could not be handed to the compiled module."""
    return text.encode(errors="replace").decode()


def path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not isinstance(os.fspath(value), str):
        raise TypeError(f"{name} must be a path, and not {_shown(value)}")
    if os.fspath(value) == "":
        raise ValueError(f"{name} is an empty name; write . for the present folder")
    return Path(os.path.expanduser(value))


def optional_path(name: str, value: object) -> Path | None:
    return None if value is None else path(name, value)


def threads(value: object) -> int | None:
    return None if value is None else whole_number("threads", value)


def number_array(name: str, values: object) -> NDArray[Any]:
    """Booleans, integers or floats. An array is not copied, so its shape can be checked before any memory is spent."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them first")
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is no rectangular array of numbers") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, and it has the type {array.dtype}")
    return array


def occupation_bytes(name: str, array: NDArray[Any]) -> bytes:
    """Values that are all 0 or 1, as a byte each."""
    if array.dtype.kind == "b":
        # A view of other bytes can hold Booleans that are neither 0 nor 1.
        return np.not_equal(array.view(np.uint8), 0).tobytes()
    is_wrong = (array != 0) & (array != 1)
    if is_wrong.any():
        raise ValueError(f"{name} has the value {array[is_wrong].flat[0]}; a hole is 0 and a particle is 1")
    return array.astype(np.bool_).tobytes()


def over_sites(name: str, values: ArrayLike, sites: int) -> bytes:
    """A 0 or a 1 for each site."""
    array = number_array(name, values)
    if array.shape != (sites,):
        raise ValueError(f"{name} has the shape {array.shape}, and needs {(sites,)}: one value for each site")
    return occupation_bytes(name, array)


def _numbers_of_sites(name: str, array: NDArray[Any], sites: int) -> NDArray[np.uint32]:
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold the whole numbers of sites, and it has the type {array.dtype}")
    for extreme in (array.min(), array.max()) if array.size > 0 else ():
        if not 0 <= int(extreme) < sites:
            raise ValueError(f"{name} names the site {extreme}, and the sites are numbered from 0 to {sites - 1}")
    return array.astype(np.uint32)


def chosen_sites(values: ArrayLike, sites: int) -> NDArray[np.uint32]:
    """From the number of one site, a list of such numbers, or a mask with a Boolean, or a 0 or 1, for each site."""
    array = np.atleast_1d(number_array("sites", values))
    # As a list, so many zeros and ones would name the sites 0 and 1 over and over.
    is_mask_of_numbers = array.shape == (sites,) and bool(((array == 0) | (array == 1)).all())
    if array.dtype.kind == "b" or is_mask_of_numbers:
        if array.shape != (sites,):
            raise ValueError(f"a mask of sites has the shape {array.shape}, and needs {(sites,)}")
        return np.flatnonzero(array).astype(np.uint32)
    if array.ndim != 1 or array.size > MOST_SITES:
        raise ValueError(f"sites has the shape {array.shape}, and must be a flat list of at most {MOST_SITES:,}")
    return _numbers_of_sites("sites", array, sites)


def neighbour_table(values: ArrayLike) -> NDArray[np.uint32]:
    """A row for each site. The compiled module checks that the rows make a simple graph."""
    array = number_array("neighbours", values)
    if array.ndim != 2 or not 3 <= array.shape[1] <= 8 or not 0 < array.shape[0] <= MOST_SITES:
        raise ValueError(
            f"neighbours has the shape {array.shape}; it needs a row for each of at most {MOST_SITES:,} sites, "
            "with 3 to 8 neighbours in a row"
        )
    return _numbers_of_sites("neighbours", array, len(array))


def neighbour_limit(m: object, degree: int) -> int:
    """By default it is half the degree, as on the command line."""
    return degree // 2 if m is None else whole_number("neighbour limit m", m)


def time_list(values: ArrayLike) -> list[float]:
    """From one time, or from a list of them."""
    array = np.atleast_1d(number_array("times", values))
    if array.ndim != 1 or not 0 < array.size <= 1000:
        raise ValueError(f"times has the shape {array.shape}, and must be a flat list of 1 to 1,000")
    return [float(time) for time in array]
