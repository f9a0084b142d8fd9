"""Spells out the intrinsics that Verilog has no operator for, as an RTL designer would."""
import re
from typing import Optional, Sequence

from ir_function import Function, Instruction, Operand, constant


def with_overflow(function: Function, name: str,
                  operands: Sequence[Operand]) -> tuple[Operand, Operand]:
    """The result of an operation such as `sadd` or `umul`, and whether it overflows."""
    extend, opcode, width = "sext" if name[0] == "s" else "zext", name[1:], operands[0].width
    wide = 2 * width if opcode == "mul" else width + 1
    exact = function.emit(opcode, wide, *(function.emit(extend, wide, x) for x in operands))
    result = function.emit("trunc", width, exact)
    return result, function.emit("ne", 1, exact, function.emit(extend, wide, result))


def saturate(function: Function, name: str, operands: Sequence[Operand]) -> Operand:
    result, overflows = with_overflow(function, name, operands)
    width = result.width
    if name[0] == "u":
        limit = constant(width, -1 if name == "uadd" else 0)
    else:
        # A signed sum or difference can only overflow on the side of its first operand.
        sign = function.emit("ashr", width, operands[0], constant(width, width - 1))
        limit = function.emit("xor", width, sign, constant(width, (1 << width - 1) - 1))
    return function.emit("select", width, overflows, limit, result)


def split(function: Function, value: Operand, width: int) -> list[Operand]:
    return [function.extract(value, start, width) for start in range(0, value.width, width)]


def expand(function: Function, call: Instruction) -> Optional[Operand]:
    """Emits what stands for the instruction, or returns nothing if it can stay as it is."""
    if re.fullmatch(r"[su](add|sub)\.sat", call.opcode):
        return saturate(function, call.opcode.removesuffix(".sat"), call.operands)
    if call.opcode in ("bswap", "bitreverse"):
        parts = split(function, call.operands[0], 8 if call.opcode == "bswap" else 1)
        return function.concatenate(parts[::-1])
    if call.opcode == "ctpop":
        bits = split(function, call.operands[0], 1)
        return function.reduce("add", [function.emit("zext", len(bits), bit) for bit in bits])
    return None
