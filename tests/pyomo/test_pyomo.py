"""Drives the lcp on the PATH from real Pyomo. .ci/check-pyomo runs this."""
import contextlib
import io
import json
import logging
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import lcpmilp.pyomo  # noqa: F401
import pyomo.environ as pyo
from pyomo.mpec import Complementarity, complements

PAGE = Path(__file__).parents[2] / "docs" / "modelling-languages.md"
logging.getLogger("pyomo").setLevel(logging.CRITICAL)


def solve(model: Any, **options: Any) -> Any:
    """The solver's part of the result. Values are loaded unless the run failed."""
    solver = pyo.SolverFactory("asl:lcp")
    result = solver.solve(model, options={"threads": 1, **options}, symbolic_solver_labels=True, load_solutions=False)
    if str(result.solver.status) != "error":
        model.solutions.load_from(result)
    return result.solver


def square_lcp() -> Any:
    rows, q = [[2, 1, 0], [1, 2, 1], [0, 1, 2]], [-5, -6, 1]
    m = pyo.ConcreteModel()
    m.z = pyo.Var(range(3))
    m.f = Complementarity(range(3), rule=lambda m, i: complements(m.z[i] >= 0, pyo.sum_product(rows[i], m.z, index=range(3)) + q[i] >= 0))
    return m


def either_or() -> Any:
    """x and y are complementary, and have no other constraint yet."""
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(), pyo.Var()
    m.one = Complementarity(expr=complements(m.x >= 0, m.y >= 0))
    return m


