import copy
import itertools
import json
import pickle
import re
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import lcpmilp

ROOT = Path(__file__).parents[3]
NO_SOLUTION = [[0, 1], [0, 1]], [-1, 1]


def has_solution(M: np.ndarray, q: np.ndarray) -> bool:
    """Tries every complementary basis, which is enough for data in general position."""
    for chosen in itertools.product([False, True], repeat=len(q)):
        basic, z = np.array(chosen), np.zeros(len(q))
        z[basic] = np.linalg.solve(M[np.ix_(basic, basic)], -q[basic])
        if z.min() >= 0 and (q + M @ z)[~basic].min(initial=0) >= 0:
            return True
    return False


@pytest.mark.parametrize("scale", [1, 1e-7, 3e8])
def test_random_problems_agree_with_brute_force(scale: float) -> None:
    random, solver = np.random.default_rng(1), lcpmilp.ReusableSolver()
    for _ in range(100):
        order = random.integers(1, 7)
        M, q = random.normal(size=(order, order)).round(4) * scale, random.normal(size=order).round(4)
        for result in lcpmilp.solve(M, q), solver.solve(M, q):
            assert result.status in (("solved",) if has_solution(M, q) else ("infeasible", "no-solution"))
            if result.status == "solved":
                size = abs(q) + abs(M) @ result.z
                assert (abs(result.w - q - M @ result.z) <= 1e-12 * size).all()
                assert (abs(np.minimum(result.z * scale, result.w / size)) <= 1e-9).all()


def test_a_result_has_the_words_of_the_json() -> None:
    none = lcpmilp.solve(*NO_SOLUTION)
    assert (none.status, none.proven, none.reason, none.residual, none.z.size, none.w.size) == ("no-solution", False, None, None, 0, 0)
    assert lcpmilp.solve([[-1]], [-1]).status == "infeasible"
    stopped = lcpmilp.solve([[2, 1], [1, 2]], [-5, -6], pivot_limit=0)
    assert (stopped.status, stopped.reason) == ("unknown", "pivot-limit")
    assert pickle.loads(pickle.dumps(stopped)).reason == "pivot-limit"
    assert lcpmilp.solve([], []).status == "solved"
    assert lcpmilp.__version__ == version("lcpmilp")


@pytest.mark.parametrize("method", ["enqp", "enblp", "lemke", "interior"])
def test_each_method_can_be_chosen(method: str) -> None:
    result = lcpmilp.solve([[2, 1], [1, 2]], [-5, -6], method=method, threads=1, seed=3, node_limit=1e6, time_limit=None)
    assert result.method == method
    assert result.z == pytest.approx([4 / 3, 7 / 3])


def test_bounds_may_be_numbers_vectors_or_none() -> None:
    M, q = [[2, 1], [1, 2]], [5, -6]
    assert list(lcpmilp.solve(M, q, upper=1).z) == [0, 1]
    assert list(lcpmilp.solve(M, q, [None, 0], [np.inf, 1]).z) == [-3, 1]
    assert lcpmilp.solve(M, q, -np.inf).w == pytest.approx([0, 0])


def test_a_start_saves_the_pivots() -> None:
    M = [[2, 1], [1, 2]]
    first = lcpmilp.solve(M, [-5, -6], start=lcpmilp.solve(*NO_SOLUTION).z)
    assert first.pivots > 0
    assert lcpmilp.solve(M, [-5.1, -6], start=first.z).pivots == 0

    solver = lcpmilp.ReusableSolver(threads=1)
    kept = solver.solve(M, [-5, -6])
    assert solver.solve(M, [-5.1, -6]).pivots == 0
    assert kept.z == pytest.approx([4 / 3, 7 / 3])
    assert copy.copy(solver).solve(M, [-5, -6]).pivots > 0


