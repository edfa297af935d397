//! ELF linkers define `__start_NAME` and `__stop_NAME` around a section.

#![cfg(target_os = "linux")]

use extab::{Table, exception_table};

unsafe extern "C" {
    static __start_extab_test: u8;
    static __stop_extab_test: u8;
}

#[test]
fn the_bytes_and_nothing_else_are_in_the_section() {
    const END: u8 = 32;
    static PLACED: [Table; 4] = [
        exception_table! { #![unsafe(link_section = "extab_test")] 4..32 => 38 },
        exception_table! { #![unsafe(link_section = "extab_test")] 4..END => 100 },
        exception_table! { #![unsafe(link_section = concat!("extab_", "test"))] packed = [128, 1, 1, 0] },
        exception_table! { #![cfg_attr(unix, unsafe(link_section = "extab_test"))] 0..1 => 2 },
    ];
    let section = &raw const __start_extab_test..&raw const __stop_extab_test;
    for table in std::hint::black_box(&PLACED) {
        assert!(section.contains(&table.as_bytes().as_ptr()), "{table}");
    }
    assert_eq!(section.end.addr() - section.start.addr(), 4 + 5 + 4 + 4);
    for elsewhere in [
        exception_table! { 4..32 => 38 },
        exception_table! { #![cfg_attr(windows, unsafe(link_section = "extab_test"))] 0..1 => 2 },
    ] {
        assert!(!section.contains(&elsewhere.as_bytes().as_ptr()));
    }
}

#[test]
fn each_target_may_have_its_own_section_and_a_program_too() {
    unsafe extern "C" {
        static __start_extab_other: u8;
        static __stop_extab_other: u8;
    }
    macro_rules! placed {
        ($condition:meta, $section:meta) => {
            exception_table! {
                #![cfg_attr(windows, unsafe(link_section = ".windows"))]
                #![cfg_attr($condition, $section)]
                0..1 => 2
            }
        };
    }
    extab::assemble! {
        #![unsafe(link_section = "extab_other")]
        static PROGRAM: extab::Program<u8> = { try { 1 } => CATCH [0], CATCH: 2 };
    }
    let section = &raw const __start_extab_other..&raw const __stop_extab_other;
    for table in std::hint::black_box([
        placed!(unix, unsafe(link_section = "extab_other")),
        PROGRAM.handlers(),
    ]) {
        assert!(section.contains(&table.as_bytes().as_ptr()), "{table}");
    }
    assert_eq!(section.end.addr() - section.start.addr(), 4 + 4);
}

#[test]
#[forbid(unsafe_code)]
fn forbidding_unsafe_code_does_not_forbid_the_option() {
    let table = exception_table! { #![unsafe(link_section = "extab_forbidden")] 0..1 => 2 };
    assert_eq!(table.as_bytes(), [128, 1, 2, 0]);
}
