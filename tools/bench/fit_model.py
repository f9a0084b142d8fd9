#!/usr/bin/env python3
"""Prints the delay model that best predicts what ABC makes of the osu018 cells.

It maps adders, bit counts and sums with fixed networks, times the same gates under
a grid of models, and keeps the one with the least squared relative error.
"""
import itertools
import json
import re
from collections import Counter
from pathlib import Path
from typing import Iterator

from harness import SCRATCH, run, tool, write
from mapping import measure

Gates = list[tuple[str, str, str, str]]


def sources() -> Iterator[tuple[str, str]]:
    for width in (8, 16, 32, 64):
        word = f"unsigned _BitInt({width})"
        for method in ("ripple", "sklansky", "brent-kung", "kogge-stone", "han-carlson"):
            yield method, f"{word} f({word} a, {word} b) {{ return a + b; }}"
        yield "sklansky", f"int f({word} a) {{ return __builtin_popcountll(a); }}"
        yield "sklansky", f"int f({word} a) {{ return __builtin_parityll(a); }}"
    for count in (3, 5, 9, 17):
        total = " + ".join(f"a[{index}]" for index in range(count))
        yield "kogge-stone", f"short f(const short *a) {{ return {total}; }}"


def read_gates(verilog: Path) -> Gates:
    return re.findall(r"wire (\w+) = ~?(\w+) ([&|^]) ~?(\w+);", verilog.read_text())


def depth(gates: Gates, xor: float, load: float) -> float:
    """As the tools time a circuit, with AND and OR at 1."""
    readers = Counter(wire for _, a, _, b in gates for wire in (a, b))
    times = {wire: load * (count - 1) for wire, count in readers.items()}
    for wire, a, operator, b in gates:
        times[wire] = times.get(wire, 0) + max(times[a], times[b]) + (xor if operator == "^" else 1)
    return max(times.values())


def main() -> None:
    samples = []
    for method, text in sources():
        for name in ("f.v", "f.aig"):
            run(tool("igef-synth"), write("f.c", text), f"--algorithm={method}", "-o", name)
        samples.append((read_gates(SCRATCH / "f.v"), measure(SCRATCH / "f.aig").delay))

    fits = []
    for xor, load in itertools.product(range(10, 41), range(0, 41)):
        parts = [depth(gates, xor / 10, load / 100) / delay for gates, delay in samples]
        unit = sum(parts) / sum(part * part for part in parts)
        error = (sum((unit * part - 1) ** 2 for part in parts) / len(parts)) ** .5
        fits.append((error, unit, xor / 10, load / 100))
    error, unit, xor_ratio, load_ratio = min(fits)
    print(json.dumps({
        "version": 1,
        "description": f"osu018 cells after ABC, in ps; from tools/bench/fit_model.py, with an RMS "
                       f"error of {error:.0%} on {len(samples)} circuits",
        "unit": "ps", "and": round(unit), "or": round(unit), "xor": round(unit * xor_ratio),
        "load": round(unit * load_ratio, 1)}, indent=2))


if __name__ == "__main__":
    main()
