#!/usr/bin/env python3
"""Takes a design through one flow to osu018 cells, with igef and with each of Yosys's recipes.

OpenSTA gives the period. The recipes need Yosys 0.69, and a plugin that is built for it.
"""
import argparse
import itertools
import re
import sys
import time
from pathlib import Path
from typing import NamedTuple

from harness import BUILD, SCRATCH, print_table, run, write
from mapping import LIBERTY, MAP
from peer import ADDERS, ROUNDS, flag_for


class Recipe(NamedTuple):
    flags: str = ""
    adder: str = ""
    igef: str = ""
    has_rounds: bool = False

    def __str__(self) -> str:
        words = [self.igef, self.flags, self.adder, "ABC's rounds" if self.has_rounds else ""]
        return ", ".join(filter(None, words)) or "the default"


class Result(NamedTuple):
    period: float
    area: float
    flow_seconds: float
    pass_seconds: float
    recipe: Recipe


def find_period(netlist: Path, top: str, clock: str) -> float:
    """In ps. Inputs come, and outputs are due, at the clock's edge."""
    script = write("period.tcl", f"""
        read_liberty {LIBERTY}; read_verilog {netlist}; link_design {top}
        create_clock -name clock -period 100 [get_ports {clock}]
        set_input_delay -clock clock 0 [delete_from_list [all_inputs] [get_ports {clock}]]
        set_output_delay -clock clock 0 [all_outputs]
        report_worst_slack -digits 3""")
    log = run("sta", "-no_splash", "-exit", script)
    return 1000 * (100 - float(re.findall(r"worst slack (\S+)", log)[0]))


def run_flow(options: argparse.Namespace, recipe: Recipe) -> Result:
    netlist = SCRATCH / "cells.v"
    abc = write("map.abc", f"strash; {ROUNDS if recipe.has_rounds else ''}{MAP}\n")
    # What drives and loads the logic is mostly flip-flops.
    limits = write("map.constr", "set_driving_cell BUFX2\nset_load 0.01\n")
    files = " ".join(str(path.resolve()) for path in options.files)
    # The manual's script leaves out alumacc, which Yosys's own recipes need.
    flags = "-noalumacc" if recipe.igef else recipe.flags
    script = write("flow.ys", f"""
        read_verilog -sv {files}
        {"".join(f"chparam -set {p.replace('=', ' ')} {options.top}; " for p in options.set)}
        synth -top {options.top} -flatten {flags} -run :fine
        memory_map; opt -full; dffunmap
        {recipe.igef and f"{recipe.igef} -liberty {LIBERTY}"}
        synth -top {options.top} -noabc {flag_for(recipe.adder)} -run fine:
        dfflibmap -liberty {LIBERTY}
        abc -liberty {LIBERTY} -constr {limits} -script {abc}
        setundef -zero; splitnets; opt_clean -purge; stat -liberty {LIBERTY}
        write_verilog -noattr -noexpr -simple-lhs {netlist}""")
    start = time.perf_counter()
    log = run(options.yosys, "-d", *(["-m", options.plugin] if recipe.igef else []), "-s", script)
    seconds = time.perf_counter() - start
    in_pass = sum(map(float, re.findall(r"([\d.]+) sec igef$", log, re.MULTILINE)))
    netlist.write_text(re.sub(r"\b(input|output|wire) signed\b", r"\1", netlist.read_text()))
    result = Result(find_period(netlist, options.top, options.clock),
                    float(re.findall(r"Chip area for .*: ([\d.]+)", log)[-1]),
                    seconds - in_pass, in_pass, recipe)
    print(f"{options.top}, {recipe}: {result.period:.0f} ps, area {result.area:.0f}, "
          f"{result.flow_seconds:.1f} s + {in_pass:.1f} s", file=sys.stderr, flush=True)
    return result


def try_recipes(options: argparse.Namespace) -> list[Result]:
    """The default, the fastest, and the fastest again with ABC's rounds."""
    choices = itertools.product(("", "-arith_tree"), ("", "-booth")[:1 + options.has_products])
    results = [run_flow(options, Recipe(" ".join(flags).strip(), adder))
               for flags in choices for adder in ADDERS]
    best = min(results)
    return [results[0], best, run_flow(options, best.recipe._replace(has_rounds=True))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--top", required=True)
    parser.add_argument("--clock", default="clk")
    parser.add_argument("--set", action="append", default=[], metavar="PARAMETER=VALUE")
    parser.add_argument("--no-products", dest="has_products", action="store_false",
                        help="leave out -booth, which then changes nothing")
    parser.add_argument("--only", choices=["igef", "recipes"])
    parser.add_argument("--igef", default="igef", help="the pass with its options")
    parser.add_argument("--yosys", default="yosys")
    parser.add_argument("--plugin", type=Path, default=BUILD / "lib/igef-yosys.so")
    options = parser.parse_args()

    results = [] if options.only == "igef" else try_recipes(options)
    if options.only != "recipes":
        results += [run_flow(options, Recipe(igef=options.igef, has_rounds=has_rounds))
                    for has_rounds in (False, True)]
    print_table([options.top, "Period, ps", "Area", "Flow, s", "Pass, s"],
                ([str(r.recipe), *r[:4]] for r in results))


if __name__ == "__main__":
    main()
