"""The code objects of this interpreter's standard library, for the tools that dump them."""

import argparse
import json
import platform
import sys
import sysconfig
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType

INSTRUCTION_BYTES: int = 2


def nested_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


def named_code(module: CodeType) -> Iterator[tuple[str, CodeType]]:
    for code in nested_code(module):
        function = getattr(code, "co_qualname", code.co_name)
        yield f"{module.co_filename}:{code.co_firstlineno}:{function}", code


def code_of_files(paths: list[Path]) -> Iterator[tuple[str, CodeType]]:
    for path in paths:
        yield from named_code(compile(path.read_bytes(), path, "exec", dont_inherit=True))


def all_code(library: Path) -> Iterator[tuple[str, CodeType]]:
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
        yield from named_code(module)


def dump(
    description: str | None,
    describe: Callable[[str, CodeType], dict[str, object]],
    *,
    needs_table: bool,
) -> None:
    """Print a JSON object a line, for the code objects or a sample of them."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--sample",
        type=int,
        metavar="N",
        help="keep N that have tables, evenly spaced by their size from the largest down",
    )
    parser.add_argument(
        "files", nargs="*", type=Path, help="source files to read in place of the library"
    )
    arguments = parser.parse_args()
    sample: int | None = arguments.sample
    if sample is not None and sample < 1:
        parser.error(f"--sample must be at least 1, not {sample}")
    keeps_all = sample is None and not needs_table
    oldest = 10 if keeps_all else 11
    if sys.version_info < (3, oldest):
        parser.error(f"needs Python 3.{oldest} or later, not {platform.python_version()}")

    warnings.simplefilter("ignore")
    # Some of the library's constants are too long for `dis` to print by default.
    sys.set_int_max_str_digits(0)
    library = Path(sysconfig.get_path("stdlib"))
    every = code_of_files(arguments.files) if arguments.files else all_code(library)
    try:
        found = [(name, code) for name, code in every if keeps_all or code.co_exceptiontable]
    except (OSError, SyntaxError) as error:
        parser.error(str(error))
    if sample is not None:
        found.sort(key=lambda named: -len(named[1].co_exceptiontable))
        found = found[:: max(1, len(found) // sample)][:sample]
    for name, code in found:
        print(json.dumps(describe(name, code), separators=(",", ":")))
