#!/usr/bin/env python3
"""igef-synth with a cell library against Yosys with ABC, and its registers against retiming."""
import argparse
import csv
import math
import re
import subprocess
import time
from pathlib import Path

from harness import ROOT, SCRATCH, functions_of, mean_ratio, print_table, run, tool
from mapping import LIBERTY

BENCH = ROOT / "tools/bench"
# For delay, for delay and then area, and Hurst's for area under a bound on the delay.
RETIMINGS = ["retime -M 4", "retime -M 6", "retime -M 5", "retime -M 4; fretime -i -D {period}",
             "retime -M 6; fretime -i -D {period}"]


def figure(text: str, pattern: str) -> float:
    return float(re.findall(pattern + r"[ =]*([\d.]+)", text)[-1])


def compare_cells(source: Path) -> None:
    with source.with_suffix(".csv").open() as file:
        theirs = list(csv.DictReader(file))
    rows: list[list[object]] = []
    ours = []
    for row in theirs:
        start = time.perf_counter()
        log = run(tool("igef-synth"), source, f"--top={row['kernel']}", f"--liberty={LIBERTY}")
        ours.append({"delay": figure(log, "mapped:"), "area": figure(log, ", area")})
        rows.append([row["kernel"], *(f"{ours[-1][key]:.0f} / {row[key]}" for key in ours[-1]),
                     f"{time.perf_counter() - start:.1f}"])
    ratios = (mean_ratio((own[key] for own in ours), (float(row[key]) for row in theirs))
              for key in ("delay", "area"))
    print_table([source.name, "Delay, ps", "Area", "Seconds"], [*rows, ["Ratio", *ratios, ""]])


def retime(aig: Path, stages: int, aim: int) -> tuple[int, int]:
    """The shortest period that ABC reaches from latches on the inputs, and its fewest latches."""
    results = []
    for script in RETIMINGS:
        command = f"read {aig}; logic; pipe -L {stages - 1}; {script}; strash; print_stats"
        # Some of its commands fail on some circuits.
        log = subprocess.run(["berkeley-abc", "-c", command.format(period=aim)], text=True,
                             capture_output=True).stdout
        if "lev =" in log:
            results.append((int(figure(log, "lev")), int(figure(log, "lat"))))
    return min(results)


def compare_registers(source: Path) -> None:
    rows: list[list[object]] = []
    pairs = []
    for kernel in functions_of(source):
        command = [str(tool("igef-synth")), str(source), f"--top={kernel}"]
        depth = figure(run(*command, "-o", "whole.aig"), "depth:")
        rows.append([kernel])
        for stages in (2, 4):
            period, theirs = retime(SCRATCH / "whole.aig", stages, math.ceil(depth / stages))
            ours = figure(run(*command, f"--clock={period}", f"--stages={stages}"), "registers:")
            shortest = figure(run(*command, f"--stages={stages}"), "depth:")
            rows[-1] += [f"{shortest:.0f} / {period}", f"{ours:.0f} / {theirs}"]
            pairs.append((ours, theirs))
    print_table([source.name, "2 stages: period", "Registers", "4 stages: period", "Registers"],
                rows)
    print(f"Registers: {mean_ratio((a for a, _ in pairs), (b for _, b in pairs)):.2f}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["cells", "registers"])
    parser.add_argument("sources", nargs="*", type=Path, default=[BENCH / "datapath.c"])
    options = parser.parse_args()
    for source in options.sources:
        (compare_cells if options.table == "cells" else compare_registers)(source.resolve())


if __name__ == "__main__":
    main()
