"""random_rtl.py SEED SCALE FOLDER: writes random Verilog to random.v, and random.ys, which runs
the pass before and after alumacc and has Yosys's SAT solver compare."""
import random
import sys
from pathlib import Path

from equivalence import prove_all

rng = random.Random(int(sys.argv[1]))
count, folder = round(16 * float(sys.argv[2])), Path(sys.argv[3])
OPERATORS = [*"++--*&|^<>", *"+ - <= >= == != << >> >>> && || ~^ / %".split()]
OPTIONS = ["", "-goal depth", "-goal size", "-model osu018", "-model and-depth", "-scope adds",
           "-model unit -algorithm igef", "-required 300"]
STEPS_BEFORE = ["opt_clean", "opt -keepdc; wreduce -keepdc; alumacc; opt -keepdc"]


def declare(widths, name):
    widths[name] = rng.choice((1, 2, 3, 4, 5, 6))
    return f"{rng.choice(('', 'signed '))}[{widths[name] - 1}:0] {name}"


def expression(widths, depth):
    name = rng.choice([*widths, *list(widths)[-2:]])
    if depth == 0:
        return rng.choice([name] * 5 + [f"{name}[{rng.randrange(widths[name])}]",
                                        f"4'{rng.choice(('d', 'sd'))}{rng.randrange(1, 16)}"])
    a, b, c = (expression(widths, rng.randrange(depth)) for _ in range(3))
    operator = rng.choice(OPERATORS)
    if operator in "/%":
        b = f"({b} | 2'sd1)"
    return rng.choice([f"({a} {operator} {b})"] * 7 + [
        f"({a} ? {b} : {c})", f"({a} < {b} ? {a} : {b})", f"({a} > {b} || {a} == {b})",
        f"({name}[0] ? {a} + {b} : {a} - {c})", f"({a} + {b} + {name}[0])",
        f"({name}[0] ? {{{b}, {a} - {c}}} : {{{name}, {a}}})",
        f"({rng.choice('-~!&|^')}{a})", f"{{{name}, {a}}}", f"$signed({a})"])


def module(name):
    widths = {}
    ports = [f"input {declare(widths, f'i{k}')}" for k in range(4)]
    body = []
    for k in range(5):
        values = [expression(widths, 2) for _ in range(4)]
        choice = rng.choice(list(widths))
        variable = f"reg {declare(widths, f'v{k}')}"
        if k > 2 or rng.random() < .3:
            ports.append(f"output {variable}")
        else:
            body.append(f"{variable};")
        if rng.random() < .25:
            arms = "".join(f"{n}: v{k} = {value}; " for n, value in enumerate(values[1:]))
            body.append(f"always @* case ({choice}) {arms}default: v{k} = {values[0]}; endcase")
        else:
            body.append(f"always @* v{k} = {values[0]};")
    ports.append("output [1:0] part")
    body.append("wire [17:0] all = {v0, v1, v2, i0}; wire [2:0] at = i1;")
    body.append("assign part = at[2] ? all[at * 2 +: 2] : i2[0] ? 2'bx : all[at];")
    return f"module {name}({', '.join(ports)});\n  " + "\n  ".join(body) + "\nendmodule\n"


(folder / "random.v").write_text("".join(module(f"m{k}") for k in range(count)))
script = [f"read_verilog {folder}/random.v; proc -norom; design -save all"]
for index, options in enumerate(OPTIONS):
    names = [f"m{k}" for k in range(index, count, len(OPTIONS))]
    for steps in STEPS_BEFORE if names else []:
        script += [f"design -reset; design -copy-from all {' '.join(names)}; {steps}",
                   prove_all(names, options)]
(folder / "random.ys").write_text("\n".join(script))
