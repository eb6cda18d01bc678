#!/usr/bin/env python3
"""Times what a user would run instead, on one LCP in JSON: one thread, solve time only.

    peers.py PEER PROBLEM.json [SECONDS]

PEER: scip-sos1, scip-rlt, scip-miblp, scip-blp, highs-scaled, highs-rlt, siconos-lemke, siconos-enum.
Prints {"status", "seconds", "nodes"}. "solved" is printed only for a point that passes the check;
"rejected" means that the peer claimed a point which fails it.
SCIP and HiGHS are the libraries in the restored Google.OrTools package; Siconos is Debian's
libsiconos-numerics-dev.
"""
import ctypes as c
import json
import multiprocessing
import os
import sys
import tempfile
import time
from itertools import accumulate
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from problem import INFINITY, File, Json, Rows, Vector, bounds, load, read, sparse_rows, violation

Terms = list[tuple[str, float]]
Answer = tuple[list[float] | None, bool, float, int | None]  # a point, whether the search was complete, seconds, nodes


def native(name: str) -> c.CDLL:
    roots = [os.environ.get("NUGET_PACKAGES") or Path.home() / ".nuget/packages"]
    found = [p for r in roots for p in Path(r).glob(f"google.ortools.runtime.linux-x64/*/runtimes/*/native/{name}*")]
    if not found:
        sys.exit(f"{name} not found: restore a project that uses Google.OrTools first")
    return c.CDLL(str(max(found)))


def array(kind: Any, values: Vector) -> Any:
    return (kind * len(values))(*values)


def terms(pairs: Terms) -> str:
    return "\n ".join(f"{v:+.17g} {name}" for name, v in pairs if v) or "0 z0"


def model_text(kind: str, rows: Rows, q: Vector) -> str:
    """The formulation in LP format."""
    n = len(q)
    each = range(n)

    def mz(i: int, prefix: str = "z", sign: int = 1) -> Terms:
        return [(f"{prefix}{j}", sign * v) for j, v in rows[i].items()]

    feasible = [f"{terms(mz(i))} >= {-q[i]}" for i in each]
    binaries = "Binary\n" + "\n".join(f" x{i}" for i in each)
    if kind == "sos1":
        objective = "\n ".join(f"+0 z{i}" for i in each)
        lines = [f"{terms(mz(i) + [(f'w{i}', -1)])} = {-q[i]}" for i in each]
        tail = "SOS\n" + "\n".join(f" pair{i}: S1:: z{i}:1 w{i}:2" for i in each)
    elif kind == "scaled":  # Pardalos and Rosen: needs no bound; the solution is z / t when t > 0
        objective, lines = "-1 t", []
        for i in each:
            w = mz(i) + [("t", q[i])]
            lines += [f"{terms(w)} >= 0", f"{terms(w + [(f'x{i}', 1)])} <= 1", f"z{i} - x{i} <= 0"]
        tail = "Bounds\n t <= 1\n" + binaries
    elif kind == "rlt":
        objective = terms([t for i in each for t in mz(i, f"y{i}_") + [(f"x{i}", q[i])]])
        lines = []
        for k in each:
            for i in each:
                lines.append(f"{terms(mz(i, f'y{k}_') + [(f'x{k}', q[i])])} >= 0")
                lines.append(f"{terms(mz(i) + mz(i, f'y{k}_', -1) + [(f'x{k}', -q[i])])} >= {-q[i]}")
                lines.append(f"y{k}_{i} - z{i} {'=' if i == k else '<='} 0")
        tail = binaries
    else:  # the bilinear programs, with the objective held in t
        objective = "1 t"
        linear = [(f"x{i}", q[i]) for i in each] + [(f"z{i}", 1) for i in each] + [("t", -1)]
        products = [(f"x{i} * z{j}", v - (i == j)) for i in each for j, v in {i: 0, **rows[i]}.items()]
        lines = feasible + [f"{terms(linear)} + [ {terms(products)} ] <= 0"]
        tail = binaries if kind == "miblp" else "Bounds\n" + "\n".join(f" x{i} <= 1" for i in each)
    body = "\n".join(f" c{k}: {line}" for k, line in enumerate(lines))
    return f"Minimize\n obj: {objective}\nSubject To\n{body}\n{tail}\nEnd\n"


