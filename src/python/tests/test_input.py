from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from scipy import sparse

import lcpmilp
from lcpmilp import solve, solve_lpcc

# Not symmetric, so that a matrix that is read the wrong way round gives another answer.
M = np.array([[4, 0, 1], [2, 3, 0], [0, 1, 5]])
Q, Z = np.array([-6, 0, -10]), [1, 0, 2]
TYPES = ["i1", "u1", "i4", "u8", "f2", "f4", "f8", ">f8", ">i2", np.longdouble, object]
FORMATS = ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"]


def with_wide_indices(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


@pytest.mark.parametrize("matrix", [
    M.tolist(), tuple(map(tuple, M)), list(M), [[Fraction(4), 0, Decimal(1)], [2, 3, 0], [0, True, 5]],
    *(M.astype(kind, order=order) for kind in TYPES for order in "CF"),
    np.kron(M, np.ones((2, 2)))[::2, ::2], M[::-1, ::-1].astype(float)[::-1, ::-1], np.ma.array(M), sparse.csr_matrix(M).todense(),
    np.frombuffer(b"\0" + M.astype(float).tobytes(), offset=1).reshape(3, 3),
    *(kind(M).asformat(form) for form in FORMATS for kind in (sparse.csr_matrix, sparse.csr_array)),
    with_wide_indices(sparse.csr_matrix(M)),
    sparse.csr_matrix(([1., 1, 3, 3, 2, 0, 5, 1], [2, 0, 0, 1, 0, 2, 2, 1], [0, 3, 6, 8])),
])
def test_every_kind_of_matrix_is_read(matrix: Any) -> None:
    assert solve(matrix, Q).z == pytest.approx(Z)
    assert lcpmilp.ReusableSolver().solve(matrix, Q).z == pytest.approx(Z)


@pytest.mark.parametrize("q", [list(Q), Q[:, None], Q[None, :], np.repeat(Q, 2).astype(float)[::2], Q.astype("f4"), sparse.csc_matrix(Q).T])
def test_every_kind_of_vector_is_read(q: Any) -> None:
    assert solve(M, q).z == pytest.approx(Z)


def test_repeated_booleans_are_one_as_in_scipy_and_stay_as_they_were() -> None:
    matrix = sparse.csr_matrix(([True, True], [0, 0], [0, 2]))
    assert list(solve(matrix, [-3]).z) == [3]
    assert matrix.nnz == 2


def test_a_large_sparse_matrix_is_never_expanded() -> None:
    order = 200_000
    assert (solve(2 * sparse.identity(order, format="csc"), -np.ones(order)).z == 0.5).all()


def damaged() -> sparse.csr_matrix:
    matrix = sparse.csr_matrix(M.astype(float))
    matrix.data = matrix.data[:2]
    return matrix


@pytest.mark.parametrize("words, call", [
    ("M is not square: it has 2 rows and 3 columns", lambda: solve(M[:2], Q)),
    ("M must be a matrix, but its shape is (3,)", lambda: solve(Q, Q)),
    ("M[1] has 1 entries, but M[0] has 2", lambda: solve([[1, 2], [3]], [1, 2])),
    ("M[1] is 3, but M[0] is a row", lambda: solve([[1, 2], 3], [1, 2])),
    ("M[0, 1] is NaN", lambda: solve([[1, np.nan], [3, 4]], [1, 2])),
    ("M[0, 1] is infinite", lambda: solve(np.asfortranarray([[1, np.inf], [3, 4]]), [1, 2])),
    ("M[0, 1] is infinite", lambda: lcpmilp.ReusableSolver().solve(np.asfortranarray([[1, np.inf], [3, 4]]), [1, 2])),
    ("M[0, 1] is NaN", lambda: solve(sparse.csc_matrix([[1, np.nan], [3, 4]]), [1, 2])),
    ("M[1, 0] is '3', which is not a real number", lambda: solve([[1, 2], ["3", 4]], [1, 2])),
    ("M[0, 0] is too large", lambda: solve([[10**400]], [1])),
    ("M[0, 1] is masked", lambda: solve(np.ma.masked_equal(M, 0), Q)),
    ("M must hold real numbers, but its type is complex128", lambda: solve(M * 1j, Q)),
    ("M must hold real numbers", lambda: solve(sparse.csr_matrix(M * 1j), Q)),
    ("M is None, which is not a real number", lambda: solve(None, Q)),
    ("M is damaged", lambda: solve(damaged(), Q)),
    ("q has 2 entries, but 3 are needed", lambda: solve(M, [1, 2])),
    ("q must be a vector", lambda: solve(M, M)),
    ("q[1] is None", lambda: solve(M, [1, None, 3])),
    ("q[2] is infinite", lambda: solve(M, [1, 2, np.inf])),
    ("lower[0] = 2 is above upper[0] = 1", lambda: solve(M, Q, 2, 1)),
    ("upper has 1 entries", lambda: solve(M, Q, upper=[1])),
    ("start has 2 entries", lambda: solve(M, Q, start=[1, 2])),
    ("start[1] is NaN", lambda: solve(M, Q, start=[1, np.nan, 2])),
    ("the method enqp takes no start", lambda: solve(M, Q, start=Z, method="enqp")),
    ("proof must be the path of a file", lambda: solve(M, Q, proof=True)),
    ("the methods are auto, enqp", lambda: solve(M, Q, method="newton")),
    ("time_limit must not be negative", lambda: solve(M, Q, time_limit=-1)),
    ("time_limit must be a number", lambda: solve(M, Q, time_limit="1")),
    ("tolerance must be from 1e-15 to 0.01, but is 1", lambda: solve(M, Q, tolerance=1)),
    ("threads is 4294967297, which is out of range", lambda: solve(M, Q, threads=2**32 + 1)),
    ("node_limit must be a whole number", lambda: solve(M, Q, node_limit=1.5)),
    ("progress must be a function", lambda: solve(M, Q, progress=True)),
    ("most must be at least 1", lambda: lcpmilp.solve_all(M, Q, most=0)),
    ("A is 3 by 3, but B is 2 by 3", lambda: lcpmilp.solve_game(M, M[:2])),
    ("pairs[0] is [0, 3], but the problem has 3 variables", lambda: solve_lpcc(Q, M, [(0, 3)])),
    ("pairs[0, 1] is 0.5", lambda: solve_lpcc(Q, M, [(0, 0.5)])),
    ("pairs must be a list of rows of 2 indices", lambda: solve_lpcc(Q, M, [0, 1])),
    ("integers must hold the indices of variables", lambda: solve_lpcc(Q, M, [], integers=[True, False, True])),
    ("row_lower[0] = 2 is above row_upper[0] = 1", lambda: solve_lpcc(Q, M, [], row_lower=2, row_upper=1)),
    ("quadratic is 2 by 2, but the problem has 3 variables", lambda: solve_lpcc(Q, M, [], quadratic=np.eye(2))),
    ("gap must be from 0 to 1", lambda: solve_lpcc(Q, M, [], gap=5)),
])
def test_bad_input_names_its_place_and_cause(words: str, call: Callable[[], object]) -> None:
    with pytest.raises(ValueError) as caught:
        call()
    assert words in str(caught.value)


def test_a_misspelt_option_is_refused() -> None:
    with pytest.raises(TypeError, match="no option 'timelimit'.*time_limit"):
        solve(M, Q, timelimit=None)