def test_lpccs_take_integers_and_a_quadratic_objective() -> None:
    problem = dict(objective=[-1, -2], constraints=[[1, 1]], pairs=[(0, 1)])
    linear = lcpmilp.solve_lpcc(**problem, row_upper=2.5)
    assert (linear.status, list(linear.x), linear.objective, linear.ray.size) == ("optimal", [0, 2.5], -5, 0)
    assert (linear.bound, linear.gap) == pytest.approx((-5, 0), abs=1e-6)
    assert list(lcpmilp.solve_lpcc(**problem, row_upper=2.5, integers={1}).x) == [0, 2]
    assert lcpmilp.solve_lpcc(**problem, quadratic=np.diag([0.1, 1])).x == pytest.approx([10, 0])

    unbounded = lcpmilp.solve_lpcc([-1, 2], None, zip([0], [1]))
    assert unbounded.status == "unbounded" and unbounded.ray[0] > 0 == unbounded.ray[1]
    feasible = lcpmilp.solve_lpcc(None, [[1, 1]], [(0, 1)], row_lower=1, row_upper=1, upper=[0.5, None])
    assert (feasible.status, list(feasible.x), feasible.objective) == ("solved", [0, 1], None)


def test_an_lpcc_takes_a_start() -> None:
    problem = dict(objective=[-1, -2], constraints=[[1, 1]], pairs=[(0, 1)], row_upper=2.5)
    assert lcpmilp.solve_lpcc(**problem, start=[2, 0], pivot_limit=0).objective <= -2
    assert lcpmilp.solve_lpcc(**problem, start=[7, 1]).objective == -5
    assert list(lcpmilp.solve_lpcc(None, [[1, 1]], [(0, 1)], start=[0, 3]).x) == [0, 3]


def test_games_give_one_equilibrium_or_all() -> None:
    A, B = np.array([[3, 3], [2, 5], [0, 6]]), np.array([[3, 2], [2, 6], [3, 1]])
    one, every = lcpmilp.solve_game(A, B), lcpmilp.all_equilibria(A, B)
    assert one.payoffs == pytest.approx([(A @ one.y).max(), (one.x @ B).max()])
    assert (every.x.shape, every.y.shape, every.complete, every.finite) == ((3, 3), (3, 2), True, True)
    assert every.payoffs[:, 0] == pytest.approx((every.y @ A.T).max(axis=1))
    assert len(lcpmilp.all_equilibria(A, B, most=2).x) == 2


def test_all_solutions_are_rows() -> None:
    every = lcpmilp.solve_all(-np.eye(2), [1, 2])
    assert sorted(every.z.tolist()) == [[0, 0], [0, 2], [1, 0], [1, 2]]
    assert (every.z + every.w == [1, 2]).all() and every.complete and every.proven
    assert lcpmilp.solve_all([[0]], [0], upper=3).finite is False
    assert lcpmilp.solve_all(*NO_SOLUTION).z.shape == (0, 2)


def test_a_proof_holds_only_whole_and_for_its_problem(tmp_path: Path) -> None:
    data, path = json.loads((ROOT / "models/no-solution.json").read_text()), tmp_path / "prüfung.jsonl"
    M, q = data["M"], data["q"]
    assert lcpmilp.solve(M, q, proof=path).proven
    check = lcpmilp.check_proof(M, q, path)
    assert check and check.status == "no-solution"
    assert not lcpmilp.check_proof(M, np.abs(q), path)
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))
    assert not lcpmilp.check_proof(M, q, str(path))
    with pytest.raises(OSError, match="folder does not exist"):
        lcpmilp.solve(M, q, proof=tmp_path / "missing" / "proof.jsonl")
    with pytest.raises(OSError, match="missing"):
        lcpmilp.check_proof(M, q, tmp_path / "missing")


def test_the_package_carries_its_types_header_and_licences() -> None:
    folder = Path(lcpmilp.__file__).parent
    for name in "py.typed", "native/lcpmilp.h", "native/licenses/dotnet/THIRD-PARTY-NOTICES.TXT":
        assert (folder / name).is_file()
    for name in "LICENSE", "dotnet/LICENSE.TXT":
        assert "Permission is hereby granted" in (folder / "native/licenses" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["docs/python.md", "docs/simulation.md", "src/python/README.md"])
def test_the_examples_of_the_manual_run(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
