#!/usr/bin/env python3
"""Prints, as CSV, the best that Yosys and ABC make of each kernel of a C file.

Yosys reads the RTL beside the file, or else its word-level Verilog. It needs version 0.69.
"""
import argparse
import itertools
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import CLANG, SCRATCH, functions_of, run, tool
from mapping import Figures, measure, simulate

ADDERS = ["", "kogge-stone", "han-carlson", "sklansky"]
ROUNDS = "dch; if -g -K 6 -C 8; strash; " * 3


def flag_for(adder: str) -> str:
    return f"-extra-map +/choices/{adder}.v" if adder else ""


def find_rtl(source: Path, kernel: str) -> tuple[Path, Path]:
    """The RTL of a kernel, and the source that has the same ports."""
    if source.with_suffix(".v").exists():
        return source.with_suffix(".v"), source
    rtl, module = SCRATCH / f"{kernel}.v", SCRATCH / f"{kernel}.ll"
    run(CLANG, "-O2", "-fno-vectorize", "-fno-slp-vectorize", "-S", "-emit-llvm", source,
        "-o", module)
    run(tool("igef-synth"), module, f"--top={kernel}", "--word-level", "-o", rtl)
    return rtl, module


def row_for(yosys: str, source: Path, kernel: str) -> str:
    aig, aag = SCRATCH / f"{kernel}.aig", SCRATCH / f"{kernel}.aag"
    has_rtl = source.with_suffix(".v").exists()
    rtl, source = find_rtl(source, kernel)
    run(tool("igef-synth"), source, f"--top={kernel}", "--scope=adds", "-o", aag)
    wanted = simulate(aag)

    plain: list[Figures] = []
    shallowest: list[tuple[Figures, Path]] = []
    for group, flags in enumerate(itertools.product(("", "-arith_tree"), ("", "-booth"))):
        right = []
        for index, adder in enumerate(map(flag_for, ADDERS)):
            own, recipe = aig.with_stem(f"{kernel}-{group}-{index}"), " ".join((adder, *flags))
            run(yosys, "-q", "-p", f"read_verilog {rtl}; synth -top {kernel} -flatten -noabc "
                f"{recipe}; aigmap; write_aiger {own}; write_aiger -ascii -symbols {aag}")
            if agree(simulate(aag), wanted):
                right.append((measure(own), own))
            else:
                print(f"{kernel}: wrong in simulation, and left out: {recipe}", file=sys.stderr)
        plain += [figures for figures, _ in right]
        shallowest += sorted(right)[:1]

    tried = []
    for figures, path in sorted(shallowest)[:3]:
        run("berkeley-abc", "-c", f"read {path}; strash; {ROUNDS} write {aig}")
        tried += [figures, measure(aig)]
    fastest = min(tried if has_rtl else tried + plain, key=lambda f: (f.delay, f.area))
    return (f"{kernel},{min(plain).levels},{min(tried).levels},{min(tried).ands},"
            f"{fastest.delay:.0f},{fastest.area:.0f}")


def agree(theirs: dict[str, int], ours: dict[str, int]) -> bool:
    """Yosys gives a port of one bit no index."""
    return ours == {name if "[" in name else name + "[0]": value for name, value in theirs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("kernels", nargs="*", help="only these")
    parser.add_argument("--yosys", default="yosys", help="0.69 or later; conda-forge has it")
    options = parser.parse_args()
    if "-arith_tree" not in run(options.yosys, "-p", "help synth"):
        sys.exit(f"{options.yosys} has no -arith_tree; give --yosys a version from 0.69 on")
    source = options.source.resolve()
    print("kernel,plain_levels,levels,ands,delay,area")
    for row in ThreadPoolExecutor(2).map(lambda kernel: row_for(options.yosys, source, kernel),
                                         options.kernels or functions_of(source)):
        print(row, flush=True)


if __name__ == "__main__":
    main()
