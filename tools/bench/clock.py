#!/usr/bin/env python3
"""igef-synth with a cell library against Yosys with ABC, and its registers against retiming."""
import argparse
import csv
import math
import re
import subprocess
import time
from pathlib import Path
from typing import Optional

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


def retime(aig: Path, latency: int, period: int) -> Optional[int]:
    """The fewest latches that ABC leaves at that period, from latches on the inputs."""
    counts = []
    for script in RETIMINGS:
        command = f"read {aig}; logic; pipe -L {latency}; {script}; strash; print_stats"
        try:
            log = subprocess.run(["berkeley-abc", "-c", command.format(period=period)], text=True,
                                 capture_output=True, timeout=60).stdout
        except subprocess.TimeoutExpired:
            continue
        if "lev =" in log and figure(log, "lev") <= period:
            counts.append(int(figure(log, "lat")))
    return min(counts, default=None)


def compare_registers(source: Path) -> None:
    rows: list[list[object]] = []
    pairs = []
    for kernel in functions_of(source):
        command = [str(tool("igef-synth")), str(source), f"--top={kernel}"]
        depth = figure(run(*command, "-o", "whole.aig"), "depth:")
        rows.append([kernel])
        for parts in (2, 4):
            period = math.ceil(depth / parts)
            log = run(*command, f"--clock={period}")
            ours = figure(log, "registers:")
            theirs = retime(SCRATCH / "whole.aig", math.ceil(depth / period) - 1, period)
            rows[-1] += [period, int(figure(log, "stages:")), f"{ours:.0f} / {theirs or 'late'}"]
            pairs += [(ours, theirs)] if theirs else []
    print_table([source.name, *["Period", "Stages", "Registers"] * 2], rows)
    print(f"Ratio: {mean_ratio((a for a, _ in pairs), (b for _, b in pairs)):.2f}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["cells", "registers"])
    parser.add_argument("sources", nargs="*", type=Path, default=[BENCH / "datapath.c"])
    options = parser.parse_args()
    for source in options.sources:
        (compare_cells if options.table == "cells" else compare_registers)(source.resolve())


if __name__ == "__main__":
    main()
