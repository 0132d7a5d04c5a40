"""The two commands, which the wheel carries beside the module."""

import os
import signal
import sys
from pathlib import Path

PROGRAMS = Path(__file__).parent / "bin"


def launch(name: str) -> None:
    # Python ignores this signal, and a program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAMS / name, [name, *sys.argv[1:]])


def gridbound() -> None:
    launch("gridbound")


def gridbound_check() -> None:
    launch("gridbound-check")
