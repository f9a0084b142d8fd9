"""random_state.py SCALE FOLDER [SEED...]: seeded programs with a start-up, state and odd structs.

Each is C or C++, and is built for one of several targets, from source or from optimized IR. Its
netlist has declared ports, and must give what the native program gives, call after call. The
fields have the same values on every target, so one native program serves for all.
"""
import os
import random
import subprocess
import sys
from pathlib import Path

TEST_INPUTS = Path(__file__).resolve().parents[2] / "Inputs"
CALLS = 40
TARGETS = ["x86_64", "riscv64", "aarch64", "i686", "riscv64", "armv7a", "loongarch64"]
INTEGERS = ["signed char", "unsigned char", "short", "unsigned short", "int", "unsigned",
            "long long", "unsigned long long"]
PRELUDE = """#pragma clang diagnostic ignored "-Weverything"
#ifndef __cplusplus
typedef _Bool bool;
#endif
typedef unsigned long long word;
struct Empty {};
#define BITS(x) ({ __typeof__(x) from = (x); word to = 0; \\
  __builtin_memcpy(&to, &from, sizeof from); to; })
#define REAL(type, x) ({ word from = (x); type to; __builtin_memcpy(&to, &from, sizeof to); to; })
"""


class Struct:
    """A type, and each number in it as (path, type)."""

    def __init__(self, pick, name, inner=None):
        self.name, self.leaves = f"struct {name}", []
        members = []
        while not self.leaves:
            members = [self.member(pick, f"m{index}", inner) for index in range(pick.randint(1, 3))]
        packing = pick.choice(["", "", "__attribute__((packed))"])
        self.text = f"struct {packing} {name} {{ {' '.join(members)} }};\n"

    def member(self, pick, name, inner):
        roll = pick.random()
        if roll < 0.25:
            return pick.choice([f"struct Empty {name};", f"struct Empty {name};", "int : 0;",
                                "long long : 64;", "int : 32;", "int : 5;"])
        if roll < 0.35 and inner:
            self.leaves += [(f"{name}.{path}", kind) for path, kind in inner.leaves]
            return f"{inner.name} {name};"
        kind = pick.choice([*INTEGERS, "bool", *["float", "double"] * 4])
        self.leaves.append((name, kind))
        if roll < 0.55 and kind in INTEGERS:
            return f"{kind} {name} : {pick.randint(2, 8)};"
        return f"{kind} {name} {'__attribute__((aligned(8)))' if roll > 0.9 else ''};"


def bits_of(place, kind):
    return f"BITS({place})" if kind in ("float", "double") else f"(word){place}"


def assignment(place, kind, value):
    if kind in ("float", "double"):
        # Without the highest bit of its exponent it is no NaN, whose bits a target may change.
        return f"{place} = REAL({kind}, ({value}) & ~(1ull << {30 if kind == 'float' else 62}));"
    return f"{place} = ({value}){' & 1' if kind == 'bool' else ''};"


def c_parts(n, k, earlier):
    """Each is a definition, and a statement of the top that changes `h`."""
    constructor = "__attribute__((constructor))"
    return [
        (f"static unsigned char s{n} = {k};", f"h += s{n} += h;"),
        (f"unsigned char s{n}; {constructor} static void set{n}(void) {{ s{n} = {k}; }}",
         f"if ((h & 12) == 4) set{n}(); h ^= s{n} += 3;"),
        (f"static unsigned char s{n} = 1;\n"
         f"__attribute__((constructor(300))) static void late{n}(void) {{ s{n} += {k}; }}\n"
         f"__attribute__((constructor(200))) static void early{n}(void) {{ s{n} *= 5; }}",
         f"h += s{n};"),
        (f"static short t{n}[4]; static unsigned char s{n};\n{constructor} static void fill{n}"
         f"(void) {{ for (int i = 0; i < 4; i++) t{n}[i] = i * {k}; s{n} = 1; }}",
         f"if (s{n}) s{n} = 0; else h += t{n}[h & 3];"),
        (f"unsigned char s{n};", f"h += s{n}; if (h & 4) s{n} = 0; else if (h & 2) s{n} = {k};"),
        (f"static unsigned char s{n} = {k}, u{n} = 9, *p{n};\n"
         f"{constructor} static void aim{n}(void) {{ p{n} = &u{n}; *p{n} += s{n}; }}",
         f"h ^= *p{n} += h;"),
        (f"static unsigned char s{n};\nstatic word turn{n}(word x) {{ return x + {k}; }}\n"
         f"static word (*f{n})(word);\n"
         f"{constructor} static void hook{n}(void) {{ f{n} = turn{n}; s{n} = f{n}({earlier}); }}",
         f"h = f{n}(h) ^ s{n};"),
        (f"static unsigned char s{n} = {k}; static bool ready{n};",
         f"if (!ready{n}) ready{n} = 1, s{n} = h; h -= s{n};"),
    ]


