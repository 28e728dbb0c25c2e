"""Runs the library's calls, so that they can be watched and interrupted."""

import atexit
import csv
import logging
import os
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from . import _core
from ._errors import UsageError, warn
from ._folder import expanded
from ._options import Declared, given, spell, whole
from ._progress import ProgressLine
from ._table import Table
from ._tables import as_pairs, table_of

T = TypeVar("T")

_SECONDS_BETWEEN_LOOKS = 0.1
# A call that waits for a pipe or a query is left to end by itself after this.
_SECONDS_TO_STOP = 0.7

_log = logging.getLogger("weft")
_running: dict[Future[Any], _core.Job] = {}
os.register_at_fork(after_in_child=_running.clear)


@atexit.register
def _stop_all() -> None:
    """Python would abort a thread that came back during its shutdown."""
    running = _running.copy()
    for job in running.values():
        job.cancel()
    wait(running, timeout=_SECONDS_TO_STOP)


class Job:
    """The resources of one call, and the tables in memory that it reads."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        memory, threads = options.get("memory"), options.get("threads")
        self.scratch = expanded(
            options.get("scratch") or _core.default_scratch())
        self.core = _core.Job(
            "" if memory is None else spell(memory),
            0 if threads is None else whole("threads", threads, bits=10),
            self.scratch)
        self._progress = options.get("progress")
        self._names: list[str] = []

    def path_of(self, source: Any, name: str = "") -> str:
        """The path of a file, or the name that a table goes by in this job."""
        if isinstance(source, (str, bytes, os.PathLike)):
            return expanded(source)
        name = name or (source.label if isinstance(source, Table)
                        else type(source).__name__)
        self._names.append(name)
        count = self._names.count(name)
        path = f"<{name}>" if count == 1 else f"<{name} {count}>"
        self.core.add_table(path, table_of(source))
        return path

    def texts_of(self, options: Mapping[str, Any],
                 declared: Declared) -> dict[str, str]:
        return {name: self.path_of(value, name) if name.endswith("_attributes")
                else self._list_of(value, name) if name.startswith("drop_")
                else spell(value)
                for name, value in given(options, declared).items()}

    def names_of(self, *tables: Any) -> list[str]:
        """The paths of tables of names, each of which may be None."""
        return ["" if table is None
                else self.path_of(as_pairs(table, "name"), "names")
                for table in tables]

    def _list_of(self, ids: Any, name: str) -> str:
        """The path of a file that has an id on each line."""
        if isinstance(ids, (str, bytes, os.PathLike)):
            return expanded(ids)
        if not isinstance(ids, Iterable):
            raise UsageError(f"{name} takes a path or a list of ids")
        file = tempfile.NamedTemporaryFile(
            "w", encoding="utf-8", prefix="weft-python-", dir=self.scratch)
        weakref.finalize(self, file.close)
        # Quoted, so that no part of an id counts as a first field.
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
            [each.decode() if isinstance(each, bytes) else spell(each)]
            for each in ids)
        file.flush()
        return file.name

    def run(self, call: Callable[..., T], *arguments: Any) -> T:
        """Makes a call of self.core on another thread, and waits for it."""
        outcome: Future[T] = Future()

        def work() -> None:
            try:
                outcome.set_result(call(*arguments))
            except BaseException as error:
                outcome.set_exception(error)

        line = ProgressLine(self._progress)
        _running[outcome] = self.core
        outcome.add_done_callback(_running.pop)
        try:
            threading.Thread(target=work, name="weft", daemon=True).start()
            while not wait([outcome], _SECONDS_BETWEEN_LOOKS).done:
                self._pass_on_messages(line)
                line.show(*self.core.progress())
        except BaseException:
            self.core.cancel()
            wait([outcome], _SECONDS_TO_STOP)
            raise
        finally:
            line.clear()
        self._pass_on_messages(line)
        return outcome.result()

    def _pass_on_messages(self, line: ProgressLine) -> None:
        for is_warning, text in self.core.take_messages():
            line.clear()
            if is_warning:
                warn(text)
            else:
                _log.info(text)
