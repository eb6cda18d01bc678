"""What one call of a loop can bring with it."""
from typing import Any

import numpy as np
import pytest
from scipy import sparse

import lcpmilp

BLOCK: dict[str, Any] = {"M": np.eye(2), "q": [-10, -8], "lower": [0, -0.5], "upper": [None, 0.5]}


@pytest.mark.parametrize("index", [[None, 0], [-1, 0], np.array([-1, 0], dtype=np.int8)])
def test_friction_scales_the_bounds(index: Any) -> None:
    for solve in (lcpmilp.solve, lcpmilp.ReusableSolver().solve):
        assert np.allclose(solve(**BLOCK, friction_index=index).z, [10, 5])
        assert np.allclose(solve(**BLOCK).z, [10, 0.5])


@pytest.mark.parametrize("index, phrase", [
    ([None], "friction_index has 1 entries"), ([None, 0.5], r"friction_index\[1\] is 0.5"), ([-2, 0], r"friction_index\[0\] is -2"),
    ([None, 2], "numbered from 0 to 1"), ([1, None], "must not be negative"),
])
def test_a_bad_friction_index_is_named(index: Any, phrase: str) -> None:
    with pytest.raises(ValueError, match=phrase):
        lcpmilp.solve(**BLOCK, friction_index=index)


def test_a_time_limit_holds_for_one_call_and_leaves_the_nearest_point(hard_lcp: tuple[np.ndarray, np.ndarray]) -> None:
    solver = lcpmilp.ReusableSolver(threads=1)
    late = solver.solve(*hard_lcp, time_limit=0.05)
    assert (late.status, late.reason, len(late.z), late.residual) == ("unknown", "time-limit", 0, None)
    assert late.nearest is not None and len(late.nearest.z) == 134 and late.nearest.residual > 1e-9
    assert solver.solve([[2]], [-6], time_limit=0).status == "unknown"
    after = solver.solve([[2]], [-6])
    assert (list(after.z), after.nearest) == ([3], None)
    with pytest.raises(ValueError, match="time_limit must not be negative"):
        solver.solve([[2]], [-6], time_limit=-1)


@pytest.mark.parametrize("layout", ["csr", "csc"])
def test_a_sparse_matrix_that_is_changed_in_place_is_read_again(layout: str) -> None:
    M = sparse.diags([-1.0, 3.0, -0.5], [-1, 0, 1], shape=(100, 100), format=layout)
    solver, q = lcpmilp.ReusableSolver(), -np.ones(100)
    first = solver.solve(M, q).z
    assert np.allclose(solver.solve(M, q).z, first) and np.allclose(M @ first, 1)
    M.data *= 2
    assert np.allclose(solver.solve(M, q).z, first / 2)
    assert np.allclose(solver.solve(M.T, q).z, first[::-1] / 2)
