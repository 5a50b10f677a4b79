"""Warnings and the progress bar. The compiled module calls these while it works."""

import sys
import time
import warnings
from pathlib import Path
from types import FrameType

_SECONDS_BEFORE_A_BAR = 0.5
_SECONDS_BETWEEN_BARS = 0.2
_BAR_LENGTH = 24

_is_bar_wanted: bool | None = None


class KascopeWarning(UserWarning):
    """Says that a result may not mean what it seems to, or what was assumed about a file."""


def warn(text: str) -> None:
    """Warns at the line of the user's code that called kascope."""
    package = Path(__file__).parent
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and Path(frame.f_code.co_filename).parent == package:
        frame = frame.f_back
        level += 1
    warnings.warn(text, KascopeWarning, stacklevel=level)


def show_progress(is_wanted: bool | None) -> None:
    """Turns the progress bar of long calls on or off. With None, the default, terminals and notebooks get one."""
    global _is_bar_wanted
    _is_bar_wanted = is_wanted


def _shows_bars() -> bool:
    if sys.stderr is None:
        return False
    if _is_bar_wanted is not None:
        return _is_bar_wanted
    return "ipykernel" in sys.modules or sys.stderr.isatty()


class ProgressBar:
    """One line of standard error, which is rubbed out when the work ends."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._next_drawing = self._began + _SECONDS_BEFORE_A_BAR
        self._drawn_length = 0

    def show(self, share: float | None) -> None:
        """The share of the work that is done is None while it is unknown."""
        now = time.monotonic()
        if now < self._next_drawing or not _shows_bars():
            return
        self._next_drawing = now + _SECONDS_BETWEEN_BARS
        filled = round(_BAR_LENGTH * (share or 0))
        percent = "   " if share is None else f"{min(99, int(100 * share)):2}%"
        self._draw(f"{'█' * filled}{'░' * (_BAR_LENGTH - filled)} {percent}  {now - self._began:.0f} s")

    def close(self) -> None:
        if self._drawn_length > 0:
            self._draw("")
            print(end="\r", file=sys.stderr, flush=True)

    def _draw(self, line: str) -> None:
        print("\r" + line.ljust(self._drawn_length), end="", file=sys.stderr, flush=True)
        self._drawn_length = len(line)
