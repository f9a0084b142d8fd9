"""What the benchmarks share: where the programs are, timing, and tables."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Iterable, NamedTuple, Sequence, Union

Argument = Union[str, Path]

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("IGEF_BUILD_DIR", ROOT / "build"))
LLVM = os.environ.get("IGEF_LLVM_VERSION", "22")
PLUGIN = BUILD / "lib" / "IGEF.so"
CLANG = f"clang-{LLVM}"
OPT = [f"opt-{LLVM}", f"-load-pass-plugin={PLUGIN}"]
WITH_PLUGIN = [f"-fplugin={PLUGIN}", f"-fpass-plugin={PLUGIN}"]

_scratch = tempfile.TemporaryDirectory(prefix="igef-bench-")
SCRATCH = Path(_scratch.name)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def tool(name: str) -> Path:
    return BUILD / "bin" / name


def run(*command: Argument) -> str:
    """Returns both output streams, or ends the benchmark if the command fails."""
    if not shutil.which(command[0]):
        sys.exit(f"{command[0]} is missing; tools/run-tests.sh installs and builds all")
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            text=True, cwd=SCRATCH)
    if result.returncode:
        sys.exit(f"{' '.join(map(str, command))[:300]} failed:\n{result.stdout[-2000:]}")
    return result.stdout


def cost(*command: Argument, repeats: int = 3) -> Cost:
    """The least wall time of some runs, with the peak memory of that run."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        output = run("/usr/bin/time", "-f", "\n%M", *command)
        costs.append(Cost(time.perf_counter() - start, int(output.split()[-1]) / 1024))
    return min(costs)


def write(name: str, text: str) -> Path:
    (SCRATCH / name).write_text(text)
    return SCRATCH / name


def functions_of(source: Path) -> list[str]:
    """Those that a C file exports."""
    return re.findall(r"^(?!static|typedef)[a-z_][\w ]* (\w+)\(", source.read_text(), re.MULTILINE)


def hump(width: int, peak: int = 12) -> list[int]:
    """The arrival profile behind a multiplier: late in the middle."""
    return [2 * peak * min(bit, width - 1 - bit) // width for bit in range(width)]


def commas(values: Iterable[object]) -> str:
    return ",".join(map(str, values))


def adder_ir(name: str, profile: Sequence[int]) -> str:
    word = f"i{len(profile)}"
    return (f'define {word} @{name}({word} "igef-arrival"="{commas(profile)}" %a, {word} %b) {{\n'
            f"  %sum = add {word} %a, %b\n  ret {word} %sum\n}}\n")


def mean_ratio(ours: Iterable[float], theirs: Iterable[float]) -> float:
    return geometric_mean(a / b for a, b in zip(ours, theirs))


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, as docs/benchmarks/ has it."""
    def show(cell: object) -> str:
        if not isinstance(cell, float):
            return str(cell)
        return f"{cell:.0f}" if cell >= 100 else f"{cell:.3g}"

    print("| " + " | ".join(map(show, header)) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(show, row)) + " |", flush=True)
    print()
