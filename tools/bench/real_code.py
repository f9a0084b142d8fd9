#!/usr/bin/env python3
"""The pass at its defaults on real code: what it gains, and what the build costs.

usage: real_code.py [FILE.c ...]    the tests over four libraries if there are no files
"""
import re
import sys
from pathlib import Path
from typing import Iterator, Sequence

from harness import CLANG, ROOT, WITH_PLUGIN, cost, print_table, run, write

Row = list[object]
PLAIN: list[str] = []

# Four adds in each round, and all rounds in one block.
ROUNDS = """
#define TURN(x, n) ((x) << (n) | (x) >> (8 * sizeof(WORD) - (n)))
void mix(WORD *state) {
  WORD a = state[0], b = state[1], c = state[2], d = state[3];
#pragma clang loop unroll(full)
  for (int round = 0; round < ADDS / 4; ++round) {
    a += b, d = TURN(d ^ a, 29), c += d, b = TURN(b ^ c, 41);
    a += b, d = TURN(d ^ a, 47), c += d, b = TURN(b ^ c, 3);
  }
  state[0] = a, state[1] = b, state[2] = c, state[3] = d;
}
"""


def libraries(sources: Sequence[Path]) -> Iterator[Row]:
    for source in sources:
        language = ["-x", "c++"] if "-x c++" in source.read_text() else []
        build = [CLANG, "-O2", "-c", *language, str(source)]
        figures = [tuple(map(int, found)) for found in re.findall(
            r"depth (\d+), (\d+) gates \(Sklansky: depth (\d+), (\d+) gates",
            run(*build, *WITH_PLUGIN, "-Rpass=igef"))]
        if not figures:
            sys.exit(f"the pass rewrites nothing in {source}")
        depths, gates, fixed_depths, fixed_gates = zip(*figures)
        leads = [fixed - own for own, fixed in zip(depths, fixed_depths)]
        plain, ours = (cost(*build, *flags, repeats=7).seconds
                       for flags in (PLAIN, WITH_PLUGIN))
        yield [source.stem, len(leads), f"{sum(lead > 0 for lead in leads) / len(leads):.0%}",
               sum(lead < 0 for lead in leads), f"{sum(gates) / sum(fixed_gates):.2f}",
               plain, ours, f"{ours / plain:.1f}"]


def long_blocks() -> Iterator[Row]:
    source = write("rounds.c", ROUNDS)
    for name, word, option, adds in (
            ("64 bits", "unsigned long long", "scope=adds", 100),
            ("64 bits", "unsigned long long", "scope=adds", 1000),
            ("128 bits", "unsigned __int128", "scope=adds", 100),
            ("64 bits, `scope=datapath`", "unsigned long long", "scope=datapath", 100),
            ("64 bits, `outline=never`", "unsigned long long", "outline=never", 12)):
        row: Row = [name, f"{adds}, {10 * adds}"]
        for flags in (PLAIN, [*WITH_PLUGIN, "-mllvm", f"-igef-{option}"]):
            few, many = (cost(CLANG, "-O2", "-c", f"-DWORD={word}", f"-DADDS={count}", source,
                              *flags, repeats=3 if flags or count <= 1000 else 1).seconds
                         for count in (adds, 10 * adds))
            row += [f"{few:.2f}, {many:.2f}", f"{many / few:.1f}"]
        yield row


if __name__ == "__main__":
    files = [Path(name).resolve() for name in sys.argv[1:]]
    print_table(["Code", "Rewrites", "Shallower", "Deeper", "Gates", "Plain, s", "Plugin, s",
                 "Ratio"], libraries(files or sorted((ROOT / "test" / "Libraries").glob("*.c"))))
    if not files:
        print_table(["One block", "Adds", "Plain, s", "Growth", "Plugin, s", "Growth"],
                    long_blocks())
