"""What samples and batches have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _drawing, _native, _reservoir, _values
from ._reservoir import Reservoir

if TYPE_CHECKING:
    from ._native import Description

Core = TypeVar("Core", _native.Sample, _native.Batch)


class OnGraph(Generic[Core]):
    """Particles on a graph, at some time. An array over the sites is flat, in the order of their numbers.

    Every array that it gives is a copy, which does not change when the particles move on.
    """

    _core: Core
    _description: Description

    @classmethod
    def _around(cls, core: Core) -> Self:
        made = cls.__new__(cls)
        made._take(core)
        return made

    def _take(self, core: Core) -> None:
        self._core = core
        self._description = core.description()

    @staticmethod
    def _core_from_json(text: str) -> Core:
        raise NotImplementedError

    def __getstate__(self) -> tuple[str, dict[str, Any], dict[str, Any]]:
        """The saved state as JSON, and the attributes and slots that a user or a subclass has added."""
        usual: Any = super().__getstate__()
        attributes, slots = usual if isinstance(usual, tuple) else (usual, {})
        added = {name: value for name, value in attributes.items() if name not in ("_core", "_description")}
        return self._core.to_json(), added, slots

    def __setstate__(self, state: str | tuple[str, dict[str, Any], dict[str, Any]]) -> None:
        """The pickles of version 0.2.0 hold only the JSON."""
        text, attributes, slots = (state, {}, {}) if isinstance(state, str) else state
        self._take(self._core_from_json(text))
        vars(self).update(attributes)
        for name, value in slots.items():
            setattr(self, name, value)

    def advance(self, time: float) -> None:
        """Goes on by so much time. Any split of it gives the same result. After Ctrl-C, `time` says how far it got."""
        self._core.advance(_values.real_number("time", time))

    def pin(self, sites: ArrayLike) -> None:
        """From now on no bond at these sites swaps. A pinned particle still counts as a neighbour."""
        self._core.pin(_values.chosen_sites(sites, self.sites).tobytes())

    def set_reservoir(self, reservoir: Reservoir | None) -> None:
        """From now on the lattice has this reservoir: one density, or the points (time, density) of a schedule.

        The times of a schedule count from t = 0, and not from now. None closes the box.
        """
        text = None if reservoir is None else _reservoir.as_text(reservoir)
        self._core.set_reservoir(None if text is None or text.strip().lower() == "none" else text)
        self._description = self._core.description()

    @property
    def reservoir(self) -> float | list[tuple[float, float]] | None:
        """The density of a constant reservoir, the points (time, density) of a schedule, or None for a closed box."""
        text = self._description["reservoir"]
        return None if text is None else _reservoir.from_text(text)

    @property
    def pinned(self) -> NDArray[np.int64]:
        """The numbers of the pinned sites in rising order, with those of any walls."""
        return np.array(self._core.pinned(), dtype=np.int64)

    @property
    def time(self) -> float:
        """t, in attempted hops per particle."""
        return self._core.time()

    @property
    def graph(self) -> str:
        """cubic, square, rrg, or own for a graph from a table of neighbours."""
        return self._description["graph"]

    @property
    def side(self) -> int | None:
        """L, on a lattice whose sides are equal."""
        return self._description["side"]

    @property
    def sides(self) -> tuple[int, ...] | None:
        """The side along each axis, on a lattice."""
        box = self._description["box"]
        return None if box is None else _drawing.sides_of(box)

    @property
    def layers(self) -> int | None:
        """M, on a lattice."""
        return self._description["layers"]

    @property
    def sites(self) -> int:
        """N, the number of sites."""
        return self._description["sites"]

    @property
    def degree(self) -> int:
        """z, the number of neighbours of a site."""
        return self._description["degree"]

    @property
    def m(self) -> int:
        """The most occupied neighbours that a particle may have before and after a hop."""
        return self._description["m"]

    @property
    def seed(self) -> int:
        return self._description["seed"]

    @property
    def neighbours(self) -> NDArray[np.int64]:
        """A row for each site, with the numbers of its neighbours."""
        return np.frombuffer(self._core.neighbours(), dtype=np.int64).reshape(self.sites, self.degree)

    @property
    def positions(self) -> NDArray[np.int64]:
        """A row for each site of a lattice, with its x, y and z. On the square lattice z is 0."""
        self._need_lattice("positions")
        return np.frombuffer(self._core.positions(), dtype=np.int64).reshape(self.sites, 3)

    def grid(self, values: ArrayLike) -> NDArray[Any]:
        """Arranges values over the sites of a lattice by [x, y, z] or [x, y], with the layer last if there are several.

        The sites are the last axis of the values, and any other axes stay in front.
        """
        sides, layers = self._need_lattice("grid")
        array = _values.number_array("values", values)
        if array.shape[-1:] != (self.sites,):
            raise ValueError(f"values has the shape {array.shape}, and its last axis needs the length {self.sites}")
        front = array.ndim - 1
        dimensions = len(sides)
        # In the order of the sites the layer runs fastest, and then come x, y and z.
        stacked = array.reshape(*array.shape[:-1], *reversed(sides), layers)
        space = range(front, front + dimensions)
        arranged = stacked.transpose(*range(front), *reversed(space), front + dimensions)
        return (arranged if layers > 1 else arranged[..., 0]).copy()

    def _need_lattice(self, what: str) -> tuple[tuple[int, ...], int]:
        """The sides, and M."""
        if self.sides is None or self.layers is None:
            raise ValueError(f"{what} needs a cubic or square lattice; the sites of this graph have no positions")
        return self.sides, self.layers

    def _in_words(self) -> str:
        return f"{_drawing.model_in_words(self._description)}, seed {self.seed}, t = {self.time:g}"
