#!/usr/bin/env python3
"""What igef-synth costs, and how good the estimates are."""
import re
from statistics import mean
from typing import Iterator

from harness import CLANG, OPT, ROOT, cost, print_table, run, tool, write

Row = list[object]
EXAMPLES = ROOT / "docs" / "examples"
CHAINED = """#include "sha256.c"
void f(uint32_t *state, const uint32_t *blocks) {
  for (int i = 0; i < COUNT; i++)
    sha256_compress(state, blocks + 16 * i);
}
"""
# The types of the operands and of the result, and the expression.
ESTIMATED = [(f"{sign}int{width}_t", f"{sign}int{width * growth}_t", f"x {operator} {other}")
             for width in (8, 16, 32) for sign in ("u", "") for growth in (1, 2)
             for operator, other in (("+", "y"), ("*", "y"), ("*", "93"), ("*", "23505"))]
ESTIMATED += [("uint64_t", "uint64_t", f"x {operator} y") for operator in "+*"]


def costs() -> Iterator[Row]:
    synth = tool("igef-synth")
    wide = write("wide.c", "unsigned __int128 f(unsigned long a, unsigned long b) "
                           "{ return (unsigned __int128)a * b; }")
    yield ["64 x 64-bit multiply", *cost(synth, wide, "-o", "f.v")]
    divider = write("divider.c", "typedef unsigned _BitInt(256) word; "
                                 "word f(word a, word b) { return a / b; }")
    yield ["256-bit long division", *cost(synth, divider, "-o", "f.aig", repeats=1)]
    yield ["SHA-256, `gate` model", *cost(synth, EXAMPLES / "sha256.c", "-o", "f.aig", repeats=2)]
    yield ["AES-128 under `and-depth`", *cost(synth, EXAMPLES / "aes128.c", "--model=and-depth",
                                              "-o", "f.bristol", repeats=2)]
    for count in (1, 10):
        yield [f"SHA-256, {count} x 512 bits", *cost(
            synth, write("chained.c", CHAINED), f"-I{EXAMPLES}", f"-DCOUNT={count}", "--top=f",
            "--model=and-depth", "-o", "f.bristol", repeats=2)]


def result_times(passes: str) -> list[float]:
    """Of the bits of the value that f.ll returns, where they are not constant."""
    log = run(*OPT, f"-passes={passes}print<igef-arrival>", "-disable-output", "f.ll")
    times: list[float] = []
    for item in log.splitlines()[-1].split(": ")[1].split():
        time, _, count = item.partition("x")
        times += [-1 if time.startswith("=") else float(time)] * int(count or 1)
    return times


def estimate_errors() -> Iterator[Row]:
    errors: dict[str, list[tuple[float, float]]] = {}
    for narrow, wide, expression in ESTIMATED:
        source = write("f.c", f"#include <stdint.h>\n{wide} f({narrow} a, {narrow} b) "
                              f"{{ {wide} x = a, y = b; return {expression}; }}")
        run(CLANG, "-O2", "-S", "-emit-llvm", source)
        estimate = result_times("")
        real = result_times("igef<scope=datapath;min-width=2;min-skew=0>,")
        depth = float(re.findall(r"depth: +(\d+)", run(tool("igef-synth"), "f.ll"))[0])
        kind = "add" if "+" in expression else "mul" if "y" in expression else "mul by a constant"
        errors.setdefault(kind, []).append(
            (mean(abs(a - b) for a, b in zip(estimate, real) if min(a, b) >= 0),
             abs(max(estimate) - depth)))
    for kind, pairs in errors.items():
        yield [kind, *(f"{mean(column):.1f}" for column in zip(*pairs))]


if __name__ == "__main__":
    print_table(["Mean error, levels", "Each bit, against `igef`", "Last bit, against `optimal`"],
                estimate_errors())
    print_table(["Circuit", "Seconds", "MB"], costs())
