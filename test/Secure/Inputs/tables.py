"""tables.py DIRECTORY STRESS: tables give their values on every index, with few ANDs and layers."""
import random
import subprocess
import sys
from pathlib import Path

work = Path(sys.argv[1])
work.mkdir(exist_ok=True)
dice = random.Random(18)
LOOKUP = "static const uint32_t T[] = {%s};\nuint32_t f(uint16_t x) { return T[x %% %d]; }"


def times(a, b, modulus):
    product = 0
    for bit in range(8):
        product ^= a * (b >> bit & 1)
        a = a << 1 ^ modulus * (a >> 7)
    return product


def affine(width):
    """A random one-to-one map from 8 bits to so many."""
    while True:
        table = [dice.getrandbits(width)]
        for _ in range(8):
            row = dice.getrandbits(width)
            table += [word ^ row for word in table]
        if len(set(table)) == 256:
            return table


def inversion(width=8):
    """In a random field, between random maps."""
    while True:
        modulus = 0x101 | dice.getrandbits(8)
        inverses = {a: b for a in range(256) for b in range(256) if times(a, b, modulus) == 1}
        if len(inverses) == 255:
            after = affine(width)
            return [after[inverses.get(x, 0)] for x in affine(8)]


def lookup(values):
    return LOOKUP % (",".join(map(str, values)), len(values))


def run_all(path, count):
    """The outputs for each index, the ANDs and their depth."""
    lines = [line.split() for line in path.read_text().splitlines()]
    inputs, wires = int(lines[1][1]), int(lines[0][1])
    value = [sum((x >> bit & 1) << x for x in range(count)) for bit in range(inputs)]
    value += [0] * (wires - inputs)
    depth = [0] * wires
    for *_, a, b, target, kind in lines[4:]:
        a, b, target = int(b if kind == "INV" else a), int(b), int(target)
        value[target] = {"AND": value[a] & value[b], "XOR": value[a] ^ value[b],
                         "INV": ~value[a]}[kind]
        depth[target] = max(depth[a], depth[b]) + (kind == "AND")
    outputs = value[-int(lines[2][1]):]
    return ([sum((word >> x & 1) << bit for bit, word in enumerate(outputs)) for x in range(count)],
            sum(line[-1] == "AND" for line in lines[4:]), max(depth))


def check(name, values, ands, depth, goal="balanced", source=None):
    (work / "f.c").write_text("#include <stdint.h>\n" + (source or lookup(values)))
    subprocess.run(["igef-synth", "f.c", "--model=and-depth", f"--goal={goal}", "--prove",
                    "-o", "f.txt"], cwd=work, check=True, stdout=subprocess.DEVNULL)
    found, *cost = run_all(work / "f.txt", len(values))
    print(name, goal, *cost)
    assert found == values and cost[0] <= ands and cost[1] <= depth, (work / "f.c").read_text()


for _ in range(max(1, round(float(sys.argv[2])))):
    box = dice.sample(range(256), 256)
    check("any S-box", box, 82, 4)
    check("any S-box", box, 82, 4, "size")
    check("any S-box", box, 142, 3, "depth")
    check("linear", affine(32), 0, 0)
    check("six bits", [dice.getrandbits(4) for _ in range(64)], 24, 3)
    check("ten bits", [dice.getrandbits(8) for _ in range(1024)], 180, 4)
    rare = dice.sample(range(256), 2)
    check("sparse", [int(x in rare) for x in range(256)], 14, 4)
    check("sparse", [int(x in rare) for x in range(256)], 14, 3, "depth")
    check("switch", box, 82, 4, source="uint8_t f(uint8_t x) { switch (x) {%s } return 0; }"
          % "".join(f" case {x}: return {word};" for x, word in enumerate(box)))

    field = inversion()
    check("inversion", field, 33, 4)
    check("inversion", inversion(), 32, 5, "size")
    check("inversion", field, 142, 3, "depth")
    check("inversion into words", inversion(32), 33, 4)
    check("a column of three", field, 33, 4, source=(
        "static const uint8_t T[256][3] = {%s};\nuint8_t f(uint8_t x) { return T[x][1]; }"
        % ",".join(f"{{{a},{b},{a}}}" for a, b in zip(box, field))))
    check("under a condition", [0] * 256 + field, 41, 5, source=(
        "static const uint8_t T[] = {%s};\n" % ",".join(map(str, field))
        + "uint8_t f(uint16_t x) { return x & 256 ? T[x & 255] : 0; }"))
    for x in dice.sample(range(1, 256), 2):
        field[0], field[x] = field[x], field[0]
        check("nearly an inversion", field, 82, 4)

# The S-box of PRESENT is known to need four ANDs.
present = [int(digit, 16) for digit in "c56b90ad3ef84712"]
check("PRESENT", present, 4, 2)
check("PRESENT in one word", present, 4, 2,
      source="uint8_t f(uint8_t x) { return 0x21748fe3da09b65cull >> 4 * (x & 15) & 15; }")
