"""Print the exception tables of this interpreter's standard library, a JSON object a line.

Everything but `hex` is what CPython itself makes of the table, so the output can judge
another implementation. `entries` are in bytes, as `dis` has them; `code_len` is in
instructions, as the table has it.
"""

import argparse
import dis
import io
import json
import platform
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import CodeType

INSTRUCTION_BYTES: int = 2
DIS_HEADER: str = "ExceptionTable:\n"


def nested_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


def code_with_tables(library: Path) -> Iterator[tuple[str, CodeType]]:
    for path in sorted(library.rglob("*.py")):
        name = path.relative_to(library).as_posix()
        if name.startswith("site-packages/"):
            continue
        try:
            module = compile(path.read_bytes(), name, "exec", dont_inherit=True)
        except (SyntaxError, ValueError) as error:
            # CPython's own tests include files that are broken on purpose.
            print(f"left out {name}: {error}", file=sys.stderr)
            continue
        for code in nested_code(module):
            if code.co_exceptiontable:
                yield f"{name}:{code.co_firstlineno}:{code.co_qualname}", code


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--sample",
        type=int,
        metavar="N",
        help="keep N tables, evenly spaced by size from the largest down",
    )
    sample: int | None = parser.parse_args().sample
    if sample is not None and sample < 1:
        parser.error(f"--sample must be at least 1, not {sample}")
    if not hasattr(CodeType, "co_exceptiontable"):
        parser.error(f"needs Python 3.11 or later, not {platform.python_version()}")

    warnings.simplefilter("ignore")
    # Some of the library's constants are too long for `dis` to print by default.
    sys.set_int_max_str_digits(0)
    tables = list(code_with_tables(Path(sysconfig.get_path("stdlib"))))
    if sample is not None:
        tables.sort(key=lambda table: -len(table[1].co_exceptiontable))
        tables = tables[:: max(1, len(tables) // sample)][:sample]
    for name, code in tables:
        print(json.dumps(describe(name, code), separators=(",", ":")))


if __name__ == "__main__":
    main()
