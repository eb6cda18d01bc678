#!/usr/bin/env python3
"""Times the sparse factorisation beside SuperLU, on the matrices of applied.py. Needs NumPy and SciPy.

    dotnet build tests/LcpMilp.Benchmarks -c Release
    factor.py [--only REGEX] [--repeat 3] [--threads 1]

Each matrix gets a positive diagonal, as in an interior-point step. `ours` is the ordering, the analysis and the
factorisation, and `again` the factorisation alone. SuperLU counts with the faster of its default settings and of
those for a symmetric pattern. Both get one thread unless told otherwise. Exits 1 if a solution is inaccurate.
"""
import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import applied
from problem import Json

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from scipy import sparse  # noqa: E402
from scipy.sparse.linalg import splu  # noqa: E402

PROGRAM = Path(__file__).parent.parent / "tests/LcpMilp.Benchmarks/bin/Release/net10.0/LcpMilp.Benchmarks.dll"
SYMMETRIC_PATTERN = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
ACCURATE = 1e-10

# SuperLU's default settings are tried only where the others take less than this, as they can take minutes.
QUICK_SECONDS = 1


def matrix_of(family: str, size: int) -> Any:
    problem = applied.make(family, size, 1)
    rows, columns, values = np.array(problem["M"]["entries"]).T
    n = len(problem["q"])
    matrix = sparse.csr_matrix((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=(n, n))
    matrix = sparse.csr_matrix(matrix + sparse.diags(10 ** np.random.default_rng(1).uniform(-1, 1, n)))
    matrix.sort_indices()
    return matrix


def time_ours(matrix: Any, rhs: Any, repeat: int, threads: int) -> tuple[Json, Any]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix")
        pattern = np.concatenate([[len(rhs)], matrix.indptr, matrix.indices]).astype(np.int32)
        path.write_bytes(pattern.tobytes() + matrix.data.tobytes() + rhs.tobytes())
        output = subprocess.check_output(["dotnet", str(PROGRAM), "factor", str(path), str(repeat), str(threads)])
        return json.loads(output), np.fromfile(f"{path}.x")


def time_superlu(matrix: Any, repeat: int) -> float:
    by_columns = matrix.tocsc()

    def once(settings: Json) -> float:
        began = time.perf_counter()
        splu(by_columns, **settings)
        return time.perf_counter() - began

    best = once(SYMMETRIC_PATTERN)
    if best > QUICK_SECONDS:
        return best
    default = once({})
    faster = {} if default < best else SYMMETRIC_PATTERN
    return min(best, default, *(once(faster) for _ in range(repeat - 1)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", default="")
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    if not PROGRAM.exists():
        parser.error("first run: dotnet build tests/LcpMilp.Benchmarks -c Release")
    cases = [(family, size) for family, (_, sizes) in applied.FAMILIES.items() for size in sizes
             if family != "relu" and re.search(options.only, f"{family}-{size}")]
    if not cases:
        parser.error(f"no matrix is called {options.only}")
    print(f"{'matrix':14}{'order':>9}{'in L':>11}{'ours':>9}{'again':>9}{'SuperLU':>9}{'ratio':>7}{'residual':>10}")
    ratios, worst = [], 0.0
    for family, size in cases:
        matrix = matrix_of(family, size)
        rhs = matrix @ np.random.default_rng(2).uniform(-1, 1, matrix.shape[0])
        ours, x = time_ours(matrix, rhs, options.repeat, options.threads)
        theirs = time_superlu(matrix, options.repeat)
        residual = float(np.nan_to_num(abs(matrix @ x - rhs).max() / abs(rhs).max(), nan=np.inf))
        ratios.append(theirs / ours["first"])
        worst = max(worst, residual)
        print(f"{f'{family}-{size}':14}{len(rhs):9}{ours['entries']:11}{ours['first']:9.4f}{ours['again']:9.4f}"
              f"{theirs:9.4f}{ratios[-1]:7.1f}{residual:10.0e}", flush=True)
    print(json.dumps({"timesFaster": round(geometric_mean(ratios), 2), "least": round(min(ratios), 2)}))
    return 0 if worst <= ACCURATE else 1


if __name__ == "__main__":
    sys.exit(main())
