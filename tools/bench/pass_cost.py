#!/usr/bin/env python3
"""What the pass costs: for each add, in proofs, and at run time on a CPU."""

import random
import re
from typing import Iterator

from harness import (CLANG, OPT, ROOT, SCRATCH, WITH_PLUGIN, adder_ir, cost, hump, print_table,
                     run, tool, write)

Row = list[object]

# Each add waits for the last, so the loop measures latency.
LOOP = """#include <igef/igef.h>
#include <stdio.h>
#include <time.h>
typedef unsigned _BitInt(WIDTH) word;
__attribute__((noinline)) void add(word *sum, const word *b) {
  *sum = IGEF_ARRIVAL(*sum, PROFILE) + *b;
}
IGEF_DISABLE int main(int argc, char **argv) {
  word sum = argc, step = (word)-1 / (argc + 6);
  clock_t start = clock();
  for (int i = 0; i < 1000000; ++i)
    add(&sum, &step);
  printf("%f %u", 1e3 * (clock() - start) / CLOCKS_PER_SEC, (unsigned)sum);
}
"""


def many_adds() -> Iterator[Row]:
    noise = random.Random(1)
    for count in (1000, 10000):
        # No two profiles are equal, so no network comes from the cache.
        module = write("adds.ll", "".join(
            adder_ir(f"f{i}", [t + noise.randrange(3) for t in hump(64)]) for i in range(count)))
        idle = cost(*OPT, "-passes=no-op-function", "-disable-output", module)
        busy = cost(*OPT, "-passes=igef", "-disable-output", module)
        yield [count, busy.seconds, busy.megabytes, 1000 * (busy.seconds - idle.seconds) / count]


def one_add() -> Iterator[Row]:
    for width in (64, 256, 1024):
        module = write("add.ll", adder_ir("f", hump(width)))
        remark = run(*OPT, "-passes=igef", "-pass-remarks=igef", "-disable-output", module)
        row: Row = [width, re.findall(r"(\d+) instructions", remark)[0]]
        for form in ("words", "bits"):
            row.append(cost(tool("igef-check"), "--prove", f"--form={form}", module).seconds)
        source = write("loop.c", LOOP.replace("PROFILE", ",".join(map(str, hump(width)))))
        for flags in (list[str](), WITH_PLUGIN):
            run(CLANG, "-O2", f"-DWIDTH={width}", f"-I{ROOT}/include", *flags, source, "-o", "loop")
            row.append(min(float(run(SCRATCH / "loop").split()[0]) for _ in range(3)))
        yield row


if __name__ == "__main__":
    print_table(["64-bit adds", "opt, s", "MB", "The pass, ms for each"], many_adds())
    print_table(["Bits", "Instructions", "Proof of words, s", "Proof of bits, s",
                 "Native add, ns", "Network, ns"], one_add())
