"""cells.py SEED: prints a script that runs the pass on each type of cell, and has Yosys's SAT
solver compare."""
import itertools
import random
import sys

from equivalence import prove_all

rng = random.Random(int(sys.argv[1]))
UNARY = "pos neg not reduce_and reduce_or reduce_bool reduce_xor reduce_xnor logic_not".split()
BINARY = "and or xor xnor logic_and logic_or eq ne eqx nex lt le gt ge add sub mul".split()
DIVISIONS = "div mod divfloor modfloor".split()
modules = {}


def add(kind, parameters, inputs, outputs):
    name = f"{kind.strip('_')}_{len(modules)}"
    lines = [f"module \\{name}"]
    for number, (port, width) in enumerate({**inputs, **outputs}.items(), 1):
        lines.append(f"wire width {width} {'in' if port in inputs else 'out'}put {number} \\{port}")
    lines += [f"cell ${kind} \\c", *(f"parameter \\{k} {v}" for k, v in parameters.items())]
    lines += [f"connect \\{port} \\{port}" for port in {**inputs, **outputs}]
    modules[name] = "\n".join([*lines, "end", "end", ""])


def operator(kind, signs, widths, result):
    parameters = {"Y_WIDTH": result}
    for port, is_signed, width in zip("AB", signs, widths):
        parameters |= {f"{port}_SIGNED": is_signed, f"{port}_WIDTH": width}
    inputs, outputs = dict(zip("AB", widths)), {"Y": result}
    if kind == "alu":
        inputs |= {"CI": 1, "BI": 1}
        outputs |= {"X": result, "CO": result}
    add(kind, parameters, inputs, outputs)


# The result is the widest, and the narrowest.
for sign, result in itertools.product((0, 1), (7, 3)):
    for kind in UNARY:
        operator(kind, [sign], [rng.choice((1, 5))], result)
    for kind in [*BINARY, *DIVISIONS, "alu"]:
        operator(kind, [sign, sign], rng.sample((3, 5, rng.choice((1, 4, 5))), 2), result)
    for kind, distance in itertools.product(("shl", "sshl", "shr", "sshr"), (2, 5)):
        operator(kind, [sign, 0], [5, distance], result)
    for is_signed, distance in itertools.product((0, 1), (1, 3, 6)):
        operator("shift", [sign, is_signed], [5, distance], result)
        operator("shiftx", [0, is_signed], [11, distance], rng.choice((1, result)))
for width, choices in ((1, 1), (3, 2), (5, 3)):
    shape = {"WIDTH": width, "S_WIDTH": choices}
    add("mux", {"WIDTH": width}, {"A": width, "B": width, "S": 1}, {"Y": width})
    add("pmux", shape, {"A": width, "B": width * choices, "S": choices}, {"Y": width})
    add("bmux", shape, {"A": width << choices, "S": choices}, {"Y": width})
    add("fa", {"WIDTH": width}, dict.fromkeys("ABC", width), dict.fromkeys("XY", width))
    add("lcu", {"WIDTH": width}, {"P": width, "G": width, "CI": 1}, {"CO": width})
for ports, gates in {"A": "BUF NOT", "AB": "AND NAND ANDNOT OR NOR ORNOT XOR XNOR",
                     "ABS": "MUX NMUX"}.items():
    for gate in gates.split():
        add(f"_{gate}_", {}, dict.fromkeys(ports, 1), {"Y": 1})

# Each command of Yosys takes longer in a larger design.
names = list(modules)
for batch in (names[first:first + 8] for first in range(0, len(names), 8)):
    print(f"design -reset\nread_rtlil <<END\n{''.join(map(modules.get, batch))}END")
    print(prove_all(batch))
