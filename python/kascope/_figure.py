"""The figure that `plot` returns. Importing this module needs matplotlib."""

from matplotlib import get_backend, pyplot
from matplotlib.figure import Figure


class FigureShownOnce(Figure):
    """A notebook shows the value of a cell, and then every open figure. This one closes when it has been shown."""

    def _repr_mimebundle_(self, **_options: object) -> dict[str, object]:
        if "inline" in get_backend():
            pyplot.close(self)
        # With no form of its own, it is drawn as any figure is.
        return {}
