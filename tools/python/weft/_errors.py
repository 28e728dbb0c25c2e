"""An exception for each kind of failure that the library tells apart."""

import re
import sys
import warnings

from . import _core


class Error(Exception):
    """Any failure of weft's."""


class UsageError(Error, ValueError, TypeError):
    """An argument is unknown, or has a wrong value. Exit status 2."""


class InputError(Error, ValueError):
    """An input is missing, malformed or damaged. Exit status 3."""


class ResourceError(Error):
    """The memory budget or a disk is too small. Exit status 4."""


class HeldBackError(Error):
    """max_moved or max_lost held the result back. Exit status 5."""


class WeftWarning(UserWarning):
    """The result may be wrong."""


for _kind in (Error, *Error.__subclasses__(), WeftWarning):
    _kind.__module__ = "weft"

_BY_CODE = {
    "INVALID_ARGUMENT": UsageError,
    "DATA_LOSS": InputError,
    "RESOURCE_EXHAUSTED": ResourceError,
    "ABORTED": HeldBackError,
}
_IS_SWITCH = {
    "force": True, "max_lost": False, "max_moved": False, "memory": False,
    "method": False, "previous": False, "remove": False, "scratch": False,
    **{name: is_switch
       for name, is_switch, _ in _core.READING + _core.CLUSTERING},
}


def _with_keywords(message: str) -> str:
    """The library names flags. This adds the keywords that they stand for."""
    keywords: dict[str, None] = {}
    for negation, flag in re.findall(r"--(no-)?([a-z][a-z-]*)", message):
        name = flag.replace("-", "_")
        if name in _IS_SWITCH:
            value = not negation if _IS_SWITCH[name] else "..."
            keywords[f"{name}={value}"] = None
    if not keywords:
        return message
    return f"{message}\nIn Python: {', '.join(keywords)}"


def error_of(code: str, message: str) -> Error:
    return _BY_CODE.get(code, Error)(_with_keywords(message))


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == "weft":
        frame, level = frame.f_back, level + 1
    warnings.warn(_with_keywords(message), WeftWarning, stacklevel=level)
