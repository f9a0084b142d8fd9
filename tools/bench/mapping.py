"""Measures and simulates AIGER files, with ABC and the osu018 cells."""
import random
import re
from pathlib import Path
from typing import NamedTuple

from harness import run

LIBERTY = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"
MAP = "&get -n; &dch; &nf; &put; topo; buffer -p; upsize; dnsize"
VECTORS = 4096


class Figures(NamedTuple):
    levels: int
    ands: int
    delay: float
    area: float


def measure(aig: Path) -> Figures:
    log = run("berkeley-abc", "-c",
              f"read_lib {LIBERTY}; read {aig}; strash; print_stats; {MAP}; stime")

    def field(name: str) -> float:
        return float(re.findall(name + r" *= *([\d.]+)", log)[0])

    return Figures(int(field("lev")), int(field("and")), field("Delay"), field("Area"))


def simulate(aag: Path) -> dict[str, int]:
    """Each output on random vectors that depend only on the names of the inputs."""
    lines = aag.read_text().splitlines()
    _, inputs, _, outputs, ands = map(int, lines[0].split()[1:6])
    names: dict[str, str] = {}
    for line in lines[1 + inputs + outputs + ands:]:
        place, _, name = line.partition(" ")
        names.setdefault(place, name)
    ones = (1 << VECTORS) - 1
    values = {0: 0}
    for index in range(inputs):
        name = names[f"i{index}"].removesuffix("[0]")
        values[int(lines[1 + index])] = random.Random(name).getrandbits(VECTORS)

    def value(literal: int) -> int:
        return values[literal & ~1] ^ (ones if literal & 1 else 0)

    for line in lines[1 + inputs + outputs:][:ands]:
        gate, first, second = map(int, line.split())
        values[gate] = value(first) & value(second)
    return {names[f"o{index}"]: value(int(lines[1 + inputs + index])) for index in range(outputs)}
