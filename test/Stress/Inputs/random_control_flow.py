"""random_control_flow.py SCALE FOLDER: seeded tangles of C as netlists, against native code."""
import ctypes
import random
import subprocess
import sys
from pathlib import Path

noise = random.Random(1)


def place():
    return noise.choice(["a", "b", "c", f"t[{noise.choice('abc')} & 3]",
                         f"*({noise.choice('abc')} & 4 ? &a : &t[1])"])


def value():
    if noise.random() < .3:
        return noise.choice([place(), str(noise.randrange(256))])
    return f"({place()} {noise.choice('+-*^&|')} {value()})"


def test():
    simple = f"({value()} & 7) {noise.choice(['<', '==', '!=', '>='])} {noise.randrange(8)}"
    return simple if noise.random() < .7 else f"({simple} {noise.choice(['&&', '||'])} {test()})"


def block(depth, jumps):
    return "{ " + " ".join(statement(depth, jumps) for _ in range(noise.randint(1, 3))) + " }"


def statement(depth, jumps):
    kind = noise.randrange(8) if depth else 7
    if kind < 2:
        return f"if ({test()}) {block(depth - 1, jumps)} else {block(depth - 1, jumps)}"
    if kind == 2:
        body = block(depth - 1, ["break;", "continue;"])
        return f"for (int i = 0, n = {noise.choice(['3', 'b & 3'])}; i < n; i++) {body}"
    if kind == 3:
        cases = (f"case {label}: {block(depth - 1, jumps)} {noise.choice(['break;', ''])}"
                 for label in noise.sample(range(16), 3))
        return f"switch ({value()} & 15) {{ {' '.join(cases)} default: c++; }}"
    if kind == 4:
        return f"if ({test()}) " + noise.choice([*jumps, f"return {value()};", "goto done;"])
    return f"{{ unsigned char v = {value()}; {place()} = v; }}"


count, folder = round(30 * float(sys.argv[1])), Path(sys.argv[2])
folder.mkdir(exist_ok=True)
for index in range(count):
    source, netlist, library = (folder / f"{index}{end}" for end in (".c", ".bristol", ".so"))
    source.write_text(
        "unsigned char f(unsigned char a, unsigned char b, unsigned char c) {\n"
        f"unsigned char t[4] = {{1, b, 7}};\n{block(3, [])}\n{block(2, [])}\n"
        "done: return a + b * 3 + (c ^ t[0] ^ t[1]) - t[2] + t[3];\n}\n")
    subprocess.run(["clang", "-w", "-fwrapv", "-shared", source, "-o", library], check=True)
    subprocess.run(["igef-synth", source, "--algorithm=sklansky", "-o", netlist], check=True,
                   capture_output=True)
    native = ctypes.CDLL(str(library)).f

    # One vector in each bit of an integer.
    vectors = [noise.randrange(1 << 24) for _ in range(2000)]
    ones = (1 << len(vectors)) - 1
    wires = {bit: sum((v >> bit & 1) << i for i, v in enumerate(vectors)) for bit in range(24)}
    for line in netlist.read_text().splitlines()[4:]:
        _, _, *operands, target, kind = line.split()
        x, y = wires[int(operands[0])], wires[int(operands[-1])]
        wires[int(target)] = {"AND": x & y, "XOR": x ^ y, "INV": x ^ ones}[kind]
    for i, v in enumerate(vectors):
        got = sum((wires[len(wires) - 8 + bit] >> i & 1) << bit for bit in range(8))
        assert got == native(v & 255, v >> 8 & 255, v >> 16) & 255, f"{source} on {v:#x}"
print(count, "functions agree")
