"""Print every function of this interpreter's standard library as steps, a JSON object a line.

A step is `[name, length, effect]`, and then `target, effect` if it may jump. Lengths and targets
count instructions, inline caches included. Effects are net, from `dis.stack_effect`.
Python 3.10 will do too, and its tables are empty.
"""

import dis
import platform
from types import CodeType

from standard_library import INSTRUCTION_BYTES, dump


def step(instruction: dis.Instruction, end: int) -> list[str | int]:
    def effect(jump: bool) -> int:
        return dis.stack_effect(instruction.opcode, instruction.arg, jump=jump)

    length = (end - instruction.offset) // INSTRUCTION_BYTES
    described: list[str | int] = [instruction.opname, length, effect(False)]
    if instruction.opcode in dis.hasjrel or instruction.opcode in dis.hasjabs:
        described += [instruction.argval // INSTRUCTION_BYTES, effect(True)]
    return described


def describe(name: str, code: CodeType) -> dict[str, object]:
    instructions = list(dis.get_instructions(code))
    ends = [instruction.offset for instruction in instructions[1:]] + [len(code.co_code)]
    return {
        "python": platform.python_version(),
        "name": name,
        "hex": getattr(code, "co_exceptiontable", b"").hex(),
        "stack_size": code.co_stacksize,
        "instructions": [step(*pair) for pair in zip(instructions, ends, strict=True)],
    }


if __name__ == "__main__":
    dump(__doc__, describe, needs_table=False)
