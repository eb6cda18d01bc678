"""The functions of the package. Each describes its problem to the C library, which does all the solving."""
from __future__ import annotations

import ctypes
import weakref
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _library, _outside, _results
from ._arrays import Arguments, FrictionIndex, MatrixLike
from ._call import call
from ._library import INT64_MAX, CLpcc, CMatrix, COptions
from ._options import FilePath, Options, encode_path, real, to_c, whole
from ._results import Equilibria, GameResult, LcpResult, LpccResult, ProofCheck, Solutions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    M: MatrixLike, q: ArrayLike, lower: ArrayLike | None = None, upper: ArrayLike | None = None,
    *, friction_index: FrictionIndex | None = None, start: ArrayLike | None = None, proof: FilePath | None = None,
    **options: Unpack[Options],
) -> LcpResult:
    """Finds z >= 0 with w = q + Mz >= 0 and z @ w = 0, or shows that there is none.

    lower, upper: make it a mixed LCP, where w[i] >= 0 if z[i] is at its lower bound, w[i] <= 0 at its upper bound, and w[i] = 0
        between. Each is a vector or one number, and may be infinite. The defaults are 0 and infinity.
    friction_index: for each variable None or -1, or the variable whose value multiplies its bounds, like findex in ODE and Bullet.
    start: the z of a nearby problem. An empty one, from a solve that found no point, counts as none.
    proof: the file to write an exact proof of the answer to, for check_proof, or Problem.check_proof if there are bounds.
    options: method, time_limit, threads, tolerance and the others in lcpmilp.Options.
    """
    if options and _outside.asks_for_backend(options):
        parts = {"M": M, "q": q, "lower": lower, "upper": upper, "friction_index": friction_index}
        return _outside.solve_arrays(LcpResult, parts, {**options, "start": start, "proof": proof})
    arrays, settings = Arguments(), to_c(options)
    problem = _lcp(arrays, M, q, lower, upper)
    _set_start(settings, arrays, start, problem[0].rows)
    _set_friction(settings, arrays, friction_index, problem[0].rows)
    if proof is not None:
        settings.proof_path = encode_path(proof, "proof")
    return call(_library.solve_lcp, problem, settings, options, _results.read_lcp)


def solve_all(
    M: MatrixLike, q: ArrayLike, lower: ArrayLike | None = None, upper: ArrayLike | None = None,
    *, most: int | None = None, **options: Unpack[Options],
) -> Solutions:
    """Lists every solution of an LCP or a mixed LCP that is a vertex, or the first `most`. A limit leaves those found so far."""
    arrays = Arguments()
    problem = _lcp(arrays, M, q, lower, upper)
    order = problem[0].rows
    return call(_library.list_solutions, (*problem, _most(most)), to_c(options), options, lambda c: _results.read_solutions(c, order))


def check_proof(M: MatrixLike, q: ArrayLike, proof: FilePath) -> ProofCheck:
    """Checks a proof file against an LCP in exact arithmetic. A wrong or damaged proof is no error: it does not hold."""
    arrays = Arguments()
    matrix, constants, _, _ = _lcp(arrays, M, q, None, None)
    return call(_library.check_proof, (matrix, constants, encode_path(proof, "proof")), to_c({}), {}, _results.read_proof_check)


def solve_lpcc(
    objective: ArrayLike | None, constraints: MatrixLike | None, pairs: ArrayLike,
    *, row_lower: ArrayLike | None = None, row_upper: ArrayLike | None = None,
    lower: ArrayLike | None = None, upper: ArrayLike | None = None,
    integers: ArrayLike = (), quadratic: MatrixLike | None = None, gap: float = 0, start: ArrayLike | None = None,
    proof: FilePath | None = None, **options: Unpack[Options],
) -> LpccResult:
    """Minimises objective @ x + x @ quadratic @ x / 2 globally, under row_lower <= constraints @ x <= row_upper and the pairs.

    objective: the costs. With neither this nor quadratic, any feasible point is a solution.
    constraints: a matrix with one column per variable, or None for no rows.
    pairs: a list of (i, j), where x[i] and x[j] are both nonnegative and one of them is zero.
    row_lower, row_upper, lower, upper: vectors or single numbers. By default rows have no bounds, and x >= 0.
    integers: the indices of the variables that must be whole numbers.
    gap: the relative gap at which the search may end, with the status "solved" and the reason "gap-limit".
    start: the x of a nearby problem, or a guess. It need not be feasible. An empty one counts as none.
    proof: the file to write an exact proof of the answer to, for Problem.check_proof. Not for a quadratic objective.
    """
    if options and _outside.asks_for_backend(options):
        parts = {"objective": objective, "constraints": constraints, "pairs": pairs, "integers": integers, "quadratic": quadratic}
        bounds = {"row_lower": row_lower, "row_upper": row_upper, "lower": lower, "upper": upper}
        return _outside.solve_arrays(LpccResult, {**parts, **bounds}, {**options, "gap": gap, "proof": proof})
    arrays, settings = Arguments(), to_c(options)
    settings.gap = real(gap, "gap")
    problem = CLpcc(ctypes.sizeof(CLpcc))
    curvature = None if quadratic is None else arrays.matrix(quadratic, "quadratic")
    matrix = _no_rows(objective, curvature) if constraints is None else arrays.matrix(constraints, "constraints")
    problem.constraints = ctypes.pointer(matrix)
    problem.quadratic = None if curvature is None else ctypes.pointer(curvature)
    problem.objective = None if objective is None else arrays.vector(objective, matrix.columns, "objective")
    problem.row_lower = arrays.bounds(row_lower, matrix.rows, "row_lower", -inf)
    problem.row_upper = arrays.bounds(row_upper, matrix.rows, "row_upper", inf)
    problem.lower = arrays.bounds(lower, matrix.columns, "lower", -inf)
    problem.upper = arrays.bounds(upper, matrix.columns, "upper", inf)
    problem.pairs, problem.pair_count = arrays.indices(pairs, "pairs", per_row=(2,))
    problem.integers, problem.integer_count = arrays.indices(integers, "integers")
    _set_start(settings, arrays, start, matrix.columns)
    if proof is not None:
        settings.proof_path = encode_path(proof, "proof")
    return call(_library.solve_lpcc, (problem,), settings, options, _results.read_lpcc)


