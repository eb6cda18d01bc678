#!/usr/bin/env python3
"""Times the first solves of a fresh project that uses the NuGet packages, beside those of the command.

    library.py LCP_PROGRAM PACKAGES [--rounds 9]

PACKAGES is the folder that `dotnet pack -c Release` filled. Each round starts both programs anew, and the median round counts.
The command collects garbage between its repeats, so the project is timed both without that and with it.
"""
import argparse
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from statistics import median

import families

PROBLEMS = (("form1-ind", 102), ("form2", 10002))


def output(*command: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=env).stdout


def build_consumer(packages: Path, folder: Path) -> Path:
    """Our packages are unpacked into a cache of their own, so that an older copy is never timed by mistake."""
    newest = max(packages.glob("LcpMilp.Formats.*.nupkg"), key=os.path.getmtime)
    project = shutil.copytree(Path(__file__).with_name("consumer"), folder / "consumer")
    usual = Path(output("dotnet", "nuget", "locals", "global-packages", "--list").split(":", 1)[1].strip())
    cache = folder / "cache"
    cache.mkdir()
    for package in usual.iterdir():
        if not package.name.startswith("lcpmilp"):
            (cache / package.name).symlink_to(package)
    env = {**os.environ, "NUGET_PACKAGES": str(cache), "LcpMilpVersion": newest.stem.removeprefix("LcpMilp.Formats.")}
    output("dotnet", "build", project, "-c", "Release", "--source", packages.resolve(), "-o", folder / "bin", env=env)
    return folder / "bin" / "Consumer"


def one_round(program: str, consumer: Path, path: Path) -> tuple[float, ...]:
    def command(*more: str) -> float:
        return float(json.loads(output(program, "solve", path, "--threads", "1", "--json", *more))["seconds"])

    plain, collected = json.loads(output(consumer, path)), json.loads(output(consumer, path, "collect"))
    return command(), plain[0], command("--repeat", "21"), median(plain), median(collected)


def main(program: str, packages: Path, rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        consumer = build_consumer(packages, Path(folder))
        print(f"{'milliseconds':38}{'command':>10}{'package':>10}{'ratio':>8}")
        for family, size in PROBLEMS:
            path = Path(folder, "problem.json")
            path.write_text(json.dumps(families.make(family, size, 1)))
            columns = zip(*(one_round(program, consumer, path) for _ in range(rounds)))
            cold, first, warm, plain, collected = (1000 * median(column) for column in columns)
            rows = ("first solve", cold, first), ("median of 21", warm, plain), ("the same, collecting", warm, collected)
            for what, theirs, ours in rows:
                print(f"{f'{family} {size}':16}{what:22}{theirs:10.3f}{ours:10.3f}{ours / theirs:8.2f}", flush=True)
        seconds, allocated = json.loads(output(consumer))
        print(f"a warm contact solve of order 12 by ReusableSolver: {1e6 * seconds:.2f} us, {allocated:g} bytes")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("packages", type=Path)
    parser.add_argument("--rounds", type=int, default=9)
    main(**vars(parser.parse_args()))
