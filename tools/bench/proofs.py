#!/usr/bin/env python3
"""What igef-synth --prove costs, against ABC's cec on a netlist that Yosys makes."""
import argparse
import subprocess
import time
from pathlib import Path
from typing import Iterator

from harness import ROOT, SCRATCH, cost, functions_of, print_table, run, tool, write

WIDE = ("typedef unsigned __int128 u128;\n"
        "u128 mul64(unsigned long a, unsigned long b) { return (u128)a * b; }\n")


def functions() -> Iterator[tuple[Path, str]]:
    sources = [ROOT / "tools/bench/datapath.c", ROOT / "tools/bench/ordinary.c",
               write("wide.c", WIDE), *sorted((ROOT / "docs/examples").glob("*.c"))]
    for source in sources:
        for name in functions_of(source):
            yield source, name


def with_abc(source: Path, name: str, limit: int) -> object:
    """The seconds that cec takes. Yosys needs word-level Verilog, which not every function has."""
    if subprocess.run([tool("igef-synth"), source, f"--top={name}", "--word-level", "-o",
                       SCRATCH / "words.v"], capture_output=True).returncode:
        return ""
    run("yosys", "-q", "-p", "read_verilog words.v; synth -flatten -noabc; aigmap; "
        "write_aiger -symbols words.aig")
    start = time.perf_counter()
    try:
        log = subprocess.run(["berkeley-abc", "-q", "&cec ours.aig words.aig"], cwd=SCRATCH,
                             capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return f"over {limit}"
    if "Networks are equivalent" not in log:
        return "differs" if "NOT EQUIVALENT" in log else "undecided"
    return time.perf_counter() - start


def rows(limit: int) -> Iterator[list[object]]:
    for source, name in functions():
        command = (tool("igef-synth"), source, f"--top={name}", "-o", "ours.aig")
        yield [name, cost(*command).seconds, *cost(*command, "--prove"),
               with_abc(source, name, limit)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=int, default=20, help="seconds for ABC")
    print_table(["Function", "Plain, s", "`--prove`, s", "MB", "ABC, s"],
                rows(parser.parse_args().limit))
