#!/usr/bin/env python3
"""The IR that the pass emits with goal=depth, against the netlist of igef-synth.

usage: same_engine.py [FILE.c ...]    of functions without loops or branches

The IR is read here, gate by gate, into an and-inverter graph that only hashes and folds.
"""
import re
import sys
from pathlib import Path
from typing import Iterator, Optional

from harness import CLANG, OPT, ROOT, SCRATCH, print_table, run, tool

EVERYTHING = "igef<goal=depth>"
# Literals, low bit first: twice a node, plus 1 if it is inverted.
Word = list[int]


class Graph:
    def __init__(self) -> None:
        self.inputs: list[tuple[int, ...]] = [()]
        self.levels = [0]
        self.known: dict[tuple[int, ...], int] = {}

    def node(self, *inputs: int) -> int:
        self.inputs.append(inputs)
        self.levels.append(max((self.levels[i // 2] + 1 for i in inputs), default=0))
        return 2 * len(self.levels) - 2

    def both(self, a: int, b: int) -> int:
        a, b = sorted((a, b))
        if a == 0 or a == b ^ 1:
            return 0
        if a in (1, b):
            return b
        if (a, b) not in self.known:
            self.known[a, b] = self.node(a, b)
        return self.known[a, b]

    def gate(self, name: str, a: int, b: int) -> int:
        if name == "and":
            return self.both(a, b)
        either = self.both(a ^ 1, b ^ 1) ^ 1
        return either if name == "or" else self.both(either, self.both(a, b) ^ 1)

    def measure(self, outputs: Word) -> tuple[int, int]:
        live = {literal // 2 for literal in outputs}
        for index in reversed(range(len(self.inputs))):
            if index in live:
                live.update(literal // 2 for literal in self.inputs[index])
        return (max(self.levels[literal // 2] for literal in outputs),
                sum(bool(self.inputs[index]) for index in live))


def measure_ir(body: str) -> Optional[tuple[int, int]]:
    """Levels and nodes; nothing if the function has more than gates, wiring and memory."""
    graph, outputs = Graph(), Word()
    values: dict[str, Word] = {}

    def read(name: str, width: int) -> Word:
        if not name.startswith("%"):
            number = int({"true": "1", "false": "0"}.get(name, name))
            return [number >> bit & 1 for bit in range(width)]
        return values.setdefault(name, [] if name in values else
                                 [graph.node() for _ in range(width)])

    for line in body.splitlines():
        if found := re.match(r"  (?:ret|store) i(\d+) ([^, ]+)", line):
            outputs += read(found[2], int(found[1]))
        elif found := re.match(r"  \S+ = insertvalue .*, i(\d+) ([^, ]+), \d", line):
            outputs += read(found[2], int(found[1]))
        elif found := re.match(r"  (\S+) = (and|or|xor|shl|lshr|ashr|zext|sext|trunc|freeze)"
                               r"[a-z ]* i(\d+) ([^, ]+)(?:,| to i)? ?([^, ]*)", line):
            result, name, size, first, second = found.groups()
            width = int(size)
            word = read(first, width)
            fill = [word[-1] if name in ("ashr", "sext") else 0]
            if name in ("and", "or", "xor"):
                word = [graph.gate(name, a, b) for a, b in zip(word, read(second, width))]
            elif name != "freeze" and not second.isdigit():
                return None
            elif name == "shl":
                word = (fill * int(second) + word)[:width]
            elif name in ("lshr", "ashr"):
                word = word[int(second):] + fill * int(second)
            elif name != "freeze":
                word = (word + fill * int(second))[:int(second)]
            values[result] = word
        elif line.startswith("  ") and not re.search(r"= (load|getelementptr) |ret ", line):
            return None
    return graph.measure(outputs)


def compare(source: Path) -> Iterator[list[object]]:
    run(CLANG, "-O2", "-fno-vectorize", "-fno-slp-vectorize", "-S", "-emit-llvm", source,
        "-o", "before.ll")
    run(*OPT, f"-passes={EVERYTHING}", "-S", "before.ll", "-o", "after.ll")
    for name, body in re.findall(r"^define [^@]*@(\w+)\(.*?\{\n(.*?)^\}",
                                 (SCRATCH / "after.ll").read_text(), re.MULTILINE | re.DOTALL):
        log = run(tool("igef-synth"), "before.ll", f"--top={name}")
        emitted = measure_ir(body)
        yield [name, "%d / %d" % emitted if emitted else "not only gates",
               " / ".join(re.findall(r"(\d+) (?:levels|nodes)", log))]


if __name__ == "__main__":
    sources = [Path(name).resolve() for name in sys.argv[1:]]
    print_table(["Levels / nodes", "The pass", "igef-synth"],
                (row for source in sources or [ROOT / "tools/bench/datapath.c",
                                               ROOT / "tools/bench/others.c"]
                 for row in compare(source)))
