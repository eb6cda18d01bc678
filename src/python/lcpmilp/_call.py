"""One call into the solver, which Ctrl-C can stop.

Python runs a signal's handler only when the main thread runs Python code. So the solver calls back ten times a second,
and what a handler raises there cancels the solve and is raised again after it.
"""
from __future__ import annotations

from collections.abc import Callable, Generator
from types import GeneratorType
from typing import Any, TypeVar

from ._library import ERRORS, Callback, COptions, CResult, free_result
from ._options import Options, Progress
from ._results import number_or_none

T = TypeVar("T")

# A function would meet the signal on entry, before its `try`, and ctypes would swallow the exception. A generator resumes inside its `try`.
_RESUME = Callback(GeneratorType.send)


def call(function: Any, arguments: tuple[Any, ...], settings: COptions, options: Options, read: Callable[[CResult], T]) -> T:
    raised: list[BaseException] = []
    watch = _watch(options.get("progress"), raised)
    next(watch)
    settings.callback, settings.user_data = _RESUME, watch
    address = function(*arguments, settings)
    try:
        if raised:
            raise raised.pop()
        result = CResult.from_address(address)
        if result.error:
            raise ERRORS.get(result.error, RuntimeError)(result.message.decode())
        return read(result)
    finally:
        free_result(address)


def _watch(report: Callable[[Progress], Any] | None, raised: list[BaseException]) -> Generator[bool, Any, None]:
    """Yields whether to cancel."""
    try:
        counts = yield False
        while report is None or not report(_progress(counts.contents)):
            counts = yield False
    except GeneratorExit:
        return
    except BaseException as error:
        raised.append(error)
    while True:
        yield True


def _progress(counts: Any) -> Progress:
    return Progress(counts.seconds, counts.pivots, counts.nodes, number_or_none(counts.objective), number_or_none(counts.bound))
