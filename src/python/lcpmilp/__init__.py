"""Solves linear complementarity problems, or proves that they have no solution.

>>> import lcpmilp
>>> result = lcpmilp.solve([[3, -1], [-1, 3]], [-36, 16])
>>> result.status, result.z
('solved', array([12.,  0.]))

A matrix is a list of rows, a NumPy array of any real type and order, or a SciPy sparse matrix. Bad input raises ValueError.
A solve releases the GIL, and stops on Ctrl-C. `help(lcpmilp.Options)` lists the keywords that every solve takes.
"""
from ._command import CommandNotFoundError
from ._derivative import Derivative, derivative
from ._explain import Explanation, explain
from ._library import VERSION as __version__
from ._options import Options, Progress
from ._problem import ModelResult, Problem, read
from ._results import Equilibria, GameResult, LcpResult, LpccResult, Nearest, ProofCheck, Result, Solutions
from ._solve import ReusableSolver, all_equilibria, check_proof, solve, solve_all, solve_game, solve_lpcc
from ._tools import Comparison, compare, equivalence, export, inspect

__all__ = [
    "Equilibria", "GameResult", "LcpResult", "LpccResult", "Nearest", "Options", "Progress", "ProofCheck", "Result", "ReusableSolver",
    "Solutions", "__version__", "all_equilibria", "check_proof", "solve", "solve_all", "solve_game", "solve_lpcc",
    "CommandNotFoundError", "Comparison", "ModelResult", "Problem", "compare", "equivalence", "export", "inspect", "read",
    "Derivative", "Explanation", "derivative", "explain",
]
