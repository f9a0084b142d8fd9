#!/usr/bin/env python3
"""igef-synth against Yosys with ABC, whose figures peer.py has put beside each C file."""
import argparse
import csv
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import ROOT, SCRATCH, cost, functions_of, mean_ratio, print_table, run, tool
from mapping import Figures, measure

BENCH = ROOT / "tools/bench"
OSU018 = "--model=osu018"
SETTINGS = ["", OSU018, "--goal=depth", "--algorithm=igef"]
COLUMNS = ["AIG levels", "AND nodes", "Delay, ps", "Area"]
Results = dict[str, Figures]


def synthesize(source: Path, kernel: str, flags: str) -> Path:
    output = SCRATCH / f"{kernel}.aig"
    run(tool("igef-synth"), source, f"--top={kernel}", "-o", output, *flags.split())
    return output


def ratios(ours: Results, theirs: Results) -> list[str]:
    return [f"{mean_ratio((ours[k][i] for k in ours), (theirs[k][i] for k in ours)):.3f}"
            for i in range(4)]


def plot(ours: Results, theirs: Results) -> str:
    """Two bars for each kernel, as parts of Yosys's."""
    left, scale, bottom = 120, 270, 52 + 26 * len(ours)
    parts = [f"<svg xmlns='http://www.w3.org/2000/svg' width='640' height='{bottom + 26}' "
             "font-family='sans-serif' font-size='12'><rect width='100%' height='100%' "
             "fill='#fff'/><text x='60' y='20' font-size='14'>Against Yosys with ABC: "
             "<tspan fill='#2b6cb0'>AIG levels</tspan> and <tspan fill='#d9822b'>mapped delay"
             "</tspan>; less is better</text>"]
    for tick in (0, .5, 1, 1.5):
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


def compare(source: Path, settings: list[str]) -> tuple[Results, Results]:
    """Ours and theirs. Our levels are at the defaults, and our delay with the cells' model."""
    with source.with_suffix(".csv").open() as rows:
        theirs = {row["kernel"]: Figures(*(int(row[field]) for field in Figures._fields))
                  for row in csv.DictReader(rows)}

    def ours(flags: str) -> Results:
        return dict(zip(theirs, ThreadPoolExecutor(2).map(
            lambda kernel: measure(synthesize(source, kernel, flags)), theirs)))

    runs = {flags: ours(flags) for flags in settings}
    headline = {k: Figures(*runs[""][k][:2], *runs[OSU018][k][2:]) for k in theirs}
    seconds = {k: cost(tool("igef-synth"), source, f"--top={k}", repeats=1).seconds for k in theirs}
    print_table([source.name, *COLUMNS, "Seconds"], [
        *([k, *(f"{a:.0f} / {b:.0f}" for a, b in zip(headline[k], theirs[k])), f"{seconds[k]:.1f}"]
          for k in theirs),
        ["Ratio", *ratios(headline, theirs), ""]])
    print_table(["Ratio with", *COLUMNS],
                ([flags or "The defaults", *ratios(own, theirs)] for flags, own in runs.items()))
    return headline, theirs


def count_luts(source: Path, kernel: str) -> list[object]:
    log = run("berkeley-abc", "-c", f"read {synthesize(source, kernel, '--goal=depth')}; strash; "
              "print_stats; if -K 6; print_stats")
    return [kernel, *re.findall(r"lev *= *(\d+)", log), *re.findall(r" nd *= *(\d+)", log)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path,
                        default=[BENCH / "datapath.c", BENCH / "ordinary.c", BENCH / "others.c"])
    parser.add_argument("--quick", action="store_true", help="only the first table of each")
    parser.add_argument("--plot", type=Path, help="write an SVG of the first two files")
    options = parser.parse_args()

    results = [compare(source.resolve(), SETTINGS[:2] if options.quick else SETTINGS)
               for source in options.sources]
    if options.plot:
        options.plot.write_text(plot(*({k: f for side in sides[:2] for k, f in side.items()}
                                       for sides in zip(*results))))
    if not options.quick:
        print_table(["EPFL function", "AIG levels", "LUT levels", "LUTs"],
                    (count_luts(BENCH / "epfl.c", k) for k in functions_of(BENCH / "epfl.c")))


if __name__ == "__main__":
    main()
