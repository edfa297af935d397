"""Build the firmware, run it under QEMU, check it, and print the figures of docs/firmware.md.

Arguments are passed on to cargo, for a toolchain that needs `-Zbuild-std=core`.
"""

import io
import os
import subprocess
import sys
from pathlib import Path

from elftools.elf.constants import SH_FLAGS
from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection

FIRMWARE: Path = Path(__file__).resolve().parent
EXPECTED_OUTPUT: Path = FIRMWARE.parent / "tests/embedded_vm/expected.txt"
M0: str = "thumbv6m-none-eabi"
M3: str = "thumbv7m-none-eabi"
RAM_START: int = 0x2000_0000
# `2..9 => 10 [1]`, `15..18 => 10 [1]` and `27..32 => 35 [0] lasti`
VM_TABLE: bytes = bytes.fromhex("82070a02 8f030a02 9b052301")
# Bytes on the Cortex-M0.
FLASH_LIMITS: dict[str, int] = {
    "lookup": 408,
    "verify_in": 8_000,
    "from_bytes and Display for Error": 11_686,
}
FEATURES: list[str] = [
    "nothing",
    "lookup",
    "lookup and unwind",
    "Index::lookup",
    "entries",
    "from_bytes",
    "check_bounds",
    "from_entries_in",
    "from_regions_in",
    "verify_in",
    "covering",
    "from_bytes and Display for Error",
    "from_bytes and defmt for Error",
    "defmt alone",
    "code from assemble!",
    "the same by hand",
]
TIMEOUT_SECONDS: int = 600


def require(condition: bool, complaint: str) -> None:
    if not condition:
        sys.exit(f"error: {complaint}")


def cargo_command(action: str, target: str, program: str, *flags: str) -> list[str]:
    command = ["cargo", action, "--quiet", "--release", "--target-dir=target"]
    return [*command, f"--target={target}", f"--bin={program}", *flags, *sys.argv[1:]]


def try_cargo(
    action: str, target: str, program: str, *flags: str, **environment: str
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        cargo_command(action, target, program, *flags),
        cwd=FIRMWARE,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
        check=False,
    )


def cargo(action: str, target: str, program: str, *flags: str, **environment: str) -> str:
    done = try_cargo(action, target, program, *flags, **environment)
    require(done.returncode == 0, f"{program} for {target}:\n{done.stdout}{done.stderr}")
    return done.stdout


def program_path(target: str, program: str) -> Path:
    return FIRMWARE / "target" / target / "release" / program


def elf(target: str, program: str) -> ELFFile:
    return ELFFile(io.BytesIO(program_path(target, program).read_bytes()))


def check_vm(target: str) -> None:
    output = cargo("run", target, "vm")
    require(output == EXPECTED_OUTPUT.read_text(), f"the VM on {target} printed:\n{output}")
    print(f"{target}: the VM prints what it does on the host")


def check_placement(target: str) -> None:
    sections = {section.name: section for section in elf(target, "vm").iter_sections()}
    table, symbols = sections[".extab"], sections[".symtab"]
    require(table.data() == VM_TABLE, f".extab holds {table.data().hex()}")
    require(table["sh_addr"] < RAM_START, ".extab is not in flash")
    require(not table["sh_flags"] & SH_FLAGS.SHF_WRITE, ".extab is writable")
    require(sections[".data"].data_size == 0, "something is copied to RAM at start-up")
    assert isinstance(symbols, SymbolTableSection)
    in_ram = [
        symbol.name
        for symbol in symbols.iter_symbols()
        if symbol["st_value"] >= RAM_START and symbol["st_size"] > 0
    ]
    require(all("semihosting" in name for name in in_ram), f"statics in RAM: {in_ram}")
    print(f"{target}: the table is in .extab at {table['sh_addr']:#x}, and takes no RAM")


def check_no_panic(target: str) -> None:
    for level in ["s", "3"]:
        cargo("build", target, "no_panic", CARGO_PROFILE_RELEASE_OPT_LEVEL=level)
    planted = try_cargo("build", target, "no_panic", "--features=planted-panic")
    require(
        planted.returncode != 0 and "undefined symbol: a_panic_is_reachable" in planted.stderr,
        f"a planted panic went unnoticed on {target}:\n{planted.stderr}",
    )
    print(f"{target}: no panic is reachable, and a planted one fails to link")


def check_defmt(target: str) -> None:
    done = subprocess.run(
        cargo_command("run", target, "defmt_log", "--features=defmt"),
        cwd=FIRMWARE,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=TIMEOUT_SECONDS,
        check=False,
    )
    lines = done.stderr.decode().splitlines(keepends=True)
    displayed = "".join(line for line in lines if not line.startswith("qemu-system-arm: warning"))
    require(
        done.returncode == 0 and "entry 0" in displayed, f"defmt_log for {target}:\n{displayed}"
    )
    decoder = ["defmt-print", "-e", str(program_path(target, "defmt_log"))]
    decoded = subprocess.check_output(decoder, input=done.stdout).decode()
    require(decoded == displayed, f"defmt says:\n{decoded}\nbut Display says:\n{displayed}")
    print(f"{target}: defmt says what Display does")


def flash(target: str, feature: str) -> int:
    flags = ["--features=defmt"] if "defmt" in feature else []
    cargo("build", target, "size", *flags, WEIGH=feature)
    segments = elf(target, "size").iter_segments("PT_LOAD")
    return sum(int(segment["p_filesz"]) for segment in segments)


def check_sizes() -> None:
    print("\n| A program that uses | Cortex-M0 | Cortex-M3 |\n| --- | ---: | ---: |")
    sizes = {feature: (flash(M0, feature), flash(M3, feature)) for feature in FEATURES}
    for feature, (on_m0, on_m3) in sizes.items():
        print(f"| {feature} | {on_m0:,} | {on_m3:,} |")
    assembled, by_hand = sizes["code from assemble!"], sizes["the same by hand"]
    require(assembled == by_hand, "the image holds something of the assembler")
    for feature, limit in FLASH_LIMITS.items():
        size = sizes[feature][0]
        require(sizes["nothing"][0] < size, f"{feature} was optimised away")
        require(size <= limit, f"{feature} takes {size} bytes, over the limit of {limit}")


def main() -> None:
    for target in [M0, M3]:
        check_vm(target)
        check_placement(target)
        check_no_panic(target)
        check_defmt(target)
    check_sizes()
    print(f"\n{cargo('run', M3, 'instructions')}")


if __name__ == "__main__":
    main()
