#!/usr/bin/env python3
"""Compare what Suprema and Maxima print for random expressions: simplified, expanded and differentiated."""

import argparse
import random
import subprocess
from collections.abc import Callable

MARK = "@@@@"
VARIABLES = ["x", "x", "y", "z", "a", "b", "n", "alpha", "u[1]"]
CONSTANTS = ["%pi", "%e", "%i"]
FUNCTIONS = ["sin", "cos", "tan", "exp", "log", "sqrt", "abs", "atan", "asin", "sinh", "cosh", "f", "g"]
TASKS = {"simplify": "{}", "expand": "expand({})", "diff": "diff({}, x)"}


def number(source: random.Random) -> str:
    numerator = source.choice([-7, -3, -2, -1, 1, 2, 2, 3, 4, 5, 6, 8, 12])
    return f"({numerator})" if source.random() < 0.7 else f"({numerator}/{source.randint(2, 6)})"


def expression(source: random.Random, depth: int) -> str:
    if depth == 0 or source.random() < 0.12:
        atoms = [source.choice(VARIABLES), number(source), source.choice(CONSTANTS)]
        return source.choices(atoms, weights=[13, 6, 1])[0]

    def part() -> str:
        return expression(source, depth - 1)

    def joined(*operators: str) -> str:
        return "(" + part() + "".join(source.choice(operators) + part() for _ in range(source.randint(1, 2))) + ")"

    shapes: list[tuple[int, Callable[[], str]]] = [
        (6, lambda: joined("+", "+", "-")),
        (6, lambda: joined("*", "*", "/")),
        (3, lambda: f"({part()})^({source.choice(['2', '2', '3', '-1', '-2', '1/2', '1/3', '3/2'])})"),
        (1, lambda: f"({part()})^({expression(source, min(1, depth - 1))})"),
        (4, lambda: f"{source.choice(FUNCTIONS)}({part()})"),
    ]
    return source.choices([shape for _, shape in shapes], weights=[weight for weight, _ in shapes])[0]()


def outputs(program: str, statements: list[str], two_dimensional: bool) -> list[str]:
    script = f"display2d: {str(two_dimensional).lower()}$\n"
    script += "".join(f'print("{MARK}")$\n{statement};\n' for statement in statements)
    run = subprocess.run([program, "--very-quiet"], input=script, capture_output=True, text=True, check=False)
    chunks = run.stdout.split(MARK)[1:]
    if len(chunks) != len(statements):
        raise SystemExit(f"{program} stopped at: {statements[max(len(chunks) - 1, 0)]}")
    return ["\n".join(line.rstrip() for line in chunk.splitlines() if line.strip()) for chunk in chunks]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="target/release/suprema")
    parser.add_argument("--count", type=int, default=2000, help="expressions for each task")
    parser.add_argument("--depth", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", choices=["1-D", "2-D"], help="print the differences of this kind")
    options = parser.parse_args()
    source = random.Random(options.seed)
    for task, template in TASKS.items():
        statements = [template.format(expression(source, options.depth)) for _ in range(options.count)]
        for kind in ["1-D", "2-D"]:
            ours, theirs = (outputs(program, statements, kind == "2-D") for program in (options.program, "maxima"))
            different = [case for case in zip(statements, ours, theirs, strict=True) if case[1] != case[2]]
            for statement, our_text, their_text in different if kind == options.show else []:
                print(f"{statement}\n--- Suprema\n{our_text}\n--- Maxima\n{their_text}\n")
            same = len(statements) - len(different)
            print(f"{task:9} {kind} {same}/{len(statements)} = {100 * same / len(statements):.1f}%")


if __name__ == "__main__":
    main()
