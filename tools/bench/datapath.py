#!/usr/bin/env python3
"""igef-synth against 16 recipes of Yosys, both mapped by the same ABC script."""
import argparse
import itertools
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, Sequence

from harness import CLANG, ROOT, SCRATCH, mean_ratio, print_table, run, tool
from mapping import Figures, measure, simulate

OSU018 = "--model=osu018"
PARTS: dict[str, list[str]] = {
    "Sklansky adders, no merging": ["--scope=adds", "--algorithm=sklansky"],
    "Compressor trees, Sklansky": ["--algorithm=sklansky"],
    "Compressor trees, IGEF": ["--algorithm=igef"],
    "Compressor trees, `optimal`: the defaults": [],
    "The same with the osu018 model": [OSU018],
}
Results = dict[str, Figures]


def synthesize(module: Path, kernel: str, output: Path, *flags: str) -> Path:
    run(tool("igef-synth"), module, f"--top={kernel}", "-o", output, *flags)
    return output


def recipes() -> Iterator[str]:
    adders = ["", *(f"-extra-map +/choices/{name}.v"
                    for name in ("kogge-stone", "han-carlson", "sklansky"))]
    for flags in itertools.product(adders, ("", "-arith_tree"), ("", "-booth")):
        yield " ".join(flags)


def best_of_yosys(yosys: str, module: Path, kernel: str) -> Figures:
    """The least levels with that netlist's nodes, and the least delay with that one's area."""
    words = synthesize(module, kernel, SCRATCH / f"{kernel}.v", "--word-level")
    wanted = simulate(synthesize(module, kernel, SCRATCH / f"{kernel}.aag"))
    aig, aag = SCRATCH / f"{kernel}-peer.aig", SCRATCH / f"{kernel}-peer.aag"
    right = []
    for recipe in recipes():
        run(yosys, "-q", "-p", f"read_verilog {words}; synth -flatten -noabc {recipe}; aigmap; "
            f"write_aiger {aig}; write_aiger -ascii -symbols {aag}")
        if simulate(aag) == wanted:
            right.append(measure(aig))
        else:
            print(f"{kernel}: wrong in simulation, and left out: {recipe}", file=sys.stderr)
    shallowest, fastest = min(right), min(right, key=lambda f: (f.delay, f.area))
    return Figures(shallowest.levels, shallowest.ands, fastest.delay, fastest.area)


def ratios(ours: Results, theirs: Results) -> list[str]:
    return [f"{mean_ratio((ours[k][i] for k in ours), (theirs[k][i] for k in ours)):.3f}"
            for i in range(4)]


def plot(ours: Results, theirs: Results) -> str:
    """Two bars for each kernel, as parts of Yosys's."""
    left, scale, bottom = 120, 440, 52 + 26 * len(ours)
    parts = [f"<svg xmlns='http://www.w3.org/2000/svg' width='640' height='{bottom + 26}' "
             "font-family='sans-serif' font-size='12'><rect width='100%' height='100%' "
             "fill='#fff'/><text x='60' y='20' font-size='14'>Against the best Yosys recipe: "
             "<tspan fill='#2b6cb0'>AIG levels</tspan> and <tspan fill='#d9822b'>mapped delay"
             "</tspan>; less is better</text>"]
    for tick in (0, .25, .5, .75, 1):
        x = left + scale * tick
        parts.append(f"<path d='M{x} 34V{bottom}' stroke='{'#222' if tick == 1 else '#ddd'}'/>"
                     f"<text x='{x}' y='{bottom + 16}' text-anchor='middle'>"
                     f"{'Yosys' if tick == 1 else tick}</text>")
    for row, kernel in enumerate(ours):
        y = 44 + 26 * row
        parts.append(f"<text x='{left - 8}' y='{y + 14}' text-anchor='end'>{kernel}</text>")
        for offset, field, color in ((0, 0, "#2b6cb0"), (10, 2, "#d9822b")):
            width = scale * ours[kernel][field] / theirs[kernel][field]
            parts.append(f"<rect x='{left}' y='{y + offset}' width='{width:.0f}' height='9' "
                         f"fill='{color}'/>")
    return "\n".join(parts) + "\n</svg>\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", type=Path, default=ROOT / "tools/bench/datapath.c")
    parser.add_argument("--yosys", default="yosys", help="0.69 or later; conda-forge has it")
    parser.add_argument("--peers", type=Path, help="keep Yosys's figures in this file")
    parser.add_argument("--plot", type=Path, help="write an SVG")
    options = parser.parse_args()

    source, module = options.source.resolve(), SCRATCH / "kernels.ll"
    run(CLANG, "-O2", "-fno-vectorize", "-fno-slp-vectorize", "-S", "-emit-llvm", source,
        "-o", module)
    kernels = re.findall(r"^define.*@(\w+)\(", module.read_text(), re.MULTILINE)
    pool = ThreadPoolExecutor(2)

    if options.peers and options.peers.exists():
        theirs = {k: Figures(*f) for k, f in json.loads(options.peers.read_text()).items()}
    elif "-arith_tree" not in run(options.yosys, "-p", "help synth"):
        sys.exit(f"{options.yosys} has no -arith_tree; give --yosys a version from 0.69 on")
    else:
        theirs = dict(zip(kernels, pool.map(
            lambda kernel: best_of_yosys(options.yosys, module, kernel), kernels)))
        if options.peers:
            options.peers.write_text(json.dumps(theirs))

    def ours(flags: Sequence[str], origin: Path = module) -> Results:
        return dict(zip(kernels, pool.map(
            lambda k: measure(synthesize(origin, k, SCRATCH / f"{k}.aig", *flags)), kernels)))

    parts = {name: ours(flags) for name, flags in PARTS.items()}
    *_, plain, fitted = parts.values()
    parts["The defaults, from the C file"] = ours([], source)
    headline = {k: Figures(*plain[k][:2], *fitted[k][2:]) for k in kernels}
    columns = ["AIG levels", "AND nodes", "Delay, ps", "Area"]
    print_table(["Kernel", *columns], [
        *([k, *(f"{a:.0f} / {b:.0f}" for a, b in zip(headline[k], theirs[k]))] for k in kernels),
        ["Ratio", *ratios(headline, theirs)]])
    print_table(["Ratio with", *columns], ([name, *ratios(f, theirs)] for name, f in parts.items()))
    if options.plot:
        options.plot.write_text(plot(headline, theirs))


if __name__ == "__main__":
    main()
