#!/usr/bin/env python3
"""Writes problems shaped like the ones that users bring, as JSON. Standard library only.

    applied.py FAMILY SIZE SEED > problem.json
    applied.py suite DIRECTORY [SEED]          a folder for sets.py

Every LCP here has a solution, and every LPCC an optimum.
"""
import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random

from problem import Json

Entries = dict[tuple[int, int], float]


def sparse(m: Entries) -> Json:
    return {"entries": [[i, j, v] for (i, j), v in sorted(m.items()) if v]}


def neighbours(i: int, side: int, dimensions: int) -> Iterator[int]:
    for step in (side**d for d in range(dimensions)):
        place = i // step % side
        yield from [i - step] * (place > 0) + [i + step] * (place < side - 1)


def torsion(rng: Random, side: int, dimensions: int = 2) -> Json:
    """Elastic-plastic torsion of a bar: a Laplacian with a smooth load, so the free region is wide and ill conditioned."""
    n, h, m = side**dimensions, 1 / (side + 1), {}
    for i in range(n):
        m[i, i] = 2 * dimensions
        m.update({(i, j): -1 for j in neighbours(i, side, dimensions)})
    wall = [h * min(min(p + 1, side - p) for p in (i // side**d % side for d in range(dimensions))) for i in range(n)]
    return {"M": sparse(m), "q": [-rng.uniform(5, 10) * h * h] * n, "lower": [-d for d in wall], "upper": wall}


def plate(rng: Random, side: int) -> Json:
    """A plate pressed on a bump: the squared Laplacian, positive definite but no M-matrix."""
    n, m = side * side, defaultdict(int)

    def stencil(i: int) -> list[tuple[int, int]]:
        return [(i, 4)] + [(j, -1) for j in neighbours(i, side, 2)]

    for i in range(n):
        for j, a in stencil(i):
            for k, b in stencil(j):
                m[i, k] += a * b
    x0, y0 = rng.uniform(0.4, 0.6), rng.uniform(0.4, 0.6)
    bump = [-0.1 - 2 * ((i % side / side - x0) ** 2 + (i // side / side - y0) ** 2) ** 2 for i in range(n)]
    return {"M": sparse(m), "q": [1000 / side**4] * n, "lower": bump, "upper": [None] * n}


def option(rng: Random, side: int) -> Json:
    """One implicit step for an American put on two correlated assets: unsymmetric, with a nine-point stencil."""
    s1, s2, rho, rate, step, m = rng.uniform(0.2, 0.4), rng.uniform(0.2, 0.4), 0.5, 0.05, 0.1, defaultdict(float)
    for i in range(side * side):
        x, y = i % side, i // side
        m[i, i] = 1 + step * rate
        if x < side - 1 and y < side - 1:
            terms = [(a * b, a + b * side, rho * s1 * s2 * x * y / 4) for a in (-1, 1) for b in (-1, 1)]
            for k, vol, move in ((x, s1, 1), (y, s2, side)):
                terms += [(1, move, (vol * k) ** 2 / 2 + rate * k / 2),
                          (1, -move, (vol * k) ** 2 / 2 - rate * k / 2),
                          (-1, 0, (vol * k) ** 2)]
            for sign, move, weight in terms:
                if weight:
                    m[i, i + move] -= step * sign * weight
    payoff = [max(0, 100 - 150 * (i % side + i // side) / side) for i in range(side * side)]
    return {"M": sparse(m), "q": [-p for p in payoff], "lower": payoff, "upper": [None] * len(payoff)}


def market(rng: Random, nodes: int, firms: int = 5, periods: int = 6) -> Json:
    """Cournot firms that produce, store and ship over shared, capacitated pipelines: monotone, unsymmetric, degenerate."""
    m, q, lower, upper = defaultdict(float), [], [], []

    def variable(constant: float, low: float | None = 0, high: float | None = None) -> int:
        q.append(constant)
        lower.append(low)
        upper.append(high)
        return len(q) - 1

    def couple(x: int, price: int, sign: float) -> None:
        m[price, x] += sign
        m[x, price] -= sign

    arcs = [(a, b) for a in range(nodes) for b in {(a + 1) % nodes, (a - 1) % nodes, (a + rng.randint(2, 9)) % nodes}]
    balance = {(f, a, t): variable(0, None) for f in range(firms) for a in range(nodes) for t in range(periods)}
    for a in range(nodes):
        size, cost = 10 ** rng.uniform(1, 4), round(rng.uniform(10, 60))
        for t in range(periods):
            intercept = round(rng.uniform(150, 300), 1)
            sales = [variable(-intercept) for _ in range(firms)]
            for f, s in enumerate(sales):
                couple(s, balance[f, a, t], -1)
                for other in sales:
                    # Firms weigh their rivals' output differently, so the matrix is no Hessian.
                    m[s, other] += intercept / size * (2 if other == s else 1 - 0.05 * f)
                if (a + f) % 7 == 0:
                    couple(variable(cost + f, 0, round(20 * size)), balance[f, a, t], 1)
                if t and a % 4 == 0:
                    stock = variable(2, 0, round(size))
                    couple(stock, balance[f, a, t - 1], -1)
                    couple(stock, balance[f, a, t], 0.98)
    for a, b in arcs:
        capacity, tariff = round(10 ** rng.uniform(1.5, 3.5)), rng.choice((1, 2, 5))
        for t in range(periods):
            toll = variable(capacity)
            for f in range(firms):
                flow = variable(tariff)
                couple(flow, balance[f, a, t], -1)
                couple(flow, balance[f, b, t], 1)
                couple(flow, toll, -1)
    return {"M": sparse(m), "q": q, "lower": lower, "upper": upper}


def cross(a: list[float], b: list[float]) -> list[float]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def friction(rng: Random, side: int) -> Json:
    """One Stewart-Trinkle step for a wall of side x side boxes, four contacts under each: copositive and very degenerate."""
    mass = [10 ** rng.uniform(0, 2) for _ in range(side * side)]
    speed = [[rng.gauss(0, 0.05), rng.gauss(0, 0.05), -0.0981] + [rng.gauss(0, 0.02) for _ in range(3)] for _ in mass]
    acts, m, q = defaultdict(list), defaultdict(float), []
    for body in range(side * side):
        level, place = divmod(body, side)
        for x, y in ((-0.4, -0.5), (-0.4, 0.5), (0.4, -0.5), (0.4, 0.5)):
            under = min(side - 1, max(0, place + (x > 0) - (level + 1) % 2))
            ends = [(body, [x, y, -0.5], 1)]
            if level > 0:
                ends.append((side * (level - 1) + under, [x + place - under + level % 2 - 0.5, y, 0.5], -1))
            first = len(q)
            for k, direction in enumerate(([0, 0, 1], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0])):
                q.append(0)
                for b, arm, sign in ends:
                    wrench = [sign * v for v in direction + cross(arm, direction)]
                    acts[b].append((first + k, wrench))
                    q[-1] += sum(w * v for w, v in zip(wrench, speed[b]))
                m[first + 5, first + k] = -1 if k else 0.6
                m[first + k, first + 5] = 1 if k else 0
            q.append(0)
    for b, rows in acts.items():
        for i, u in rows:
            for j, v in rows:
                m[i, j] += sum(u[k] * v[k] * (1 if k < 3 else 6) for k in range(6)) / mass[b]
    return {"M": sparse(m), "q": q}


class Lpcc:
    def __init__(self) -> None:
        self.cost, self.lower, self.upper, self.m, self.low, self.high, self.pairs = [], [], [], {}, [], [], []

    def variable(self, cost: float = 0, low: float | None = 0, high: float | None = None) -> int:
        self.cost.append(cost)
        self.lower.append(low)
        self.upper.append(high)
        return len(self.cost) - 1

    def equation(self, terms: list[tuple[int, float]], value: float) -> None:
        self.m.update({(len(self.low), j): v for j, v in terms})
        self.low.append(value)
        self.high.append(value)

    def json(self) -> Json:
        return {"objective": self.cost, "constraints": sparse(self.m), "rowLower": self.low, "rowUpper": self.high,
                "lower": self.lower, "upper": self.upper, "pairs": self.pairs}


def relu(rng: Random, width: int, layers: int = 3) -> Json:
    """The least output of a ReLU network over a box of inputs: each unit is a pair, and no bound is given."""
    p = Lpcc()
    values = [p.variable(0, round(c - 0.3, 3), round(c + 0.3, 3)) for c in (rng.uniform(-1, 1) for _ in range(10))]
    for layer in range(layers):
        units = [(p.variable(round(rng.gauss(0, 1), 3) * (layer == layers - 1)), p.variable()) for _ in range(width)]
        for on, off in units:
            weights = [(v, round(rng.gauss(0, math.sqrt(2 / len(values))), 4)) for v in values]
            p.equation([(on, 1), (off, -1)] + weights, round(rng.gauss(0, 0.1), 3))
        p.pairs += map(list, units)
        values = [on for on, _ in units]
    return p.json()


FAMILIES = {
    "torsion": (torsion, (100, 300, 1000)),
    "torsion3d": (lambda rng, side: torsion(rng, side, 3), (20, 50)),
    "plate": (plate, (30, 100, 200)),
    "option": (option, (100, 300)),
    "market": (market, (10, 50, 300)),
    "friction": (friction, (3, 6, 10, 15)),
    "relu": (relu, (15, 20, 25)),
}


def make(family: str, size: int, seed: int) -> Json:
    return FAMILIES[family][0](Random(f"{family}/{size}/{seed}"), size)


def write_suite(directory: str, seed: int) -> None:
    Path(directory).mkdir(parents=True, exist_ok=True)
    lines = ["file\tstatus\tvalue"]
    for family, (_, sizes) in FAMILIES.items():
        for size in sizes:
            content = make(family, size, seed)
            Path(directory, f"{family}-{size}.json").write_text(json.dumps(content, separators=(",", ":")))
            lines.append(f"{family}-{size}.json\t{'optimal' if 'pairs' in content else 'solved'}\t")
    Path(directory, "expected.tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    args = sys.argv[1:]
    if len(args) in (2, 3) and args[0] == "suite":
        write_suite(args[1], int(args[2]) if args[2:] else 1)
    elif len(args) == 3:
        json.dump(make(args[0], int(args[1]), int(args[2])), sys.stdout)
    else:
        sys.exit(__doc__)
