#!/usr/bin/env python3
"""target=cpu against plain clang, an unrolled __builtin_addcll loop, and GMP's mpn_add_n."""
import argparse
import re
from typing import Sequence

from harness import CLANG, ROOT, SCRATCH, WITH_PLUGIN, print_table, run

WIDTHS = (256, 512, 1024, 2048, 4096, 8192, 16384, 65536)
SOURCE = ROOT / "tools/bench/cpu_spellings.c"
SPELLINGS = re.findall(r"^ADDER\((\w+)\)", SOURCE.read_text(), re.MULTILINE)


def measure(width: int, in_place: bool, flags: Sequence[str]) -> list[float]:
    """Plain clang and the plugin for each spelling, and then GMP."""
    build = [CLANG, "-O2", *flags, f"-DWIDTH={width}", "-falign-functions=64"]
    spellings = [*build, "-c", str(SOURCE), "-DQUALIFIER=" + ("" if in_place else "restrict")]
    run(*spellings, "-DNAME(x)=plain_##x", "-o", "plain.o")
    run(*spellings, "-DNAME(x)=plugin_##x", "-o", "plugin.o", *WITH_PLUGIN,
        "-mllvm", "-igef-target=cpu")
    run(*build, ROOT / "tools/bench/cpu_timer.c", "plain.o", "plugin.o", "-l:libgmp.a",
        "-o", "timer", f"-DIN_PLACE={int(in_place)}",
        "-DSPELLINGS=" + " ".join(f"SPELLING({name})" for name in SPELLINGS))
    return [float(time) for time in run(SCRATCH / "timer").split()]


def show(time: float) -> str:
    return f"{time:.1f}" if time < 100 else f"{time:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--widths", type=int, nargs="+", default=WIDTHS)
    parser.add_argument("--flags", default="-march=native", help="for clang")
    parser.add_argument("--in-place", action="store_true",
                        help="no restrict, and each sum is an operand of the next")
    options = parser.parse_args()
    columns = [measure(width, options.in_place, options.flags.split()) for width in options.widths]
    rows: list[list[object]] = [
        [f"`{name}`", *(f"{show(times[2 * i])} / {show(times[2 * i + 1])}" for times in columns)]
        for i, name in enumerate(SPELLINGS)]
    rows.append(["GMP", *(show(times[-1]) for times in columns)])
    print("Nanoseconds for one add: plain clang / the plugin\n")
    print_table(["Bits", *map(str, options.widths)], rows)


if __name__ == "__main__":
    main()
