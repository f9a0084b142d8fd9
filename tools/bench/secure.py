#!/usr/bin/env python3
"""Circuits for secure computation: AND depth and ANDs, and the curve between the two."""
import argparse
import csv
import random
import re
from pathlib import Path
from typing import Iterator, NamedTuple

from harness import ROOT, commas, print_table, run, tool, write

EXAMPLES = ROOT / "docs" / "examples"
# N is the width of an operand, and W twice that.
SMALL = {"add": ("uN f(uN a, uN b) { return a + b; }", (32, 64)),
         "signed greater-than": ("_Bool f(_BitInt(N) a, _BitInt(N) b) { return a > b; }", (32, 64)),
         "multiply, low half": ("uN f(uN a, uN b) { return a * b; }", (32, 64)),
         "multiply": ("uW f(uN a, uN b) { return (uW)a * b; }", (64, 256)),
         "carry-less multiply": ("uW f(uN a, uN b) { uW p = 0; for (int i = 0; i < N; i++) "
                                 "if (b >> i & 1) p ^= (uW)a << i; return p; }", (16, 128)),
         "multiply in GF(2^8)": ("uN f(uN a, uN b) { uN p = 0; for (; a && b; b >>= 1) { if (b & 1)"
                                 " p ^= a; a = a << 1 ^ (a >> 7 ? 27 : 0); } return p; }", (8,))}
# Our examples, and the names of the public files of the same function.
CURVES = {"sha256.c": ["sha256"], "aes128.c": ["aes_128", "AES-non-expanded"]}


class Point(NamedTuple):
    depth: int
    ands: int


def synthesize(source: Path, *flags: str) -> str:
    return run(tool("igef-synth"), source, "--model=and-depth", "--ports=declared", "--prove",
               *flags)


def measure(source: Path, *flags: str) -> str:
    return " / ".join(re.findall(r"(?:depth|gates): +(\d+)", synthesize(source, *flags)))


def sources() -> Iterator[tuple[str, Path]]:
    for name, (text, widths) in SMALL.items():
        for width in widths:
            yield f"{name}, {width} bits", write("f.c", (
                f"#define N {width}\ntypedef unsigned _BitInt(N) uN;\n"
                f"typedef unsigned _BitInt(2 * N) uW;\n{text}"))
    box = commas(random.Random(1).sample(range(256), 256))
    yield "a random 8-bit S-box", write("f.c", f"const unsigned char T[] = {{{box}}};\n"
                                               "int f(unsigned char x) { return T[x]; }")
    for name in ("aes128.c", "sha256.c", "chacha20.c", "modadd256.c", "fir.c"):
        yield f"`{name}`", EXAMPLES / name


def sweep(source: Path) -> list[Point]:
    rows = re.findall(r"^ +(\d+) +(\d+)", synthesize(source, "--sweep"), re.MULTILINE)
    return [Point(int(depth), int(ands)) for depth, ands in rows]


def panel(left: int, title: str, ours: list[Point], public: dict[str, Point]) -> Iterator[str]:
    """ANDs over depth, both from 0."""
    width, top, bottom = 240, 56, 256
    most = Point(*(max(column) for column in zip(*ours, *public.values())))

    def place(point: Point) -> tuple[int, int]:
        return (left + width * point.depth // most.depth,
                bottom - (bottom - top) * point.ands // most.ands)

    yield (f"<text x='{left + width // 2}' y='{top - 10}' text-anchor='middle'>{title}</text>"
           f"<path d='M{left} {top}V{bottom}h{width}' fill='none' stroke='#222'/>"
           f"<text x='{left + width // 2}' y='{bottom + 32}' text-anchor='middle'>AND depth</text>")
    for tick in (0, ours[0].depth, most.depth):
        yield (f"<text x='{place(Point(tick, 0))[0]}' y='{bottom + 16}' text-anchor='middle'>"
               f"{tick}</text>")
    for tick in (ours[-1].ands, most.ands):
        yield (f"<text x='{left - 6}' y='{place(Point(0, tick))[1] + 4}' text-anchor='end'>"
               f"{tick}</text>")
    line = " ".join(commas(place(point)) for point in ours)
    yield f"<polyline points='{line}' fill='none' stroke='#2b6cb0'/>"
    for name, point in public.items():
        x, y = place(point)
        yield (f"<rect x='{x - 5}' y='{y - 5}' width='10' height='10' fill='#d9822b'/><text "
               f"x='{x + 5}' y='{y + 20}' text-anchor='end' fill='#a85d14'>{name}</text>")
    for x, y in map(place, ours):
        yield f"<circle cx='{x}' cy='{y}' r='3' fill='#2b6cb0'/>"


def plot(curves: dict[str, list[Point]], records: dict[str, Point]) -> str:
    parts = ["<svg xmlns='http://www.w3.org/2000/svg' width='640' height='300' "
             "font-family='sans-serif' font-size='12'><rect width='100%' height='100%' "
             "fill='#fff'/><text x='60' y='20' font-size='14'>ANDs for each depth: <tspan "
             "fill='#2b6cb0'>igef-synth --sweep</tspan> and <tspan fill='#a85d14'>the public "
             "files</tspan></text>"]
    for column, (name, ours) in enumerate(curves.items()):
        public = {file: records[file] for file in CURVES[name] if file in records}
        parts += panel(60 + 320 * column, name, ours, public)
    return "\n".join(parts) + "\n</svg>\n"


def read_records(path: Path) -> dict[str, Point]:
    with path.open() as rows:
        return {row["circuit"]: Point(int(row["AND depth"]), int(row["ANDs"]))
                for row in csv.DictReader(rows)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=Path,
                        help="public circuits, as CSV with the columns circuit, ANDs and AND depth")
    parser.add_argument("--plot", type=Path, help="write an SVG of the curves")
    options = parser.parse_args()
    records = read_records(options.records) if options.records else {}

    print_table(["AND depth / ANDs", "Defaults", "`--goal=depth`", "`--goal=size`"],
                ([name, *(measure(source, f"--goal={goal}")
                          for goal in ("balanced", "depth", "size"))]
                 for name, source in sources()))
    three = write("f.c", "long f(long a, long b, long c) { return a + b + c; }")
    print_table(["With a budget", "AND depth / ANDs"],
                [["a + b + c, 64 bits", measure(three, "--required=16")],
                 ["`sha256.c`", measure(EXAMPLES / "sha256.c", "--required=800")]])
    curves = {name: sweep(EXAMPLES / name) for name in CURVES}
    for name, points in curves.items():
        print_table([f"`{name}`: depth", "ANDs"], points)
    if options.plot:
        options.plot.write_text(plot(curves, records))


if __name__ == "__main__":
    main()
