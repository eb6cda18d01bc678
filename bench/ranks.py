#!/usr/bin/env python3
"""Checks and times searches over MPI ranks, threads and checkpoints, with every rank on this machine.

    ranks.py LCP_PROGRAM TASK PROBLEM... [--mpi mpich|openmpi] [--ranks 1,2,3,8] [--kills 20] [--repeat 3]

A PROBLEM is a file, or FAMILY:SIZE:SEED from families.py. TASK is one of
    agree   the status and optimum on each number of ranks are those of one thread
    speed   the speed-up of two threads and of two ranks, and the work of eight ranks, as medians
    stop    the work of a search that is stopped and resumed at every quarter of its time
    kill    a rank or the whole job is killed at random moments, and the search resumed
Exits 1 on a wrong answer.
"""
import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import geometric_mean, median

import families
from problem import Json

# Shared memory and loopback only.
LAUNCHERS = {
    "mpich": "mpirun.mpich -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -genv UCX_TLS self,sm",
    "openmpi": "mpirun.openmpi --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader"
               " --mca oob_tcp_if_include lo",
}
KILL_INTERVAL = 0.2


class Jobs:
    def __init__(self, program: str, mpi: str, folder: Path) -> None:
        self.program, self.mpi, self.folder = str(Path(program).resolve()), mpi, folder
        self.state = folder / "state"

    def start(self, path: Path, *options: str, ranks: int = 0, threads: int = 1) -> subprocess.Popen[str]:
        command = [self.program, "solve", str(path), "--json", "--threads", str(threads), *options]
        if ranks:
            command = [*LAUNCHERS[self.mpi].split(), "-n", str(ranks), *command, "--mpi"]
        user = "nobody" if ranks and self.mpi == "openmpi" and os.geteuid() == 0 else None  # it refuses root
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                text=True, user=user, cwd=self.folder, env={**os.environ, "HOME": str(self.folder)})

    def solve(self, path: Path, *options: str, ranks: int = 0, threads: int = 1) -> Json:
        output, error = self.start(path, *options, ranks=ranks, threads=threads).communicate()
        if not output.startswith("{"):
            sys.exit(f"no answer for {path.name} on {ranks} ranks: {output}{error}")
        return json.loads(output)


def require_same(alone: Json, other: Json, name: str) -> None:
    best, found = alone.get("objective") or 0, other.get("objective") or 0
    if alone["status"] != other["status"] or abs(best - found) > 1e-7 * max(1, abs(best)):
        sys.exit(f"WRONG on {name}: {other['status']} {found} for {alone['status']} {best}")


def work(result: Json) -> int:
    return int(result["pivots"] + result["nodes"])


def agree(jobs: Jobs, paths: list[Path], counts: list[int]) -> None:
    for path in paths:
        alone = jobs.solve(path)
        for ranks in counts:
            require_same(alone, jobs.solve(path, ranks=ranks), f"{path.name} with {ranks} ranks")
        print(f"{path.name}: {alone['status']} on {counts} ranks of {jobs.mpi}", flush=True)


def race(jobs: Jobs, path: Path) -> tuple[float, float, float, float]:
    """One thread's seconds, the two speed-ups, and the work of eight ranks."""
    threads, alone = jobs.solve(path, threads=2), jobs.solve(path)
    two, eight = jobs.solve(path, ranks=2), jobs.solve(path, ranks=8)
    for other in (threads, two, eight):
        require_same(alone, other, path.name)
    seconds = alone["seconds"]
    return seconds, seconds / threads["seconds"], seconds / two["seconds"], work(eight) / work(alone)


def speed(jobs: Jobs, paths: list[Path], repeat: int) -> None:
    print("| Problem | One thread, s | 2 threads | 2 ranks | Work of 8 ranks |\n|---|---:|---:|---:|---:|")
    rows = []
    for path in paths:
        seconds, *ratios = map(median, zip(*(race(jobs, path) for _ in range(repeat))))
        rows.append(ratios)
        print(f"| {path.name.split('.')[0]} | {seconds:.1f} |", *(f"{cell:.2f} |" for cell in ratios), flush=True)
    print("| geometric mean | |", *(f"{geometric_mean(column):.2f} |" for column in zip(*rows)))


