#!/usr/bin/env python3
"""Checks an lcp-proof/1 file in exact arithmetic, sharing no code with the solver.

    check_proof.py PROBLEM.json PROOF.jsonl

Prints the claim and exits 0 when the proof holds; otherwise prints why not and exits 1.
"""
import json
import sys
from collections import defaultdict
from fractions import Fraction

from problem import load

ExactRows = list[dict[int, Fraction]]
Zeros = frozenset[tuple[str, int]]


def check_solution(rows: ExactRows, q: list[Fraction], z: list[Fraction]) -> None:
    if len(z) != len(q):
        raise ValueError("z has the wrong length")
    for i, row in enumerate(rows):
        if min(z[i], q[i] + sum(v * z[j] for j, v in row.items())) != 0:
            raise ValueError(f"pair {i} is negative or not complementary")


def check_leaf(rows: ExactRows, q: list[Fraction], multipliers: list[tuple[int, str]], zero: Zeros) -> None:
    """y.w = y.q + (y'M)z would be both negative and not, given the variables fixed at zero."""
    combined: dict[int, Fraction] = defaultdict(Fraction)
    constant = Fraction(0)
    for i, text in multipliers:
        y = Fraction(text)
        if not 0 <= i < len(q) or (y < 0 and ("w", i) not in zero):
            raise ValueError(f"row {i} may not have this multiplier")
        constant += y * q[i]
        for j, v in rows[i].items():
            combined[j] += y * v
    if constant >= 0 or any(v > 0 and ("z", j) not in zero for j, v in combined.items()):
        raise ValueError("a leaf's multipliers give no contradiction")


def check(problem: str, proof: str) -> str:
    float_rows, float_q = load(problem)
    rows = [{j: Fraction(float(v)) for j, v in row.items()} for row in float_rows]
    q = [Fraction(float(v)) for v in float_q]
    with open(proof, encoding="utf-8") as file:
        lines = (json.loads(line) for line in file if line.strip())
        header = next(lines)
        if header["format"] != "lcp-proof/1" or header["claim"] not in ("solved", "no-solution", "infeasible"):
            raise ValueError("unknown format or claim")
        if header["claim"] == "solved":
            check_solution(rows, q, [Fraction(v) for v in next(lines)["z"]])
            return "solved"
        waiting: list[Zeros] = [frozenset()]
        for line in lines:
            zero = waiting.pop()
            if "branch" in line and header["claim"] == "no-solution":
                waiting += [zero | {("w", line["branch"])}, zero | {("z", line["branch"])}]
            else:
                check_leaf(rows, q, line["farkas"], zero)
        if waiting:
            raise ValueError("the tree has an open branch")
        return header["claim"]


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        print(check(*sys.argv[1:]))
    except (ValueError, KeyError, IndexError, StopIteration, ZeroDivisionError) as error:
        sys.exit(f"rejected: {error!r}")
