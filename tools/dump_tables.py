"""Print the exception tables of this interpreter's standard library, a JSON object a line.

Everything but `hex` is what CPython itself makes of the table, so the output can judge
another implementation. `entries` are in bytes, as `dis` has them; `code_len` is in
instructions, as the table has it.
"""

import dis
import io
import platform
from types import CodeType

from standard_library import INSTRUCTION_BYTES, dump

DIS_HEADER: str = "ExceptionTable:\n"


def dis_text(code: CodeType) -> str:
    listing = io.StringIO()
    dis.dis(code, file=listing, depth=0)
    return DIS_HEADER + listing.getvalue().rpartition(DIS_HEADER)[2]


def describe(name: str, code: CodeType) -> dict[str, object]:
    entries = vars(dis.Bytecode(code))["exception_entries"]
    return {
        "python": platform.python_version(),
        "name": name,
        "hex": code.co_exceptiontable.hex(),
        "code_len": len(code.co_code) // INSTRUCTION_BYTES,
        "stack_size": code.co_stacksize,
        "entries": [[e.start, e.end, e.target, e.depth, e.lasti] for e in entries],
        "dis": dis_text(code),
    }


if __name__ == "__main__":
    dump(__doc__, describe, needs_table=True)
