"""random_c.py SCALE FOLDER [SEED]: seeded C functions, as netlists and as native code.

Each function has mixed widths, loops, arrays, pointers and switches, and no undefined behaviour
but the signed overflow that -fwrapv defines. Its netlist must be proved, and the file that is
written must give what the compiled function gives. There are 30 functions for each SCALE, or
just that of SEED.
"""
import ctypes
import os
import random
import shutil
import subprocess
import sys

VECTORS = 200
TYPES = [(f"{sign}int{width}_t", width) for sign in ("u", "") for width in (8, 16, 32, 64)]
SETTINGS = [[], [], ["--model=and-depth"], ["--algorithm=igef", "--cell=csma"],
            ["--model=and-depth", "--algorithm=ripple"], ["--model=osu018"], ["--scope=adds"],
            ["--goal=depth"], ["--goal=size"]]


class Generator:
    """Writes `result f(scalars, const in[4], out[4])`."""

    def __init__(self, seed, is_straight):
        self.random = random.Random(seed)
        self.is_straight = is_straight
        self.scalars = [self.type() for _ in range(self.random.randint(1, 3))]
        self.result, self.element = self.type(), self.type()
        self.variables = [f"a{index}" for index in range(len(self.scalars))]
        self.counters, self.helpers, self.names = [], [], 0
        self.has_memory = False
        self.costly = 3  # Products and quotients, which take many gates.

    def type(self):
        return self.random.choice(TYPES)

    def name(self, stem):
        self.names += 1
        return f"{stem}{self.names}"

    def constant(self):
        pick = self.random
        return pick.choice([str(pick.randrange(10)), str(pick.randrange(300)),
                            f"{pick.getrandbits(32):#x}u", f"(-{pick.randrange(1, 99)})",
                            f"{1 << pick.randrange(64):#x}ull"])

    def place(self, depth):
        """Something that can be assigned."""
        if not self.has_memory or self.random.random() < 0.5:
            return self.random.choice(self.variables)
        index = self.expression(depth)
        return self.random.choice([f"local[({index}) & 3]", f"local[(uint8_t)({index}) % 5]",
                                   f"out[({index}) & 3]", "*cursor", "pair.narrow", "pair.wide",
                                   f"((uint8_t *)local)[({index}) & 3]", "pair.field",
                                   "*pair.pointer"])

    def leaf(self, depth):
        roll = self.random.random()
        if roll < 0.15:
            return self.constant()
        if roll < 0.3 and self.counters:
            return self.random.choice(self.counters)
        if roll < 0.45 and self.has_memory and depth > 0:
            index = self.expression(depth - 1)
            return self.random.choice([f"in[({index}) & 3]", f"table[({index}) & 7]",
                                       "(cursor - local)", "(cursor < local + 2)",
                                       f"(pair.pointer == &out[({index}) & 3])"])
        return self.place(depth - 1) if depth > 0 else self.random.choice(self.variables)

    def expression(self, depth):
        pick = self.random
        if depth <= 0 or pick.random() < 0.15:
            return self.leaf(depth)
        a, b, roll = self.expression(depth - 1), self.expression(depth - 1), pick.random()
        name, width = self.type()
        if roll < 0.4:
            return f"({a} {pick.choice('+-+-&|^')} {b})"
        if roll < 0.52:
            return f"({a} {pick.choice(['<', '<=', '>', '==', '!=', '&&', '||'])} {b})"
        if roll < 0.62:
            return f"(({name}){a} {pick.choice(['<<', '>>'])} ({b} & {width - 1}))"
        if roll < 0.7:
            return f"({self.expression(depth - 1)} ? {a} : {b})"
        if roll < 0.8 and self.costly:
            self.costly -= 1
            return pick.choice([f"((int16_t){a} * ({name}){b})", f"({a} * {pick.randrange(999)})",
                                f"((int16_t){a} {pick.choice('/%')} ((int8_t){b} | 1))",
                                f"(({name}){a} {pick.choice('/%')} {pick.randint(1, 99)})"])
        if roll < 0.86:
            return pick.choice([f"__builtin_popcount({a})", f"__builtin_clz((uint32_t){a} | 1)",
                                f"__builtin_bswap16({a})", f"__builtin_rotateleft32({a}, {b})",
                                f"__builtin_elementwise_add_sat((int){a}, (int){b})"])
        if roll < 0.9 and self.helpers:
            return f"{pick.choice(self.helpers)}({a}, {b})"
        return f"({name}){pick.choice('~-!+')}({a})"

    def block(self, depth):
        count = self.random.randint(1, 3)
        return "{\n" + "".join(self.statement(depth) + "\n" for _ in range(count)) + "}"

    def loop(self, depth):
        counter = self.name("i")
        head = self.random.choice([
            f"int {counter} = 0; {counter} < {self.random.randint(1, 3)}; {counter}++",
            f"uint8_t {counter} = {self.expression(1)} & 3; {counter}; {counter}--"])
        self.counters.append(counter)
        leave = self.random.choice(["", "", "break", "continue"])
        body = self.block(depth - 1)
        guard = f"if ({self.expression(1)} & 1) {leave};" if leave else ""
        self.counters.pop()
        return f"for ({head}) {{ {guard} {body} }}"

    def switch(self, depth):
        cases = self.random.sample([*(f"case {n}" for n in range(6)), "default"], 3)
        return f"switch ({self.expression(1)} & 7) {{\n" + "".join(
            f"{case}: {self.block(depth - 1)} {self.random.choice(['break;', ''])}\n"
            for case in cases) + "}"

    def statement(self, depth):
        pick, roll = self.random, self.random.random()
        if depth > 0 and not self.is_straight:
            if roll < 0.15:
                return f"if ({self.expression(2)}) {self.block(depth - 1)}" + pick.choice(
                    ["", f" else {self.block(depth - 1)}"])
            if roll < 0.3:
                return self.loop(depth)
            if roll < 0.38:
                return self.switch(depth)
            if roll < 0.42:
                return f"if (({self.expression(2)} & 7) == 5) return {self.expression(1)};"
        if roll > 0.8 and self.has_memory:
            index, walker = self.expression(1), self.name("p")
            return pick.choice([
                f"cursor = local + ({index} & 3);",
                f"pair.pointer = {index} & 1 ? &out[{pick.randrange(4)}] : cursor;",
                f"memcpy(local, in, ({index} & 3) * sizeof *in);",
                f"memmove(out, out + 1, {pick.randint(1, 3)} * sizeof *out);",
                f"for (const element *{walker} = in, *end = in + ({index} & 3); "
                f"{walker} {pick.choice(['<', '!='])} end; {walker}++) *cursor ^= *{walker};"])
        return f"{self.place(1)} {pick.choice(['=', '=', '+=', '-=', '^='])} {self.expression(3)};"

    def source(self):
        text = f"#include <stdint.h>\n#include <string.h>\ntypedef {self.element[0]} element;\n"
        outer = self.variables
        for _ in range(self.random.randrange(2)):
            helper, self.variables = self.name("helper"), ["x", "y"]
            text += (f"static {self.type()[0]} {helper}({self.type()[0]} x, {self.type()[0]} y) "
                     f"{{\n{self.statement(1)}\nreturn {self.expression(2)};\n}}\n")
            self.helpers.append(helper)
        self.variables = outer
        ports = [f"{name} a{index}" for index, (name, _) in enumerate(self.scalars)]
        body = ""
        for _ in range(2):
            body += f"{self.type()[0]} v{len(self.variables)} = {self.expression(1)};\n"
            self.variables.append(f"v{len(self.variables)}")
        if not self.is_straight:
            self.has_memory = True
            ports += ["const element *in", "element *out"]
            table = ", ".join(str(self.random.randrange(-999, 999)) for _ in range(8))
            text += f"static const int16_t table[8] = {{{table}}};\n"
            body += ("element local[5] = {in[3], 1, a0}, *cursor = local;\n"
                     "struct { int8_t narrow; int field : 5; uint64_t wide; element *pointer; } "
                     "pair = {a0, 2, 3, out};\n"
                     "for (int i = 0; i < 4; i++) out[i] += in[i] & 1;\n")
        body += "".join(self.statement(2) + "\n" for _ in range(self.random.randint(3, 6)))
        return (text + f"{self.result[0]} f({', '.join(ports)}) {{\n{body}"
                f"return {self.expression(2)} ^ {' ^ '.join(self.variables)};\n}}\n")


