"""evaluate.py [--old] FILE PORT...: checks a Bristol file, and prints its outputs and AND depth.

A port is a number, or words of BITS bits from the lowest up, as BITS:1f,2e. The outputs are
printed in hexadecimal words of 32 bits, the lowest first. With --old the file is in the format
before Bristol Fashion, and the first wire of a port is its highest bit, as in the public files.
"""
import sys

is_old = sys.argv[1] == "--old"
path, *ports = sys.argv[1 + is_old:]
lines = [line.split() for line in open(path)]
if is_old:
    first, second, result = lines[1]
    lines[1:2] = [["2", first, second], ["1", result]]
(gates, wires), (_, *inputs), (_, *outputs) = ([int(n) for n in line] for line in lines[:3])
assert [int(lines[1][0]), int(lines[2][0]), lines[3]] == [len(inputs), len(outputs), []]
assert len(lines) == 4 + gates and len(ports) == len(inputs)


def places(width):
    return range(width)[::-1 if is_old else 1]


bits = []
for width, text in zip(inputs, ports):
    size, _, words = text.rpartition(":")
    number = (sum(int(word, 16) << int(size) * i for i, word in enumerate(words.split(",")))
              if size else int(text, 0))
    bits += [number >> i & 1 for i in places(width)]
value, depth = dict(enumerate(bits)), dict.fromkeys(range(len(bits)), 0)

for arity, one, *operands, target, kind in lines[4:]:
    operands, target = [int(wire) for wire in operands], int(target)
    assert int(arity) == len(operands) == {"AND": 2, "XOR": 2, "INV": 1}[kind] and one == "1"
    assert target not in value and target < wires
    first, last = value[operands[0]], value[operands[-1]]
    value[target] = {"AND": first & last, "XOR": first ^ last, "INV": 1 - first}[kind]
    depth[target] = max(depth[wire] for wire in operands) + (kind == "AND")
assert len(value) == wires

print("inputs:", *inputs)
wire = wires - sum(outputs)
for width in outputs:
    number = sum(value[wire + i] << place for i, place in enumerate(places(width)))
    print(f"{width} bits:", *(f"{number >> i & 0xffffffff:08x}" for i in range(0, width, 32)))
    wire += width
print("AND depth", max(depth.values()), "with", sum(line[-1] == "AND" for line in lines[4:]))
