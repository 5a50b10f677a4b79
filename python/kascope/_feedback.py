"""Warnings and the progress bar. The compiled module calls these while it works."""

import sys
import time
import warnings
from contextlib import suppress
from pathlib import Path
from types import FrameType

from ._printing import can_encode

_SECONDS_BEFORE_A_BAR = 0.5
_SECONDS_BETWEEN_BARS = 0.2
_BAR_LENGTH = 24

_is_bar_wanted: bool | None = None


class KascopeWarning(UserWarning):
    """Says that a result may not mean what it seems to, or what was rounded or assumed."""


def warn(text: str) -> None:
    """Warns at the line of the user's code that called kascope."""
    package = Path(__file__).parent
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and Path(frame.f_code.co_filename).parent == package:
        frame = frame.f_back
        level += 1
    # A closed standard error must not cost the result of the call.
    with suppress(OSError, ValueError):
        warnings.warn(text, KascopeWarning, stacklevel=level)


def show_progress(is_wanted: bool | None) -> None:
    """Turns the progress bar of long calls on or off. With None, the default, terminals and notebooks get one.

    False also turns off the forecast that a long run prints at its start.
    """
    global _is_bar_wanted
    _is_bar_wanted = is_wanted


class _TerminalLine:
    """One line of standard error."""

    def __init__(self) -> None:
        self._drawn_length = 0

    def draw(self, line: str) -> None:
        if not can_encode(line, sys.stderr):
            line = line.replace("█", "#").replace("░", "-")
        sys.stderr.write("\r" + line.ljust(self._drawn_length))
        sys.stderr.flush()
        self._drawn_length = len(line)

    def erase(self) -> None:
        sys.stderr.write("\r" + " " * self._drawn_length + "\r")
        sys.stderr.flush()


class _NotebookLine:
    """One output of a notebook's cell. Each drawing replaces it, so a saved notebook keeps none of them."""

    def __init__(self) -> None:
        self._output = sys.modules["IPython.display"].display({"text/plain": ""}, raw=True, display_id=True)

    def draw(self, line: str) -> None:
        self._output.update({"text/plain": line}, raw=True)

    def erase(self) -> None:
        self._output.update({}, raw=True)


def _new_line() -> _TerminalLine | _NotebookLine | None:
    """The place for a bar, or None if no bar is wanted."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    is_in_kernel = hasattr(shell, "kernel")
    is_wanted = (is_in_kernel or sys.stderr.isatty()) if _is_bar_wanted is None else _is_bar_wanted
    if not is_wanted:
        return None
    # Spyder's console has a kernel too, but it cannot replace an output.
    return _NotebookLine() if is_in_kernel and "spyder_kernels" not in sys.modules else _TerminalLine()


class ProgressBar:
    """One line, which is erased when the work ends. If it cannot be drawn, the work goes on without it."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._next_drawing = self._began + _SECONDS_BEFORE_A_BAR
        self._line: _TerminalLine | _NotebookLine | None = None

    def show(self, share: float | None) -> None:
        """The share of the work that is done is None while it is unknown."""
        now = time.monotonic()
        if now < self._next_drawing:
            return
        self._next_drawing = now + _SECONDS_BETWEEN_BARS
        with suppress(Exception):
            self._line = self._line or _new_line()
            if self._line is not None:
                filled = round(_BAR_LENGTH * (share or 0))
                percent = "   " if share is None else f"{min(99, int(100 * share)):2}%"
                self._line.draw(f"{'█' * filled}{'░' * (_BAR_LENGTH - filled)} {percent}  {now - self._began:.0f} s")

    def note(self, text: str) -> None:
        """Prints a line on standard error, unless the user has turned the progress off."""
        if _is_bar_wanted is False:
            return
        with suppress(Exception):
            if isinstance(self._line, _TerminalLine):
                self._line.erase()
            print(text, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._line is not None:
            with suppress(Exception):
                self._line.erase()
