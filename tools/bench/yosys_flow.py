"""What Yosys makes of a Verilog module: an and-inverter graph, with Sklansky adders.

ABC only hashes and counts the graph, so the figures show the structure that Yosys was given.
"""
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import SCRATCH, run
from mapping import simulate

SKLANSKY = Path(__file__).resolve().with_name("sklansky.v")
COARSE = "synth -flatten -noabc -run :fine"
# Without -purge, Yosys 0.69 writes an input that has a second name as if nothing drove it.
FINE = f'opt -fast -full; techmap -map "{SKLANSKY}" -map +/techmap.v; aigmap; opt_clean -purge'
# `synth` passes no options to arith_tree, so this runs that step and the next two after it.
TREE_WITH = "-noshare; arith_tree {}; share; opt"
# No one setting is best on all kernels. Yosys 0.69 gets some signed products wrong when it fuses
# them into a tree, which -no-fma avoids.
TREE_RECIPES = ["-arith_tree", TREE_WITH.format("-strategy fa"),
                "-booth -arith_tree", "-booth " + TREE_WITH.format("-strategy fa"),
                TREE_WITH.format("-strategy fa -no-fma")]


class Size(NamedTuple):
    levels: int
    nodes: int

    def __str__(self) -> str:
        return f"{self.levels} / {self.nodes}"


def synthesize(yosys: str, recipe: str, verilog: str) -> tuple[Size, dict[str, int]]:
    """The size of the graph, and its outputs on random vectors."""
    with tempfile.TemporaryDirectory(dir=SCRATCH) as folder:
        source, aig, aag = (Path(folder, f"kernel.{kind}") for kind in ("v", "aig", "aag"))
        source.write_text(verilog)
        run(yosys, "-q", "-p", f"read_verilog {source}; {recipe}; {FINE}; write_aiger {aig}; "
            f"write_aiger -ascii -symbols {aag}")
        log = run("berkeley-abc", "-q", f"read {aig}; strash; print_stats")
        levels, nodes = (int(re.findall(key + r" *= *(\d+)", log)[-1]) for key in ("lev", "and"))
        return Size(levels, nodes), simulate(aag)


def measure(verilog: str) -> Size:
    return synthesize("yosys", COARSE, verilog)[0]


def measure_with_trees(yosys: str, name: str, verilog: str) -> Size:
    """The shallowest graph that a Yosys with arith_tree makes, of those that simulate right."""
    _, wanted = synthesize("yosys", COARSE, verilog)
    sizes = []
    for recipe in TREE_RECIPES:
        size, outputs = synthesize(yosys, f"{COARSE} {recipe}", verilog)
        if outputs == wanted:
            sizes.append(size)
        else:
            print(f"{name}: wrong in simulation, and left out: synth {recipe}", file=sys.stderr)
    if not sizes:
        sys.exit(f"{name}: {yosys} is wrong with every recipe")
    return min(sizes)
