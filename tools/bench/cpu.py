#!/usr/bin/env python3
"""target=cpu against plain clang and GMP's mpn_add_n. Arguments replace -march=native."""
import sys
from typing import Iterator, Sequence

from harness import CLANG, ROOT, SCRATCH, WITH_PLUGIN, print_table, run, write

WIDTHS = (256, 512, 1024, 2048, 4096, 5000, 8192, 16384, 32768, 65536)
ADD = """typedef unsigned _BitInt(WIDTH) word;
void NAME(word *sum, const word *a, const word *b) { *sum = *a + *b; }
"""


def rows(flags: Sequence[str]) -> Iterator[list[object]]:
    for width in WIDTHS:
        build = [CLANG, "-O2", *flags, f"-DWIDTH={width}", "-falign-functions=64"]
        source = write("add.c", ADD)
        run(*build, "-c", "-DNAME=plain", source, "-o", "plain.o")
        remarks = run(*build, "-c", "-DNAME=plugin", source, "-o", "plugin.o", *WITH_PLUGIN,
                      "-mllvm", "-igef-target=cpu", "-Rpass=igef")
        run(*build, ROOT / "tools/bench/cpu_timer.c", "plain.o", "plugin.o", "-lgmp", "-o", "timer")
        times = [f"{float(time):.1f}" for time in run(SCRATCH / "timer").split()]
        yield [width, "vectors" if "rewrote" in remarks else "adc",
               " / ".join(times[:3]), " / ".join(times[3:])]


if __name__ == "__main__":
    print("Nanoseconds for one add: plain clang / the plugin / GMP\n")
    print_table(["Bits", "The plugin picks", "Independent", "Each feeds the next"],
                rows(sys.argv[1:] or ["-march=native"]))
