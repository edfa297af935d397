//! Any program against the oracle, and any steps at all with any bytes for a table.

#![no_main]

#[path = "../../extab-runtime/tests/runtime/code_oracle.rs"]
mod code_oracle;

use extab_runtime::{CatchTableBuf, Clause, Step, Table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = code_oracle::compare(bytes);

    let Some((&len, rest)) = bytes.split_first() else { return };
    let Some((table, code)) = rest.split_at_checked(usize::from(len % 32)) else { return };
    let table = Table::from_trusted_bytes(table);
    let steps: Vec<Step> = code.chunks_exact(6).map(step).collect();
    let mut in_place = steps.clone();
    let answer = table.verify_in(&mut in_place);
    assert_eq!(in_place, steps);
    assert_eq!(table.verify(steps.clone()).ok(), answer.ok());
    if Table::from_bytes(table.as_bytes()).is_ok() {
        let clauses =
            CatchTableBuf::new(table.entries().map(|entry| Clause { entry, catches: () }));
        assert_eq!(clauses.unwrap().as_table().verify(steps).ok(), answer.ok());
    }
});

/// Calls any methods, whether or not they go together.
fn step(six: &[u8]) -> Step {
    let number = |byte: u8| if byte < 240 { u32::from(byte % 16) } else { !u32::from(!byte) };
    let [a, b, c, d] = [six[1], six[2], six[3], six[4]].map(number);
    let first = match six[5] >> 5 {
        7 if a == 0 => Step::invalid(),
        6 => Step::case(a, b, c),
        _ => Step::new(a, b, c),
    };
    let methods: [&dyn Fn(Step) -> Step; 7] = [
        &|step| step.branch(d, c, b),
        &|step| step.switch(d),
        &|step| step.stop(),
        &|step| step.never_raises(),
        &|step| step.always_raises(),
        &|step| step.receives(c),
        &|step| if d % 2 == 0 { step.entry_point(b) } else { step.branch(a, b, c) },
    ];
    (0..7).filter(|bit| six[0] >> bit & 1 != 0).fold(first, |step, bit| methods[bit](step))
}
