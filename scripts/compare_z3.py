#!/usr/bin/env python3
"""Decide random closed formulas of real arithmetic with Suprema's `prove` and with Z3, and compare."""

import argparse
import random
import statistics
import subprocess
import time
from collections import Counter

VARIABLES = ["x", "y", "z"]
# Each relation as Suprema and as Z3 writes it.
RELATIONS = [("<", "<"), ("<=", "<="), (">", ">"), (">=", ">="), ("=", "="), ("#", "distinct")]
SECONDS = 2.0

Pair = tuple[str, str]


def term(source: random.Random) -> Pair:
    coefficient = source.choice([-3, -2, -1, 1, 2, 3])
    factors = source.choices(VARIABLES, k=source.randint(0, 3))
    number = str(coefficient) if coefficient > 0 else f"(- {-coefficient})"
    return "*".join([f"({coefficient})", *factors]), f"(* 1 {' '.join([number, *factors])})"


def formula(source: random.Random, atoms: int) -> Pair:
    if atoms == 1:
        ours, theirs = zip(*(term(source) for _ in range(source.randint(2, 4))), strict=True)
        relation = source.choice(RELATIONS)
        return f"({' + '.join(ours)} {relation[0]} 0)", f"({relation[1]} (+ {' '.join(theirs)}) 0)"
    first = source.randint(1, atoms - 1)
    left, right, connective = formula(source, first), formula(source, atoms - first), source.choice(["and", "or"])
    return f"({left[0]} {connective} {right[0]})", f"({connective} {left[1]} {right[1]})"


def sentence(source: random.Random) -> Pair:
    ours, theirs = formula(source, source.randint(1, 4))
    for variable in source.sample(VARIABLES, k=len(VARIABLES)):
        quantifier = source.choice(["forall", "exists"])
        ours, theirs = f"{quantifier}([{variable}], {ours})", f"({quantifier} (({variable} Real)) {theirs})"
    return ours, theirs


def answer(command: list[str], script: str, meanings: dict[str, bool]) -> tuple[bool | None, float]:
    """The truth that a process prints within the time limit, if any, and the seconds that it took."""
    start = time.perf_counter()
    try:
        run = subprocess.run(command, input=script, capture_output=True, text=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return None, SECONDS
    return meanings.get(run.stdout.strip()), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="target/release/suprema")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    source = random.Random(options.seed)
    decided: Counter[str] = Counter()
    times: dict[str, list[float]] = {"Suprema": [], "Z3": []}
    disagreements = 0
    for _ in range(options.count):
        ours, theirs = sentence(source)
        outcomes = {
            "Suprema": answer([options.program, "--very-quiet"], f"prove({ours});", {"true": True, "false": False}),
            "Z3": answer(["z3", "-in"], f"(set-logic NRA)(assert {theirs})(check-sat)", {"sat": True, "unsat": False}),
        }
        for name, (truth, seconds) in outcomes.items():
            decided[name] += truth is not None
            times[name].append(seconds)
        if {truth for truth, _ in outcomes.values()} == {True, False}:
            disagreements += 1
            print(f"Z3 says {outcomes['Z3'][0]}: {ours}", flush=True)
    for name, all_seconds in times.items():
        median, total = 1000 * statistics.median(all_seconds), sum(all_seconds)
        print(f"{name:8} decided {decided[name]}/{options.count}; median {median:.0f} ms, total {total:.1f} s")
    print(f"{disagreements} disagreements")
    raise SystemExit(disagreements > 0)


if __name__ == "__main__":
    main()
