"""Where a call's output goes: the caller's path, or else scratch space."""

import os
import shutil
import tempfile
import weakref
from types import TracebackType
from typing import Any

from ._errors import Error

Path = str | os.PathLike[str]


def expanded(path: Any) -> str:
    return os.path.expanduser(os.fsdecode(path))


def _remove(directory: str, owner: int) -> None:
    # A forked process shares the folder, and leaves it to its parent.
    if os.getpid() == owner:
        shutil.rmtree(directory, ignore_errors=True)


class Folder:
    """One in scratch space is removed with this object, or at exit.

    As a context, it is removed at once if the block fails.
    """

    def __init__(self, path: Path | None, scratch: str = "") -> None:
        self.is_temporary = path is None
        if path is None:
            try:
                parent = os.path.abspath(
                    tempfile.mkdtemp(prefix="weft-python-", dir=scratch))
            except OSError as error:
                raise Error(f"{scratch}: cannot be used for scratch files: "
                            f"{error.strerror}") from None
            self._remove = weakref.finalize(self, _remove, parent, os.getpid())
            path = os.path.join(parent, "output")
        self.path = expanded(path)

    def __enter__(self) -> "Folder":
        return self

    def __exit__(self, kind: type[BaseException] | None,
                 error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        if error is not None and self.is_temporary:
            self._remove()
