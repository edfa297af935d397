//! Targets on which no value may pass 32 KiB.

use crate::errors::messages_by_line;
use crate::manual::blocks;
use crate::scratch::Package;

#[test]
#[ignore = "needs -Zbuild-std"]
fn long_tables_and_programs_compile() {
    let rows = |count, kind| -> String {
        (0..count).map(|i| format!("O + {i}..O + {} => O + 2000 {kind},\n", i + 1)).collect()
    };
    let (flat, regions, clauses) = (rows(1000, ""), rows(500, ""), rows(500, "for 1"));
    let code = "try { ..[0, 0] } => CATCH, 0,\n".repeat(250);
    let source = format!(
        "#![no_std] #![no_main]
        use extab::*;
        const O: u16 = 0;
        const fn step(code: &[u8], at: u32) -> Step {{
            if code[at as usize] == 0 {{ Step::new(1, 0, 0) }} else {{ Step::new(1, 0, 0).stop() }}
        }}
        static FLAT: Table = exception_table! {{ {flat} }};
        static REGIONS: Table = exception_table! {{ #![overlap = first] {regions} }};
        static CLAUSES: CatchTable<u8> = catch_table! {{ {clauses} }};
        static INDEX: Index = index!(FLAT);
        assemble! {{ #![step = step] static PROGRAM: Program<u8> = {{ {code} ..[0; 271], 1, CATCH: 1 }}; }}
        const _: () = assert!(FLAT.lookup(999).unwrap().target == 2000 && INDEX.lookup(999).is_some());
        const _: () = assert!(REGIONS.lookup(0).unwrap().end == 500 && CLAUSES.clauses().len() == 500);
        const _: () = assert!(PROGRAM.handlers().lookup(748).unwrap().target == 1022);
        const TOO_DEEP: [Step; 2] = [Step::new(1, 0, 0x1_0001), Step::new(1, 0, 0).stop()];
        const _: () = assert!(exception_table! {{}}.verify_in(&mut {{ TOO_DEEP }}).is_err());
        struct Heap;
        unsafe impl core::alloc::GlobalAlloc for Heap {{
            unsafe fn alloc(&self, _: core::alloc::Layout) -> *mut u8 {{ core::ptr::null_mut() }}
            unsafe fn dealloc(&self, _: *mut u8, _: core::alloc::Layout) {{}}
        }}
        #[global_allocator] static HEAP: Heap = Heap;
        #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! {{ loop {{}} }}"
    );
    let package = Package::new("sixteen_bits", "2024", "", &source);
    let too_long = Package::new("too_long", "2024", "", &source.replace("[0; 271]", "[0; 272]"));
    for (target, flags) in [("msp430-none-elf", ""), ("avr-none", "-Ctarget-cpu=atmega328p")] {
        let check = |package: &Package| {
            let mut check = package.cargo("check");
            check.args(["-Zbuild-std=core,alloc", "--target", target]).env("RUSTFLAGS", flags);
            // Unoptimised, `compiler_builtins` does not build for AVR. `--release` would also turn off
            // the overflow checks.
            check.env("CARGO_PROFILE_DEV_OPT_LEVEL", "s").env("CARGO_PROFILE_DEV_PANIC", "abort");
            String::from_utf8(check.output().unwrap().stderr).unwrap()
        };
        assert_eq!(check(&package), "", "{target}");
        let errors = check(&too_long);
        let messages: Vec<String> = messages_by_line(&errors).into_values().collect();
        let quoted = blocks(include_str!("../../docs/errors.md"), "text").pop().unwrap();
        assert_eq!(messages, [quoted.trim_end()], "{errors}");
    }
}
