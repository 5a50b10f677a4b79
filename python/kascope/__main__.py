"""The `kascope` command, which is also `python -m kascope`."""

import signal
import sys
from pathlib import Path

from . import _native


def main() -> int:
    """Hands the process over to the command line, and returns its exit code."""
    # The command catches Ctrl-C itself where it has work to store. Python's handler would hide it everywhere else.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A job script runs the program in the way that this process was started.
    program = Path(sys.argv[0]).absolute()
    if program.suffix == ".py":
        return _native.command_line(Path(sys.executable), ["-m", "kascope"], sys.argv[1:])
    return _native.command_line(program, [], sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
