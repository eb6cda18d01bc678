#!/usr/bin/env python3
"""Times the Python package, by the clock around each call, beside the command's own solve time.

    from_python.py LCP_PROGRAM [GROUP ...] [--seed 1] [--only TEXT]

Run it with a Python that has lcpmilp and SciPy. The groups are those of race.py; the default is paper and easy.
Both sides use one thread and give the median of 21 solves. A ratio is (Python's time - its overhead) / the command's time,
where the overhead is the time of a repeated solve of order 12.
"""
import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from statistics import geometric_mean, median
from typing import Any

import lcpmilp
import numpy as np
from scipy import sparse

import race
from problem import Json

DENSE_FROM_SHARE = 0.25

FIRST_SOLVE = """
import time, numpy, lcpmilp
M, q = numpy.eye(12) + 1, numpy.arange(12.0) - 6
began = time.perf_counter()
assert lcpmilp.solve(M, q).status == "solved"
print(time.perf_counter() - began)
"""


def median_seconds(solve: Callable[[], lcpmilp.Result], runs: int) -> float:
    seconds = []
    for _ in range(runs):
        began = time.perf_counter()
        result = solve()
        seconds.append(time.perf_counter() - began)
        if result.status not in race.SETTLED:
            sys.exit(f"a solve ended with {result.status}: {result.reason}")
    return median(seconds)


def time_small_solves() -> float:
    random = np.random.default_rng(1)
    root, q = random.normal(size=(12, 12)), random.normal(size=12)
    M, solver = root @ root.T + np.eye(12), lcpmilp.ReusableSolver()
    first = median(float(subprocess.check_output([sys.executable, "-c", FIRST_SOLVE])) for _ in range(5))
    repeated = median_seconds(lambda: lcpmilp.solve(M, q), 2001)
    warm = median_seconds(lambda: solver.solve(M, q), 2001)
    print(f"order 12: first solve {1e3 * first:.2f} ms, repeated {1e6 * repeated:.1f} us, by ReusableSolver {1e6 * warm:.1f} us")
    return repeated


def arrays(data: Json) -> tuple[Any, np.ndarray]:
    """M as a user would hold it: dense if it is fairly full, and otherwise in compressed rows."""
    order = len(data["q"])
    rows, columns, values = zip(*data["M"]["entries"])
    M = sparse.csr_matrix((values, (rows, columns)), shape=(order, order), dtype=float)
    return M.toarray() if M.nnz >= DENSE_FROM_SHARE * order * order else M, np.array(data["q"], dtype=float)


def main(program: str, groups: list[str], seed: int, only: str) -> None:
    overhead = time_small_solves()
    for group in groups:
        ratios = []
        with tempfile.TemporaryDirectory() as folder:
            for path in race.problems(group, seed, folder):
                if only in path.stem:
                    M, q = arrays(json.loads(path.read_text()))
                    command = json.loads(subprocess.check_output([program, "solve", path, "--threads", "1", "--json", "--repeat", "21"]))
                    theirs, ours = command["seconds"], median_seconds(lambda: lcpmilp.solve(M, q, threads=1), 21)
                    ratios.append(max(ours - overhead, 1e-6) / theirs)
                    print(f"{path.stem:24}{1e3 * theirs:10.3f} ms  Python {1e3 * ours:10.3f} ms {ratios[-1]:7.2f}", flush=True)
        if ratios:
            print(f"{group}: geometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("groups", nargs="*", default=["paper", "easy"])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="")
    main(**vars(parser.parse_args()))
