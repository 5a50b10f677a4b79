"""Frozen particles: culling random samples, and the theory on an infinite tree."""

from dataclasses import dataclass, field
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native, _values
from ._keywords import FrozenKeywords, as_text
from ._printing import printable
from ._values import PathLike


@dataclass(frozen=True, eq=False)
class Frozen:
    """What culling finds. The fields are those of `kascope frozen --json`, and `str` gives them in words."""

    per_replica: NDArray[np.int64] = field(repr=False)
    """The number of frozen particles in each replica. Replica 1 has the index 0."""
    share_with_frozen: float
    frozen_fraction: float
    blocked_fraction: float
    C_floor: float | None
    """This and the `verdict` need equilibrium, so they are None with a reservoir."""
    verdict: str | None
    _in_words: str = field(repr=False)

    def __str__(self) -> str:
        return printable(self._in_words)


def frozen(file: PathLike | None = None, *, threads: int | None = None, **keywords: Unpack[FrozenKeywords]) -> Frozen:
    """Culls the samples that `run` would start from, as `kascope frozen` does.

    The keywords are those of the model, with replicas and vary_graph. They are laid over any run `file`.
    """
    texts = as_text(keywords, FrozenKeywords.__optional_keys__)
    data = _native.frozen(_values.optional_path("file", file), texts, _values.threads(threads))
    return Frozen(
        per_replica=np.array(data["per_replica"], dtype=np.int64),
        share_with_frozen=data["share_with_frozen"],
        frozen_fraction=data["frozen_fraction"],
        blocked_fraction=data["blocked_fraction"],
        C_floor=data["floor"],
        verdict=data["verdict"],
        _in_words=data["in_words"],
    )


@dataclass(frozen=True)
class FixedPoint:
    """A fixed point of the Bethe map, and the share of the particles that is frozen there."""

    rho: float
    Y: float
    B: float
    F: float
    frozen_fraction: float


@dataclass(frozen=True)
class Bethe(FixedPoint):
    """The stable fixed point, with the other fields of `kascope bethe --json`."""

    degree: int
    m: int
    rho_c: float
    unstable: FixedPoint | None


def bethe(degree: int = 6, m: int | None = None, rho: float | None = None) -> Bethe:
    """Solves the model on an infinite tree, at the density `rho` or else at ρc. By default m is half the degree."""
    degree = _values.whole_number("degree", degree)
    limit = _values.neighbour_limit(m, degree)
    density = None if rho is None else _values.real_number("rho", rho)
    critical_density, stable, unstable = _native.bethe(degree, limit, density)
    at_density, y, b, f, frozen_fraction = stable
    other = None if unstable is None else FixedPoint(*unstable)
    return Bethe(at_density, y, b, f, frozen_fraction, degree, limit, critical_density, other)