def cpp_parts(n, k, earlier):
    mix = f"static unsigned char mix{n}(int x) {{ for (int i = 0; i < 9; i++) x += x >> 2; " \
        "return x; }\n"
    counter = f"struct C{n} {{ mutable unsigned char count; unsigned char step; " \
        f"C{n}(int x) : count(x), step(x | 1) {{}} ~C{n}() {{ count = 0; }} }};\n"
    return [
        (f"{mix}unsigned char s{n} = mix{n}({earlier} + {k});", f"h ^= s{n};"),
        (f"{mix}static unsigned char s{n} = mix{n}({k});", f"h ^= s{n}; if (h & 1) s{n} = 0;"),
        (f"{mix}unsigned char s{n} = 0;",
         f"{{ static const int k = mix{n}({k} + {earlier}); h += k; }}"),
        (f"static unsigned char s{n};",
         f"if (h & 3) {{ static const bool once = [] {{ s{n} = {k}; return true; }}(); }}"
         f" h ^= s{n} += 7;"),
        (f"unsigned char s{n} = 0;", "{ static const unsigned char first = h; h += first; }"),
        (f"unsigned char s{n} = 0;", f"{{ static const bool once = (h += {k}, true); }}"),
        (f"{counter}unsigned char s{n} = 0; static const C{n} c{n}({k});",
         f"h += c{n}.count += c{n}.step;"),
        (f"{counter}unsigned char s{n} = 0;",
         f"{{ static const C{n} c({k}); h += c.count += c.step; }}"),
        (f"unsigned char s{n} = 0;\n"
         f"struct B{n} {{ virtual word get(word x) const {{ return x; }} }};\n"
         f"const struct D{n} : B{n} {{ int by; D{n}() : by({k}) {{ s{n} = by; }} "
         f"word get(word x) const override {{ return x ^ by; }} }} d{n};",
         f"{{ const B{n} *own = &d{n}; h = own->get(h) + s{n}; }}"),
    ]


def write_program(seed, is_cpp):
    """Returns the program, and a main() that prints its calls."""
    pick = random.Random(seed)
    inner = Struct(pick, "Inner")
    a, b, result = (Struct(pick, name, inner) for name in ("A", "B", "R"))
    parts = []
    for n in range(pick.randint(2, 4)):
        # The order of C's constructors among C++'s initializers is not fixed.
        choices = (cpp_parts if is_cpp else c_parts)(n, pick.randrange(2, 250),
                                                     f"s{n - 1}" if n and is_cpp else "3")
        parts.append(pick.choice(choices))
    inputs = [(f"{name}.{path}", kind) for name, own in (("a", a), ("b", b))
              for path, kind in own.leaves] + [("x", "unsigned char")]
    outputs = [(f"result.{path}", kind) for path, kind in result.leaves]
    body = ["word h = 0;", *(f"h = (h << 5 | h >> 59) ^ {bits_of(*leaf)};" for leaf in inputs),
            "h ^= h >> 32, h ^= h >> 16, h ^= h >> 8;", *(use for _, use in parts),
            f"{result.name} result;",
            *(assignment(*leaf, f"h >> {index} | h << {64 - index}" if index else "h")
              for index, leaf in enumerate(outputs))]
    program = (PRELUDE + "".join(own.text for own in (inner, a, b, result))
               + "".join(f"{definition}\n" for definition, _ in parts)
               + f"{result.name} top({a.name} a, {b.name} b, unsigned char x) {{\n"
               + "\n".join(body) + "\nreturn result;\n}\n")
    shows = [f'show("{place.replace(".", "_")}", {bits_of(place, kind)});'
             for place, kind in inputs + outputs]
    main = (f'#include "vectors.inc"\nint main(void) {{\nfor (int i = 0; i < {CALLS}; i++, '
            f'puts("")) {{\n{a.name} a; {b.name} b; unsigned char x;\n'
            + "\n".join(assignment(*leaf, "randomWord()") for leaf in inputs)
            + f"\n{result.name} result = top(a, b, x);\n" + "\n".join(shows) + "\n}\n}\n")
    return program, main


def run(seed, *command, feed=None, may_say=None):
    result = subprocess.run(command, input=feed, capture_output=True, text=True)
    if may_say and result.returncode == 2 and may_say in result.stderr:
        return None
    if result.returncode:
        sys.exit(f"seed {seed}: {' '.join(map(str, command))} failed:\n{result.stdout}"
                 f"{result.stderr[-2000:]}")
    return result.stdout


def agrees(seed, calls, *arguments, may_say=None):
    summary = run(seed, "igef-synth", "--top=top", "--ports=declared", "-o", "top.aag", *arguments,
                  may_say=may_say)
    if summary:
        Path("summary").write_text(summary)
        run(seed, sys.executable, TEST_INPUTS / "cycles.py", "top.aag", "summary", feed=calls)
    return bool(summary)


def try_seed(seed):
    """Returns whether the IR was taken too. Its layout may be refused, and the source's not."""
    compiler, suffix = ("clang++", "cpp") if seed % 2 else ("clang", "c")
    program, main = write_program(seed, seed % 2)
    source, target = f"seed{seed}.{suffix}", f"--target={TARGETS[seed % len(TARGETS)]}-linux-gnu"
    Path(source).write_text(program)
    Path(f"main.{suffix}").write_text(program + main)
    run(seed, compiler, "-O1", f"-I{TEST_INPUTS}", f"main.{suffix}", "-o", "native")
    calls = run(seed, "./native")
    agrees(seed, calls, source, *["--prove"] * (seed % 3 == 0), "--", target)
    # For these targets, clang's own optimized code loses fields of some packed structs.
    is_lossy = "packed" in program and ("riscv" in target or "loongarch" in target)
    level = 0 if is_lossy else seed // 2 % 3
    run(seed, compiler, f"-O{level}", "-g", target, "-c", "-emit-llvm", source, "-o", "top.bc")
    is_taken = agrees(seed, calls, "top.bc", may_say="the IR does not tell how")
    os.remove(source)
    return is_taken


if __name__ == "__main__":
    count = max(14, round(42 * float(sys.argv[1])))
    seeds = [int(seed) for seed in sys.argv[3:]] or range(1, count + 1)
    os.makedirs(sys.argv[2], exist_ok=True)
    os.chdir(sys.argv[2])
    taken = sum(map(try_seed, seeds))
    print(len(seeds), "programs agree, and", taken, "as IR too")
    assert sys.argv[3:] or 3 * taken >= len(seeds), "too many layouts in IR are refused"
