//! Any bytes, validated or trusted, against the oracle.

#![no_main]

#[allow(dead_code, reason = "each target uses a part")]
#[path = "../../extab-runtime/tests/runtime/oracle.rs"]
mod oracle;

use extab_runtime::Entry;

libfuzzer_sys::fuzz_target!(|input: (u32, &[u8])| {
    let (offset, bytes) = input;
    oracle::compare_reading(bytes, offset);
    // Few byte strings are long valid tables, so the same bytes also lay one out.
    let width = offset as usize % 6;
    assert!(oracle::compare_reading(&oracle::encode(&lay_out(bytes), width), offset));
});

fn lay_out(bytes: &[u8]) -> Vec<Entry> {
    let number = |byte: u8| u32::from(byte % 16) << (byte / 16).saturating_sub(4).pow(2).min(25);
    let mut end = 0;
    let entry = |four: &[u8]| {
        let start = Some(end + number(four[0])).filter(|&start| start < 1 << 30)?;
        end = start + number(four[1]);
        let (target, depth, lasti) = (number(four[2]), number(four[3]), four[3] % 2 == 1);
        Some(Entry { start, end, target, depth, lasti })
    };
    bytes.chunks_exact(4).map_while(entry).collect()
}
