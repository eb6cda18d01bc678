#!/usr/bin/env python3
"""Does the way a problem is written decide how fast it is solved? Times the product on equivalent statements.

    restate.py LCP_PROGRAM [SEED [LPCC_FILE...]] [--only REGEX] [--keep FOLDER]

Each base problem is solved, and then again in each form below, with one thread and 5 s. A form is `level` if it gives the
same answer within three times the base's seconds plus 0.1 s; four copies may take four times that. Standard library only.
Exits 1 on an answer that differs from the base's.
"""
import argparse
import json
import random
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import applied
import families
import problem
import sets
from problem import Json

LIMIT, COPIES = 5, 4
FAMILIES = ("form2", 1002), ("planted", 80), ("constrained", 90), ("market-split", 4), ("three-sat", 100), ("game", 50), ("monotone", 200)


def cells(matrix: Any, count: int) -> list[list[Any]]:
    return [[i, j, v] for i, row in enumerate(problem.sparse_rows(matrix, count)) for j, v in row.items()]


def filled(data: Json) -> Json:
    """The same problem with every default written out, and its matrix as a list of cells."""
    n = len(data["q"] if "q" in data else data["objective"])
    key, count = ("M", n) if "q" in data else ("constraints", len(data["rowLower"]))
    return {"lower": [0] * n, "upper": [None] * n, **data, key: cells(data[key], count)}


def scaled(values: list[Any], factors: list[float]) -> list[Any]:
    return [v and v * f for v, f in zip(values, factors)]


def as_rows(p: Json) -> Json:
    """A mixed LCP as rows and pairs: w = above - below, and each is paired with the distance to its bound."""
    n = len(p["q"])
    entries, right, lower, upper, pairs = list(p["M"]), [-v for v in p["q"]], list(p["lower"]), list(p["upper"]), []

    def column(*terms: tuple[int, float]) -> int:
        entries.extend([row, len(lower), v] for row, v in terms)
        lower.append(0)
        upper.append(None)
        return len(lower) - 1

    for i in range(n):
        for bound, sign in ((p["lower"][i], 1), (p["upper"][i], -1)):
            if (bound, sign) == (0, 1):
                pairs.append([i, column((i, -1))])
            elif bound is not None:
                entries.append([len(right), i, 1])
                pairs.append([column((len(right), -sign)), column((i, -sign))])
                right.append(bound)
    return {"constraints": entries, "rowLower": right, "rowUpper": list(right), "lower": lower, "upper": upper, "pairs": pairs}


def with_row(p: Json, terms: list[tuple[int, float]], low: float | None, high: float | None) -> Json:
    row = len(p["rowLower"])
    return {**p, "constraints": p["constraints"] + [[row, j, v] for j, v in terms],
            "rowLower": p["rowLower"] + [low], "rowUpper": p["rowUpper"] + [high]}


def with_column(p: Json, low: float | None, cost: float = 0) -> Json:
    return {**p, "lower": p["lower"] + [low], "upper": p["upper"] + [None],
            **({"objective": p["objective"] + [cost]} if "objective" in p else {})}


def copies(p: Json) -> Json:
    n, key = len(p["lower"]), "M" if "q" in p else "constraints"
    m = len(p.get("rowLower", p["lower"]))
    return {**{name: values * COPIES for name, values in p.items()},
            key: [[i + k * m, j + k * n, v] for k in range(COPIES) for i, j, v in p[key]],
            **({"pairs": [[j + k * n for j in pair] for k in range(COPIES) for pair in p["pairs"]]} if "pairs" in p else {})}


def shuffled(p: Json, rng: random.Random) -> Json:
    n = len(p["lower"])
    order = rng.sample(range(n), n)
    place = {old: new for new, old in enumerate(order)}
    moved = {key: [p[key][j] for j in order] for key in ("q", "objective", "lower", "upper") if key in p}
    if "q" in p:
        return {**moved, "M": [[place[i], place[j], v] for i, j, v in p["M"]]}
    return {**p, **moved, "constraints": [[i, place[j], v] for i, j, v in p["constraints"]],
            "pairs": [[place[j] for j in pair] for pair in p["pairs"]]}


def units(p: Json, rng: random.Random) -> Json:
    """Each row and variable in a unit from 1/64 to 64, which changes no digit."""
    key = "M" if "q" in p else "constraints"
    rows, columns = ([2.0 ** rng.randint(-6, 6) for _ in values] for values in (p.get("rowLower", p["lower"]), p["lower"]))
    inverse = [1 / f for f in columns]
    factors = {"q": rows, "rowLower": rows, "rowUpper": rows, "objective": columns, "lower": inverse, "upper": inverse}
    return {**p, **{name: scaled(p[name], f) for name, f in factors.items() if name in p},
            key: [[i, j, v * rows[i] * columns[j]] for i, j, v in p[key]]}


