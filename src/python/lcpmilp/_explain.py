"""Why a problem has no solution, or whether its solution is the only one."""
from __future__ import annotations

import os
import tempfile
import warnings
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from . import _command
from ._problem import Problem, read
from ._results import Status
from ._tools import Source, _staged


class Member(NamedTuple):
    """A row, a bound, a pair or an integer of a conflict. Only a model file gives names."""

    kind: Literal["row", "lower", "upper", "pair", "integer"]
    index: int  # type: ignore[assignment]
    name: str | None


@dataclass(eq=False)
class Explanation:
    """What lcp explain finds.

    conflict: requirements that no point meets together; empty unless there is known to be no solution.
    irreducible: whether dropping any one of them removes the conflict; None without one.
    core: the conflict as a problem of its own, or None.
    unique: whether the solution, or the optimum, is the only one; None without one, or if that was not settled.
    varying: the variables that can differ, each by its name, or by its index if it has none.
    varying_complete: whether all others are known to be the same in every solution.
    hints: likely slips, a sentence each.
    reason: what cut the work short, such as "time-limit".
    """

    status: Status
    conflict: list[Member]
    irreducible: bool | None
    core: Problem | None
    unique: bool | None
    varying: list[str | int]
    varying_complete: bool
    hints: list[str]
    reason: str | None


def explain(problem: Source, **options: Any) -> Explanation:
    """Explains a Problem, such as Problem(M=M, q=q), or a file in its own names. The options are the limits of a solve."""
    with _staged([problem]) as files, tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* was not written, as no conflict")
        path = os.path.join(folder, "core.json")
        words = _command.words({**options, "log": bool(options.get("log")), "output": path})
        found = _command.run_json(_command.own(), ["explain", "--json", *words, *files], options.get("log"))
        core = read(path) if found["conflict"] else None
    conflict = [Member(**member) for member in found["conflict"]]
    varying = [each["name"] or each["index"] for each in found["varying"]]
    return Explanation(
        found["status"], conflict, found["irreducible"], core, found["unique"], varying, found["varyingComplete"], found["hints"],
        found["reason"])
