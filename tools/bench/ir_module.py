"""Compiles C to LLVM IR, runs the pass on it, and reads functions and remarks from the result."""
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Optional

from harness import CLANG, LLVM, OPT, SCRATCH, run, write
from ir_flatten import HasLoop, flatten
from ir_function import Function, Unreadable

# LLVM cannot work out a loop's bound once the pass has made gates of its counter. So ever more
# rounds are peeled off the front, until sccp finds the rest dead. instsimplify removes the phis
# with one arm, which would be counted as gates. None of these passes regroups arithmetic.
PEEL = "loop-unroll<no-partial;no-runtime;no-upperbound;full-unroll-max=0>,sccp,instsimplify"
ROUNDS = [4, 8, 16, 32, 64]


def flatten_loops(module: str, name: str) -> Function:
    # A loop's metadata may forbid unrolling it.
    path = write("in.ll", re.sub(r", !llvm\.loop !\d+", "", module))
    run(f"llvm-extract-{LLVM}", f"--func={name}", "--keep-const-init", path, "-o", "loops.bc")
    for rounds in ROUNDS:
        run(OPT[0], f"-passes={PEEL}", f"-unroll-force-peel-count={rounds}",
            "-unroll-allow-loop-nests-peeling", "-S", "loops.bc", "-o", "out.ll")
        with suppress(HasLoop):
            return flatten((SCRATCH / "out.ll").read_text(), name)
    raise Unreadable(f"a loop may run for more than {ROUNDS[-1]} rounds")


class Depths(NamedTuple):
    """What the pass expects of its own result, and of Sklansky adders in its place."""
    rewritten: float
    sklansky: float


class Module:
    def __init__(self, text: str, remarks: str = "") -> None:
        """The remarks are in YAML, since the printed ones do not name their function."""
        self.text, self.remarks = text, remarks

    @staticmethod
    def compile(source: Path) -> "Module":
        run(CLANG, "-O2", "-fno-vectorize", "-fno-slp-vectorize", "-fno-discard-value-names",
            "-S", "-emit-llvm", source, "-o", "out.ll")
        return Module((SCRATCH / "out.ll").read_text())

    def after_pass(self, options: str) -> "Module":
        run(*OPT, f"-passes=igef<{options}>" if options else "-passes=igef",
            "-pass-remarks-output=remarks.yaml", "-pass-remarks-filter=igef",
            "-S", write("in.ll", self.text), "-o", "out.ll")
        return Module((SCRATCH / "out.ll").read_text(), (SCRATCH / "remarks.yaml").read_text())

    def function(self, name: str) -> Function:
        try:
            return flatten(self.text, name)
        except HasLoop:
            return flatten_loops(self.text, name)

    def remarked_depths(self, name: str) -> Optional[Depths]:
        """The greatest of each kind in the remarks on a function, if it has any."""
        depths = []
        for remark in self.remarks.split("--- !"):
            if remark.startswith("Passed") and re.search(rf"^Function: +'?{name}'?$", remark, re.M):
                message = "".join(re.findall(r"^  - \w+: +'?(.*?)'?$", remark, re.M))
                depths += re.findall(r"depth ([\d.]+), .*?\(Sklansky: depth ([\d.]+),", message)
        return Depths(*(max(map(float, kind)) for kind in zip(*depths))) if depths else None
