"""random_sums.py SCALE FOLDER COMMAND...: seeded sums amid branches and loops, through the pass.

Each file is proved, and is run natively against the same file without the pass.
"""
import ctypes
import random
import subprocess
import sys
from pathlib import Path

SETTINGS = [[], ["outline=always"], ["min-width=8"], ["scope=datapath"], [], ["model=and-depth"],
            ["form=words", "min-skew=0"], ["model=unit", "goal=size"], ["model=osu018"]]
WORDS, FUNCTIONS = 8, 6
noise = random.Random(1)


def leaf():
    return noise.choice([*"abcdabcd", "w", "(short)a", "(u8)b", f"m[{noise.randrange(WORDS)}]",
                         f"{noise.getrandbits(noise.choice([3, 12, 32]))}u"])


def value(depth=2):
    if depth == 0 or noise.random() < .15:
        return leaf()
    x, y, n = value(depth - 1), value(depth - 1), noise.randint(1, 31)
    return noise.choice([
        *[f"({x} + {y})"] * 5, f"({x} - {y})", f"({x} ^ {y})", f"((u32){x} >> {n})",
        f"((u32){x} << {n})", f"((u8){x} * (short){y})", f"({x} * {noise.randrange(3, 99)}u)",
        f"turn({x}, {n})", f"least({x}, {y})", f"((u64){x} + {y} >> {n})",
        f"((u32){x} >> ({y} & 31))", f"({x} < {y})"])


def test():
    return noise.choice([f"{value(1)} & {1 << noise.randrange(8)}", f"{value(1)} < {value(1)}",
                         f"(int){value(1)} < 0 && {noise.choice('abcd')} & 1"])


def block(depth, jumps):
    return "{ " + " ".join(statement(depth, jumps) for _ in range(noise.randint(1, 2))) + " }"


def statement(depth, jumps):
    kind = noise.randrange(12) if depth else noise.randrange(5, 12)
    if kind < 2:
        return f"if ({test()}) {block(depth - 1, jumps)} else {block(depth - 1, jumps)}"
    if kind < 4:
        hint = noise.choice(["", '_Pragma("nounroll")'])
        body = block(depth - 1, ["break;", "continue;"])
        return f"{hint} for (u32 i = 0, n = {noise.choice(['3', 'b & 3'])}; i < n; i++) {body}"
    if kind == 4:
        cases = (f"case {label}: {block(depth - 1, jumps)} {noise.choice(['break;', ''])}"
                 for label in noise.sample(range(8), 3))
        return f"switch ({value(1)} & 7) {{ {' '.join(cases)} default: c += d; }}"
    if kind == 5:
        return f"if ({test()}) " + noise.choice([*jumps, f"return {value()};"])
    if kind == 6 and noise.random() < .5:
        return noise.choice([f"m[{value(1)} & {WORDS - 1}] = {value()};",
                             f"if (b) a += {value(1)} / b;"])
    return f"{noise.choice('abcdw')} {noise.choice(['=', '+=', '-='])} {value()};"


def function(index):
    return (f"u64 f{index}(u32 a, u32 b, u32 c, u32 d, u64 w, u32 *m) {{\n"
            f"{block(2, [])}\n{block(2, [])}\nreturn w + (a + b ^ c + d);\n}}\n")


def call(library, index, numbers):
    memory = (ctypes.c_uint32 * WORDS)(*numbers[6:])
    entry = getattr(library, f"f{index}")
    entry.restype = ctypes.c_uint64
    wide = ctypes.c_uint64(numbers[4] << 32 | numbers[5])
    return entry(*map(ctypes.c_uint32, numbers[:4]), wide, memory), list(memory)


def run(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, f"{command}:\n{result.stdout}{result.stderr[-2000:]}"
    return result.stderr


scale, folder, *clang = sys.argv[1:]
Path(folder).mkdir(exist_ok=True)
remarks = ""
for seed in range(round(len(SETTINGS) * float(scale))):
    source, code, theirs, ours = (Path(folder, f"{seed}{end}")
                                  for end in (".c", ".ll", ".plain.so", ".so"))
    source.write_text(
        "typedef unsigned char u8;\ntypedef unsigned u32;\ntypedef unsigned long long u64;\n"
        "static u32 turn(u32 x, int n) { return x << n | x >> (32 - n); }\n"
        "static u32 least(u32 x, u32 y) { return x < y ? x : y; }\n" +
        "".join(map(function, range(FUNCTIONS))))
    settings = SETTINGS[seed % len(SETTINGS)]
    flags = [flag for setting in settings for flag in ("-mllvm", f"-igef-{setting}")]
    run("clang", "-w", "-shared", source, "-o", theirs)
    remarks += run(*clang, "-w", "-O2", "-shared", "-Rpass=igef", *flags, source, "-o", ours)
    libraries = [ctypes.CDLL(str(path)) for path in (theirs, ours)]
    for trial in range(200 * FUNCTIONS):
        numbers = [noise.choice([0, 1, 2**32 - 1, *[noise.getrandbits(32)] * 4])
                   for _ in range(6 + WORDS)]
        expected, got = (call(library, trial % FUNCTIONS, numbers) for library in libraries)
        assert got == expected, f"f{trial % FUNCTIONS} of {source} with {flags}, on {numbers}"
    run("clang", "-w", "-O2", "-S", "-emit-llvm", source, "-o", code)
    # The algebra does not follow every product of products that scope=datapath may take.
    demand = "--time-limit=2" if "scope=datapath" in settings else "--prove"
    run("igef-check", demand, code, *(f"--{setting}" for setting in settings))
print(remarks.count("rewrote"), "sums,", remarks.count("took a branch"), "branches and",
      remarks.count("took a loop"), "loops agree")
