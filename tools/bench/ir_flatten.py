"""Makes a function of LLVM IR without loops into straight-line code, with selects for branches.

Memory must be at constant offsets from the arguments, which are taken not to overlap, and no store
may be under a condition. The inputs are the integer arguments and the bytes that are read. The
output is the return value and the bytes that are written.
"""
import math
import re
from typing import NamedTuple

from ir_function import (NAME, VALUE, Function, Operand, Unreadable, constant, read_instruction,
                         read_operand, read_operands)
from ir_intrinsics import expand, split, with_overflow

# Flags, attributes, metadata and comments, none of which changes a defined result.
NOISE = (r'"[^"]*"|,? *![\w.]+ !\d+|;.*|\brange\([^)]*\) ?|(?<![^ (])'
         r"(nuw|nsw|nusw|inbounds|exact|disjoint|nneg|samesign|tail|noundef|signext|zeroext) ")
NO_EFFECT = r"ret void|unreachable|#dbg|call void @llvm\.(assume|experimental\.noalias)"
TRUE, FALSE = constant(1, 1), constant(1, 0)

Blocks = dict[str, list[str]]


class HasLoop(Unreadable):
    pass


class Address(NamedTuple):
    argument: str
    offset: int

    def as_input(self) -> Operand:
        return Operand(8, f"{self.argument}[{self.offset}]")


def successors(lines: list[str]) -> list[str]:
    return re.findall(rf"label ({NAME})", lines[-1])


def read_blocks(body: str) -> Blocks:
    """The reachable blocks, each after all that lead to it."""
    # A switch is printed with a line for each case.
    body = re.sub(r"\[\n(.*?)\]", lambda cases: cases[0].replace("\n", " "), body, flags=re.DOTALL)
    blocks: Blocks = {}
    name = "%entry"
    for line in (re.sub(NOISE, "", line).strip() for line in body.splitlines()):
        if line.endswith(":"):
            name = "%" + line[:-1]
        elif line:
            blocks.setdefault(name, []).append(line)
    order: list[str] = []

    def visit(block: str, path: list[str]) -> None:
        if block in path:
            raise HasLoop("the function has a loop")
        if block not in order:
            for target in successors(blocks[block]):
                visit(target, path + [block])
            order.insert(0, block)

    visit(next(iter(blocks)), [])
    return {block: blocks[block] for block in order}


def can_be_skipped(blocks: Blocks, name: str) -> bool:
    """Whether some path from the entry returns without going through the block."""
    reached = {next(iter(blocks))}
    for block, lines in blocks.items():
        if block in reached and block != name:
            if lines[-1].startswith("ret"):
                return True
            reached.update(successors(lines))
    return False


