#!/usr/bin/env python3
"""The pass at its defaults on real code: what it gains, and what the build costs.

usage: real_code.py [-DNAME ...] [FILE.c | FOLDER ...]

A folder is one row, for all its C files. Without files it takes the tests over four libraries.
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

# Each sum reads the one before, turned by an amount of its own.
SUMS = """
WORD mix(WORD x, WORD y, WORD z, const WORD *keys) {
#pragma clang loop unroll(full)
  for (int i = 0; i < ADDS / 3; ++i) {
    WORD sum = __builtin_rotateleft32(x, i % 29 + 1) + (y ^ x >> 3) + z + keys[i];
    z = y, y = x, x = sum;
  }
  return x;
}
"""


def library(path: Path, flags: Sequence[str]) -> Row:
    sources = sorted(path.glob("*.c")) if path.is_dir() else [path]
    language = ["-x", "c++"] if "-x c++" in sources[0].read_text() else []
    build = [CLANG, "-O2", "-c", *flags, *language, *map(str, sources)]
    figures = [tuple(map(int, found)) for found in re.findall(
        r"depth (\d+), (\d+) gates \(Sklansky: depth (\d+), (\d+) gates",
        run(*build, *WITH_PLUGIN, "-Rpass=igef", "-fno-caret-diagnostics"))]
    if not figures:
        sys.exit(f"the pass rewrites nothing in {path}")
    depths, gates, plain_depths, plain_gates = zip(*figures)
    leads = [plain - own for own, plain in zip(depths, plain_depths)]
    plain, ours = (cost(*build, *plugin, repeats=3).seconds for plugin in (PLAIN, WITH_PLUGIN))
    return [path.stem, len(leads), f"{sum(lead > 0 for lead in leads) / len(leads):.0%}",
            sum(lead < 0 for lead in leads), f"{sum(gates) / sum(plain_gates):.2f}",
            plain, ours, f"{ours / plain:.1f}"]


def long_blocks() -> Iterator[Row]:
    rounds, sums = write("rounds.c", ROUNDS), write("sums.c", SUMS)
    for name, source, word, option, adds in (
            ("Rounds of 64 bits", rounds, "unsigned long long", "scope=sums", 100),
            ("Rounds of 64 bits", rounds, "unsigned long long", "scope=sums", 1000),
            ("Rounds of 128 bits", rounds, "unsigned __int128", "scope=sums", 100),
            ("Sums of four words of 32 bits", sums, "unsigned", "scope=sums", 300),
            ("Rounds, `scope=datapath`", rounds, "unsigned long long", "scope=datapath", 100),
            ("Rounds, `outline=never`", rounds, "unsigned long long", "outline=never", 12)):
        row: Row = [name, f"{adds}, {10 * adds}"]
        for flags in (PLAIN, [*WITH_PLUGIN, "-mllvm", f"-igef-{option}"]):
            few, many = (cost(CLANG, "-O2", "-c", f"-DWORD={word}", f"-DADDS={count}", source,
                              *flags, repeats=3 if count <= 1000 else 1).seconds
                         for count in (adds, 10 * adds))
            row += [f"{few:.2f}, {many:.2f}", f"{many / few:.1f}"]
        yield row


if __name__ == "__main__":
    clang_flags = [word for word in sys.argv[1:] if word.startswith("-")]
    files = [Path(word).resolve() for word in sys.argv[1:] if word not in clang_flags]
    print_table(["Code", "Rewrites", "Shallower", "Deeper", "Gates", "Plain, s", "Plugin, s",
                 "Ratio"],
                (library(path, clang_flags)
                 for path in files or sorted((ROOT / "test" / "Libraries").glob("*.c"))))
    if not files:
        print_table(["One block", "Adds", "Plain, s", "Growth", "Plugin, s", "Growth"],
                    long_blocks())
