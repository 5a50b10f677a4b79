"""See and measure the Kob-Andersen lattice glass.

`run`, `sweep`, `forecast`, `frozen` and `bethe` do what the commands of those names do, and `load` opens
their folders. A `Sample` is one replica that you can step and look at. A `Batch` is 512 replicas that you
can step, read, change and pin, at the speed of the kernel.
"""

from importlib.metadata import version as _version

from ._ageing import Ageing
from ._batch import Batch
from ._estimate import Estimate
from ._feedback import KascopeWarning, show_progress
from ._forecast import Forecast, OutOfReach, PlannedPoint, PointForecast, RunPlan, forecast
from ._freezing import Bethe, FixedPoint, Frozen, bethe, frozen
from ._futures import Futures
from ._keywords import ModelKeywords
from ._result import BatchSums, Result
from ._runs import load, run, sweep
from ._sample import Sample
from ._sweep import Sweep

__version__: str = _version("kascope")

__all__ = [
    "Ageing",
    "Batch",
    "BatchSums",
    "Bethe",
    "Estimate",
    "FixedPoint",
    "Forecast",
    "Frozen",
    "Futures",
    "KascopeWarning",
    "ModelKeywords",
    "OutOfReach",
    "PlannedPoint",
    "PointForecast",
    "Result",
    "RunPlan",
    "Sample",
    "Sweep",
    "bethe",
    "forecast",
    "frozen",
    "load",
    "run",
    "show_progress",
    "sweep",
]