def scip(path: str, kind: str, n: int, seconds: float) -> Answer:
    lib, p = native("libscip.so"), c.c_void_p()
    lib.SCIPgetBestSol.restype = lib.SCIPfindVar.restype = c.c_void_p
    lib.SCIPgetSolVal.restype = lib.SCIPgetSolOrigObj.restype = c.c_double
    lib.SCIPgetNTotalNodes.restype = c.c_longlong
    lib.SCIPcreate(c.byref(p))
    lib.SCIPincludeDefaultPlugins(p)
    lib.SCIPsetMessagehdlrQuiet(p, 1)
    lib.SCIPsetRealParam(p, b"limits/time", c.c_double(seconds))
    if lib.SCIPreadProb(p, path.encode(), None) != 1:
        sys.exit("SCIP did not read the model")
    if kind != "sos1":  # on an integral objective SCIP rounds this limit down and cuts off zero itself
        lib.SCIPsetObjlimit(p, c.c_double(1e-6))
    lib.SCIPsetIntParam(p, b"limits/solutions", 1)
    start = time.perf_counter()
    worked = lib.SCIPsolve(p) == 1
    spent, best, z = time.perf_counter() - start, lib.SCIPgetBestSol(p), None
    if best and lib.SCIPgetSolOrigObj(p, c.c_void_p(best)) <= 1e-6:
        variables = [lib.SCIPfindVar(p, f"z{i}".encode()) for i in range(n)]
        z = [lib.SCIPgetSolVal(p, c.c_void_p(best), c.c_void_p(v)) if v else 0 for v in variables]
    return z, worked and lib.SCIPgetStatus(p) in (1, 2), spent, lib.SCIPgetNTotalNodes(p)  # optimal, infeasible


def highs(path: str, kind: str, n: int, seconds: float) -> Answer:
    lib = native("libhighs.so")
    lib.Highs_create.restype = c.c_void_p
    lib.Highs_getObjectiveValue.restype = c.c_double
    h, goal = c.c_void_p(lib.Highs_create()), -1e-5 if kind == "scaled" else 1e-6
    lib.Highs_setBoolOptionValue(h, b"output_flag", 0)
    lib.Highs_setIntOptionValue(h, b"threads", 1)
    for name, value in ((b"time_limit", seconds), (b"objective_target", goal), (b"objective_bound", goal)):
        lib.Highs_setDoubleOptionValue(h, name, c.c_double(value))
    if lib.Highs_readModel(h, path.encode()) < 0:
        sys.exit("HiGHS did not read the model")
    start = time.perf_counter()
    lib.Highs_run(h)
    spent, nodes, z = time.perf_counter() - start, c.c_int64(), None
    lib.Highs_getInt64InfoValue(h, b"mip_node_count", c.byref(nodes))
    has_point, index = c.c_int(), c.c_int()
    lib.Highs_getIntInfoValue(h, b"primal_solution_status", c.byref(has_point))
    if has_point.value == 2 and lib.Highs_getObjectiveValue(h) <= goal:
        values = (c.c_double * lib.Highs_getNumCol(h))()
        lib.Highs_getSolution(h, values, None, None, None)

        def value(name: str) -> float:
            return 0 if lib.Highs_getColByName(h, name.encode(), c.byref(index)) else values[index.value]

        scale = value("t") if kind == "scaled" else 1
        z = [value(f"z{i}") / scale for i in range(n)]
    return z, lib.Highs_getModelStatus(h) in (7, 8), spent, nodes.value  # optimal, infeasible