class Flattener:
    def __init__(self, parameters: list[list[str]], blocks: Blocks) -> None:
        """Each parameter is a list of words, from its type to its name."""
        self.function, self.blocks = Function(), blocks
        self.pointers: dict[str, Address] = {}
        self.loaded: set[Address] = set()
        self.stored: dict[Address, Operand] = {}
        self.pairs: dict[str, tuple[Operand, Operand]] = {}
        # The condition under which each edge between two blocks is taken.
        self.edges: dict[tuple[str, str], Operand] = {}
        self.returned: list[Operand] = []
        for kind, *_, name in parameters:
            if kind == "ptr":
                self.pointers[name] = Address(name, 0)
            elif re.fullmatch(r"i\d+", kind):
                self.function.inputs.append(read_operand(kind[1:], name))
            else:
                raise Unreadable(f"{name} is neither an integer nor a pointer")

    def flatten(self) -> Function:
        for index, (block, lines) in enumerate(self.blocks.items()):
            runs = TRUE
            if index and not lines[-1].startswith("ret"):
                runs = self.function.reduce(
                    "or", [taken for (_, target), taken in self.edges.items() if target == block])
            for line in lines:
                if not (re.match(NO_EFFECT, line) or self.read_memory(block, line)
                        or self.read_control(block, runs, line)):
                    self.read_arithmetic(line)
        outputs = self.returned + [self.stored[address] for address in sorted(self.stored)]
        if not outputs:
            raise Unreadable("nothing is returned or stored")
        self.function.output = self.function.concatenate(outputs)
        self.function.inputs += [address.as_input() for address in sorted(self.loaded)]
        return self.function

    def address(self, pointer: str, offset: int) -> Address:
        if pointer not in self.pointers:
            raise Unreadable(f"{pointer} is not at a constant offset from an argument")
        return Address(self.pointers[pointer].argument, self.pointers[pointer].offset + offset)

    def load(self, address: Address) -> Operand:
        if address in self.stored:
            return self.stored[address]
        self.loaded.add(address)
        return address.as_input()

    def read_memory(self, block: str, line: str) -> bool:
        if found := re.fullmatch(rf"({NAME}) = getelementptr ((?:\[\d+ x )*)i(\d+)\]*, "
                                 rf"ptr ({NAME})((?:, i\d+ -?\d+)+)", line):
            lengths = [int(length) for length in re.findall(r"\d+", found[2])]
            offset = sum(int(index) * math.prod(lengths[depth:]) * int(found[3]) // 8
                         for depth, index in enumerate(re.findall(r" (-?\d+)", found[5])))
            self.pointers[found[1]] = self.address(found[4], offset)
        elif found := re.match(rf"({NAME}) = load i(\d+), ptr ({NAME})", line):
            parts = [self.load(self.address(found[3], i)) for i in range(int(found[2]) // 8)]
            self.function.define(found[1], self.function.concatenate(parts))
        elif found := re.match(rf"store i(\d+) {VALUE}, ptr ({NAME})", line):
            if can_be_skipped(self.blocks, block):
                raise Unreadable(f"`{line}` is under a condition")
            for i, byte in enumerate(split(self.function, read_operand(found[1], found[2]), 8)):
                self.stored[self.address(found[3], i)] = byte
        else:
            return False
        return True

    def read_control(self, block: str, runs: Operand, line: str) -> bool:
        emit = self.function.emit

        def branch(target: str, condition: Operand) -> None:
            taken = emit("and", 1, runs, condition)
            self.edges[block, target] = emit("or", 1, self.edges.get((block, target), FALSE), taken)

        if found := re.match(rf"({NAME}) = phi i(\d+) (.*)", line):
            # Several cases of a switch may share an edge, which the phi then lists for each.
            incoming = dict.fromkeys(re.findall(rf"\[ {VALUE}, ({NAME}) \]", found[3]))
            self.function.define(found[1], self.choose(
                [(self.edges[source, block], read_operand(found[2], value))
                 for value, source in incoming if (source, block) in self.edges]))
        elif found := re.match(rf"br i1 {VALUE}, label ({NAME}), label ({NAME})", line):
            condition = read_operand("1", found[1])
            branch(found[2], condition)
            branch(found[3], emit("xor", 1, condition, TRUE))
        elif found := re.match(rf"br label ({NAME})", line):
            branch(found[1], TRUE)
        elif found := re.match(rf"switch (i\d+ {VALUE}), label ({NAME}) \[(.*)", line):
            [selector] = read_operands(found[1])
            matches = [emit("eq", 1, selector, case) for case in read_operands(found[4])]
            for target, condition in zip(successors([found[4]]), matches):
                branch(target, condition)
            branch(found[3], emit("xor", 1, self.function.reduce("or", matches), TRUE))
        elif found := re.match(rf"ret i(\d+) {VALUE}", line):
            if self.returned:
                raise Unreadable("more than one block returns")
            self.returned.append(read_operand(found[1], found[2]))
        else:
            return False
        return True

    def choose(self, arms: list[tuple[Operand, Operand]]) -> Operand:
        """The value of the one arm whose condition holds: a multiplexer, or an AND-OR tree."""
        width = arms[0][1].width
        if len(arms) == 2:
            return self.function.emit("select", width, *arms[0], arms[1][1])
        return self.function.reduce(
            "or", [self.function.emit("select", width, *arm, constant(width, 0)) for arm in arms])

    def read_arithmetic(self, line: str) -> None:
        if found := re.match(rf"({NAME}) = call .*@llvm\.(\w+)\.with\.overflow\.i\d+(.*)", line):
            self.pairs[found[1]] = with_overflow(self.function, found[2], read_operands(found[3]))
        elif ((found := re.fullmatch(rf"({NAME}) = extractvalue .* ({NAME}), ([01])", line))
              and found[2] in self.pairs):
            self.function.define(found[1], self.pairs[found[2]][int(found[3])])
        else:
            instruction = read_instruction(line)
            if expanded := expand(self.function, instruction):
                self.function.define(str(instruction.result.value), expanded)
            else:
                self.function.body.append(instruction)


def exported_functions(module: str) -> list[str]:
    return re.findall(r"^define (?!internal)[^\n]*?@(\w+)\(", module, re.MULTILINE)


def flatten(module: str, name: str) -> Function:
    found = re.search(rf"^define [^\n]*@{name}\(([^\n]*)\)[^\n()]*\{{\n(.*?)^\}}", module,
                      re.DOTALL | re.MULTILINE)
    if not found:
        raise Unreadable("the function is not defined")
    # Attributes with arguments may hold commas.
    parameters = re.sub(r'\w+\((?:[^()]|\([^()]*\))*\)|"[^"]*"', "", found[1])
    return Flattener([text.split() for text in parameters.split(",") if text],
                     read_blocks(found[2])).flatten()
