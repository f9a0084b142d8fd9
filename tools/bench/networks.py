#!/usr/bin/env python3
"""Carry networks: the paper's claims, and the size and cost of `optimal`.

usage: networks.py [RECORDS.csv]    with the columns name, best_size, arrival, required
"""
import csv
import json
import random
import sys
from statistics import geometric_mean, mean
from typing import Any, Callable, Iterator, Sequence

from harness import commas, cost, hump, print_table, run, tool, write

Row = list[object]
NOISE = random.Random(1)
SHAPES: dict[str, Callable[[int], list[int]]] = {
    "flat": lambda n: [0] * n,
    "ramp": lambda n: [bit // 4 + NOISE.randrange(2) for bit in range(n)],
    "hump": lambda n: [t + NOISE.randrange(2) for t in hump(n)],
    "random": lambda n: [NOISE.randrange(8) for _ in range(n)],
    "a few late bits": lambda n: [10 * (NOISE.randrange(16) == 0) for _ in range(n)],
}


def command(profile: Sequence[object], *flags: str) -> list[str]:
    return [str(tool("igef-adder")), f"--arrival={write('profile.txt', commas(profile))}", *flags]


def adder(profile: Sequence[object], *flags: str) -> Any:
    return json.loads(run(*command(profile, "--format=json", *flags)))


def cells(names: Sequence[str]) -> Iterator[Row]:
    for width in (8, 16, 32, 64):
        designs = [adder([0] * width, f"--cell={name}", "--algorithm=gef") for name in names]
        yield [width, *(f"{d['delay']} / {d['gates']}" for d in designs)]


def depths(settings: Sequence[tuple[str, str]]) -> Iterator[Row]:
    for name, shape in SHAPES.items():
        profiles = [shape(64) for _ in range(40)]
        yield [name, *(f"{mean(delays):.1f}" for delays in (
            [adder(p, f"--algorithm={method}", f"--model={model}")["delay"] - max(p)
             for p in profiles] for method, model in settings))]


def costs() -> Iterator[Row]:
    idle = cost(*command([0]), repeats=9)
    for method, width, shapes in (
            *((method, 65536, [name]) for name in ("random", "ramp") for method in ("gef", "igef")),
            *(("optimal", width, list(SHAPES)) for width in (64, 128, 4096))):
        runs = [cost(*command(SHAPES[name](width), f"--algorithm={method}"),
                     repeats=9 if width < 256 else 2) for name in shapes]
        yield [method, width, shapes[0] if len(shapes) == 1 else "the worst of five",
               1000 * (max(c.seconds for c in runs) - idle.seconds), max(c.megabytes for c in runs)]


def records(path: str) -> None:
    rows: list[Row] = []
    ratios = []
    with open(path, newline="") as table:
        for record in csv.DictReader(table):
            size = adder(record["arrival"].split(), "--model=unit", "--algorithm=optimal",
                         "--required=" + commas(record["required"].split()))["size"]
            ratios.append(size / int(record["best_size"]))
            rows.append([record["name"], record["best_size"], size])
    print_table(["Constraint", "Record", "optimal"], rows)
    print(f"Size over record: geometric mean {geometric_mean(ratios):.3f}, "
          f"at most {max(ratios):.3f}")


if __name__ == "__main__":
    CELLS = ["cla2", "cla1", "xor", "cca", "csma", "elma"]
    print_table(["Bits", *CELLS], cells(CELLS))
    SETTINGS = [("gef", "unit"), ("igef", "unit"), ("igef", "paper"), ("sklansky", "gate"),
                ("gef", "gate"), ("igef", "gate"), ("optimal", "gate")]
    print_table(["Profile", *(f"{a}, {m}" for a, m in SETTINGS)], depths(SETTINGS))
    print_table(["Algorithm", "Bits", "Profile", "ms, start-up aside", "MB"], costs())
    if len(sys.argv) > 1:
        records(sys.argv[1])