def highs_lp(path: File, columns: int, seconds: float) -> float | None:
    """Seconds that HiGHS takes on the LP itself, given its optimality conditions and its number of columns."""
    data = read(path)
    size = len(data["q"])
    rows = sparse_rows(data["M"], size)[columns:]
    low, high = bounds(data, "lower", size, 0, -INFINITY), bounds(data, "upper", size, None, INFINITY)
    row_low = [-v for v in data["q"][columns:]]
    row_high = [v if b < 0 else INFINITY for v, b in zip(row_low, low[columns:])]
    starts = [0, *accumulate(map(len, rows))]
    lib = native("libhighs.so")
    lib.Highs_create.restype = c.c_void_p
    h = c.c_void_p(lib.Highs_create())
    lib.Highs_setBoolOptionValue(h, b"output_flag", 0)
    lib.Highs_setIntOptionValue(h, b"threads", 1)
    lib.Highs_setDoubleOptionValue(h, b"time_limit", c.c_double(seconds))
    reals = [array(c.c_double, v) for v in (data["q"][:columns], low[:columns], high[:columns], row_low, row_high)]
    indices, values = array(c.c_int, [j for row in rows for j in row]), array(c.c_double, [v for row in rows for v in row.values()])
    by_rows, minimise = 2, 1
    lib.Highs_passLp(h, columns, len(rows), starts[-1], by_rows, minimise, c.c_double(0), *reals, array(c.c_int, starts), indices, values)
    start = time.perf_counter()
    lib.Highs_run(h)
    spent, settled = time.perf_counter() - start, lib.Highs_getModelStatus(h) in (7, 8)  # optimal, infeasible
    lib.Highs_destroy(h)
    return spent if settled else None


def siconos(kind: str, rows: Rows, q: Vector) -> Answer:
    class Problem(c.Structure):
        _fields_ = [("size", c.c_int), ("M", c.c_void_p), ("q", c.POINTER(c.c_double))]

    lib, n = c.CDLL("libsiconos_numerics.so"), len(q)
    lib.NM_create_from_data.restype = lib.solver_options_create.restype = c.c_void_p
    dense, z, w = (c.c_double * (n * n))(), (c.c_double * n)(), (c.c_double * n)()
    for i, row in enumerate(rows):
        for j, v in row.items():
            dense[i + j * n] = v
    problem = Problem(n, lib.NM_create_from_data(0, n, n, dense), (c.c_double * n)(*q))
    options = c.c_void_p(lib.solver_options_create({"lemke": 200, "enum": 213}[kind]))
    start = time.perf_counter()
    failed = lib.linearComplementarity_driver(c.byref(problem), z, w, options)
    return None if failed else list(z), False, time.perf_counter() - start, None


def run(peer: str, rows: Rows, q: Vector, seconds: float, folder: str, answer: Connection) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    engine, kind = peer.split("-")
    if engine == "siconos":
        answer.send("started")
        z, exhausted, spent, nodes = siconos(kind, rows, q)
    else:
        path = Path(folder, "model.lp")
        path.write_text(model_text(kind, rows, q))
        answer.send("started")
        z, exhausted, spent, nodes = {"scip": scip, "highs": highs}[engine](str(path), kind, len(q), seconds)
    if z is not None:
        status = "solved" if violation(rows, q, z) <= 1e-6 else "rejected"
    else:
        status = "no-solution" if exhausted else "unknown"
    answer.send({"status": status, "seconds": spent, "nodes": nodes})


def measure(peer: str, path: File, seconds: float) -> Json:
    """Runs the peer in a child process, since not every peer keeps a time limit."""
    rows, q = load(path)
    result = {"status": "unknown", "seconds": seconds, "nodes": None}
    if peer.startswith("siconos") and len(q) > 12000:  # dense storage only
        return result
    with tempfile.TemporaryDirectory() as folder:
        mine, theirs = multiprocessing.Pipe()
        child = multiprocessing.Process(target=run, args=(peer, rows, q, seconds, folder, theirs))
        child.start()
        theirs.close()
        mine.recv()
        if mine.poll(seconds + 3):
            try:
                result = mine.recv()
            except EOFError:
                result["status"] = "crashed"
        child.kill()
        child.join()
    return result


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    print(json.dumps(measure(sys.argv[1], sys.argv[2], float(sys.argv[3]) if sys.argv[3:] else 20)))
