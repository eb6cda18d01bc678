"""Solves through the lcp command, which alone has the back ends, and answers in a model file's own terms."""
from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping
from typing import Any

from . import _command
from ._arrays import _doubles
from ._json import R, read_result, write_problem
from ._options import Options

_OF_BACKENDS = ("backend", "backend_options", "big_m")


def asks_for_backend(options: Mapping[str, Any]) -> bool:
    return _command.is_formulation(options.get("method")) or any(options.get(name) is not None for name in _OF_BACKENDS)


def solve_arrays(kind: type[R], arguments: Mapping[str, Any], options: Mapping[str, Any]) -> R:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "problem.json")
        write_problem(arguments, path)
        return solve_file(kind, [path], options)


def solve_file(kind: type[R], source: list[str], options: Mapping[str, Any]) -> R:
    """source: the words that name the problem and say how to read it."""
    settings = {name: value for name, value in options.items() if value is not None}
    for name in settings.keys() - Options.__annotations__.keys() - {"gap", "start", "proof"}:
        raise TypeError(f"there is no option {name!r}; the options are {', '.join(Options.__annotations__)}")
    if "progress" in settings:
        raise ValueError("progress does not apply to a back end or a model file; use log or a limit")
    program, log = _command.installed(is_needed=asks_for_backend(settings)), settings.pop("log", None)
    settings["checkpoint_every"] = settings.pop("checkpoint_interval", None)
    with tempfile.TemporaryDirectory() as folder:
        start = _doubles(settings.pop("start", ()), "start")
        if start.size > 0:
            settings["start"] = os.path.join(folder, "start.json")
            with open(settings["start"], "w", encoding="utf-8") as file:
                json.dump(start.ravel().tolist(), file)
        words = _command.words({**settings, "log": bool(log), "json": True})
        return read_result(kind, _command.run_json(program, ["solve", *words, *source], log))
