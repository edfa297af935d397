"""Insert and remove NOPs in the standard library's functions, and run calls that raise in them.

count             print how many exceptions the calls raise in those functions
plan SEED         print each function's table in hex, and the new offset for each old one
run [SEED FILE]   print the calls' results, after rewriting with the tables in FILE
"""

import _pydecimal
import ast
import configparser
import contextlib
import dis
import fractions
import gc
import io
import ipaddress
import json
import os
import pickle
import random
import shlex
import sys
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import TYPE_CHECKING

from standard_library import INSTRUCTION_BYTES

if TYPE_CHECKING:
    from _typeshed import TraceFunction

MODULES: set[str] = {
    *("_pydecimal", "ast", "configparser", "contextlib", "fractions", "genericpath"),
    *("ipaddress", "os", "pickle", "posixpath", "shlex", "tomllib._parser"),
}
NOP: int = dis.opmap["NOP"]
# CPython counts on some instructions being next to each other, but on none before these.
MAY_FOLLOW_A_NOP: tuple[str, ...] = (
    "LOAD_",
    "STORE_",
    "POP_EXCEPT",
    "PUSH_EXC",
    "RERAISE",
    "RAISE",
)
# In the table of locations: one instruction, on the same line as the one before.
SAME_LINE: bytes = bytes([0x80 | 13 << 3, 0])


@dataclass
class Instruction:
    """With its `EXTENDED_ARG`s and its caches. Offsets count two bytes."""

    old_offset: int
    opcode: int
    argument: int
    caches: int
    old_target: int | None
    nops_before: int
    is_removed: bool

    def encode(self) -> bytes:
        digits = self.argument.to_bytes(max(1, (self.argument.bit_length() + 7) // 8), "big")
        words = [(NOP, 0)] * self.nops_before
        words += [(dis.EXTENDED_ARG, digit) for digit in digits[:-1]]
        words += [(self.opcode, digits[-1])] + [(0, 0)] * self.caches
        return b"" if self.is_removed else bytes(byte for word in words for byte in word)


def edited(code: CodeType, dice: random.Random) -> Iterator[Instruction]:
    listed = list(dis.get_instructions(code))
    ends = [instruction.offset for instruction in listed[1:]] + [len(code.co_code)]
    start, has_begun = 0, False
    for old, end in zip(listed, ends, strict=True):
        if old.opcode == dis.EXTENDED_ARG:
            continue
        may_pad = has_begun and old.opname.startswith(MAY_FOLLOW_A_NOP)
        yield Instruction(
            old_offset=start // INSTRUCTION_BYTES,
            opcode=old.opcode,
            argument=old.arg or 0,
            caches=(end - old.offset) // INSTRUCTION_BYTES - 1,
            old_target=old.argval // INSTRUCTION_BYTES if old.opcode in dis.hasjrel else None,
            nops_before=dice.choice([0, 0, 1, 2, 70]) if may_pad else 0,
            is_removed=old.opcode == NOP,
        )
        start, has_begun = end, has_begun or old.opname == "RESUME"


def rewrite(code: CodeType, dice: random.Random) -> tuple[bytes, list[int]]:
    """Return the new code, and for each old offset where the code that stands for it begins."""
    instructions = list(edited(code, dice))
    old_len = len(code.co_code) // INSTRUCTION_BYTES
    # A jump that grows an `EXTENDED_ARG` moves the others.
    while True:
        parts = [instruction.encode() for instruction in instructions]
        starts = [0]
        for part in parts:
            starts.append(starts[-1] + len(part) // INSTRUCTION_BYTES)
        old_starts = [instruction.old_offset for instruction in instructions] + [old_len]
        moved = dict(zip(old_starts, starts, strict=True))
        for instruction, end in zip(instructions, starts[1:], strict=True):
            if instruction.old_target is not None:
                instruction.argument = abs(moved[instruction.old_target] - end)
        if parts == [instruction.encode() for instruction in instructions]:
            offsets = [0]
            for old in range(1, old_len + 1):
                offsets.append(moved.get(old, offsets[-1] + 1))
            return b"".join(parts), offsets


def functions() -> list[FunctionType]:
    found = [
        function
        for function in gc.get_objects()
        if type(function) is FunctionType
        and function.__globals__.get("__name__") in MODULES
        and function.__code__.co_exceptiontable
    ]
    return sorted(found, key=lambda f: (f.__code__.co_filename, f.__code__.co_firstlineno))


def nested_exits(error: type[Exception]) -> list[str]:
    log: list[str] = []

    @contextlib.contextmanager
    def noting(name: str) -> Iterator[None]:
        try:
            yield
        finally:
            log.append(name)

    with contextlib.suppress(KeyError), contextlib.ExitStack() as stack:
        stack.enter_context(noting("outer"))
        stack.callback(int, "fails too" if error is OSError else "1")
        stack.enter_context(noting("inner"))
        raise error
    return log


def configured(text: str) -> int:
    parser = configparser.ConfigParser()
    parser.read_string(f"[a]\nb = {text}\n")
    return parser.getint("a", "b", fallback=0) + parser.getint("a", "c", fallback=1)


def unpickled(text: str) -> object:
    whole = pickle.dumps(text)
    return vars(pickle)["_Unpickler"](io.BytesIO(whole[: len(whole) - len(text) % 2])).load()


def calls() -> Iterator[Callable[[], object]]:
    readers: list[Callable[[str], object]] = [
        *(ipaddress.ip_address, ipaddress.ip_network, ipaddress.ip_interface, ast.literal_eval),
        *(fractions.Fraction, _pydecimal.Decimal, shlex.split, os.path.exists, os.path.islink),
        *(os.getenv, configured, unpickled, lambda text: tomllib.loads(f"a = {text}")),
    ]
    texts = ["1", "1/0", "::1", "10.0.0.0/33", "1.2.3.4", "[1, 2", "'a", "%(x)s", "1e5", "a\0", ""]
    yield from (partial(reader, text) for reader in readers for text in texts)
    yield from (partial(nested_exits, error) for error in [KeyError, OSError, StopIteration])


def results() -> Iterator[str]:
    for call in calls():
        try:
            yield repr(call())
        except Exception as error:  # noqa: BLE001 - any exception is a result
            yield f"{type(error).__name__} after {type(error.__context__).__name__}"


def count_exceptions() -> int:
    watched, count = {function.__code__ for function in functions()}, 0

    def trace(frame: FrameType, event: str, _: object) -> "TraceFunction":
        nonlocal count
        count += event == "exception" and frame.f_code in watched
        return trace

    sys.settrace(trace)
    list(results())
    sys.settrace(None)
    return count


def main() -> None:
    match sys.argv[1:]:
        case ["count"]:
            print(count_exceptions())
        case ["plan", seed]:
            dice = random.Random(seed)
            for function in functions():
                code = function.__code__
                print(json.dumps([code.co_exceptiontable.hex(), rewrite(code, dice)[1]]))
        case ["run"]:
            print(*results(), sep="\n")
        case ["run", seed, file]:
            dice, tables = random.Random(seed), Path(file).read_text().splitlines()
            for function, table in zip(functions(), tables, strict=True):
                new_code, _ = rewrite(function.__code__, dice)
                function.__code__ = function.__code__.replace(
                    co_code=new_code,
                    co_exceptiontable=bytes.fromhex(table),
                    co_linetable=SAME_LINE * (len(new_code) // INSTRUCTION_BYTES),
                )
            print(*results(), sep="\n")
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
