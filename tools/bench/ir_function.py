"""Straight-line integer functions: their instructions, how LLVM spells them, and their values.

The ir_*.py modules share no code with the pass, so that a mistake there cannot hide itself here.
"""
import operator
import re
from dataclasses import dataclass, field
from typing import Callable, Mapping, NamedTuple, Sequence, Union

NAME = r"%[\w.$-]+"
VALUE = rf"({NAME}|-?\d+|true|false|poison|undef)"


class Unreadable(Exception):
    """The IR has something that these modules do not model."""


class Operand(NamedTuple):
    width: int
    value: Union[str, int]  # A name, or an unsigned constant.


class Instruction(NamedTuple):
    result: Operand
    opcode: str  # A comparison goes by its predicate, and an intrinsic by its bare name.
    operands: Sequence[Operand]


def constant(width: int, number: int) -> Operand:
    return Operand(width, number % (1 << width))


@dataclass
class Function:
    inputs: list[Operand] = field(default_factory=list)
    body: list[Instruction] = field(default_factory=list)
    output: Operand = constant(1, 0)

    def emit(self, opcode: str, width: int, *operands: Operand) -> Operand:
        """Appends an instruction, under a name that no value of the IR can have."""
        result = Operand(width, f"#{len(self.body)}")
        self.body.append(Instruction(result, opcode, operands))
        return result

    def define(self, name: str, value: Operand) -> None:
        self.body.append(Instruction(Operand(value.width, name), "freeze", [value]))

    def reduce(self, opcode: str, values: Sequence[Operand]) -> Operand:
        """Combines the values in a balanced tree."""
        while len(values) > 1:
            values = [*values[2:], self.emit(opcode, values[0].width, *values[:2])]
        return values[0]

    def concatenate(self, parts: Sequence[Operand]) -> Operand:
        """The first part becomes the low bits."""
        width, start, placed = sum(part.width for part in parts), 0, []
        for part in parts:
            wide = self.emit("zext", width, part)
            placed.append(self.emit("shl", width, wide, constant(width, start)))
            start += part.width
        return self.reduce("or", placed)

    def extract(self, value: Operand, start: int, width: int) -> Operand:
        shifted = self.emit("lshr", value.width, value, constant(value.width, start))
        return self.emit("trunc", width, shifted)


def read_operand(width: str, text: str) -> Operand:
    if text.startswith("%"):
        return Operand(int(width), text)
    words = {"true": "1", "false": "0", "poison": "0", "undef": "0"}
    return constant(int(width), int(words.get(text, text)))


def read_operands(text: str) -> list[Operand]:
    """Those that follow their types, as in a call."""
    return [read_operand(*pair) for pair in re.findall(rf"\bi(\d+) {VALUE}", text)]


def read_instruction(line: str) -> Instruction:
    """Reads a line without flags that computes one integer from others."""
    name, _, text = line.partition(" = ")
    if found := re.fullmatch(r"(zext|sext|trunc) (.*) to i(\d+)", text):
        opcode, width, operands = found[1], int(found[3]), read_operands(found[2])
    elif found := re.match(r"call i(\d+) @llvm\.([a-z.]+)\.i\d+\((.*)\)", text):
        opcode, width, operands = found[2], int(found[1]), read_operands(found[3])
    elif found := re.fullmatch(rf"(select|freeze) (?:i\d+ {VALUE}, )*i(\d+) {VALUE}", text):
        opcode, width, operands = found[1], int(found[3]), read_operands(text)
    elif found := re.fullmatch(rf"(icmp )?(\w+) i(\d+) {VALUE}, {VALUE}", text):
        opcode, width = found[2], 1 if found[1] else int(found[3])
        operands = [read_operand(found[3], found[4]), read_operand(found[3], found[5])]
    else:
        raise Unreadable(f"cannot read `{line}`")
    return Instruction(Operand(width, name), opcode, operands)


# Operations on two numbers, by whether they read them as unsigned or as signed.
UNSIGNED: dict[str, Callable[[int, int], int]] = {
    "add": operator.add, "sub": operator.sub, "mul": operator.mul,
    "and": operator.and_, "or": operator.or_, "xor": operator.xor,
    "eq": operator.eq, "ne": operator.ne, "umin": min, "umax": max,
    "ult": operator.lt, "ule": operator.le, "ugt": operator.gt, "uge": operator.ge,
}
SIGNED = {"s" + name[1:]: apply for name, apply in UNSIGNED.items() if name.startswith("u")}


def compute(instruction: Instruction, unsigned: Sequence[int]) -> int:
    """The result, before it is cut to its width."""
    opcode, width = instruction.opcode, instruction.result.width
    if opcode in UNSIGNED:
        return UNSIGNED[opcode](*unsigned)
    if opcode in ("zext", "trunc", "freeze"):
        return unsigned[0]
    if opcode == "select":
        return unsigned[1] if unsigned[0] else unsigned[2]
    if opcode in ("fshl", "fshr"):
        pair, distance = unsigned[0] << width | unsigned[1], unsigned[2] % width
        return pair >> (width - distance if opcode == "fshl" else distance)
    signed = [number - (number >> (operand.width - 1) << operand.width)
              for number, operand in zip(unsigned, instruction.operands)]
    if opcode in SIGNED:
        return SIGNED[opcode](*signed)
    if opcode in ("sext", "abs"):
        return signed[0] if opcode == "sext" else abs(signed[0])
    if opcode == "shl":
        return unsigned[0] << min(unsigned[1], width)
    if opcode in ("lshr", "ashr"):
        return (unsigned if opcode == "lshr" else signed)[0] >> min(unsigned[1], width)
    raise Unreadable(f"cannot compute `{opcode}`")


def evaluate(function: Function, inputs: Mapping[Operand, int]) -> int:
    values = dict(inputs)

    def value_of(operand: Operand) -> int:
        return operand.value if isinstance(operand.value, int) else values[operand]

    for instruction in function.body:
        number = compute(instruction, [value_of(operand) for operand in instruction.operands])
        values[instruction.result] = number % (1 << instruction.result.width)
    return value_of(function.output)
