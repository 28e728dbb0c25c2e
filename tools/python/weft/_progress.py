"""One line of progress, in a terminal or in a notebook."""

import sys
import time
from typing import Any

_SECONDS_BEFORE_SHOWING = 0.5


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _in_terminal() -> bool:
    try:
        return bool(sys.stderr.isatty())
    except (AttributeError, ValueError):
        return False


class ProgressLine:
    """Shows nothing for a quick call, and leaves nothing behind."""

    def __init__(self, wanted: bool | None) -> None:
        self._in_notebook = _in_notebook()
        self._wanted = (self._in_notebook or _in_terminal()
                        if wanted is None else wanted)
        self._start = time.monotonic()
        self._shown = ""
        self._display: Any = None

    def show(self, phase: str, done: int, total: int) -> None:
        seconds = time.monotonic() - self._start
        if self._wanted and phase and seconds >= _SECONDS_BEFORE_SHOWING:
            share = f" {min(done / total, 1):.0%}" if total else ""
            self._draw(f"weft: {phase}{share}, {seconds:.0f} s so far")

    def clear(self) -> None:
        self._draw("")

    def _draw(self, text: str) -> None:
        if text == self._shown:
            return
        if not self._in_notebook:
            blank = " " * len(self._shown)
            print(f"\r{blank}\r{text}", end="", file=sys.stderr, flush=True)
        elif self._display is None:
            self._display = sys.modules["IPython"].display.display(
                {"text/plain": text}, raw=True, display_id=True)
        else:
            self._display.update({"text/plain": text}, raw=True)
        self._shown = text
