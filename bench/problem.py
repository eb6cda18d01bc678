"""Reads a problem in JSON and measures how far a point is from solving it."""
import gzip
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

File = str | Path
Json = dict[str, Any]
Rows = list[dict[int, float]]
Vector = Sequence[float]

INFINITY = float("inf")


def read(path: File) -> Json:
    with (gzip.open if str(path).endswith(".gz") else open)(path, "rt", encoding="utf-8") as file:
        return json.load(file)


def sparse_rows(matrix: Any, count: int) -> Rows:
    """One {column: value} per row."""
    if isinstance(matrix, list):
        return [{j: v for j, v in enumerate(row) if v} for row in matrix]
    rows: Rows = [{} for _ in range(count)]
    for i, j, v in matrix["entries"]:
        rows[i][j] = rows[i].get(j, 0) + v
    return rows


def bounds(data: Json, key: str, count: int, missing: float | None, unbounded: float) -> list[float]:
    return [unbounded if b is None else b for b in data.get(key, [missing] * count)]


def load(path: File) -> tuple[Rows, list[float]]:
    """M and q of an LCP."""
    data = read(path)
    return sparse_rows(data["M"], len(data["q"])), data["q"]


def violation(rows: Rows, q: Vector, z: Vector, lower: Vector | None = None, upper: Vector | None = None) -> float:
    """The largest |min(z_i, w_i / s_i)|, where s_i is the size of the terms that sum to w_i, at least 1.

    With bounds, min(z_i, .) becomes the median of z_i - lower_i, z_i - upper_i and w_i / s_i.
    """
    if len(z) != len(q) or not all(abs(x) < INFINITY for x in z):
        return INFINITY
    worst = 0.0
    for i, row in enumerate(rows):
        parts = [q[i]] + [v * z[j] for j, v in row.items()]
        w = sum(parts) / max(1, sum(map(abs, parts)))
        low, high = lower[i] if lower else 0, upper[i] if upper else INFINITY
        worst = max(worst, abs(sorted((z[i] - low, z[i] - high, w))[1]))
    return worst


def lcp_violation(path: File, z: Vector) -> float:
    data = read(path)
    n = len(data["q"])
    lower, upper = bounds(data, "lower", n, 0, -INFINITY), bounds(data, "upper", n, None, INFINITY)
    return violation(sparse_rows(data["M"], n), data["q"], z, lower, upper)


def lpcc_violation(path: File, x: Vector) -> tuple[float, float]:
    """The largest violation of a bound, a row or a pair, and the objective value."""
    data = read(path)
    n, m = len(data["objective"]), len(data["rowLower"])
    if len(x) != n:
        return INFINITY, INFINITY
    lower, upper = bounds(data, "lower", n, 0, -INFINITY), bounds(data, "upper", n, None, INFINITY)
    gaps = [max(low - v, v - high) for v, low, high in zip(x, lower, upper)]
    gaps += [min(x[i], x[j]) for i, j in data["pairs"]]
    limits = zip(bounds(data, "rowLower", m, None, -INFINITY), bounds(data, "rowUpper", m, None, INFINITY))
    for row, (low, high) in zip(sparse_rows(data["constraints"], m), limits):
        parts = [v * x[j] for j, v in row.items()]
        gaps.append(max(low - sum(parts), sum(parts) - high) / max(1, sum(map(abs, parts))))
    return max(0, *gaps), sum(c * v for c, v in zip(data["objective"], x))
