"""What the solves return. The fields and their words are those of the JSON of the lcp command."""
from __future__ import annotations

from ctypes import PYFUNCTYPE, c_ssize_t, c_void_p, memmove, py_object, pythonapi
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ._arrays import Doubles
from ._library import CResult

Status = Literal["solved", "infeasible", "no-solution", "optimal", "unbounded", "unknown"]

# One call and one copy give a buffer that NumPy may write to.
_copy_bytes = PYFUNCTYPE(py_object, c_void_p, c_ssize_t)(("PyByteArray_FromStringAndSize", pythonapi))


@dataclass(eq=False)
class Result:
    """What every solve reports.

    status: "solved" or "optimal" with a checked point; "infeasible" if no point meets the linear constraints; "no-solution" if
        some do, but none is complementary; "unbounded"; or "unknown".
    proven: whether the status passed a check in exact arithmetic.
    reason: why the solve stopped short, such as "time-limit".
    detail: a sentence that adds to the status or the reason. Its wording may change.
    method: what answered.
    residual: how far the point is from a solution.
    """

    status: Status
    proven: bool
    reason: str | None
    detail: str | None
    method: str
    residual: float | None
    pivots: int
    nodes: int
    seconds: float


@dataclass(eq=False)
class Nearest:
    """The best point that an unsettled solve met, and its residual. It lies within its bounds, but is not known to be a solution."""

    z: Doubles
    residual: float


@dataclass(eq=False)
class LcpResult(Result):
    """z and w = q + Mz, which are empty unless the status is "solved". If it is "unknown", a loop can go on with `nearest`."""

    z: Doubles
    w: Doubles
    nearest: Nearest | None = None


@dataclass(eq=False)
class LpccResult(Result):
    """The best point x, also at a limit; it is empty if there is none. If the status is "unbounded", x + t * ray shows that.

    row_duals, reduced_costs: of an optimum, while its integers and the zero member of each pair stay as they are; otherwise empty.
    """

    x: Doubles
    objective: float | None
    bound: float | None
    gap: float | None
    ray: Doubles
    row_duals: Doubles = field(default_factory=lambda: np.empty(0))
    reduced_costs: Doubles = field(default_factory=lambda: np.empty(0))


@dataclass(eq=False)
class GameResult(Result):
    """The row player's probabilities x, the column player's y, and their two payoffs; all empty unless the status is "solved"."""

    x: Doubles
    y: Doubles
    payoffs: Doubles


@dataclass(eq=False)
class Solutions(Result):
    """One row of z and of w per vertex solution.

    complete: whether these are all of them.
    finite: whether there are finitely many solutions, which are then all vertices; None if that is not known.
    """

    z: Doubles
    w: Doubles
    complete: bool
    finite: bool | None


@dataclass(eq=False)
class Equilibria(Result):
    """One row of x, of y and of payoffs per extreme equilibrium. `complete` and `finite` are as in Solutions."""

    x: Doubles
    y: Doubles
    payoffs: Doubles
    complete: bool
    finite: bool | None


@dataclass
class ProofCheck:
    """Whether a proof holds, the status that it then proves, and a line on what was shown or what fails. It is true if it holds."""

    holds: bool
    status: Status
    message: str

    def __bool__(self) -> bool:
        return self.holds


def number_or_none(value: float) -> float | None:
    return value if value == value else None


def read_lcp(result: CResult) -> LcpResult:
    nearest = Nearest(_vector(result.nearest, result.nearest_length), result.nearest_residual) if result.nearest else None
    return LcpResult(*_summary(result), _vector(result.z, result.length), _vector(result.w, result.length), nearest)


def read_lpcc(result: CResult) -> LpccResult:
    objective, bound, gap = map(number_or_none, (result.objective, result.bound, result.gap))
    x, ray, reduced_costs = (_vector(address, result.length) for address in (result.x, result.ray, result.reduced_costs))
    return LpccResult(*_summary(result), x, objective, bound, gap, ray, _vector(result.row_duals, result.row_count), reduced_costs)


def read_game(result: CResult) -> GameResult:
    return GameResult(*_summary(result), _vector(result.x, result.length), _vector(result.y, result.y_length), _vector(result.payoffs, 2))


def read_solutions(result: CResult, order: int) -> Solutions:
    z, w = _rows(result.z, result.count, order), _rows(result.w, result.count, order)
    return Solutions(*_summary(result), z, w, *_extent(result))


def read_equilibria(result: CResult, rows: int, columns: int) -> Equilibria:
    x, y = _rows(result.x, result.count, rows), _rows(result.y, result.count, columns)
    return Equilibria(*_summary(result), x, y, _rows(result.payoffs, result.count, 2), *_extent(result))


def read_proof_check(result: CResult) -> ProofCheck:
    return ProofCheck(result.proven == 1, result.status_name.decode(), result.message.decode())


def _summary(result: CResult) -> tuple[Any, bool, str | None, str | None, str, float | None, int, int, float]:
    return (
        result.status_name.decode(), result.proven == 1, result.reason_name.decode() or None, result.message.decode() or None,
        result.method.decode(), number_or_none(result.residual), result.pivots, result.nodes, result.seconds,
    )


def _extent(result: CResult) -> tuple[bool, bool | None]:
    return result.complete == 1, None if result.finite < 0 else result.finite == 1


def _vector(address: int | None, length: int) -> Doubles:
    if not address:
        return np.empty(0)
    return np.frombuffer(_copy_bytes(address, 8 * length))


def _rows(address: int | None, count: int, length: int) -> Doubles:
    rows = np.empty((count, length))
    if address:
        memmove(rows.ctypes.data, address, rows.nbytes)
    return rows
