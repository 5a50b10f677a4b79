"""Showing a sample: as a slice in a notebook, and in the window."""

import html
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

_PIXELS = 320
_MOST_CELLS_ACROSS = 64
_SECONDS_FOR_A_FAULT = 1.5

# For each class from 1 up: its name, its colour in the window's dark theme, the share of the cell that it fills,
# and the radius of its corners.
_LOOKS = [
    ("Mobile", "#f0a92e", 0.66, 0.33),
    ("Blocked, has moved", "#2c4f73", 0.86, 0.13),
    ("Blocked, never moved", "#3fa0ef", 0.86, 0.13),
    ("Frozen", "#c9e4f5", 1.0, 0.0),
    ("Pinned", "#9aa0a6", 0.9, 0.0),
]
PINNED = len(_LOOKS)
_BACKGROUND = "#16191d"

# It runs the window on a file, and then removes the file's folder.
_WINDOW_PROGRAM = """
import pathlib, shutil, sys
from kascope.__main__ import main
try:
    sys.exit(main())
finally:
    shutil.rmtree(pathlib.Path(sys.argv[1]).parent, ignore_errors=True)
"""


def _tile(kind: int, left: float, top: float, size: float) -> str:
    _, colour, share, radius = _LOOKS[kind - 1]
    margin = size * (1 - share) / 2
    place = f'x="{left + margin:.2f}" y="{top + margin:.2f}" width="{size * share:.2f}" height="{size * share:.2f}"'
    square = f'<rect {place} rx="{size * radius:.2f}" fill="{colour}"/>'
    if kind != PINNED:
        return square
    arm = 0.31 * size
    path = f"M{left + size / 2 - arm:.2f} {top + size / 2:.2f}h{2 * arm:.2f}m{-arm:.2f} {-arm:.2f}v{2 * arm:.2f}"
    return f'{square}<path d="{path}" stroke="{_BACKGROUND}" stroke-width="{0.18 * size:.2f}"/>'


def _text(left: float, baseline: float, words: str) -> str:
    return f'<text x="{left}" y="{baseline}" fill="#e4e8ec">{html.escape(words)}</text>'


def slice_as_svg(looks: NDArray[Any], dimensions: int, walls: str | None, title: str) -> str:
    """One plane of the first layer, which crosses any walls. `looks` is a grid of classes, in which pins are `PINNED`."""
    first_layer = looks[..., 0] if looks.ndim > dimensions else looks
    across = next((axis for axis in "zyx" if axis not in (walls or "")), "z")
    # With walls, the plane at 0 may be one of them.
    depth = first_layer.shape[-1] // 2 if walls and across in walls else 0
    whole_plane = first_layer.take(depth, axis="xyz".index(across)) if dimensions == 3 else first_layer
    plane = whole_plane[:_MOST_CELLS_ACROSS, :_MOST_CELLS_ACROSS]
    size = _PIXELS / max(plane.shape)
    parts = [_text(10, 20, title)]
    for x, column in enumerate(plane.tolist()):
        for y, kind in enumerate(column):
            if kind > 0:
                parts.append(_tile(kind, 10 + x * size, 30 + (len(column) - 1 - y) * size, size))
    for row, (name, *_) in enumerate(_LOOKS if PINNED in plane else _LOOKS[:-1]):
        parts.append(_tile(row + 1, _PIXELS + 24, 34 + 22 * row, 14))
        parts.append(_text(_PIXELS + 44, 46 + 22 * row, name))
    right, up = (axis for axis in "xyz" if axis != across)
    remarks = [
        (dimensions == 3, f"The slice {across} = {depth}"),
        (looks.ndim > dimensions, "The first layer"),
        (plane.size < whole_plane.size, f"{right} and {up} below {_MOST_CELLS_ACROSS}"),
    ]
    for row, remark in enumerate(remark for applies, remark in remarks if applies):
        parts.append(_text(_PIXELS + 24, 170 + 20 * row, remark))
    frame = f'width="{max(_PIXELS + 210, 7 * len(title) + 20)}" height="{_PIXELS + 40}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {frame} font-family="sans-serif" font-size="13">'
    return f'{head}<rect {frame} fill="{_BACKGROUND}"/>{"".join(parts)}</svg>'


def open_in_window(write: Callable[[Path], None]) -> None:
    """The window needs the main thread of a process, so it gets its own, and reads the sample from a file."""
    file = Path(tempfile.mkdtemp(prefix="kascope-")) / "sample.xyz"
    try:
        write(file)
    except BaseException:
        file.parent.rmdir()
        raise
    with tempfile.TemporaryFile() as errors:
        command = [sys.executable, "-P", "-c", _WINDOW_PROGRAM, str(file)]
        # In a session of its own, the window stays open when a notebook's kernel is interrupted.
        window = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=errors, start_new_session=True)
        try:
            exit_code = window.wait(_SECONDS_FOR_A_FAULT)
        except subprocess.TimeoutExpired:
            return
        if exit_code != 0:
            errors.seek(0)
            raise OSError(errors.read().decode(errors="replace").strip().removeprefix("error: "))