def evaluate_aiger(path, vectors):
    """Gives, for each vector of input ports by name, the output ports by name."""
    lines = open(path).read().splitlines()
    _, _, inputs, _, outputs, gates = (int(n) if n.isdigit() else n for n in lines[0].split())
    symbols = [line.split()[1].rstrip("]").split("[")
               for line in lines[1 + inputs + outputs + gates:]]
    ones = (1 << len(vectors)) - 1
    values = {0: 0}
    for line, (port, bit) in zip(lines[1:], symbols[:inputs]):
        values[int(line)] = sum((vector[port] >> int(bit) & 1) << lane
                                for lane, vector in enumerate(vectors))

    def read(literal):
        return values[literal & ~1] ^ ones * (literal & 1)

    for line in lines[1 + inputs + outputs:][:gates]:
        own, first, second = map(int, line.split())
        values[own] = read(first) & read(second)
    results = [{} for _ in vectors]
    for line, (port, bit) in zip(lines[1 + inputs:], symbols[inputs:]):
        word = read(int(line))
        for lane, result in enumerate(results):
            result[port] = result.get(port, 0) | (word >> lane & 1) << int(bit)
    return results


def run_native(function, shape, vector):
    width = shape.element[1]
    arrays = [ctypes.create_string_buffer(vector[port].to_bytes(width // 2, "little"))
              for port in ("in", "out") if shape.has_memory]
    function.restype = ctypes.c_uint64
    scalars = [getattr(ctypes, f"c_{name[:-2]}")(vector[f"a{index}"])
               for index, (name, _) in enumerate(shape.scalars)]
    ports = {"result": function(*scalars, *arrays) % (1 << shape.result[1])}
    if arrays:
        ports["out_out"] = int.from_bytes(arrays[1].raw, "little")
    return ports


def random_word(pick, width):
    return pick.choice([pick.getrandbits(width), pick.getrandbits(width), pick.randrange(9),
                        ~pick.randrange(9), 1 << width - 1]) % (1 << width)


def run(seed, *command):
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"seed {seed}: {' '.join(command)} failed:\n{result.stdout}"
                 f"{result.stderr[-2000:]}")
    return result.stdout


def try_seed(seed):
    shape = Generator(seed, is_straight=seed % 4 == 0)
    source = f"seed{seed}.c"
    with open(source, "w") as file:
        file.write("#pragma clang diagnostic ignored \"-Weverything\"\n" + shape.source())
    run(seed, "clang", "-O1", "-fwrapv", "-fno-strict-aliasing", "-shared", "-fPIC", source,
        "-o", f"seed{seed}.so")
    log = run(seed, "igef-synth", source, "--top=f", "--prove", "-o", "f.aag",
              *SETTINGS[seed % len(SETTINGS)])
    assert "checked: proved" in log, log

    pick = random.Random(seed)
    vectors = [{**{f"a{index}": random_word(pick, width)
                   for index, (_, width) in enumerate(shape.scalars)},
                **{port: sum(random_word(pick, shape.element[1]) << shape.element[1] * index
                             for index in range(4)) for port in ("in", "out")}}
               for _ in range(VECTORS)]
    native = ctypes.CDLL(f"./seed{seed}.so").f
    for vector, got in zip(vectors, evaluate_aiger("f.aag", vectors)):
        if got != (wanted := run_native(native, shape, vector)):
            sys.exit(f"seed {seed}: {vector} gives {got} for {wanted}")

    if shape.is_straight:
        run(seed, "igef-synth", source, "--top=f", "--word-level", "-o", "f.v")
        if shutil.which("verilator"):
            run(seed, "verilator", "--lint-only", "-Wall", "-Wno-UNUSED", "f.v")
    os.remove(source)
    os.remove(f"seed{seed}.so")


if __name__ == "__main__":
    count = max(10, round(30 * float(sys.argv[1])))
    seeds = [int(seed) for seed in sys.argv[3:]] or range(1, count + 1)
    os.makedirs(sys.argv[2], exist_ok=True)
    os.chdir(sys.argv[2])
    for seed in seeds:
        try_seed(seed)
    print(len(seeds), "functions proved,", len(seeds) * VECTORS, "vectors equal")