def stop(jobs: Jobs, paths: list[Path]) -> None:
    for path in paths:
        alone = jobs.solve(path)
        options = ("--checkpoint", str(jobs.state))
        jobs.state.unlink(missing_ok=True)
        parts = [jobs.solve(path, *options, "--time-limit", str(alone["seconds"] / 4)) for _ in range(3)]
        parts.append(jobs.solve(path, *options))
        require_same(alone, parts[-1], path.name)
        print(f"{path.name}: {alone['seconds']:.1f} s; {sum(map(work, parts)) / work(alone):.2f} times the work, "
              f"{sum(part['seconds'] for part in parts) / alone['seconds']:.2f} times the time", flush=True)


def descendants(pid: int) -> list[int]:
    """Each comes before its own, so the last is a rank."""
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for task in tasks for child in task.read_text().split()]
    return [each for child in children for each in (child, *descendants(child))]


def kill_once(jobs: Jobs, job: subprocess.Popen[str], random: Random) -> float:
    """Kills one rank or the whole job. Returns the age of the checkpoint at that moment."""
    family = descendants(job.pid)
    ranks = [pid for pid in family if Path(f"/proc/{pid}/exe").resolve() == Path(jobs.program)]
    age = time.time() - jobs.state.stat().st_mtime
    for pid in [random.choice(ranks)] if ranks and random.random() < 0.5 else [job.pid, *family]:
        os.kill(pid, signal.SIGKILL)
    return age


def kill(jobs: Jobs, paths: list[Path], kills: int) -> None:
    random = Random(1)
    options = ("--checkpoint", str(jobs.state), "--checkpoint-every", str(KILL_INTERVAL))
    for path in paths:
        alone, ages = jobs.solve(path), []
        jobs.state.unlink(missing_ok=True)
        for _ in range(kills):
            before = jobs.state.stat().st_mtime if jobs.state.exists() else time.time() + KILL_INTERVAL * 5
            job = jobs.start(path, *options, ranks=random.choice((2, 3)))
            while job.poll() is None and not (jobs.state.exists() and jobs.state.stat().st_mtime > before):
                time.sleep(0.01)
            time.sleep(random.uniform(0, 1.5 * KILL_INTERVAL))
            try:
                ages += [kill_once(jobs, job, random)] if job.poll() is None else []
            except (ProcessLookupError, FileNotFoundError):
                pass  # it ended by itself just now
            job.communicate()
        require_same(alone, jobs.solve(path, *options, ranks=2), path.name)
        print(f"{path.name}: right after {len(ages)} kills; the checkpoint was at most {max(ages, default=0):.2f} s "
              f"old, at an interval of {KILL_INTERVAL} s", flush=True)


def place(problem: str, folder: Path) -> Path:
    """A copy that every user can read."""
    if Path(problem).exists():
        path = folder / Path(problem).name
        path.write_bytes(Path(problem).read_bytes())
    else:
        family, size, seed = problem.split(":")
        path = folder / f"{family}-{size}-{seed}.json"
        path.write_text(json.dumps(families.make(family, int(size), int(seed))))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("task", choices=("agree", "speed", "stop", "kill"))
    parser.add_argument("problems", nargs="+")
    parser.add_argument("--mpi", choices=LAUNCHERS, default="mpich")
    parser.add_argument("--ranks", default="1,2,3,8")
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--repeat", type=int, default=3)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o777)
        jobs = Jobs(given.program, given.mpi, Path(scratch))
        paths = [place(problem, Path(scratch)) for problem in given.problems]
        if given.task == "agree":
            agree(jobs, paths, [int(count) for count in given.ranks.split(",")])
        elif given.task == "kill":
            kill(jobs, paths, given.kills)
        elif given.task == "speed":
            speed(jobs, paths, given.repeat)
        else:
            stop(jobs, paths)


if __name__ == "__main__":
    main()