def solve_game(A: MatrixLike, B: MatrixLike, **options: Unpack[Options]) -> GameResult:
    """Finds a Nash equilibrium. The row player receives A[i, j] and the column player B[i, j], and both maximise."""
    arrays = Arguments()
    return call(_library.solve_game, (arrays.matrix(A, "A"), arrays.matrix(B, "B")), to_c(options), options, _results.read_game)


def all_equilibria(A: MatrixLike, B: MatrixLike, *, most: int | None = None, **options: Unpack[Options]) -> Equilibria:
    """Lists every extreme equilibrium of a game, or the first `most`. A limit leaves those found so far."""
    arrays = Arguments()
    a, b = arrays.matrix(A, "A"), arrays.matrix(B, "B")
    return call(
        _library.list_equilibria, (a, b, _most(most)), to_c(options), options, lambda c: _results.read_equilibria(c, a.rows, a.columns))


class ReusableSolver:
    """Solves a loop of nearby LCPs. It keeps its workspace, and starts from its last solution. It serves one thread at a time."""

    def __init__(self, **options: Unpack[Options]) -> None:
        self._options, self._settings = options, to_c(options)
        self._handle = _library.new_solver()
        # At exit a daemon thread may still be solving, and the memory goes with the process.
        weakref.finalize(self, _library.free_solver, self._handle).atexit = False

    def solve(
        self, M: MatrixLike, q: ArrayLike, lower: ArrayLike | None = None, upper: ArrayLike | None = None,
        *, friction_index: FrictionIndex | None = None, start: ArrayLike | None = None, time_limit: float | None = None,
    ) -> LcpResult:
        """Like lcpmilp.solve. M, q, the bounds and the order may all change from one call to the next.

        start: the point to start from, in place of the last solution. Give one whenever variables come, go or change places.
        time_limit: the seconds for this call, in place of those of the solver's options.
        """
        arrays, settings = Arguments(), COptions.from_buffer_copy(self._settings)
        problem = _lcp(arrays, M, q, lower, upper)
        _set_start(settings, arrays, start, problem[0].rows)
        _set_friction(settings, arrays, friction_index, problem[0].rows)
        if time_limit is not None:
            settings.time_limit = real(time_limit, "time_limit")
        return call(_library.solve_next, (self._handle, *problem), settings, self._options, _results.read_lcp)

    def __reduce__(self) -> Any:
        """A copy has the same options and a workspace of its own, since two owners would free the one."""
        return _new_solver, (self._options,)


def _new_solver(options: Options) -> ReusableSolver:
    return ReusableSolver(**options)


def _lcp(
    arrays: Arguments, M: MatrixLike, q: ArrayLike, lower: ArrayLike | None, upper: ArrayLike | None,
) -> tuple[CMatrix, int, int | None, int | None]:
    matrix = arrays.matrix(M, "M")
    order = matrix.rows
    if order != matrix.columns:
        raise ValueError(f"M is not square: it has {order} rows and {matrix.columns} columns")
    return matrix, arrays.vector(q, order, "q"), arrays.bounds(lower, order, "lower", -inf), arrays.bounds(upper, order, "upper", inf)


def _set_start(settings: COptions, arrays: Arguments, start: ArrayLike | None, order: int) -> None:
    if start is not None and (start.size if isinstance(start, np.ndarray) else np.size(start)) > 0:
        settings.start = arrays.vector(start, order, "start")


def _set_friction(settings: COptions, arrays: Arguments, friction_index: FrictionIndex | None, order: int) -> None:
    if friction_index is not None:
        settings.friction_index = arrays.friction_index(friction_index, order)


def _no_rows(objective: ArrayLike | None, quadratic: CMatrix | None) -> CMatrix:
    if objective is not None:
        return CMatrix(columns=np.size(objective))
    if quadratic is not None:
        return CMatrix(columns=quadratic.columns)
    raise ValueError("objective, constraints and quadratic are all None, so the number of variables is not known")


def _most(most: int | None) -> int:
    return INT64_MAX if most is None else max(-INT64_MAX, min(INT64_MAX, whole(most, "most")))
