#!/usr/bin/env python3
"""The Yosys pass on the RTL of each kernel, against igef-synth on its C."""
import argparse
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import BUILD, ROOT, SCRATCH, functions_of, mean_ratio, print_table, run, tool
from peer import find_rtl

PLACES = {"after prep": "prep -flatten -top {}",
          "after alumacc": "synth -flatten -top {} -run :fine"}
Size = tuple[int, int]


def levels_and_nodes(aig: Path) -> Size:
    log = run("berkeley-abc", "-c", f"read {aig}; strash; print_stats")
    nodes, levels = re.findall(r"and *= *(\d+) +lev *= *(\d+)", log)[0]
    return int(levels), int(nodes)


def sizes_for(options: argparse.Namespace, source: Path, kernel: str) -> list[Size]:
    aig = SCRATCH / f"{kernel}.aig"
    run(tool("igef-synth"), source, f"--top={kernel}", "-o", aig)
    sizes = [levels_and_nodes(aig)]
    rtl = find_rtl(source, kernel)[0]
    for before in PLACES.values():
        run(options.yosys, "-q", "-m", options.plugin, "-p",
            f"read_verilog -defer {rtl}; {before.format(kernel)}; igef -prove; aigmap; "
            f"opt_clean -purge; write_aiger {aig}")
        sizes.append(levels_and_nodes(aig))
    return sizes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path,
                        default=[ROOT / "tools/bench" / f for f in ("datapath.c", "ordinary.c")])
    parser.add_argument("--yosys", default="yosys")
    parser.add_argument("--plugin", type=Path, default=BUILD / "lib/igef-yosys.so")
    options = parser.parse_args()
    for source in options.sources:
        kernels = functions_of(source)
        rows = list(ThreadPoolExecutor(2).map(
            lambda kernel: sizes_for(options, source.resolve(), kernel), kernels))
        from_c, *from_rtl = zip(*rows)
        ratios = [", ".join(f"{mean_ratio((s[i] for s in own), (s[i] for s in from_c)):.3f}"
                            for i in (0, 1)) for own in from_rtl]
        lines = [[kernel, *(f"{a}, {b}" for a, b in row)] for kernel, row in zip(kernels, rows)]
        print_table([f"{source.name}: levels, nodes", "From C", *(f"RTL, {p}" for p in PLACES)],
                    [*lines, ["Ratio", "", *ratios]])


if __name__ == "__main__":
    main()