def far_bounds(p: Json) -> Json:
    return {**p, "upper": [1e9 if b is None else b for b in p["upper"]]}


def inequalities(p: Json) -> Json:
    """Every equation as two inequalities."""
    m = len(p["rowLower"])
    return {**p, "constraints": p["constraints"] + [[m + i, j, v] for i, j, v in p["constraints"]],
            "rowLower": p["rowLower"] + [None] * m, "rowUpper": [None] * m + p["rowUpper"]}


def big_m(p: Json, size: float) -> Json:
    """A binary for each pair, as it would be written for a MILP solver."""
    first, result = len(p["lower"]), {**p, "pairs": []}
    for k, (i, j) in enumerate(p["pairs"]):
        result = with_row(with_row(with_column(result, 0), [(i, 1), (first + k, -size)], None, 0), [(j, 1), (first + k, size)], None, size)
    return {**result, "upper": p["upper"] + [1] * len(p["pairs"]), "integers": list(range(first, first + len(p["pairs"])))}


def objective_as_row(p: Json) -> Json:
    n = len(p["lower"])
    terms = [(j, c) for j, c in enumerate(p["objective"]) if c]
    return with_row(with_column({**p, "objective": [0] * n}, None, 1), [*terms, (n, -1)], None, 0)


def forms(p: Json, point: list[float], rng: random.Random) -> Iterator[tuple[str, Json]]:
    """Bounds and rows that are added leave the base's point well inside."""
    size = 10 ** len(str(int(10 * max(map(abs, point or [100])))))
    yield "shuffled", shuffled(p, rng)
    yield "units", units(p, rng)
    yield "copies", copies(p)
    if "q" in p:
        p = as_rows(p)
        yield "rows", p
        yield "zero-cost", {**p, "objective": [0] * len(p["lower"])}
    else:
        yield "cost-row", objective_as_row(p)
        yield "big-m", big_m(p, size)
    some = rng.sample(range(len(point) or len(p["lower"])), 5)
    yield "slack-row", with_row(p, [(j, 1) for j in some], None, size)
    yield "report", with_row(with_column(p, None), [*((j, 1) for j in some), (len(p["lower"]), -1)], 0, 0)
    yield "far-bounds", far_bounds(p)
    yield "two-sides", inequalities(p)


def bases(seed: int, files: list[str]) -> Iterator[tuple[str, Json]]:
    for family, size in FAMILIES:
        yield f"{family}-{size}", families.make(family, size, seed)
    for family, size in (("torsion", 60), ("option", 40), ("market", 20), ("friction", 6), ("relu", 12)):
        yield f"{family}-{size}", applied.make(family, size, seed)
    for path in files:
        yield Path(path).name.split(".")[0], problem.read(path)


def solve(program: str, path: Path, p: Json) -> Json:
    path.write_text(json.dumps({key: {"entries": value} if key in ("M", "constraints") else value for key, value in p.items()}))
    result = sets.solve(program, path, "auto", LIMIT)
    result["verdict"] = {"optimal": "solved", "infeasible": "no-solution"}.get(result["status"], result["status"])
    return result


def run(program: str, seed: int, files: list[str], only: str, keep: str | None) -> Json:
    marks = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(keep or scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in ((name, filled(data)) for name, data in bases(seed, files) if re.search(only, name)):
            base = solve(program, folder / f"{name}.json", data)
            print(f"{name:16}{base['seconds']:6.2f} s ", end="")
            for form, restated in forms(data, base.get("z") or base.get("x") or [], random.Random(seed)):
                result, times = solve(program, folder / f"{name}-{form}.json", restated), COPIES if form == "copies" else 1
                value = times * (base.get("objective") or 0)
                is_same = result["verdict"] == base["verdict"] and abs((result.get("objective") or 0) - value) <= 1e-6 * max(1, abs(value))
                is_quick = result["seconds"] <= times * (3 * base["seconds"] + 0.1)
                is_open = "unknown" in (result["status"], base["status"])
                marks.append("open" if is_open else "WRONG" if not is_same else "level" if is_quick else "slow")
                if marks[-1] != "level":
                    print(f" {form} {marks[-1]} {result['seconds']:.2f}", end="", flush=True)
            print()
    return {"forms": len(marks), **{mark.lower(): marks.count(mark) for mark in ("level", "slow", "open", "WRONG")}}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("seed", type=int, nargs="?", default=1)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--only", default="")
    parser.add_argument("--keep")
    figures = run(**vars(parser.parse_args()))
    print(json.dumps(figures))
    sys.exit(1 if figures["wrong"] else 0)
