#!/usr/bin/env python3
"""Floating-point units: their levels as an AIG, and their ANDs for secure computation."""
import re

from harness import ROOT, functions_of, print_table, run, tool

SOURCE = ROOT / "tools" / "bench" / "floats.c"
AS_AIG = r"AIG: +(\d+) levels, (\d+)"
AS_ANDS = r"depth: +(\d+).*\ngates: +(\d+)"


def measure(name: str, pattern: str, *flags: str) -> str:
    log = run(tool("igef-synth"), SOURCE, f"--top={name}", "--ports=declared", *flags)
    return " / ".join(re.findall(pattern, log)[0])


if __name__ == "__main__":
    print_table(["Unit", "AIG levels / nodes", "AND depth / ANDs", "`--goal=size`"],
                ([name, measure(name, AS_AIG), measure(name, AS_ANDS, "--model=and-depth"),
                  measure(name, AS_ANDS, "--model=and-depth", "--goal=size")]
                 for name in functions_of(SOURCE)))
