"""Problems as objects, and the reading of files."""
from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _command, _outside
from ._arrays import Doubles
from ._json import read_problem, write_problem
from ._options import FilePath
from ._results import LpccResult, ProofCheck, Result
from ._solve import solve, solve_game, solve_lpcc


@dataclass(eq=False)
class ModelResult(LpccResult):
    """The answer to a model file: x, the objective and the bound are in the file's own variables, sense and constant.

    w: for each variable the function that is complementary to it, or NaN; empty if the file has no conditions.
    row_names: those of the rows that row_duals belong to.
    """

    names: list[str] = field(default_factory=list)
    w: Doubles = field(default_factory=lambda: np.empty(0))
    row_names: list[str] = field(default_factory=list)

    @property
    def values(self) -> dict[str, float]:
        """x by name; empty without a point, or if the file has no names."""
        return dict(zip(self.names, self.x.tolist()))


class Problem:
    """A problem of any kind, made from the arguments of solve, solve_lpcc or solve_game: Problem(M=M, q=q).

    Each argument is also an attribute, such as problem.M.
    name: what tables call it.
    kind: "lcp", "mixed-lcp", "friction-lcp", "glcp", "lpcc" or "game"; None unless it was read from a file.
    names, maximise, constant: of a model file. The arrays are then those of the problem that the model became, with slacks and an
        objective that is minimised. `names` are its variables, and the model's objective is constant + (-1 if maximise else 1) * that.
    """

    def __init__(self, *, name: str = "problem", **arguments: Any) -> None:
        if not {"M", "A", "pairs", "objective", "quadratic"} & arguments.keys():
            raise TypeError("a problem needs M and q, or objective, constraints and pairs, or A and B")
        self.name, self._arguments = name, arguments
        self.kind: str | None = None
        self.names: list[str | None] = []
        self.maximise, self.constant = False, 0.0
        self._model_path: str | None = None

    @property
    def arguments(self) -> dict[str, Any]:
        """For lcpmilp.solve(**problem.arguments) and its kin, or for a changed Problem."""
        return dict(self._arguments)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["_arguments"][name]
        except KeyError:
            raise AttributeError(f"this problem has no {name}") from None

    def __repr__(self) -> str:
        shapes = (f"{name}={getattr(value, 'shape', '...')}" for name, value in self._arguments.items())
        return f"Problem(name={self.name!r}, {', '.join(shapes)})"

    def solve(self, **options: Any) -> Result:
        """An LcpResult, LpccResult or GameResult, as from the function for its kind. A model file gives a ModelResult."""
        if self._model_path is not None:
            return _outside.solve_file(ModelResult, [self._model_path], options)
        if "M" in self._arguments:
            return solve(**self._arguments, **options)
        if "A" in self._arguments:
            return solve_game(**self._arguments, **options)
        arguments: dict[str, Any] = {"objective": None, "constraints": None, "pairs": (), **self._arguments}
        return solve_lpcc(**arguments, **options)

    def check_proof(self, proof: FilePath) -> ProofCheck:
        """Checks a proof file against this problem in exact arithmetic. A wrong or damaged proof is no error: it does not hold."""
        with tempfile.TemporaryDirectory() as folder:
            found = _command.run_json(_command.own(), ["verify", "--json", self._as_file(os.path.join(folder, "p.json")), existing(proof)])
        holds = found["holds"] and found["exact"]
        return ProofCheck(holds, found["claim"] if holds else "unknown", found["message"])

    def _as_file(self, path: str) -> str:
        """A file that holds it. A model keeps its own, which has its names and sense; anything else is written to this path."""
        if self._model_path is not None:
            return self._model_path
        write_problem(self._arguments, path)
        return path


def read(
    path: FilePath, q: FilePath | None = None, *, m_name: str | None = None, q_name: str | None = None, decimal: str | None = None,
) -> Problem:
    """Reads a file of any format: JSON, CSV, Excel, Matrix Market, NumPy, MATLAB, Siconos, Gambit, .nl, LP or MPS.

    q: a second file with q, if the first holds only M.
    m_name, q_name: the variables or sheets that hold M and q.
    decimal: "point" or "comma", for a table that could mean either.
    """
    files = [existing(each) for each in (path, q) if each is not None]
    reading = _command.words({"m_name": m_name, "q_name": q_name, "decimal": decimal})
    found = _command.run_json(_command.own(), ["convert", "--with-names", *reading, *files, "-"])
    problem = Problem(name=os.path.basename(files[0]), **read_problem(found["problem"]))
    problem.kind, problem.names, problem.maximise, problem.constant = found["kind"], found["names"], found["maximise"], found["constant"]
    if found["isModel"]:
        # The file is solved, so a change to the arrays would be lost without a word.
        problem._model_path = files[0]
        for part in problem.arguments.values():
            (part if isinstance(part, np.ndarray) else part.data).flags.writeable = False
    return problem


def existing(path: FilePath) -> str:
    """The absolute path, which no command takes for an option."""
    os.stat(path)
    return os.path.abspath(path)
