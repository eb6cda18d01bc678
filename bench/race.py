#!/usr/bin/env python3
"""Runs the product and the peers on the same problems, one after the other, and prints the ratios.

    race.py LCP_PROGRAM GROUP [--method auto] [--seed 1] [--limit 10] [--only TEXT]

GROUP is paper, hard, large or easy (see families.py), or a folder of LCPs in JSON.
One thread each, solve time only; a short solve is timed warm, with --repeat. The ratio is the
fastest peer's time over ours, and a problem left open counts as the limit. `coldMeanRatio` takes our first
solve instead. Exits 1 on a wrong answer.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import families
import peers
from problem import Json, lcp_violation

PEERS = ("siconos-lemke", "scip-sos1", "highs-scaled")
SETTLED = ("solved", "no-solution", "infeasible")


def ours(program: str, path: Path, method: str, limit: float) -> Json:
    def once(*more: str) -> Json:
        command = [program, "solve", str(path), "--method", method, "--threads", "1", "--json", *more]
        done = subprocess.run(command + ["--time-limit", str(limit)], capture_output=True, text=True, timeout=limit + 60)
        return json.loads(done.stdout)

    cold = once()
    result = once("--repeat", "21") if cold["status"] in SETTLED and cold["seconds"] < 0.5 else cold
    return {**result, "coldSeconds": cold["seconds"]}


def fastest_peer(path: Path, limit: float) -> Json:
    best = {"peer": "none", "status": "unknown", "seconds": limit}
    for peer in PEERS:
        result = peers.measure(peer, path, best["seconds"])
        if result["status"] in SETTLED and result["seconds"] < best["seconds"]:
            best = {**result, "peer": peer}
    return best


def problems(group: str, seed: int, folder: str) -> Iterator[Path]:
    if Path(group).is_dir():
        yield from sorted(Path(group).glob("*.json"))
    for name, family, size, fill in families.suite():
        if name == group:
            path = Path(folder, f"{family}-{size}-{round(100 * fill)}.json")
            path.write_text(json.dumps(families.make(family, size, seed, fill)))
            yield path


def race(program: str, group: str, method: str = "auto", seed: int = 1, limit: float = 10, only: str = "") -> list[Json]:
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for path in problems(group, seed, folder):
            if only not in path.stem:
                continue
            mine, theirs = ours(program, path, method, limit), fastest_peer(path, limit)
            settled = mine["status"] in SETTLED
            seconds = max(mine["seconds"], 1e-6) if settled else limit
            if mine["status"] == "solved":
                wrong = lcp_violation(path, mine["z"]) > 1e-9
            else:
                wrong = settled and theirs["status"] == "solved"
            ratio = theirs["seconds"] / seconds
            table.append({"name": path.stem, "ours": mine, "peer": theirs, "settled": settled, "wrong": wrong, "ratio": ratio})
            print(f"{path.stem:24}{'WRONG' if wrong else mine['status']:12}{seconds:10.5f} s  "
                  f"{theirs['peer']:14}{theirs['seconds']:10.5f} s {ratio:9.1f}x", flush=True)
    return table


def summary(table: list[Json]) -> Json:
    shared = [row["ratio"] for row in table if row["peer"]["peer"] != "none"]
    cold = [row["peer"]["seconds"] / row["ours"]["coldSeconds"] for row in table if row["peer"]["peer"] != "none"]
    return {
        "problems": len(table),
        "settled": sum(row["settled"] for row in table),
        "settledByPeers": len(shared),
        "wrong": sum(row["wrong"] for row in table),
        "meanRatio": round(geometric_mean(shared), 2) if shared else None,  # over what a peer settles
        "coldMeanRatio": round(geometric_mean(cold), 2) if cold else None,
        "worstRatio": round(min(shared), 2) if shared else None,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("group")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--only", default="")
    figures = summary(race(**vars(parser.parse_args())))
    print(json.dumps(figures))
    sys.exit(1 if figures["wrong"] else 0)
