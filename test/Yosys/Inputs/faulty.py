"""faulty.py YOSYS...: spoils each port and parameter of some cells in turn. The pass must warn
of each such cell and leave it, and rebuild the gate beside it."""
import re
import subprocess
import sys

SIGNS = {"A_SIGNED": "0", "B_SIGNED": "0"}
# The widths of the ports, and the parameters that cannot be done without.
CELLS = {
    "$add": ({"A": 2, "B": 2, "Y": 2}, SIGNS),
    "$alu": ({"A": 2, "B": 2, "BI": 1, "CI": 1, "CO": 2, "X": 2, "Y": 2}, SIGNS),
    "$fa": ({"A": 2, "B": 2, "C": 2, "X": 2, "Y": 2}, {}),
    "$lcu": ({"P": 2, "G": 2, "CI": 1, "CO": 2}, {}),
    "$mux": ({"A": 2, "B": 2, "S": 1, "Y": 2}, {}),
    "$pmux": ({"A": 2, "B": 4, "S": 2, "Y": 2}, {}),
    "$bmux": ({"A": 4, "S": 1, "Y": 2}, {}),
    "$_AND_": ({"A": 1, "B": 1, "Y": 1}, {}),
    "$macc": ({"A": 4, "B": 1, "Y": 2}, {"CONFIG": "10'1010000010", "CONFIG_WIDTH": "10"}),
    "$macc_v2": ({"A": 2, "B": 2, "C": 2, "Y": 4}, {
        "NPRODUCTS": "1", "NADDENDS": "1", "PRODUCT_NEGATED": "1'0", "ADDEND_NEGATED": "1'0",
        "C_SIGNED": "1'0", **SIGNS, **{f"{port}_WIDTHS": f"16'{2:016b}" for port in "ABC"}}),
}
# Only a parameter tells how wide these ports are.
FREE = {"$add": ["A", "B", "Y"], "$alu": ["A", "B"], "$macc": ["B", "Y"], "$macc_v2": ["Y"]}


def without(fields, name):
    return {key: value for key, value in fields.items() if key != name}


def faults(ports, parameters):
    yield {**ports, "EXTRA": 1}, parameters
    for name in ports:
        yield without(ports, name), parameters
        yield {**ports, name: ports[name] + 1}, parameters
        yield {**ports, name: ports[name] - 1}, parameters
    for name in parameters:
        yield ports, without(parameters, name)
        yield ports, {**parameters, name: "1'x"}


def module(name, kind, ports, parameters):
    lines = [f"module \\{name}", "wire input 1 \\i", "wire output 2 \\o"]
    for number, (port, width) in enumerate(ports.items(), 3):
        way = "output" if port in ("X", "Y", "CO") else "input"
        lines.append(f"wire width {width} {way} {number} \\{port}")
    lines += ["cell $_NOT_ \\gate", "connect \\A \\i", "connect \\Y \\o", "end", f"cell {kind} \\c"]
    lines += [f"parameter \\{key} {value}" for key, value in parameters.items()]
    lines += [f"connect \\{port} \\{port}" for port in ports]
    return "\n".join([*lines, "end", "end", ""])


def run(text):
    with open("cells.il", "w") as file:
        file.write(text)
    # Yosys checks its cells at the end of a line, and would stop there.
    script = "read_rtlil cells.il; igef -prove; design -reset"
    return subprocess.check_output([*sys.argv[1:], "-p", script], text=True)


for kind, (ports, parameters) in CELLS.items():
    widths = {f"{port}_WIDTH": ports[port] for port in FREE.get(kind, [])}
    spoilt = list(faults(ports, parameters))
    log = run(module("sound", kind, ports, {**parameters, **widths}) + "".join(
        module(f"m{number}", kind, own, {**given, **widths})
        for number, (own, given) in enumerate(spoilt)))
    assert "Module sound: rebuilding 2 of 2" in log or (
        kind == "$macc_v2" and "this version of Yosys has no such type" in log), log
    for number, fault in enumerate(spoilt):
        assert re.search(rf"in module m{number}, the \S+ cell c cannot be read", log), (kind, fault)
        assert f"Module m{number}: rebuilding 1 of 2" in log, (kind, fault)
assert "has a memory that lacks" in run(module("m", "$mem_v2", {"RD_ADDR": 2}, {}))
