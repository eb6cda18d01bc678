#!/usr/bin/env python3
"""Times the product on models from modelling languages.

    modelled.py LCP_PROGRAM market [--size 50]               applied.py's market, as JSON and as Pyomo writes it; needs Pyomo
    modelled.py LCP_PROGRAM reading                          .nl, LP and MPS files of growing size
    modelled.py LCP_PROGRAM FOLDER [--limit 30] [--only RE]  .nl files with an expected.tsv, such as MacMPEC's

One thread and one cold solve each. Exits 1 on a wrong answer.
"""
import argparse
import csv
import json
import random
import re
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path
from typing import Any

import applied
from problem import INFINITY, Json, bounds, sparse_rows
from sets import solve


def as_pyomo(data: Json, shuffled: bool) -> Any:
    """A mixed LCP as a user would state it. An upper bound gets a multiplier; equations come in any order and with either sign."""
    import pyomo.environ as pyo
    from pyomo.mpec import ComplementarityList, complements

    count, rng = len(data["q"]), random.Random(1)
    rows = sparse_rows(data["M"], count)
    lower, upper = bounds(data, "lower", count, 0, -INFINITY), bounds(data, "upper", count, None, INFINITY)
    m = pyo.ConcreteModel()
    m.z, m.rent = pyo.Var(range(count)), pyo.Var([i for i in range(count) if upper[i] < INFINITY])
    m.pairs, m.equations = ComplementarityList(), pyo.ConstraintList()
    for i in rng.sample(range(count), count) if shuffled else range(count):
        function = data["q"][i] + sum(v * m.z[j] for j, v in rows[i].items())
        if upper[i] < INFINITY:
            function += m.rent[i]
            m.pairs.add(complements(m.rent[i] >= 0, upper[i] - m.z[i] >= 0))
        if lower[i] > -INFINITY:
            m.pairs.add(complements(m.z[i] >= lower[i], function >= 0))
        else:
            m.equations.add((rng.choice((-1, 1)) if shuffled else 1) * function == 0)
    pyo.TransformationFactory("mpec.nl").apply_to(m)
    return m


def verified(program: str, path: Path, result: Json) -> bool:
    return subprocess.run([program, "verify", str(path), "-"], input=json.dumps(result), capture_output=True, text=True).returncode == 0


def market(program: str, size: int, limit: float, folder: Path) -> bool:
    data = applied.make("market", size, 1)
    Path(folder, "market.json").write_text(json.dumps(data))
    as_pyomo(data, shuffled=False).write(str(folder / "market.nl"))
    as_pyomo(data, shuffled=True).write(str(folder / "shuffled.nl"))
    right = True
    for name in ("market.json", "market.nl", "shuffled.nl"):
        start = time.perf_counter()
        result = solve(program, folder / name, "auto", limit)
        print(f"{name:14}{result['status']:9}solve {result['seconds']:.3f} s, process {time.perf_counter() - start:.3f} s", flush=True)
        right &= result["status"] == "unknown" or verified(program, folder / name, result)
    return right


def chain(form: str, n: int) -> str:
    """Minimise the sum of n variables, with x[i] + 2.5 x[i + 1] >= 1. In .nl the objective is a tree n levels deep."""
    rows = range(n - 1)
    if form == "lp":
        lines = ["Minimize", *(f" + x{j}" for j in range(n)), "Subject To", *(f" r{i}: x{i} + 2.5 x{i + 1} >= 1" for i in rows), "End"]
    elif form == "mps":
        columns = (f" x{j} cost 1\n x{j} r{min(j, n - 2)} {int(j < n - 1)} r{max(j - 1, 0)} {2.5 * (j > 0)}" for j in range(n))
        lines = ["NAME", "ROWS", " N cost", *(f" G r{i}" for i in rows), "COLUMNS", *columns]
        lines += ["RHS", *(f" b r{i} 1" for i in rows), "ENDATA"]
    else:
        lines = ["g3 1 1 0", f"{n} {n - 1} 1 0 0", "0 1", "0 0", f"0 {n} 0", "0 0 0 1", "0 0 0 0 0", f"{2 * n - 2} 0", "0 0", "0 0 0 0 0"]
        lines += [*(f"C{i}\nn0" for i in rows), "O0 0", *["o0"] * (n - 1), *(f"v{j}" for j in range(n))]
        lines += ["r", *["2 1"] * (n - 1), "b", *["2 0"] * n, *(f"J{i} 2\n{i} 1\n{i + 1} 2.5" for i in rows)]
    return "\n".join(lines) + "\n"


def reading(program: str, folder: Path) -> bool:
    """Times lcp verify with a point of the wrong length, which fails as soon as the model is read."""
    right = True
    for form in ("nl", "lp", "mps"):
        for count in (10_000, 100_000, 1_000_000):
            path = folder / f"chain.{form}"
            path.write_text(chain(form, count))
            start = time.perf_counter()
            said = subprocess.run([program, "verify", str(path), "-"], input="[1]", capture_output=True, text=True).stdout
            print(f"{form:4}{count:10,} variables {path.stat().st_size / 1e6:6.1f} MB {time.perf_counter() - start:6.2f} s", flush=True)
            right &= f"the model has {count} variables" in said
    return right


def verdict(program: str, path: Path, result: Json, row: dict[str, str]) -> str:
    """The known values are minima, rounded to the digits shown. One that is only the best published may be beaten."""
    if not row["value"] or result.get("objective") is None:
        return "open" if result["status"] == "unknown" else "right" if result["status"] in row["status"].split("|") else "WRONG"
    known = float(row["value"])
    half_digit = 0.5 * 10.0 ** int(Decimal(row["value"]).as_tuple().exponent)
    slack, is_best_known = max(1e-5 * max(0.1, abs(known)), min(1e-5, half_digit)), row.get("value_from") == "best published"
    is_too_low = result["objective"] < known - slack and not is_best_known
    if is_too_low or (result["bound"] is not None and result["bound"] > known + slack) or not verified(program, path, result):
        return "WRONG"
    if result["status"] == "optimal":
        return "right"
    return "matched" if result["objective"] <= known + slack else "open"


def known_answers(program: str, folder: Path, limit: float, only: str) -> bool:
    with open(folder / "expected.tsv") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if re.search(only, row["file"])]
    counts = dict.fromkeys(("right", "matched", "open", "WRONG"), 0)
    for row in rows:
        result = solve(program, folder / row["file"], "auto", limit)
        word = verdict(program, folder / row["file"], result, row)
        counts[word] += 1
        figures = f"objective {result.get('objective')}, bound {result.get('bound')}, known {row['value']}"
        print(f"{row['file']:20}{word:8}{result['status']:12}{result['seconds']:8.3f} s  {figures}", flush=True)
    print(json.dumps(counts))
    return not counts["WRONG"]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("what")
    parser.add_argument("--size", type=int, default=50)
    parser.add_argument("--limit", type=float, default=30)
    parser.add_argument("--only", default="")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if given.what == "market":
            return market(given.program, given.size, given.limit, Path(scratch))
        if given.what == "reading":
            return reading(given.program, Path(scratch))
    return known_answers(given.program, Path(given.what), given.limit, given.only)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
