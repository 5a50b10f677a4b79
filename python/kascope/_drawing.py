"""What the plots and tables of all results share. matplotlib and pandas are imported only when they are used."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _reservoir

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Floats = NDArray[np.float64]


def new_figure(panels: int) -> tuple[Figure, list[Axes]]:
    """So many panels side by side."""
    try:
        from matplotlib import pyplot
    except ImportError as cause:
        raise ImportError("plotting needs matplotlib; run: pip install matplotlib") from cause
    from ._figure import FigureShownOnce

    figure = pyplot.figure(figsize=(4.2 * panels, 3.5), layout="constrained", FigureClass=FigureShownOnce)
    return figure, [figure.add_subplot(1, panels, panel + 1) for panel in range(panels)]


def draw_curve(axes: Axes, t: Floats, values: Floats, errors: Floats, **style: Any) -> None:
    """A curve against log t, with a band of one standard error."""
    shown = t > 0
    (line,) = axes.semilogx(t[shown], values[shown], **style)
    low = (values - errors)[shown]
    high = (values + errors)[shown]
    axes.fill_between(t[shown], low, high, color=line.get_color(), alpha=0.25, linewidth=0)
    axes.set_xlabel("t")


def ordered_colours(count: int) -> Floats:
    """A row of red, green, blue and alpha for each, from dark to light."""
    from matplotlib import colormaps

    return np.asarray(colormaps["viridis"](np.linspace(0, 0.85, count)))


def mark_one_over_e(axes: Axes) -> None:
    axes.axhline(1 / np.e, color="grey", linestyle=":", linewidth=1)
    axes.text(0.02, 1 / np.e, "1/e", transform=axes.get_yaxis_transform(), va="bottom", color="grey")


def table(data: Mapping[str, Any] | Sequence[Mapping[str, Any]]) -> pandas.DataFrame:
    """From named columns, or from a list of rows."""
    try:
        import pandas
    except ImportError as cause:
        raise ImportError("a table needs pandas; run: pip install pandas") from cause
    return pandas.DataFrame(dict(data) if isinstance(data, Mapping) else list(data))


def sides_of(box: str) -> tuple[int, ...]:
    """From a text such as 12x12x24."""
    return tuple(int(side) for side in box.split("x"))


def size_in_words(fields: Mapping[str, Any]) -> str:
    """The L of a lattice, such as 20 or 32×6."""
    return str(fields["side"] or fields["box"].replace("x", "×"))


def model_in_words(fields: Mapping[str, Any]) -> str:
    """The graph, any walls, pins and reservoir, and the rule, from the fields that summary.json has for them."""
    if fields["layers"] is None:
        kind = "random regular" if fields["graph"] == "rrg" else "your own graph,"
        parts = [f"{kind} N = {fields['sites']:,}, z = {fields['degree']}"]
    else:
        parts = [f"{fields['graph']} L = {size_in_words(fields)}"]
        if fields["layers"] > 1:
            parts.append(f"M = {fields['layers']}")
    # Pickled results of version 0.2.0 have none of these fields.
    if fields.get("walls"):
        parts.append(f"{fields['wall_kind']} walls across {fields['walls']}")
    if fields.get("pinned"):
        parts.append(f"pinned = {fields['pinned']}")
    if fields.get("reservoir"):
        parts.append(_reservoir.in_words(fields["reservoir"]))
    return ", ".join([*parts, f"m = {fields['m']}"])


def values_and_errors(pairs: Sequence[Any]) -> tuple[Floats, Floats]:
    """Splits lists whose innermost entries are a value and its error."""
    array = np.array(pairs, dtype=np.float64) if len(pairs) > 0 else np.zeros((0, 2))
    return array[..., 0].copy(), array[..., 1].copy()
