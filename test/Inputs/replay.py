"""replay.py FILE.aag: holds a netlist against the vectors on standard input.

Each line gives every port as NAME=HEX. Bits beyond the width of a port are passed over.
"""
import re
import sys

lines = open(sys.argv[1]).read().splitlines()
_, input_count, _, output_count, and_count = map(int, lines[0].split()[1:])
numbers = [[int(n) for n in line.split()]
           for line in lines[1:1 + input_count + output_count + and_count]]
symbols = {"i": [], "o": []}
for kind, port, bit in re.findall(r"^([io])\d+ (.*)\[(\d+)\]$", "\n".join(lines), re.MULTILINE):
    symbols[kind].append((port, int(bit)))

texts = sys.stdin.read().splitlines()
vectors = [{name: int(value, 16) for name, value in (item.split("=") for item in text.split())}
           for text in texts]
ports = {port for port, _ in symbols["i"] + symbols["o"]}
assert vectors and symbols["o"] and set(vectors[0]) == ports, f"the ports are {sorted(ports)}"


def column(port, bit):
    """One bit of all vectors, so that each gate is evaluated once."""
    return int("".join("01"[vector[port] >> bit & 1] for vector in reversed(vectors)), 2)


ones = (1 << len(vectors)) - 1
values = [0] + [column(*symbol) for symbol in symbols["i"]]


def read(literal):
    return values[literal // 2] ^ (ones if literal % 2 else 0)


for _, left, right in numbers[input_count + output_count:]:
    values.append(read(left) & read(right))
for (literal,), symbol in zip(numbers[input_count:], symbols["o"]):
    wrong = read(literal) ^ column(*symbol)
    assert not wrong, f"bit {symbol[1]} of {symbol[0]} is wrong for {texts[wrong.bit_length() - 1]}"
print(f"equal on {len(vectors)} vectors")
