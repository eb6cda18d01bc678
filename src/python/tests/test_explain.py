from pathlib import Path
from typing import Any

import numpy as np
import pytest
from scipy import sparse

import lcpmilp


@pytest.mark.parametrize("form", [np.array, sparse.csc_matrix])
@pytest.mark.parametrize("upper", [None, 0.1])
def test_derivatives_agree_with_finite_differences(form: Any, upper: Any) -> None:
    rng = np.random.default_rng(1)
    skew, dM = rng.normal(size=(2, 20, 20))
    q, dq, g = rng.normal(size=(3, 20))
    M, step = np.eye(20) + skew - skew.T, 1e-6
    after, before, z = (lcpmilp.solve(M + t * dM, q + t * dq, upper=upper).z for t in (step, -step, 0))
    derivative = lcpmilp.derivative(form(M), q, z, upper=upper)
    dz, (gq, gM) = derivative.jvp(dq, form(dM)), derivative.vjp(g)
    assert not derivative.one_sided
    assert dz == pytest.approx((after - before) / (2 * step), abs=1e-6)
    assert gq @ dq + np.sum(sparse.csr_matrix(gM).toarray() * dM) == pytest.approx(g @ dz)


def test_a_degenerate_point_is_one_sided_and_a_wrong_one_is_refused() -> None:
    derivative = lcpmilp.derivative([[2]], [0], [0])
    assert (derivative.one_sided, derivative.jvp([1])[0], derivative.jvp([-1])[0]) == (True, 0, 0.5)
    with pytest.raises(ValueError, match="z is no solution"):
        lcpmilp.derivative([[2]], [0], [1])


def test_an_optimum_has_duals() -> None:
    result = lcpmilp.solve_lpcc([-1, -3], [[1, 2]], [(0, 1)], row_upper=4)
    assert (result.row_duals.tolist(), result.reduced_costs.tolist()) == ([-1.5], [0.5, 0])


def test_a_conflict_has_the_names_of_its_file_and_a_core(tmp_path: Path) -> None:
    (tmp_path / "m.lp").write_text("Minimize\n x\nSubject To\n need: x + y >= 5\n idle: x - y <= 9\nBounds\n x <= 1\n y <= 2\nEnd\n")
    found = lcpmilp.explain(tmp_path / "m.lp")
    assert [(member.kind, member.name) for member in found.conflict] == [("row", "need"), ("upper", "x"), ("upper", "y")]
    assert found.irreducible and found.core is not None and found.core.solve().status == "infeasible"


def test_a_solution_is_unique_or_not() -> None:
    found = lcpmilp.explain(lcpmilp.Problem(M=[[1, 1, 0], [1, 1, 0], [0, 0, 1]], q=[-1, -1, -1]))
    assert (found.status, found.unique, found.varying, found.core) == ("solved", False, [0, 1], None)


def test_an_optimum_is_proven(tmp_path: Path) -> None:
    parts = {"objective": [-1, -3], "constraints": [[1, 2]], "pairs": [(0, 1)]}
    assert lcpmilp.Problem(**parts, row_upper=4).solve(proof=tmp_path / "p.jsonl").proven
    assert lcpmilp.Problem(**parts, row_upper=4).check_proof(tmp_path / "p.jsonl").status == "optimal"
    assert not lcpmilp.Problem(**parts, row_upper=5).check_proof(tmp_path / "p.jsonl")
