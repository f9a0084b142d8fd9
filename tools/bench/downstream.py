#!/usr/bin/env python3
"""What Yosys makes of each function of a C file, without the pass and with it: levels / nodes.

Operations that stay in the IR get Sklansky adders, and loops with a small constant bound are
unrolled after the pass. Both versions of a function must agree on random inputs.
"""
import argparse
import os
import random
import shutil
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, NamedTuple, Optional, Sequence

from harness import ROOT, mean_ratio, print_table, run
from ir_flatten import exported_functions
from ir_function import Function, Unreadable, evaluate
from ir_module import Depths, Module
from ir_verilog import to_verilog
from yosys_flow import Size, measure, measure_with_trees

KERNELS = [ROOT / "tools/bench/pass.c", ROOT / "tools/bench/pass_others.c"]
OPTIONS = ["", "goal=depth"]
TRIALS = 32
REMARK_TOLERANCE = 0.1


class Row(NamedTuple):
    """One function. The lists have an entry for each set of options."""
    name: str
    plain: Future[Size]
    rival: Optional[Future[Size]]
    ours: list[Future[Size]]
    remarked: list[Optional[Depths]]


def agree(old: Function, new: Function) -> bool:
    dice = random.Random(1)
    ports = dict.fromkeys(old.inputs + new.inputs)
    for trial in range(TRIALS):
        # Every other trial has short numbers, to reach the branches for zero and for small values.
        inputs = {port: dice.getrandbits(dice.randint(0, port.width) if trial % 2 else port.width)
                  for port in ports}
        if evaluate(old, inputs) != evaluate(new, inputs):
            return False
    return True


def start_row(pool: Executor, name: str, before: Module, afters: dict[str, Module],
              yosys: Optional[str]) -> Row:
    old = before.function(name)
    plain, ours = to_verilog(old), []
    for options, after in afters.items():
        new = after.function(name)
        ours.append(to_verilog(new))
        if not agree(old, new):
            sys.exit(f"{name} computes something else after {title(options)}")
    # The pass may leave a function alone, or do the same under several options.
    jobs = {verilog: pool.submit(measure, verilog) for verilog in dict.fromkeys([plain, *ours])}
    rival = pool.submit(measure_with_trees, yosys, name, plain) if yosys else None
    return Row(name, jobs[plain], rival, [jobs[verilog] for verilog in ours],
               [after.remarked_depths(name) for after in afters.values()])


def title(options: str) -> str:
    return f"igef<{options}>" if options else "igef"


def mean_ratios(ours: Sequence[Future[Size]], theirs: Sequence[Future[Size]]) -> list[float]:
    """Of the levels and of the nodes. Mere wiring counts as one gate, so that it has a ratio."""
    return [mean_ratio((max(job.result()[kind], 1) for job in ours),
                       (max(job.result()[kind], 1) for job in theirs)) for kind in range(2)]


def table_rows(rows: Sequence[Row]) -> Iterator[list[object]]:
    grid = [[row.plain, *([row.rival] if row.rival else []), *row.ours] for row in rows]
    for row, jobs in zip(rows, grid):
        yield [row.name, *(job.result() for job in jobs)]
    columns = list(zip(*grid))
    for base, rival in enumerate(["no pass", "`-arith_tree`"] if rows[0].rival else ["no pass"]):
        yield [f"Geometric mean against {rival}", *[""] * (base + 1),
               *("{:.2f} / {:.2f}".format(*mean_ratios(column, columns[base]))
                 for column in columns[base + 1:])]


def failures(rows: Sequence[Row], column: int, arguments: argparse.Namespace) -> Iterator[str]:
    """What the checks find under one set of options."""
    for row in rows:
        plain, ours = row.plain.result().levels, row.ours[column].result().levels
        if ours > plain:
            yield f"{row.name} has {ours} levels with the pass and {plain} without"
        if arguments.remarks and (depths := row.remarked[column]):
            for side, depth, levels in zip(("with", "without"), depths, (ours, plain)):
                if abs(depth - levels) > REMARK_TOLERANCE * levels:
                    yield f"{row.name} has {levels} levels {side} the pass; remarks say {depth:g}"
    means = mean_ratios([row.ours[column] for row in rows], [row.plain for row in rows])
    for kind, mean, most in zip(Size._fields, means, (arguments.most_levels, arguments.most_nodes)):
        if most is not None and mean > most:
            yield f"the mean ratio of {kind} is {mean:.3f}, above {most:g}"


def judge(pool: Executor, source: Path, before: Module, arguments: argparse.Namespace) -> list[str]:
    """Prints the table of one file, and returns what fails."""
    names = [name for name in exported_functions(before.text)
             if not arguments.only or name in arguments.only]
    if not names:
        return []
    afters = {options: before.after_pass(options) for options in arguments.options or OPTIONS}
    rows, failed = [], []
    for name in names:
        try:
            rows.append(start_row(pool, name, before, afters, arguments.yosys))
        except Unreadable as error:
            failed.append(f"{source.name}: {name} is left out: {error}")
    if not rows:
        return failed
    print_table([f"{source.name}: levels / nodes", "No pass",
                 *(["No pass, `-arith_tree`"] if arguments.yosys else []),
                 *(f"`{title(options)}`" for options in afters)], table_rows(rows))
    if arguments.check:
        failed += [f"{source.name}, {title(options)}: {failure}"
                   for column, options in enumerate(afters)
                   for failure in failures(rows, column, arguments)]
    return failed


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("sources", nargs="*", type=Path, default=KERNELS, metavar="FILE.c",
        help="default: pass.c and pass_others.c")
    add("--options", action="append", metavar="OPTS",
        help="of the pass, for one column; may be repeated (default: '' and goal=depth)")
    add("--yosys", metavar="PATH", help="0.69 or later: adds its best with -arith_tree as a rival")
    add("--only", type=lambda names: names.split(","), metavar="NAME[,NAME]",
        help="only these functions")
    add("--check", action="store_true", help="fail if the pass makes a function deeper")
    for kind in Size._fields:
        add(f"--most-{kind}", type=float, metavar="R",
            help=f"--check, and fail if a file's mean ratio of {kind} to no pass is above R")
    add("--remarks", action="store_true",
        help="--check, and fail if the depths in the remarks are more than 10%% off")
    arguments = parser.parse_args()
    arguments.check |= (arguments.remarks or arguments.most_levels is not None
                        or arguments.most_nodes is not None)
    if arguments.yosys:
        # Programs run in the scratch folder, where a relative path leads nowhere.
        arguments.yosys = os.path.abspath(shutil.which(arguments.yosys) or arguments.yosys)
        if "-arith_tree" not in run(arguments.yosys, "-p", "help synth"):
            sys.exit(f"{arguments.yosys} has no -arith_tree; give --yosys a version from 0.69 on")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    modules = {source: Module.compile(source.resolve()) for source in arguments.sources}
    known = {name for module in modules.values() for name in exported_functions(module.text)}
    if unknown := [name for name in arguments.only or [] if name not in known]:
        sys.exit(f"no such function: {', '.join(unknown)}")
    if not known:
        sys.exit("there is no function to measure")
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        failed = [failure for source, module in modules.items()
                  for failure in judge(pool, source, module, arguments)]
    finally:
        pool.shutdown(cancel_futures=True)
    if failed:
        sys.exit("\n".join(failed))


if __name__ == "__main__":
    main()
