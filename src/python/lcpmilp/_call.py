"""One call into the solver, which Ctrl-C can stop.

Python runs a signal's handler only when the main thread runs Python code. So the solver calls back ten times a second,
and what a handler raises there cancels the solve and is raised again after it.
"""
from __future__ import annotations

import sys
from collections.abc import Callable, Generator
from functools import partial
from types import GeneratorType
from typing import Any, TypeVar

from ._library import ERRORS, Callback, COptions, CResult, LogFunction, free_result
from ._options import Options, Progress
from ._results import number_or_none

T = TypeVar("T")

# A function would meet the signal on entry, before its `try`, and ctypes would swallow the exception. A generator resumes inside its `try`.
_RESUME = Callback(GeneratorType.send)
_RESUME_LOG = LogFunction(GeneratorType.send)


def call(function: Any, arguments: tuple[Any, ...], settings: COptions, options: Options, read: Callable[[CResult], T]) -> T:
    raised: list[BaseException] = []
    report, log = options.get("progress"), options.get("log")
    watch = _watch(None if report is None else partial(_report, report), raised)
    next(watch)
    settings.callback, settings.user_data = _RESUME, watch
    if log:
        listen = _watch(partial(_write, log), raised)
        next(listen)
        settings.log, settings.log_data = _RESUME_LOG, listen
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


def _watch(report: Callable[[Any], Any] | None, raised: list[BaseException]) -> Generator[bool, Any, None]:
    """Yields whether to cancel."""
    try:
        news = yield False
        while report is None or not report(news):
            news = yield False
    except GeneratorExit:
        return
    except BaseException as error:
        raised.append(error)
    while True:
        yield True


def _write(log: bool | Callable[[str], object], line: bytes) -> None:
    if callable(log):
        log(line.decode())
    else:
        print(line.decode(), file=sys.stderr, flush=True)


def _report(report: Callable[[Progress], object], counts: Any) -> object:
    return report(_progress(counts.contents))


def _progress(counts: Any) -> Progress:
    return Progress(counts.seconds, counts.pivots, counts.nodes, number_or_none(counts.objective), number_or_none(counts.bound))
