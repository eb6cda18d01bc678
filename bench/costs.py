#!/usr/bin/env python3
"""Times what the other scripts leave out, on generated problems, and prints each table in Markdown.

    costs.py LCP_PROGRAM [TABLE...]

TABLE is start-up, reading, proofs or games; by default all of them.
"""
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from statistics import median

import families
from problem import Json

Table = Iterator[list[str]]  # the headings, then the rows


class Runner:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = program, folder

    def write(self, problem: Json | list[float], name: str = "problem.json") -> Path:
        (self.folder / name).write_text(json.dumps(problem))
        return self.folder / name

    def solve(self, path: Path, *options: str) -> Json:
        command = [self.program, "solve", str(path), "--json", "--time-limit", "60", "--threads", "1", *options]
        return json.loads(subprocess.run(command, capture_output=True, text=True).stdout)

    def whole_process(self, runs: int, *arguments: str | Path) -> float:
        """The median seconds from start to exit."""
        def once() -> float:
            start = time.perf_counter()
            if subprocess.run([self.program, *arguments], capture_output=True).returncode > 1:
                sys.exit(f"lcp failed on {arguments}")
            return time.perf_counter() - start

        return median(once() for _ in range(runs))


def start_up(lcp: Runner) -> Table:
    path = lcp.write(families.make("form1-nsd", 22, 1))
    yield ["A knapsack of order 22", "Milliseconds"]
    yield ["the whole process", f"{1000 * lcp.whole_process(11, 'solve', path):.0f}"]
    yield ["its first solve (cold)", f"{1000 * median(lcp.solve(path)['seconds'] for _ in range(11)):.2g}"]
    yield ["a later solve (warm)", f"{1000 * lcp.solve(path, '--repeat', '101')['seconds']:.2g}"]


def reading(lcp: Runner) -> Table:
    """A point of the wrong length ends `lcp verify` as soon as the problem is read."""
    rng, order = Random(1), 2000
    source = lcp.write({"M": [[rng.random() for _ in range(order)] for _ in range(order)], "q": [1] * order})
    point = lcp.write([1], "z.json")
    yield ["Four million numbers of 17 digits", "Seconds"]
    for extension in ("npz", "json", "csv", "mtx"):
        path = lcp.folder / f"dense.{extension}"
        subprocess.run([lcp.program, "convert", source, path], check=True)
        yield [f"`.{extension}`", f"{lcp.whole_process(3, 'verify', path, point):.2g}"]


def proofs(lcp: Runner) -> Table:
    yield ["Problem", "Status", "Seconds", "With `--proof`", "Proof, kB"]
    for family, size in (("form3", 150), ("three-sat", 50), ("constrained", 90), ("market-split", 4), ("monotone", 500)):
        path, proof = lcp.write(families.make(family, size, 1)), lcp.folder / "proof.jsonl"
        plain, proven = lcp.solve(path), lcp.solve(path, "--proof", str(proof))
        cost = [f"{proven['seconds']:.2g}", f"{proof.stat().st_size / 1000:,.1f}"] if proven["proven"] else ["not proven", ""]
        yield [f"`{family}` {size}", f"`{plain['status']}`", f"{plain['seconds']:.2g}", *cost]


def games(lcp: Runner) -> Table:
    yield ["Random game", "Extreme equilibria", "Seconds for `--all`"]
    for size in (15, 20, 25):
        rng = Random(size)
        game = {player: [[rng.randint(1, 1000) for _ in range(size)] for _ in range(size)] for player in "AB"}
        result = lcp.solve(lcp.write(game), "--all")
        count = f"{len(result['equilibria'])}{'' if result['complete'] else ' so far'}"
        yield [f"{size} by {size}", count, f"{result['seconds']:.2g}"]


TABLES: dict[str, Callable[[Runner], Table]] = {
    "start-up": start_up, "reading": reading, "proofs": proofs, "games": games,
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(TABLES):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:] or TABLES:
            for place, cells in enumerate(TABLES[name](Runner(sys.argv[1], Path(scratch)))):
                print(f"| {' | '.join(cells)} |" + (f"\n|---|{'---:|' * (len(cells) - 1)}" if place == 0 else ""), flush=True)
            print()
