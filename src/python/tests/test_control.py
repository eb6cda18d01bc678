"""Signals, threads and processes around a solve. Each time limit here is reached only if the test fails."""
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import lcpmilp

Lcp = tuple[np.ndarray, np.ndarray]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("run", [
    lambda M, q, **options: lcpmilp.solve(M, q, threads=1, **options),
    lambda M, q, **options: lcpmilp.solve(M, q, threads=4, **options),
    lambda M, q, **options: lcpmilp.ReusableSolver(**options).solve(M, q),
    lambda M, q, **options: lcpmilp.solve_all(M, q, **options),
    lambda M, q, **options: lcpmilp.solve_lpcc(
        np.ones(268), np.hstack([-M, np.eye(134)]), [(i, 134 + i) for i in range(134)], row_lower=q, row_upper=q, threads=4, **options),
])
def test_ctrl_c_stops_a_solve(run: Callable[..., Any], hard_lcp: Lcp) -> None:
    """The signal comes from another Python thread, which can run only if the GIL is released."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            run(*hard_lcp, time_limit=60)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert caught.traceback[-1].name == "_watch", "the interrupt came only after the solve"
    assert lcpmilp.solve([[1]], [-1]).status == "solved"


def test_the_log_goes_to_a_function_or_to_standard_error(capsys: pytest.CaptureFixture[str]) -> None:
    lines: list[str] = []
    solver = lcpmilp.ReusableSolver(log=lines.append)
    for q in (-1, -2):
        solver.solve([[1]], [q])
    assert "an LCP of order 1" in lines[0] and "from the last solution" in lines[-1]

    lcpmilp.solve([[1]], [-1], log=False)
    assert capsys.readouterr().err == ""
    lcpmilp.solve([[1]], [-1], log=True)
    assert "block-pivoting: solved" in capsys.readouterr().err


def test_an_error_in_the_log_function_ends_the_solve(hard_lcp: Lcp) -> None:
    with pytest.raises(ZeroDivisionError):
        lcpmilp.solve(*hard_lcp, log=lambda line: 1 / 0, time_limit=60)


def test_progress_can_stop_a_solve_and_keeps_its_counts(hard_lcp: Lcp) -> None:
    seen: list[tuple[int, lcpmilp.Progress]] = []

    def watch(progress: lcpmilp.Progress) -> bool:
        seen.append((threading.get_ident(), progress))
        return len(seen) == 2

    result = lcpmilp.solve(*hard_lcp, threads=3, time_limit=60, progress=watch)
    assert (result.status, result.reason) == ("unknown", "cancelled")
    assert [thread for thread, _ in seen] == 2 * [threading.get_ident()]
    assert 0 < seen[0][1].seconds < seen[1][1].seconds and seen[1][1].nodes <= result.nodes


def test_a_stopped_search_leaves_a_checkpoint_for_its_own_problem(hard_lcp: Lcp, tmp_path: Path) -> None:
    path = tmp_path / "search.state"
    stopped = lcpmilp.solve(*hard_lcp, time_limit=60, checkpoint=path, checkpoint_interval=0.05, progress=lambda _: path.exists())
    assert stopped.reason == "cancelled"
    assert lcpmilp.solve(*hard_lcp, node_limit=1000, checkpoint=path).reason == "node-limit"
    with pytest.raises(OSError, match="search.state"):
        lcpmilp.solve([[1]], [-1], checkpoint=path)
    with pytest.raises(ValueError, match="belongs to one problem"):
        lcpmilp.ReusableSolver(checkpoint=path).solve(*hard_lcp)


def test_an_error_in_progress_is_raised(hard_lcp: Lcp) -> None:
    with pytest.raises(ZeroDivisionError):
        lcpmilp.solve(*hard_lcp, time_limit=60, progress=lambda _: 1 / 0)


def test_a_busy_solver_refuses_a_second_call(hard_lcp: Lcp) -> None:
    solver = lcpmilp.ReusableSolver(time_limit=60, progress=lambda _: solver.solve([[1]], [1]))
    with pytest.raises(ValueError, match="in use"):
        solver.solve(*hard_lcp)
    assert solver.solve([[1]], [1]).status == "solved"


def first_entry(k: int) -> float:
    """Makes enough garbage for the solver's collector to run."""
    return [lcpmilp.solve(2 * np.eye(60) + 1, np.full(60, -62.0 * k)).z[0] for _ in range(100)][-1]


def test_threads_solve_side_by_side() -> None:
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(first_entry, range(20))) == pytest.approx(range(20))


def test_a_forked_process_solves() -> None:
    assert first_entry(1) == pytest.approx(1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(first_entry, range(40)).get(timeout=60) == pytest.approx(range(40))
