#!/usr/bin/env python3
"""Restates public problem sets as the product's JSON.

    public.py CLONES FOLDER [SET...]

CLONES holds a git clone of each repository named in docs/benchmarks.md, as OWNER/NAME. Each set gets a folder of
.json.gz files and an expected.tsv, for sets.py. Needs NumPy, SciPy and the restored Google.OrTools
package, whose HiGHS reads the MPS files.
"""
import ctypes as c
import gzip
import io
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp

import peers
from problem import Json

Array = np.ndarray
Matrix = sp.spmatrix
Problems = Iterator[tuple[str, Json, Json]]  # a name, the problem, and its columns of expected.tsv

INF = np.inf
HUGE = 1e19  # some files hold their infinity, 1e20, a rounding error short
COLUMNS = ("status", "value", "published_seconds", "lp_columns")


def git(repository: str, *args: str) -> bytes:
    return subprocess.check_output(["git", "-C", Path(sys.argv[1], repository), *args])


def listing(repository: str, pattern: str) -> list[str]:
    return [name for name in git(repository, "ls-tree", "-r", "--name-only", "HEAD").decode().split("\n") if re.fullmatch(pattern, name)]


def content_of(repository: str, path: str) -> bytes:
    return git(repository, "show", f"HEAD:{path}")


def entries(matrix: Matrix) -> Json:
    matrix = sp.coo_matrix(matrix)
    return {"entries": [[int(i), int(j), float(v)] for i, j, v in zip(matrix.row, matrix.col, matrix.data) if v]}


def finite(bounds: Array) -> list[float | None]:
    return [float(b) if abs(b) < HUGE else None for b in bounds]


def kkt(P: Matrix, cost: Array, A: Matrix, row_low: Array, row_high: Array, low: Array, high: Array) -> Json:
    """The optimality conditions of a convex QP as a mixed LCP in x and one multiplier per equation or row side."""
    equal = row_low == row_high
    above, below = ~equal & (row_low > -HUGE), ~equal & (row_high < HUGE)
    G = sp.vstack([A[equal], A[above], -A[below]]).tocsr()
    h = np.concatenate([row_low[equal], row_low[above], -row_high[below]])
    M = sp.bmat([[P, -G.T], [G, None]]) if G.shape[0] else P
    lower = np.concatenate([low, np.full(equal.sum(), -INF), np.zeros(above.sum() + below.sum())])
    q = [*map(float, cost), *map(float, 0 - h)]
    return {"M": entries(M), "q": q, "lower": finite(lower), "upper": finite(high) + [None] * len(h)}


def at(array: Array) -> c.c_void_p:
    return array.ctypes.data_as(c.c_void_p)


def read_lp(text: bytes) -> tuple[Json, int]:
    """The optimality conditions of an MPS file's LP, and its number of columns."""
    lib = peers.native("libhighs.so")
    lib.Highs_create.restype = c.c_void_p
    h = c.c_void_p(lib.Highs_create())
    lib.Highs_setBoolOptionValue(h, b"output_flag", 0)
    lib.Highs_setIntOptionValue(h, b"threads", 1)
    with tempfile.NamedTemporaryFile(suffix=".mps") as file:
        file.write(text)
        file.flush()
        lib.Highs_readModel(h, file.name.encode())
    n, m, nz = lib.Highs_getNumCol(h), lib.Highs_getNumRow(h), lib.Highs_getNumNz(h)
    reals = [np.zeros(k) for k in (n, n, n, m, m, nz)]
    start, index = np.zeros(n + 1, np.int32), np.zeros(nz, np.int32)
    unused = [c.byref(c.c_int()) for _ in range(4)] + [c.byref(c.c_double())]
    lib.Highs_getLp(h, 1, *unused, *map(at, reals[:5]), at(start), at(index), at(reals[5]), None)
    start[n] = nz
    cost, low, high, row_low, row_high, values = reals
    lib.Highs_destroy(h)
    return kkt(sp.csr_matrix((n, n)), cost, sp.csc_matrix((values, index, start), (m, n)).tocsr(), row_low, row_high, low, high), n


def netlib() -> Problems:
    for name in listing("coin-or-tools/Data-Netlib", r".*\.mps\.gz"):
        content, columns = read_lp(gzip.decompress(content_of("coin-or-tools/Data-Netlib", name)))
        yield name[:-7], content, {"status": "solved", "lp_columns": columns}


def infeasible() -> Problems:
    for name in listing("coin-or-tools/Data-Infeas", r".*\.mps"):
        content, columns = read_lp(content_of("coin-or-tools/Data-Infeas", name))
        yield name[:-4], content, {"status": "infeasible|no-solution", "lp_columns": columns}


def maros() -> Problems:
    repository = "qpsolvers/maros_meszaros_qpbenchmark"
    for name in listing(repository, r"data/(?!EXDATA).*\.mat"):
        d = scipy.io.loadmat(io.BytesIO(content_of(repository, name)))
        P, A = sp.csr_matrix(d["P"], dtype=float), sp.csr_matrix(d["A"], dtype=float)
        cost, low, high = (d[k].astype(float).ravel() for k in "qlu")
        m = A.shape[0] - len(cost)  # the last rows are the bounds
        yield Path(name).stem.lower(), kkt(P, cost, A[:m], low[:m], high[:m], low[m:], high[m:]), {"status": "solved"}


