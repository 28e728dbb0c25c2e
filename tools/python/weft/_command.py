"""The weft command: the C++ program's own code, with a reader of Parquet."""

import signal
import sys

from . import _core


def main() -> int:
    # Python ignores this signal, by which a closed pipe ends a program.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.run_command(["weft", *sys.argv[1:]])
