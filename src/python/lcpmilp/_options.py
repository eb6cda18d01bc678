"""The keywords that every solve takes."""
from __future__ import annotations

import ctypes
import operator
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypedDict, Union

from ._library import METHODS, COptions, init_options

FilePath = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Progress:
    """The work so far. The objective and the bound are those of an LPCC."""

    seconds: float
    pivots: int
    nodes: int
    objective: float | None
    bound: float | None


class Options(TypedDict, total=False):
    """The keywords that every solve takes. None means the default.

    method: "auto" (the default), "enqp", "enblp", "lemke" or "interior"; or a formulation such as "rlt" or "big-m:highs".
    backend, backend_options, big_m: of a formulation, which needs the lcp command: its solver, that solver's own options, and your M.
    time_limit, node_limit, pivot_limit: end the solve with the status "unknown". The time is in seconds.
    memory_limit: the bytes of open nodes at which a search goes depth first; 256 MiB by default.
    threads: the most to use; one per core by default.
    seed: with one thread, the same input and seed give the same answer.
    tolerance: the largest residual that counts as solved; 1e-9 by default.
    progress: called with a Progress about ten times a second, on the calling thread. It stops the solve by returning True.
    log: True tells on standard error what was recognised and where the time goes. A function gets each line instead.
    checkpoint: a file that keeps the state of a long search, and that the search resumes from if it exists.
    checkpoint_interval: the seconds between two checkpoints; 10 by default.
    """

    method: str
    backend: str | None
    backend_options: Mapping[str, object] | None
    big_m: float | None
    time_limit: float | None
    node_limit: int | None
    pivot_limit: int | None
    memory_limit: int | None
    threads: int | None
    seed: int | None
    tolerance: float | None
    progress: Callable[[Progress], bool | None] | None
    log: bool | Callable[[str], object] | None
    checkpoint: FilePath | None
    checkpoint_interval: float | None


_DEFAULTS = COptions()
init_options(_DEFAULTS, ctypes.sizeof(COptions))


def to_c(options: Options) -> COptions:
    """The solver checks the range of each value."""
    settings = COptions.from_buffer_copy(_DEFAULTS)
    value: Any
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise TypeError(f"there is no option {name!r}; the options are {', '.join(Options.__annotations__)}")
        if value is None:
            continue
        if name == "method":
            settings.method = _method(value)
        elif name in ("backend", "backend_options", "big_m"):
            raise ValueError(f"{name} applies only to solve and solve_lpcc")
        elif name == "checkpoint":
            settings.checkpoint_path = encode_path(value, name)
        elif name in ("time_limit", "tolerance", "checkpoint_interval"):
            setattr(settings, name, real(value, name))
        elif name == "log":
            if not isinstance(value, bool) and not callable(value):
                raise ValueError(f"log must be True, False or a function, but is {value!r}")
        elif name != "progress":
            _set_whole(settings, name, value)
        elif not callable(value):
            raise ValueError(f"progress must be a function, but is {value!r}")
    return settings


def real(value: Any, name: str) -> float:
    try:
        return ctypes.c_double(value).value
    except (TypeError, OverflowError):
        raise ValueError(f"{name} must be a number, but is {value!r}") from None


def whole(value: Any, name: str) -> int:
    """Takes 1e6 as well."""
    try:
        return int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be a whole number, but is {value!r}") from None


def encode_path(path: FilePath, name: str) -> bytes:
    try:
        encoded = os.fsdecode(path).encode()
    except (TypeError, UnicodeError):
        raise ValueError(f"{name} must be the path of a file, but is {path!r}") from None
    if b"\0" in encoded:
        raise ValueError(f"{name} has a null character in it")
    return encoded


def _method(name: Any) -> int:
    if isinstance(name, str) and name in METHODS:
        return METHODS[name]
    raise ValueError(f"method is {name!r}, but the methods are {', '.join(METHODS)}; solve and solve_lpcc also take a formulation")


def _set_whole(settings: COptions, name: str, value: Any) -> None:
    number = whole(value, name)
    setattr(settings, name, number)
    if getattr(settings, name) != number:
        raise ValueError(f"{name} is {number}, which is out of range")