def compact(path: str) -> Json:
    """LPCCbnc's format: min c'x + d'y with Ax + By >= b, x >= 0 and 0 <= y ⊥ q + Nx + My >= 0."""
    text = content_of("mitchjrpi/LPCCbnc", path).decode()
    lists = [[float(v) for v in items.replace(",", " ").split()] for items in re.findall(r"\[([^\[\]]*)\]", text)]
    (n, m, k), cx, cy, b, q = map(int, lists[0]), *lists[1:5]
    found = [[k + i, n + m + i, -1] for i in range(m)]
    for at, row, column in ((5, 0, 0), (10, 0, n), (15, k, 0), (20, k, n)):
        _, starts, counts, indices, values = lists[at:at + 5]
        for r, (start, count) in enumerate(zip(starts, counts)):
            found += [[row + r, column + int(indices[p]), values[p]] for p in range(int(start), int(start + count)) if values[p]]
    return {"objective": cx + cy + [0] * m, "constraints": {"entries": found}, "rowLower": b + [0 - v for v in q],
            "rowUpper": [None] * k + [0 - v for v in q], "pairs": [[n + i, n + m + i] for i in range(m)]}


def lpccbnc(pattern: str, log: Callable[[str], str], name: Callable[[str], str]) -> Problems:
    logs = set(listing("mitchjrpi/LPCCbnc", ".*"))
    for path in listing("mitchjrpi/LPCCbnc", pattern):
        text = content_of("mitchjrpi/LPCCbnc", log(path)).decode() if log(path) in logs else ""
        optimum = re.search(r"feasible and bounded\s+Optimal value: (\S+)", text)
        if optimum:
            seconds = round(float(re.search(r"Total time: (\S+)", text)[1]), 1)
            yield name(path), compact(path), {"status": "optimal", "value": optimum[1], "published_seconds": seconds}


def lpcc() -> Problems:
    return lpccbnc(r"LPCC60probs/input_files/.*\.dat",
                   lambda p: p.replace("input_files", "LPCCoutput") + ".out",
                   lambda p: Path(p).stem[14:].replace("_", "-"))


def bilevel() -> Problems:
    return lpccbnc(r"bilevel_instances/.*/bil[\d_]+\.txt",
                   lambda p: p[:-4] + "_b.out",
                   lambda p: Path(p).stem[3:].replace("_", "-") + ("-a" if "no_seed" in p else "-b"))


def inverse() -> Problems:
    """Without 400_5e, which repeats 200_15e."""
    return lpccbnc(r"inverseQPprobs/instances/(?!sizes400_5e).*_lpcc\.txt",
                   lambda p: p[:-4] + "_out.txt",
                   lambda p: Path(p).stem[5:-5].replace("_", "-"))


def boxqp() -> Problems:
    """max x'Qx/2 + c'x on the unit box, as the LPCC of its KKT points in x, 1 - x and the two multipliers."""
    optima = dict(re.findall(r"(spar\S+) +(\d\S+)", content_of("sburer/BoxQP_instances", "README.txt").decode()))
    for path in listing("sburer/BoxQP_instances", r"(basic|extended)/.*\.in"):
        numbers = np.array(content_of("sburer/BoxQP_instances", path).split(), float)
        n = int(numbers[0])
        cost, Q, eye = numbers[1:n + 1], numbers[n + 1:].reshape(n, n), sp.eye(n)
        right = [*map(float, cost)] + [1] * n
        yield Path(path).stem, {
            "objective": [*map(float, 0 - cost / 2)] + [0] * n + [-0.5] * n + [0] * n,
            "constraints": entries(sp.bmat([[sp.csr_matrix(-Q), None, eye, -eye], [eye, eye, None, None]])),
            "rowLower": right, "rowUpper": right,
            "pairs": [[i, 3 * n + i] for i in range(n)] + [[n + i, 2 * n + i] for i in range(n)],
        }, {"status": "optimal", "value": -float(optima[Path(path).stem])}


SETS = {f.__name__: f for f in (netlib, infeasible, maros, lpcc, bilevel, inverse, boxqp)}


def build(parent: str, name: str) -> Path:
    """The set's folder, written once."""
    folder = Path(parent, name)
    if not (folder / "expected.tsv").exists():
        folder.mkdir(parents=True, exist_ok=True)
        lines = ["\t".join(("file", *COLUMNS))]
        for stem, content, known in SETS[name]():
            (folder / f"{stem}.json.gz").write_bytes(gzip.compress(json.dumps(content, separators=(",", ":")).encode(), 6, mtime=0))
            lines.append("\t".join([f"{stem}.json.gz", *(str(known.get(column, "")) for column in COLUMNS)]))
        (folder / "expected.tsv").write_text("\n".join(lines) + "\n")
    return folder


if __name__ == "__main__":
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(SETS):
        sys.exit(f"{__doc__}\nThe sets are {', '.join(SETS)}.")
    for name in sys.argv[3:] or SETS:
        print(build(sys.argv[2], name))
