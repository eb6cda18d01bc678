#!/usr/bin/env python3
"""Runs the product on a folder of public problems and checks each answer against its expected.tsv.

    sets.py LCP_PROGRAM FOLDER [--limit 10] [--only REGEX] [--method auto] [--every 1]

One thread and one cold solve each. `shiftedMean` is the geometric mean of the seconds, shifted by 0.1 s,
with an open problem counted as the limit. `late` counts runs that end over a second and 10% past the limit.
Where a problem comes from an LP, HiGHS solves that LP next to it; `timesHighs` is the geometric mean of
our time over its time, both shifted by 0.01 s. `settledByHighs` counts the LPs that it settles, and
`publishedWithinLimit` the problems whose published time is within the limit. Exits 1 on a wrong answer.
"""
import argparse
import csv
import json
import re
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

import peers
from problem import Json, lcp_violation, lpcc_violation

SHIFT = 0.1


def solve(program: str, path: Path, method: str, limit: float) -> Json:
    command = [program, "solve", str(path), "--method", method, "--threads", "1", "--time-limit", str(limit), "--json"]
    try:
        return json.loads(subprocess.run(command, capture_output=True, text=True, timeout=2 * limit + 20).stdout)
    except subprocess.TimeoutExpired:
        return {"status": "unknown", "reason": "killed", "seconds": 2 * limit + 20}
    except ValueError:
        return {"status": "unknown", "reason": "no answer", "seconds": limit}


def verdict(path: Path, result: Json, statuses: list[str], optimum: float | None) -> str:
    slack = 1e-5 * max(1, abs(optimum or 0))  # the published optima have about six digits
    if result["status"] == "unknown":
        return "WRONG" if optimum is not None and (result.get("bound") or -1e300) > optimum + slack else "open"
    if result["status"] not in statuses:
        return "WRONG"
    if result["status"] == "solved":
        return "right" if lcp_violation(path, result["z"]) <= 1e-9 else "WRONG"
    if result["status"] == "optimal":
        gap, value = lpcc_violation(path, result["x"])
        return "right" if gap <= 1e-7 and (optimum is None or value <= optimum + slack) else "WRONG"
    return "right"


def run(program: str, folder: str, limit: float = 10, only: str = "", method: str = "auto", every: int = 1) -> Json:
    with open(Path(folder, "expected.tsv")) as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if re.search(only, Path(row["file"]).name)][::every]
    published = [float(row["published_seconds"]) for row in rows if row.get("published_seconds")]
    table, ratios = [], []
    for row in rows:
        path, optimum = Path(folder, row["file"]), float(row["value"]) if row["value"] else None
        result = solve(program, path, method, limit)
        result["verdict"] = verdict(path, result, row["status"].split("|"), optimum)
        table.append(result)
        note = "" if optimum is None else f"objective {result.get('objective')}, bound {result.get('bound')}, known {optimum}"
        if row.get("lp_columns"):
            theirs = peers.highs_lp(path, int(row["lp_columns"]), limit) or limit
            result["highsSettles"] = theirs < limit
            ratios.append((0.01 + (result["seconds"] if result["verdict"] == "right" else limit)) / (0.01 + theirs))
            note = f"HiGHS {theirs:.3f} s"
        print(f"{path.name.split('.json')[0]:26}{result['verdict']:7}{result['status']:12}{result['seconds']:9.3f} s  "
              f"{result.get('method', ''):18}{result.get('reason') or ''} {note}", flush=True)
    return {
        "problems": len(table),
        "settled": sum(r["verdict"] == "right" for r in table),
        "wrong": sum(r["verdict"] == "WRONG" for r in table),
        "late": sum(r["seconds"] > 1.1 * limit + 1 for r in table),
        "shiftedMean": round(geometric_mean(SHIFT + (r["seconds"] if r["verdict"] == "right" else limit) for r in table) - SHIFT, 3),
        "timesHighs": round(geometric_mean(ratios), 2) if ratios else None,
        "settledByHighs": sum(r.get("highsSettles", False) for r in table) if ratios else None,
        "publishedWithinLimit": sum(seconds <= limit for seconds in published) if published else None,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder")
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--only", default="")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--every", type=int, default=1)
    figures = run(**vars(parser.parse_args()))
    print(json.dumps(figures))
    sys.exit(1 if figures["wrong"] else 0)
