"""Each case runs in a Python of its own, as a fault would end or hang the process."""
import subprocess
import sys
import textwrap

PARENT = """
import multiprocessing, os, resource, sys, threading
import numpy as np
import lcpmilp

weights = np.random.default_rng(1).integers(0, 100, (12, 110))
half = weights.sum(axis=1) // 2
M = np.zeros((134, 134))
M[:, :110] = np.vstack([-np.eye(110), weights, -weights])
q = np.concatenate([np.ones(110), -half, half])


def search(seconds=0.3):
    return lcpmilp.solve(M, q, threads=2, time_limit=seconds).reason


def work(load):
    '''Searches with threads, and makes enough garbage for several collections.'''
    assert search(0.1) == "time-limit"
    for _ in range(40):
        assert lcpmilp.solve(np.eye(200), np.full(200, -load)).z[0] == load
    return solver.solve([[2]], [-load]).z[0]


solver = lcpmilp.ReusableSolver()
assert search() == "time-limit" and solver.solve([[2]], [-1]).z[0] == 0.5
"""


def run(script: str) -> None:
    code = PARENT + textwrap.dedent(script)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


def test_a_pool_of_forked_workers_solves_after_a_threaded_solve() -> None:
    run("""
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(work, [2, 4, 6, 8], chunksize=1) == [1, 2, 3, 4]
        assert work(10) == 5
    """)


def test_a_child_of_a_child_solves_while_the_parent_is_in_a_solve() -> None:
    run("""
        busy = threading.Thread(target=search, args=(1,))
        busy.start()
        for generation in range(2):
            child = os.fork()
            if child:
                sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            assert work(4) == 2
    """)


def test_a_child_that_cannot_load_the_solver_is_told_what_to_do() -> None:
    run("""
        child = os.fork()
        if child:
            sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        resource.setrlimit(resource.RLIMIT_NOFILE, (3, 3))
        for call in (lambda: lcpmilp.solve([[1]], [-1]), lambda: solver.solve([[1]], [-1])):
            try:
                call()
                sys.exit("it solved")
            except RuntimeError as error:
                assert "forked" in str(error) and "spawn" in str(error), error
    """)
