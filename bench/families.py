#!/usr/bin/env python3
"""Writes benchmark LCPs as JSON. Standard library only; the same arguments give the same file.

    families.py FAMILY SIZE SEED [FILL] > problem.json
    families.py suite DIRECTORY [SEED]
"""
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from problem import Json

Entries = dict[tuple[int, int], int]


def lcp(entries: Entries, q: list[int]) -> Json:
    """Sparse JSON form of w = q + Mz, from {(row, column): value}."""
    kept = sorted((i, j, v) for (i, j), v in entries.items() if v)
    return {"M": {"entries": [list(e) for e in kept]}, "q": q}


def knapsack(rng: Random, n: int, fill: float, top: int = 50) -> tuple[list[int], int]:
    a = [rng.randint(1, top) for _ in range(n)]
    return a, sum(rng.sample(a, round(n * fill)))


def form1(a: list[int], b: int, definite: bool) -> Json:
    n, s = len(a), sum(x * x for x in a)
    alpha = s  # above theta * s / 4 for theta = 2; the threshold for beta is then s / 3
    beta = s if definite else max(1, s // 8)
    m = {(n, n): -alpha, (n + 1, n + 1): -beta}
    for i, x in enumerate(a):
        m[i, i], m[n, i], m[n + 1, i] = -1, x, -x
    return lcp(m, [1] * n + [-b, b])


def form2(a: list[int], b: int) -> Json:
    n = len(a)
    m = {(n, n): -2 * n, (n + 1, n + 1): -2 * n}
    for i in range(n):
        m[i, i], m[i, n], m[i, n + 1], m[n, i], m[n + 1, i] = -1, 1, -1, 1, -1
    return lcp(m, a + [-b, b])


def form3(a: list[int], b: int) -> Json:
    n, m = len(a), {}
    for i, x in enumerate(a):
        k = 4 * i
        m[k + 1, k], m[k + 2, k], m[k + 2, k + 1], m[k + 3, k] = 1, 1, 1, -1
        m[4 * n, k], m[4 * n + 1, k] = x, -x
    return lcp(m, [0, 0, -1, 1] * n + [-b, b])


def binary_system(n: int, rows: list[tuple[dict[int, int], int]]) -> Json:
    """x in {0,1}^n with c + r.x >= 0 for each (r, c); every row's own z is free to be zero."""
    m = {(i, i): -1 for i in range(n)}
    for k, (r, _) in enumerate(rows):
        m.update({(n + k, j): v for j, v in r.items()})
    return lcp(m, [1] * n + [c for _, c in rows])


def market_split(rng: Random, equations: int) -> Json:
    n, rows = 10 * (equations - 1), []
    for _ in range(equations):
        r = {j: rng.randint(0, 99) for j in range(n)}
        half = sum(r.values()) // 2
        rows += [(r, -half), ({j: -v for j, v in r.items()}, half)]
    return binary_system(n, rows)


def three_sat(rng: Random, n: int) -> Json:
    rows = []
    for _ in range(round(4.26 * n)):
        r = {j: rng.choice((-1, 1)) for j in rng.sample(range(n), 3)}
        rows.append((r, sum(v < 0 for v in r.values()) - 1))
    return binary_system(n, rows)


def indefinite(rng: Random, n: int, per_row: int) -> Entries:
    return {(i, j): rng.randint(-50, 50) for i in range(n) for j in rng.sample(range(n), per_row)}


def around(rng: Random, n: int, m: Entries, complementary: bool) -> Json:
    """Chooses q so that a random point is feasible and, if asked, a solution."""
    z = [rng.randint(1, 20) for _ in range(n)]
    q = [rng.randint(1, 200) for _ in range(n)]
    if complementary:
        for i in range(n):
            (z if rng.random() < 0.5 else q)[i] = 0
    for (i, j), v in m.items():
        q[i] -= v * z[j]
    return lcp(m, q)


def constrained(rng: Random, n: int) -> Json:
    """Feasible, but a third of the rows are side constraints, so a solution is rare."""
    pairs = 2 * n // 3
    return around(rng, n, {(i, j): rng.randint(-50, 50) for i in range(n) for j in range(pairs)}, False)


def game(rng: Random, n: int) -> Json:
    """Bimatrix game with positive losses; its solutions are the Nash equilibria."""
    m = {}
    for i in range(n):
        for j in range(n):
            m[i, n + j], m[n + j, i] = rng.randint(1, 1000), rng.randint(1, 1000)
    return lcp(m, [-1] * (2 * n))


def monotone(rng: Random, n: int) -> Json:
    """Dense positive definite matrix, as in frictionless contact."""
    g = [[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]
    m = {}
    for i in range(n):
        for j in range(i + 1):
            m[i, j] = m[j, i] = sum(map(int.__mul__, g[i], g[j])) + (i == j)
    return lcp(m, [rng.randint(-1000, 1000) for _ in range(n)])


def obstacle(rng: Random, side: int) -> Json:
    """Five-point Laplacian on a square grid: sparse and positive definite."""
    m = {}
    for i in range(side * side):
        m[i, i] = 4
        if i % side:
            m[i, i - 1] = m[i - 1, i] = -1
        if i >= side:
            m[i, i - side] = m[i - side, i] = -1
    return lcp(m, [rng.randint(-10, 12) for _ in range(side * side)])


def make(family: str, size: int, seed: int, fill: float = 0.5) -> Json:
    rng = Random(f"{family}/{size}/{seed}/{fill}")
    builders = {
        "form1-nsd": lambda: form1(*knapsack(rng, size - 2, fill), True),
        "form1-ind": lambda: form1(*knapsack(rng, size - 2, fill), False),
        "form2": lambda: form2(*knapsack(rng, size - 2, fill)),
        "form3": lambda: form3(*knapsack(rng, (size - 2) // 4, fill)),
        "subset-sum": lambda: form1(*knapsack(rng, size, fill, top=10**5), True),
        "market-split": lambda: market_split(rng, size),
        "three-sat": lambda: three_sat(rng, size),
        "planted": lambda: around(rng, size, indefinite(rng, size, size), True),
        "planted-sparse": lambda: around(rng, size, indefinite(rng, size, 6), True),
        "feasible": lambda: around(rng, size, indefinite(rng, size, size), False),
        "constrained": lambda: constrained(rng, size),
        "game": lambda: game(rng, size),
        "monotone": lambda: monotone(rng, size),
        "obstacle": lambda: obstacle(rng, size),
    }
    return builders[family]()


def suite() -> Iterator[tuple[str, str, int, float]]:
    """(group, family, size, fill) for every benchmark problem."""
    for family in ("form1-nsd", "form1-ind", "form2", "form3"):
        for fill in (0.25, 0.5, 0.75):
            for size in (22, 50, 102, 150) if family == "form3" else (22, 52, 102, 152):
                yield "paper", family, size, fill
    for family in ("form1-ind", "form2", "form3"):
        for size in (1002, 10002, 100002):
            yield "large", family, size, 0.5
    hard = {
        "planted": (50, 80, 100, 150),
        "feasible": (50, 80, 100, 150),
        "constrained": (45, 60, 75, 90),
        "planted-sparse": (100, 200, 400),
        "subset-sum": (20, 30, 50),
        "market-split": (3, 4),
        "three-sat": (50, 100),
    }
    easy = {"game": (20, 50, 100), "monotone": (50, 200, 500), "obstacle": (30, 100, 300)}
    for group, families in (("hard", hard), ("easy", easy)):
        for family, sizes in families.items():
            for size in sizes:
                yield group, family, size, 0.5


def write_suite(directory: str, seed: int) -> None:
    for group, family, size, fill in suite():
        tag = f"-{round(100 * fill)}" if group == "paper" else ""
        path = Path(directory, group, f"{family}-{size}{tag}.json")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(make(family, size, seed, fill), separators=(",", ":")))


if __name__ == "__main__":
    args = sys.argv[1:]
    if len(args) in (2, 3) and args[0] == "suite":
        write_suite(args[1], int(args[2]) if args[2:] else 1)
    elif len(args) in (3, 4):
        json.dump(make(args[0], int(args[1]), int(args[2]), *map(float, args[3:])), sys.stdout)
    else:
        sys.exit(__doc__)