class PyomoTests(unittest.TestCase):
    def assert_values(self, variables: list[Any], expected: list[float]) -> None:
        for variable, value in zip(variables, expected, strict=True):
            self.assertAlmostEqual(pyo.value(variable), value, places=8)

    def assert_ends(self, condition: str, model: Any, **options: Any) -> str:
        solver = solve(model, **options)
        self.assertEqual(condition, str(solver.termination_condition), solver.message)
        return str(solver.message)

    def test_the_examples_of_the_page_print_what_they_say(self) -> None:
        blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
        self.assertEqual(3, len(blocks))
        for block in blocks:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(block, {})
            self.assertEqual(block.rsplit("# ", 1)[1], printed.getvalue())

    def test_a_square_model_is_an_lcp(self) -> None:
        m = square_lcp()
        self.assertIn("the LCP of order 3", self.assert_ends("optimal", m))
        self.assert_values([*m.z.values(), m.f[2].bv], [4 / 3, 7 / 3, 0, 10 / 3])

    def test_so_is_one_that_names_its_functions(self) -> None:
        m = pyo.ConcreteModel()
        m.z, m.w = pyo.Var(range(2), bounds=(0, None)), pyo.Var(range(2), bounds=(0, None))
        m.define = pyo.Constraint(range(2), rule=lambda m, i: m.w[i] == 3 * m.z[i] - m.z[1 - i] + [-36, 16][i])
        m.pair = Complementarity(range(2), rule=lambda m, i: complements(m.z[i] >= 0, m.w[i] >= 0))
        self.assertIn("the LCP of order 2", self.assert_ends("optimal", m))
        self.assert_values([*m.z.values(), *m.w.values()], [12, 0, 0, 4])

    def test_the_lp_and_mps_files_of_pyomo_are_read(self) -> None:
        m = pyo.ConcreteModel()
        m.x, m.y, m.n = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, 1)), pyo.Var(within=pyo.Integers, bounds=(-1, None))
        m.most = pyo.Constraint(expr=pyo.inequality(-2, m.x + m.y + m.n, 4.5))
        m.one = pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=1)
        m.gain = pyo.Objective(expr=7 + 6 * m.x + 3 * m.y + 2 * m.n - m.x**2 - m.x * m.y - m.y**2, sense=pyo.maximize)
        with tempfile.TemporaryDirectory() as folder:
            for path in (f"{folder}/model.lp", f"{folder}/model.mps"):
                m.write(path)
                answer = json.loads(subprocess.run(["lcp", "solve", path, "--json"], capture_output=True, check=True).stdout)
                self.assertAlmostEqual(19.75, answer["objective"], places=8)

    def test_options_swap_the_back_end(self) -> None:
        m = square_lcp()
        self.assert_ends("optimal", m, method="rlt", backend="highs", backend_option="presolve=off random_seed=3")
        self.assert_values(list(m.z.values()), [4 / 3, 7 / 3, 0])
        self.assertIn("nonesuch", self.assert_ends("internalSolverError", square_lcp(), method="rlt", backend="nonesuch"))

    def test_free_upper_and_boxed_variables_make_a_mixed_lcp(self) -> None:
        m = pyo.ConcreteModel()
        m.x, m.y, m.s, m.u = pyo.Var(), pyo.Var(bounds=(0, 1)), pyo.Var(), pyo.Var()
        m.fx = Complementarity(expr=complements(m.x, 2 * m.x + m.y - 4 == 0))
        m.fy = Complementarity(expr=complements(m.y >= 0, m.x + 2 * m.y + m.u - 8 + m.s >= 0))
        m.fs = Complementarity(expr=complements(m.s >= 0, 1 - m.y >= 0))
        m.fu = Complementarity(expr=complements(m.u <= 2, m.y + 3 * m.u - 10 <= 0))
        self.assertIn("the mixed LCP of order 4", self.assert_ends("optimal", m))
        self.assert_values([m.x, m.y, m.s, m.u], [1.5, 1, 2.5, 2])

    def test_a_maximum_keeps_its_constant(self) -> None:
        m = either_or()
        m.most = pyo.Constraint(expr=m.x + m.y <= 3)
        m.gain = pyo.Objective(expr=2 * m.x + m.y + 7, sense=pyo.maximize)
        self.assertIn("objective 13", self.assert_ends("optimal", m))
        self.assert_values([m.x, m.y], [3, 0])

    def test_integers(self) -> None:
        m = either_or()
        m.open, m.k = pyo.Var(within=pyo.Binary), pyo.Var(within=pyo.Integers, bounds=(0, 3))
        m.link = pyo.Constraint(expr=m.x <= 4.5 * m.open)
        m.share = pyo.Constraint(expr=m.x + m.y + 2 * m.k <= 7)
        m.cost = pyo.Objective(expr=-2 * m.x - m.y + 2.5 * m.open - m.k)
        self.assert_ends("optimal", m)
        self.assert_values([m.x, m.y, m.open, m.k], [4.5, 0, 1, 1])

    def test_a_quadratic_objective_with_a_named_expression(self) -> None:
        m = either_or()
        m.miss = pyo.Expression(expr=(m.x - 1) ** 2 + (m.y - 2) ** 2)
        m.cost = pyo.Objective(expr=3 * m.miss)
        self.assert_ends("optimal", m)
        self.assert_values([m.x, m.y, m.cost], [0, 2, 3])

    def test_an_sos1_set_with_members_of_either_sign(self) -> None:
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(3), bounds=lambda m, i: [(0, 4), (-3, 1), (-2, 0)][i])
        m.one = pyo.SOSConstraint(var=m.x, sos=1)
        m.cost = pyo.Objective(expr=-m.x[0] + 2 * m.x[1] + m.x[2])
        self.assert_ends("optimal", m)
        self.assert_values(list(m.x.values()), [0, -3, 0])

    def test_duals_have_the_sign_of_the_objective(self) -> None:
        m = pyo.ConcreteModel()
        m.x, m.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
        m.first = pyo.Constraint(expr=m.x <= 4)
        m.second = pyo.Constraint(expr=2 * m.y <= 12)
        m.third = pyo.Constraint(expr=3 * m.x + 2 * m.y <= 18)
        m.gain = pyo.Objective(expr=3 * m.x + 5 * m.y, sense=pyo.maximize)
        m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        self.assert_ends("optimal", m)
        self.assert_values([m.dual[m.first], m.dual[m.second], m.dual[m.third]], [0, 1.5, 1])

    def test_a_conflict_comes_back_as_the_suffix_iis(self) -> None:
        m = pyo.ConcreteModel()
        m.price, m.idle = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, 1))
        m.market = Complementarity(expr=complements(m.price >= 0, m.price - 5 >= 0))
        m.floor = pyo.Constraint(expr=m.price >= 7)
        m.other = pyo.Constraint(expr=m.price + m.idle <= 99)
        m.iis = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        self.assert_ends("infeasible", m)
        self.assertEqual({part.name: value for part, value in m.iis.items()}, {"market.c": 4, "market.bc": 4, "floor": 4})

    def test_reduced_costs(self) -> None:
        m = pyo.ConcreteModel()
        m.x, m.y, m.z = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, 1)), pyo.Var(bounds=(0, None))
        m.most = pyo.Constraint(expr=m.x + m.y + m.z <= 4)
        m.gain = pyo.Objective(expr=3 * m.x + 5 * m.y + m.z, sense=pyo.maximize)
        m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        self.assert_ends("optimal", m)
        self.assert_values([m.rc[m.x], m.rc[m.y], m.rc[m.z]], [0, 2, -2])

    def test_a_second_solve_gives_no_warning(self) -> None:
        m = either_or()
        m.room = pyo.Param(mutable=True, initialize=3)
        m.most = Complementarity(range(1), rule=lambda m, i: complements(m.room - m.x - m.y >= 0, 2 * m.y >= 0))
        m.gain = pyo.Objective(expr=2 * m.x + m.y, sense=pyo.maximize)
        solver = pyo.SolverFactory("lcp")
        with self.assertNoLogs("pyomo", logging.WARNING):
            for room in (3, 5, 4):
                m.room = room
                problem = solver.solve(m, options={"threads": 1}).problem
                self.assert_values([m.x, problem.lower_bound, problem.upper_bound], [room, 2 * room, 2 * room])

    def test_sos2_sets_and_products_that_are_zero(self) -> None:
        m = pyo.ConcreteModel()
        m.w, m.x, m.rent = pyo.Var(range(4), bounds=(0, 1)), pyo.Var(), pyo.Var(bounds=(0, None))
        m.one = pyo.Constraint(expr=sum(m.w.values()) == 1)
        m.amount = pyo.Constraint(expr=sum(2 * k * m.w[k] for k in m.w) == m.x)
        m.curve = pyo.SOSConstraint(var=m.w, sos=2)
        m.paid = pyo.Constraint(expr=m.rent >= 1)
        m.tight = pyo.Constraint(expr=m.rent * (3 - m.x) == 0)
        m.cost = pyo.Objective(expr=8 * m.w[1] + 11 * m.w[2] + 12 * m.w[3] + m.rent)
        self.assert_ends("optimal", m)
        self.assert_values([m.cost], [10.5])

    def test_infeasible(self) -> None:
        m = either_or()
        m.far = pyo.Constraint(expr=m.x + m.y <= -1)
        self.assert_ends("infeasible", m)

    def test_feasible_but_never_complementary(self) -> None:
        m = either_or()
        m.both = pyo.Constraint(range(2), rule=lambda m, i: [m.x, m.y][i] >= 1)
        self.assertIn("none is complementary", self.assert_ends("infeasible", m))

    def test_unbounded(self) -> None:
        m = either_or()
        m.cost = pyo.Objective(expr=m.y - m.x)
        self.assert_ends("unbounded", m)

    def test_a_time_limit_returns_the_best_point_and_the_bound(self) -> None:
        """A market split: any choice is feasible, and proving the least miss takes far longer than the limit."""
        rng, count = random.Random(1), 60
        weights = [[rng.randrange(100) for _ in range(count)] for _ in range(7)]
        m = pyo.ConcreteModel()
        m.z, m.miss = pyo.Var(range(count)), pyo.Var(range(7), range(2), bounds=(0, None))
        m.binary = Complementarity(range(count), rule=lambda m, j: complements(m.z[j] >= 0, 1 - m.z[j] >= 0))
        taken = [sum(w * m.z[j] for j, w in enumerate(row)) for row in weights]
        m.split = pyo.Constraint(range(7), rule=lambda m, i: taken[i] + m.miss[i, 0] - m.miss[i, 1] == sum(weights[i]) // 2)
        m.cost = pyo.Objective(expr=sum(m.miss.values()) + 5)
        m.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        self.assertEqual(402, solve(m, time_limit=2).id)
        self.assertTrue(4.999 <= m.bestbound[m.cost] < m.cost())
        result = pyo.SolverFactory("lcp").solve(m, options={"threads": 1, "time_limit": 2})
        self.assertEqual("maxTimeLimit", str(result.solver.termination_condition))
        self.assert_values([result.problem.lower_bound, result.problem.upper_bound], [m.bestbound[m.cost], m.cost()])
        self.assert_values([z * (1 - z) for z in m.z.values()], [0] * count)
        self.assert_values([row.body - row.upper for row in m.split.values()], [0] * 7)

    def test_a_nonlinear_row_is_refused_by_name(self) -> None:
        m = either_or()
        m.growth = pyo.Constraint(expr=pyo.exp(m.x) + m.y <= 3)
        self.assertIn("row 'growth' holds exp", self.assert_ends("internalSolverError", m))


if __name__ == "__main__":
    unittest.main()
