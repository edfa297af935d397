"""Print the exception tables of a JDK's class library, a JSON object a line.

A row is `[start, end, target, class]`, as the class file has it. The class is 0 for any, and
otherwise an index into the constant pool.
"""

import argparse
import io
import json
import os
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path

UTF8_TAG: int = 1
# The bytes that follow each other tag of the constant pool. Those of 8 take two places in it.
CONSTANT_SIZES: dict[int, int] = {
    **dict.fromkeys([7, 8, 16, 19, 20], 2),
    15: 3,
    **dict.fromkeys([3, 4, 9, 10, 11, 12, 17, 18], 4),
    **dict.fromkeys([5, 6], 8),
}


class Reader(io.BytesIO):
    def number(self, size: int = 2) -> int:
        return int.from_bytes(self.read(size), "big")

    def strings(self) -> dict[int, str]:
        """Read the constant pool."""
        strings, index, count = {}, 1, self.number()
        while index < count:
            tag = self.number(1)
            if tag == UTF8_TAG:
                strings[index] = self.read(self.number()).decode(errors="replace")
            else:
                index += len(self.read(CONSTANT_SIZES[tag])) // 8
            index += 1
        return strings

    def attributes(self) -> Iterator[tuple[int, int, bytes]]:
        """Read the fields or the methods: each one's name, with each attribute's name and data."""
        for _ in range(self.number()):
            _access, name, _descriptor = self.number(), self.number(), self.number()
            for _ in range(self.number()):
                yield name, self.number(), self.read(self.number(4))


def tables_of(class_name: str, data: bytes) -> Iterator[tuple[int, dict[str, object]]]:
    reader = Reader(data)
    reader.read(8)  # magic and version
    strings = reader.strings()
    reader.read(6)  # access, this class and its superclass
    reader.read(2 * reader.number())  # interfaces
    list(reader.attributes())  # fields
    for method, attribute, content in reader.attributes():
        if strings[attribute] != "Code":
            continue
        code = Reader(content)
        stack_size, _locals = code.number(), code.number()
        code_len = len(code.read(code.number(4)))
        rows = [[code.number() for _ in range(4)] for _ in range(code.number())]
        if rows:
            name = f"{class_name}.{strings[method]}"
            table = {"name": name, "code_len": code_len, "stack_size": stack_size, "rows": rows}
            yield len(rows), table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, metavar="N", help="keep N, evenly spaced by size")
    sample: int | None = parser.parse_args().sample
    if sample is not None and sample < 1:
        parser.error(f"--sample must be at least 1, not {sample}")
    javac = shutil.which("javac")
    home = os.environ.get("JAVA_HOME") or (javac and Path(javac).resolve().parents[1])
    modules = sorted(Path(home, "jmods").glob("*.jmod")) if home else []
    if not modules:
        parser.error("found no JDK with a `jmods` folder; set JAVA_HOME, or put `javac` on PATH")

    tables: list[tuple[int, dict[str, object]]] = []
    for module in modules:
        with zipfile.ZipFile(module) as archive:
            for path in sorted(archive.namelist()):
                if path.endswith(".class"):
                    class_name = path.removeprefix("classes/").removesuffix(".class")
                    tables += tables_of(class_name, archive.read(path))
    if sample is not None:
        tables.sort(key=lambda sized: -sized[0])
        tables = tables[:: max(1, len(tables) // sample)][:sample]
    for _, table in tables:
        print(json.dumps(table, separators=(",", ":")))


if __name__ == "__main__":
    main()
