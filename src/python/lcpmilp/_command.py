"""Runs the lcp command. The package holds one without back ends, and the whole one is installed apart."""
from __future__ import annotations

import functools
import json
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ._library import VERSION

VARIABLE = "LCPMILP_COMMAND"
FORMULATIONS = ("rlt", "miblp", "blp", "qp", "sos1", "scaled", "big-m")

_OWN = Path(__file__).parent / "native" / "lcp"
_WARNING = "lcp: warning: "
_BAD_INPUT = 2
_HOW_TO_INSTALL = (
    "the back ends need the lcp command, which was not found. In a clone of the LcpMilp repository, with the .NET 10 SDK, run\n"
    "    dotnet pack -c Release && dotnet tool install --global LcpMilp.Cli --source artifacts/packages\n"
    f"or put a published lcp on the PATH, or name it in the variable {VARIABLE}")


class CommandNotFoundError(RuntimeError):
    """A back end was asked for, and the lcp command that holds them is not installed."""


def installed(*, is_needed: bool) -> str:
    """The whole command. Unless it is needed, the package's own stands in for one that is missing or of another version."""
    named = os.environ.get(VARIABLE)
    places = [named] if named else ["lcp", os.path.expanduser("~/.dotnet/tools/lcp")]
    for place in places:
        path = shutil.which(place)
        if path is not None and _version(path) is not None and (is_needed or _version(path) == VERSION):
            return path
    if is_needed:
        raise CommandNotFoundError(f"{VARIABLE} is {named}, which does not run as LcpMilp's lcp" if named else _HOW_TO_INSTALL)
    return str(_OWN)


def own() -> str:
    """The command for work that needs no back end and is not timed."""
    return str(_OWN)


def is_formulation(method: object) -> bool:
    return isinstance(method, str) and method.split("[")[0].split(":")[0].strip().lower() in FORMULATIONS


def words(options: Mapping[str, Any]) -> list[str]:
    """time_limit=5 is --time-limit=5. The command checks the values."""
    listed = []
    for name, value in options.items():
        if value is None or value is False:
            continue
        if name == "backend_options":
            listed += [f"--backend-option={key}={text(each)}" for key, each in value.items()]
        elif name == "memory_limit":
            listed.append(f"--memory-limit={-(-int(value) // 2**20)}")
        else:
            listed.append("--" + name.replace("_", "-") + ("" if value is True else f"={text(value)}"))
    return listed


def text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def run(program: str, arguments: list[str], log: bool | Callable[[str], object] | None = None) -> str:
    """Standard output. Bad input raises ValueError, and the command's warnings become Python's."""
    done = subprocess.run([program, *arguments], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    lines = done.stderr.splitlines()
    complaints = [line.removeprefix("lcp: ") for line in lines if line.startswith("lcp: ") and not line.startswith(_WARNING)]
    if done.returncode != 0 and not done.stdout:
        error = ValueError if done.returncode == _BAD_INPUT else RuntimeError
        raise error(complaints[-1] if complaints else f"{program} ended with code {done.returncode}: {done.stderr[-2000:]}")
    for line in lines:
        if line.startswith("lcp: "):
            warnings.warn(line.removeprefix(_WARNING).removeprefix("lcp: "), stacklevel=4)
        elif callable(log):
            log(line)
        elif log:
            print(line, file=sys.stderr)
    return done.stdout


def run_json(program: str, arguments: list[str], log: bool | Callable[[str], object] | None = None) -> dict[str, Any]:
    parsed: dict[str, Any] = json.loads(run(program, arguments, log))
    return parsed


@functools.lru_cache
def _version(path: str) -> str | None:
    """Other programs are called lcp too."""
    try:
        said = subprocess.run([path, "-v"], stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=60).stdout.split()
    except (OSError, subprocess.TimeoutExpired):
        return None
    return said[1] if len(said) == 2 and said[0] == "LcpMilp" else None
