"""random_limbs.py SCALE FOLDER COMMAND...: seeded chains of limbs amid other code, run natively."""
import ctypes
import random
import subprocess
import sys
from pathlib import Path

SETTINGS = [[], ["target=cpu"], ["scope=datapath"], ["scope=adds"],
            ["budget=3000", "outline=never"], ["min-width=8", "min-skew=0"]]
LIMBS = [
    "s = __builtin_addc(x, y, c, &c)",
    "s = __builtin_subc(x, y, c, &c)",
    "w = (u64)x + y + c, s = w, c = w >> 32",
    "w = (u64)x - y - c, s = w, c = w >> 63",
    "s = x + c, c = s < c, s += y, c += s < y",
    "s = x + y + c, c = s == x ? c : s < x",
]
WORDS, FUNCTIONS = 24, 3
noise = random.Random(1)


def word():
    return noise.choice([f"v[{noise.randrange(WORDS)}]", f"m[{noise.randrange(WORDS)}]", "c"])


def plain():
    place = noise.choice("vm") + f"[{noise.randrange(WORDS)}]"
    return f"{place} = {word()} {noise.choice('++-^')} {word()} {noise.choice('*+&')} {word()};"


def chain():
    count, limb = noise.randint(2, 6), noise.choice(LIMBS)
    x, y, s = (f"{noise.choice('vvm')}[{noise.randint(0, WORDS - count)} + i]" for _ in range(3))
    step = f"x = {x}, y = {y}, {limb}, {s} = s;"
    start = f"c = {noise.choice(['0', '0', '1', word() + ' & 1'])};"
    if noise.random() < .5:
        end = noise.choice([count, count, f"n % {count + 1}"])
        return f"{start} for (i = 0; i < {end}; i++) {step}"
    return start + "".join(f" i = {i}, {step} {plain() if noise.random() < .2 else ''}"
                           for i in range(count))


def statement(depth=1):
    kind = noise.randrange(8 if depth else 6)
    if kind < 6:
        return chain() if kind < 3 else plain()
    head = f"if ({word()} & 1)" if kind == 6 else "for (int k = 0; k < (n & 3); k++)"
    return f"{head} {{ {statement(0)} {statement(0)} }}"


def function(index):
    body = "\n".join(statement() for _ in range(6))
    return (f"u32 f{index}(u32 *m, u32 n) {{\nu32 v[{WORDS}], x, y, s, c = 0, i, all = 0; u64 w;\n"
            f"for (i = 0; i < {WORDS}; i++) v[i] = m[{WORDS} + i];\n{body}\n"
            f"for (i = 0; i < {WORDS}; i++) all = all << 1 ^ all >> 31 ^ v[i];\n"
            "return all + c;\n}\n")


def call(library, index, words, count):
    memory = (ctypes.c_uint32 * len(words))(*words)
    return library[f"f{index}"](memory, count), list(memory)


scale, folder, *clang = sys.argv[1:]
Path(folder).mkdir(exist_ok=True)
joined = 0
for seed in range(len(SETTINGS) * int(scale)):
    source, theirs, ours = (Path(folder, f"{seed}{end}") for end in (".c", ".plain.so", ".so"))
    source.write_text("typedef unsigned u32;\ntypedef unsigned long long u64;\n" +
                      "".join(map(function, range(FUNCTIONS))))
    flags = [flag for setting in SETTINGS[seed % len(SETTINGS)]
             for flag in ("-mllvm", f"-igef-{setting}")]
    subprocess.run(["clang", "-shared", source, "-o", theirs], check=True)
    built = subprocess.run([*clang, "-O2", "-shared", "-Rpass=igef", *flags, source, "-o", ours],
                           capture_output=True, text=True)
    assert built.returncode == 0, f"{source} with {flags}:\n{built.stderr[-2000:]}"
    joined += built.stderr.count("joined limbs") + built.stderr.count("limbs as")
    libraries = [ctypes.CDLL(str(path)) for path in (theirs, ours)]
    for trial in range(200 * FUNCTIONS):
        words = [noise.choice([0, 1, 2**32 - 1, noise.getrandbits(32)]) for _ in range(2 * WORDS)]
        expected, got = (call(library, trial % FUNCTIONS, words, trial // FUNCTIONS)
                         for library in libraries)
        assert got == expected, f"f{trial % FUNCTIONS} of {source} with {flags}, on {words}"
print(joined, "chains agree")
