"""Inspecting, exporting, comparing and checking RLT. Results are plain dicts and lists, which pandas.DataFrame takes as they are."""
from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Union

from . import _command
from ._json import snake
from ._options import FilePath, whole
from ._problem import Problem, existing

Source = Union[Problem, FilePath]
Row = dict[str, Any]

_OPINION = {"backendStatus": "backend_status", "backendObjective": "backend_objective", "backendSeconds": "backend_seconds",
            "overruled": "overruled"}


class Comparison(list[Row]):
    """One row for each problem, seed and method, with the same keys in all.

    summary: one row for each method, with its shifted geometric mean.
    setup: the version, commit, seeds, limits and machine.
    complete: whether every run was made.
    """

    def __init__(self, runs: Iterable[Row], summary: list[Row], setup: Row, complete: bool) -> None:
        super().__init__(runs)
        self.summary, self.setup, self.complete = summary, setup, complete


def inspect(problem: Source, *, time_limit: float | None = None) -> Row:
    """The size, scaling, matrix class and feasible set of a problem or a file. None stands for what was not decided in time."""
    with _staged([problem]) as files:
        facts = _command.run_json(_command.own(), ["inspect", "--json", *_command.words({"time_limit": time_limit}), *files])
    return {"problem": problem.name if isinstance(problem, Problem) else os.path.basename(problem), **_row(facts)}


def export(problem: Source, path: FilePath, method: str, *, backend: str | None = None, big_m: float | None = None) -> None:
    """Writes a formulation such as "rlt", "sos1" or "big-m" as an .lp or .mps file, with the names that the problem has.

    backend: applies the bridges that this back end needs.
    big_m: for "big-m", your own bound on the members of every pair.
    """
    program = _command.installed(is_needed=True) if backend or ":" in method else _command.own()
    with _staged([problem]) as files:
        _command.run(program, ["export", *_command.words({"method": method, "backend": backend, "big_m": big_m, "output": path}), *files])


def compare(
    problems: Source | Iterable[Source], methods: Iterable[str] | Mapping[str, Mapping[str, Any]] | None = None,
    *, seeds: int | Iterable[int] | None = None, profile: FilePath | None = None, **options: Any,
) -> Comparison:
    """Times methods against each other, by default on one thread for 10 s a solve.

    problems: problems, files or folders, or one of these.
    methods: names such as "auto" and "big-m:highs"; or a dict from a label to options, as {"M=50": {"method": "big-m", "big_m": 50}}.
    seeds: a list of seeds, or how many.
    profile: an .svg file for the performance profile.
    options: the limits of a solve, gap, repeat and shift; the files latex, csv and report (HTML), and the folder plots.
    """
    entries = _entries(methods)
    chosen = "".join(f"{whole(seed, 'a seed')}," for seed in seeds) if isinstance(seeds, Iterable) else seeds
    if profile is not None and not os.fspath(profile).lower().endswith(".svg"):
        raise ValueError(f"profile must name an .svg file, but is {profile!r}")
    if profile is not None:
        existing(os.path.dirname(profile) or ".")
    program = _command.installed(is_needed=any(map(_command.is_formulation, entries)))
    with _staged(problems) as files, tempfile.TemporaryDirectory() as scratch:
        plots = options.pop("plots", None) or (scratch if profile is not None else None)
        settings = {**options, "methods": ",".join(entries) or None, "seeds": chosen, "plots": plots, "json": True}
        found = _command.run_json(program, ["compare", *_command.words(settings), *files])
        if plots is not None and profile is not None:
            with contextlib.suppress(shutil.SameFileError):
                shutil.copyfile(os.path.join(plots, "profile.svg"), profile)
    return Comparison(map(_run, found["runs"]), [_row(score) for score in found["summary"]], found["setup"], found["complete"])


def equivalence(problems: Source | Iterable[Source], **options: Any) -> list[Row]:
    """One row for each LCP, mixed LCP or GLCP: whether the optimum of its RLT model is zero exactly if it has a solution.

    problems: problems, files or folders, or one of these.
    options: backend, csv, and the limits of each check; time_limit is 60 by default.
    """
    program = _command.installed(is_needed=True)
    with _staged(problems) as files:
        found = _command.run_json(program, ["equivalence", "--table", "--json", *_command.words(options), *files])
    return [_row(report) for report in found["reports"]]


def _row(fields: Mapping[str, Any]) -> Row:
    return {snake(key): value for key, value in fields.items()}


def _run(fields: dict[str, Any]) -> Row:
    opinion = fields.pop("secondOpinion", {})
    optional = {name: fields.get(name) for name in ("objective", "bound", "gap")}
    return {**_row(fields), **optional, "bridges": fields.get("bridges", []), **{name: opinion.get(key) for key, name in _OPINION.items()}}


def _entries(methods: Iterable[str] | Mapping[str, Mapping[str, Any]] | None) -> list[str]:
    if not isinstance(methods, Mapping):
        listed = methods.split(",") if isinstance(methods, str) else list(methods or ())
        if methods is not None and not listed:
            raise ValueError("methods is empty")
        return listed
    entries = []
    for label, given in methods.items():
        settings = {"name": label, **given}
        method = settings.pop("method", label)
        words = [word.removeprefix("--") for word in _command.words(settings)]
        if any(letter.isspace() or letter in "[]" for letter in "".join(words)):
            raise ValueError(f"the label and options of {label!r} must hold no blank or bracket")
        entries.append(f"{method}[{' '.join(words)}]")
    return entries


@contextlib.contextmanager
def _staged(problems: Source | Iterable[Source]) -> Iterator[list[str]]:
    """The files of the problems. Those in memory are written to a folder, and the others linked there, so that tables show short names."""
    sources = [problems] if isinstance(problems, (Problem, str, os.PathLike)) else list(problems)
    if not sources:
        raise ValueError("there are no problems")
    with tempfile.TemporaryDirectory() as folder:
        files, taken = [], set()
        for place, source in enumerate(sources):
            name = source.name.replace(os.sep, "_") if isinstance(source, Problem) else os.path.basename(existing(source))
            name = f"{place}-{name}" if name in taken else name
            taken.add(name)
            staged = os.path.join(folder, name)
            files.append((source._as_file(staged) if isinstance(source, Problem) else existing(source), staged))
        if all(file != staged for file, staged in files):
            yield [file for file, _ in files]
            return
        for file, staged in files:
            if file != staged:
                os.symlink(file, staged)
        yield [staged for _, staged in files]
