"""Writes a straight-line function as word-level Verilog, with a wire for each instruction."""
from typing import Sequence

from ir_function import Function, Operand, Unreadable

INFIX = {"add": "+", "sub": "-", "mul": "*", "and": "&", "or": "|", "xor": "^", "shl": "<<",
         "lshr": ">>", "eq": "==", "ne": "!=", "ult": "<", "ule": "<=", "ugt": ">", "uge": ">="}
# The operands are {0}, {1} and {2}.
FORMATS = {
    **{opcode: f"{{0}} {symbol} {{1}}" for opcode, symbol in INFIX.items()},
    **{"s" + order: f"$signed({{0}}) {INFIX['u' + order]} $signed({{1}})"
       for order in ("lt", "le", "gt", "ge")},
    "zext": "{0}", "trunc": "{0}", "freeze": "{0}", "sext": "$signed({0})",
    "ashr": "$signed({0}) >>> {1}",
    "select": "{0} ? {1} : {2}",
    "abs": "{0}[{top}] ? -{0} : {0}",
    "umin": "{0} < {1} ? {0} : {1}",
    "umax": "{0} > {1} ? {0} : {1}",
    "smin": "$signed({0}) < $signed({1}) ? {0} : {1}",
    "smax": "$signed({0}) > $signed({1}) ? {0} : {1}",
    "fshl": "({{{0}, {1}}} << ({2} % {width})) >> {width}",
    "fshr": "{{{0}, {1}}} >> ({2} % {width})",
}


def to_verilog(function: Function) -> str:
    """The module has a fixed name, since that of a C function may be a keyword of Verilog."""
    wires: dict[Operand, str] = {}
    before_sext = {instruction.result: instruction.operands[0]
                   for instruction in function.body if instruction.opcode == "sext"}

    def spell(operand: Operand) -> str:
        if isinstance(operand.value, int):
            return f"{operand.width}'d{operand.value}"
        return wires.setdefault(operand, f"v{len(wires)}")

    def spell_all(opcode: str, operands: Sequence[Operand]) -> list[str]:
        # Yosys narrows signed arithmetic only if the extension is part of the expression.
        if opcode in ("add", "sub", "mul") and any(x in before_sext for x in operands):
            return [f"$signed({spell(before_sext.get(x, x))})" for x in operands]
        return [spell(x) for x in operands]

    ports = [f"input [{port.width - 1}:0] {spell(port)}" for port in function.inputs]
    ports.append(f"output [{function.output.width - 1}:0] out")
    lines = [f"module kernel({', '.join(ports)});"]
    for result, opcode, operands in function.body:
        if opcode not in FORMATS:
            raise Unreadable(f"cannot write `{opcode}` in Verilog")
        top = result.width - 1
        value = FORMATS[opcode].format(*spell_all(opcode, operands), width=result.width, top=top)
        lines.append(f"  wire [{top}:0] {spell(result)} = {value};")
    return "\n".join(lines + [f"  assign out = {spell(function.output)};", "endmodule", ""])
