"""Keyword arguments, from the library's one declaration of each option."""

import inspect
import operator
import os
import textwrap
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._errors import UsageError

Function = TypeVar("Function", bound=Callable[..., Any])
Declared = list[tuple[str, bool, str]]

_RESOURCES: Declared = [
    ("memory", False, "The most that the call adds to the process, in bytes "
     "or such as '2G' (default: three quarters of what is free)"),
    ("threads", False, "Threads to use (default: all cores)"),
    ("scratch", False,
     "Where temporary files go (default: $TMPDIR, or /var/tmp)"),
    ("progress", True,
     "Whether to show it (default: in a terminal or a notebook)"),
]
_REMOVE = ("remove", False, "Leave out the edges that this table lists")
READING: Declared = [*_core.READING, _REMOVE]


def accepts(*declared: Declared) -> Callable[[Function], Function]:
    """Shows what a function's **options are, in its signature and its help.

    Every call takes the resources too.
    """
    options = [option for some in (_RESOURCES, *declared) for option in some]

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        named = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY,
                                   default=None) for name, _, _ in options]
        setattr(function, "__signature__",
                signature.replace(parameters=own + named))
        function.__doc__ = "\n".join([
            inspect.cleandoc(function.__doc__ or ""), "",
            "Other Parameters", "----------------",
            *(f"{name}\n{textwrap.indent(textwrap.fill(text), '    ')}"
              for name, _, text in options)])
        return function

    return describe


def check_names(function: Callable[..., Any],
                options: Mapping[str, Any]) -> None:
    known = inspect.signature(function).parameters
    for name in options:
        if name not in known:
            meant = get_close_matches(name, known, n=1)
            raise UsageError(
                f"{function.__name__}() has no option {name!r}"
                + "".join(f"; did you mean {word!r}?" for word in meant))


def given(options: Mapping[str, Any], declared: Declared) -> dict[str, Any]:
    return {name: options[name] for name, _, _ in declared
            if options.get(name) is not None}


def spell(value: Any) -> str:
    """As it would be typed on the command line."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (float, np.floating)):
        return np.format_float_positional(value, trim="-")
    if isinstance(value, (list, tuple, set)):
        return ",".join(map(spell, value))
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(value)


def whole(name: str, value: Any, least: int = 0, bits: int = 64) -> int:
    if not isinstance(value, bool) and hasattr(value, "__index__"):
        if least <= (number := operator.index(value)) < 2**bits:
            return number
    raise UsageError(
        f"{name} must be a whole number of at least {least}, not {value!r}")
