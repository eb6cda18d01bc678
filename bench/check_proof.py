#!/usr/bin/env python3
"""Checks an lcp-proof/1 or lcp-proof/2 file in exact arithmetic, sharing no code with the solver.

    check_proof.py PROBLEM.json PROOF.jsonl

Prints the claim and exits 0 when the proof holds; otherwise prints why not and exits 1.
Variables are the columns and then the rows. lcp-proof/1 is the part of lcp-proof/2 that a plain LCP needs.
"""
import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from problem import INFINITY, Json, bounds, read, sparse_rows

Number = Fraction | float  # a float is infinite


class Limit(NamedTuple):
    """sign * variable >= sign * value."""

    variable: int
    sign: int
    value: Number


Limits = dict[tuple[int, int], Number]


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)


def exact(value: float) -> Number:
    return value if math.isinf(value) else Fraction(float(value))


def index(value: object, count: int) -> int:
    if type(value) is not int or not 0 <= value < count:
        raise ValueError(f"{value} is not an index below {count}")
    return value


class Problem:
    def __init__(self, data: Json) -> None:
        require(not data.get("quadratic") and not data.get("frictionIndex"), "only linear problems have proofs")
        self.is_lcp = "M" in data
        matrix = data["M" if self.is_lcp else "constraints"]
        m, n = (len(data["q"]),) * 2 if self.is_lcp else shape(data)
        self.columns = n
        lower, upper = bounds(data, "lower", n, 0, -INFINITY), bounds(data, "upper", n, None, INFINITY)
        self.pairs: list[list[int]] = [] if self.is_lcp else data.get("pairs", [])
        if self.is_lcp:
            row_lower = [0 if math.isinf(u) else -INFINITY for u in upper]
            row_upper = [0 if math.isinf(low) else INFINITY for low in lower]
        else:
            row_lower, row_upper = bounds(data, "rowLower", m, None, -INFINITY), bounds(data, "rowUpper", m, None, INFINITY)
        for j in (j for pair in self.pairs for j in pair):
            lower[j] = max(lower[j], 0)
        self.given = {1: [exact(v) for v in lower + row_lower], -1: [exact(v) for v in upper + row_upper]}
        self.constants = [Fraction(float(v)) for v in data.get("q", [0] * m)]
        self.has_objective = data.get("objective") is not None
        self.costs = {j: Fraction(float(c)) for j, c in enumerate(data.get("objective") or []) if c}
        self.integers = set(data.get("integers", []))

        # Whole numbers are far quicker than fractions, so the matrix is kept times its largest denominator, a power of two.
        rows = [{j: Fraction(float(v)) for j, v in row.items()} for row in sparse_rows(matrix, m)]
        self.scale = max((v.denominator for row in [*rows, self.costs] for v in row.values()), default=1)
        self.rows = [{j: int(v * self.scale) for j, v in row.items()} for row in rows]
        whole_costs = [int(c * self.scale) for c in self.costs.values()]
        self.step = Fraction(math.gcd(*whole_costs), self.scale) if self.costs.keys() <= self.integers else Fraction(0)

    def sides(self, line: Json) -> tuple[Limit, Limit]:
        """Two limits of which every solution meets one."""
        if "split" in line:
            j, at = index(line["split"], self.columns), Fraction(int(line["at"]))
            return Limit(j, -1, at), Limit(j, 1, at + (j in self.integers))
        if not self.is_lcp:
            require("at" not in line, "only a mixed LCP branches at an upper bound")
            first, second = self.pairs[index(line["branch"], len(self.pairs))]
            return Limit(first, -1, Fraction(0)), Limit(second, -1, Fraction(0))
        i, sign = index(line["branch"], self.columns), {None: 1, "upper": -1}[line.get("at")]
        require(isinstance(self.given[sign][i], Fraction), f"z[{i}] has no such bound")
        return Limit(i, -sign, self.given[sign][i]), Limit(self.columns + i, -sign, Fraction(0))

    def choices(self) -> Iterator[tuple[Limit, Limit]]:
        for k in range(self.columns if self.is_lcp else len(self.pairs)):
            if not self.is_lcp or isinstance(self.given[1][k], Fraction):
                yield self.sides({"branch": k})
            if self.is_lcp and isinstance(self.given[-1][k], Fraction):
                yield self.sides({"branch": k, "at": "upper"})

    def values(self, texts: list[str], constant_weight: int) -> list[Fraction]:
        require(len(texts) == self.columns, "a vector has the wrong length")
        x = [Fraction(text) for text in texts]
        over = math.lcm(*(v.denominator for v in x))
        whole = [int(v * over) for v in x]
        sums = (Fraction(sum(v * whole[j] for j, v in row.items()), over * self.scale) for row in self.rows)
        return x + [constant_weight * q + value for q, value in zip(self.constants, sums)]

    def cost(self, x: list[Fraction]) -> Fraction:
        return sum((c * x[j] for j, c in self.costs.items()), Fraction(0))

    def bound(self, limits: Limits, variable: int, sign: int) -> Number:
        return limits.get((variable, sign), self.given[sign][variable])

    def implies(self, limits: Limits, limit: Limit) -> bool:
        return limit.sign * self.bound(limits, limit.variable, limit.sign) >= limit.sign * limit.value

    def narrowed(self, limits: Limits, limit: Limit) -> Limits:
        return limits if self.implies(limits, limit) else {**limits, (limit.variable, limit.sign): limit.value}

    def least(self, limits: Limits, multipliers: list[tuple[int, str]], over: int, cost_weight: int) -> Fraction:
        """The least of cost_weight * c'x + y'(rows - q - Ax) within the limits. At a solution the second term is zero."""
        fractions = [(index(i, len(self.rows)), Fraction(text)) for i, text in multipliers]
        common = math.lcm(*(y.denominator for _, y in fractions))
        unit = over * common * self.scale
        weights: dict[int, int] = defaultdict(int, {j: int(c * unit) for j, c in self.costs.items() if cost_weight})
        total = Fraction(0)
        for i, fraction in fractions:
            y = fraction.numerator * (common // fraction.denominator)
            weights[self.columns + i] += y * self.scale
            total -= y * self.scale * self.constants[i]
            for j, v in self.rows[i].items():
                weights[j] -= y * v
        for variable, weight in weights.items():
            rest = self.bound(limits, variable, 1 if weight > 0 else -1) if weight else Fraction(0)
            if not isinstance(rest, Fraction):
                raise ValueError(f"the multipliers need a bound that variable {variable} does not have")
            total += weight * rest
        return total / unit


def shape(data: Json) -> tuple[int, int]:
    """The rows and columns of an LPCC, from whichever of its parts shows them."""
    matrix = data["constraints"]
    cells = [(len(matrix) - 1, len(row) - 1) for row in matrix] if isinstance(matrix, list) else matrix["entries"]

    def size(axis: int, *keys: str) -> int:
        return max([len(data.get(key) or []) for key in keys] + [cell[axis] + 1 for cell in cells])

    return size(0, "rowLower", "rowUpper"), size(1, "objective", "lower", "upper")


def check_point(problem: Problem, x: list[Fraction], ray: list[Fraction]) -> None:
    """x + t * ray is a solution for all t >= 0 at which its integers are whole."""
    def holds(limit: Limit) -> bool:
        v, sign, value = limit
        return not isinstance(value, Fraction) or (sign * x[v] >= sign * value and sign * ray[v] >= 0)

    require(all(holds(Limit(v, sign, problem.given[sign][v])) for v in range(len(x)) for sign in (1, -1)), "a bound or a row fails")
    require(all(x[j].denominator == 1 for j in problem.integers), "an integer is not whole")
    require(all(holds(first) or holds(second) for first, second in problem.choices()), "a pair is not complementary")


def check_leaf(problem: Problem, line: Json, limits: Limits, bound: Fraction | None, lemmas: list[list[Limit]]) -> None:
    if "use" in line:
        require(all(problem.implies(limits, limit) for limit in lemmas[index(line["use"], len(lemmas))]), "a lemma does not apply")
    elif "dual" in line:
        over = int(line.get("over", 1))
        require(over > 0, "a denominator is not positive")
        least = problem.least(limits, line["dual"], over, 1)
        least = math.ceil(least / problem.step) * problem.step if problem.step else least
        require(bound is not None and least >= bound, "a leaf's multipliers do not give the bound")
    elif line["farkas"]:
        require(problem.least(limits, line["farkas"], 1, 0) > 0, "a leaf's multipliers give no contradiction")
    else:
        require(any(problem.bound(limits, v, 1) > problem.bound(limits, v, -1) for v in range(len(problem.given[1]))), "no limits cross")


def check_trees(problem: Problem, lines: Iterator[Json], bound: Fraction | None, may_branch: bool) -> None:
    """Each lemma with its tree, and then the tree of the whole problem."""
    lemmas: list[list[Limit]] = []
    while True:
        line = next(lines)
        assumed = [problem.sides(side)[index(side["side"], 2)] for side in line["lemma"]] if "lemma" in line else None
        require(may_branch or "farkas" in line and not line.keys() & {"lemma", "branch", "split"}, "infeasibility takes one leaf")
        waiting: list[Limits] = [{}]
        for limit in assumed or []:
            waiting[0] = problem.narrowed(waiting[0], limit)
        line = line if assumed is None else next(lines)
        while True:
            limits = waiting.pop()
            if "branch" in line or "split" in line:
                waiting += [problem.narrowed(limits, limit) for limit in reversed(problem.sides(line))]
            else:
                check_leaf(problem, line, limits, bound, lemmas)
            if not waiting:
                break
            line = next(lines)
        if assumed is None:
            return
        lemmas.append(assumed)


def check(problem_path: str, proof_path: str) -> str:
    problem = Problem(read(problem_path))
    with open(proof_path, encoding="utf-8") as file:
        lines = (json.loads(line) for line in file if line.strip())
        header = next(lines)
        claim: str = header["claim"]
        claims = ["solved", "no-solution", "infeasible"] + ["optimal", "bound", "unbounded"] * problem.has_objective
        require(header["format"] in ("lcp-proof/1", "lcp-proof/2") and claim in claims, "unknown format or claim")
        bound = Fraction(header["bound"]) if claim in ("optimal", "bound") else None
        if claim not in ("no-solution", "infeasible"):
            x = problem.values(next(lines)["z" if problem.is_lcp else "x"], 1)
            ray = problem.values(next(lines)["ray"], 0) if claim == "unbounded" else [Fraction(0)] * len(x)
            check_point(problem, x, ray)
            require(claim != "unbounded" or problem.cost(ray) < 0, "the objective does not fall along the ray")
            require(claim != "optimal" or problem.cost(x) == bound, "the objective of x is not the bound")
        if claim not in ("solved", "unbounded"):
            check_trees(problem, lines, bound, may_branch=claim != "infeasible")
        require(next(lines, None) is None, "the proof goes on after its end")
        return claim


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.set_int_max_str_digits(0)
    try:
        print(check(*sys.argv[1:]))
    except StopIteration:
        sys.exit("rejected: the proof ends too soon")
    except (ValueError, KeyError, IndexError, TypeError, ZeroDivisionError) as error:
        sys.exit(f"rejected: {error!r}")
