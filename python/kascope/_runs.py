"""Making runs and sweeps, and opening their folders."""

from pathlib import Path
from typing import Unpack

from . import _native, _values
from ._keywords import RunKeywords, SweepKeywords, as_text
from ._result import Result
from ._sweep import Sweep
from ._values import PathLike


def run(
    file: PathLike | None = None,
    *,
    out: PathLike | None = None,
    threads: int | None = None,
    keep_states: float | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Measures C(t) and χ4(t), as `kascope run` does and with its digits.

    The keywords are the keys of a run file: those of `ModelKeywords`, with replicas, until, stop_below, g4,
    tracers, time_average, vary_graph and waits. They are laid over the run `file`, if one is given.
    With a `reservoir` it measures the density instead, and the ageing after each of the waiting times in `waits`.
    The folder `out` keeps the results. After an interruption, the same call resumes the run from there.
    A later end goes on from the final states in `out`, which take at most `keep_states` gigabytes, or else 1.
    """
    texts = as_text(keywords, RunKeywords.__optional_keys__)
    run_file = _values.optional_path("file", file)
    folder = _values.optional_path("out", out)
    return Result(_native.run(run_file, texts, folder, _values.threads(threads), _gigabytes(keep_states, folder)))


def sweep(
    file: PathLike | None = None,
    *,
    out: PathLike | None = None,
    threads: int | None = None,
    keep_states: float | None = None,
    **keywords: Unpack[SweepKeywords],
) -> Sweep:
    """Runs every combination of lists and fits the times, as `kascope sweep` does.

    The keywords are those of `run`. Of these, rho, side, layers, sites, m, pinned, duration and seed may be lists.
    `reservoir` is one schedule, or a list of constant densities. Every point has all the `waits`.
    Here `side=(8, 12)` is a list of two cubes, and `side=[(32, 6), (32, 8)]` is a list of two boxes.
    `until` and `replicas` take one value, or a list with one for each density.
    `fit_range=(low, high)` limits the densities that are fitted.
    """
    texts = as_text(keywords, SweepKeywords.__optional_keys__, takes_lists=True)
    run_file = _values.optional_path("file", file)
    folder = _values.optional_path("out", out)
    runs, fits_json = _native.sweep(run_file, texts, folder, _values.threads(threads), _gigabytes(keep_states, folder))
    return Sweep([Result(data) for data in runs], fits_json)


def load(folder: PathLike) -> Result | Sweep:
    """Opens the folder of a run or a sweep, finished or not. It changes no file."""
    runs, fits_json = _native.load(_values.path("folder", folder))
    results = [Result(data) for data in runs]
    return results[0] if fits_json is None else Sweep(results, fits_json)


def _gigabytes(keep_states: object, folder: Path | None) -> float | None:
    if keep_states is None:
        return None
    if folder is None:
        raise ValueError("keep_states applies only to a run that is stored; add out")
    return _values.real_number("keep_states", keep_states)
