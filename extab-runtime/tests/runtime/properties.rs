//! Random tables, bytes and regions against the oracle.

use extab_runtime::{Entry, Overlap, TableBuf};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle;
use crate::support::{LIMIT, entry, seeded};

/// Every bit width up to `bits` is as likely as any other.
fn number(bits: u32) -> impl Strategy<Value = u32> {
    (any::<u32>(), 0..=bits).prop_map(|(random, bits)| random & ((1 << bits) - 1))
}

/// Sorted entries, some empty: dense, or in clusters far apart.
fn entries(most: usize) -> impl Strategy<Value = Vec<Entry>> {
    let rows = move |bits| {
        let step = || prop_oneof![9 => number(3), 1 => number(bits)];
        vec((step(), step(), number(30), number(29), any::<bool>()), 0..most)
    };
    prop_oneof![rows(4), rows(13), rows(30)].prop_map(|rows| {
        let mut end = 0;
        let lay_out = |(gap, len, target, depth, lasti)| {
            let start = Some(end + gap).filter(|&start| start < LIMIT)?;
            end = start + len;
            Some(Entry { start, end, target, depth, lasti })
        };
        rows.into_iter().map_while(lay_out).collect()
    })
}

/// Few handlers, so that neighbours often agree and must be joined.
fn regions() -> impl Strategy<Value = Vec<Entry>> {
    let region = (0..30_u32, 0..16_u32, 0..2_u32, 0..2_u32, any::<bool>());
    vec(
        region.prop_map(|(start, len, target, depth, lasti)| Entry {
            lasti,
            ..entry(start..start + len, target, depth)
        }),
        0..24,
    )
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn packing_gives_the_oracles_bytes(mut entries in entries(20)) {
        entries.retain(|entry| entry.start != entry.end);
        let packed = TableBuf::from_entries(entries.iter().copied()).unwrap();
        prop_assert_eq!(packed.into_bytes(), oracle::encode(&entries, 1));
    }

    #[test]
    fn valid_bytes_read_as_the_oracle_reads_them(entries in entries(50), width in 0..=5_usize, offset in number(31)) {
        prop_assert!(oracle::compare_reading(&oracle::encode(&entries, width), offset));
    }

    #[test]
    fn damaged_bytes(entries in entries(12), flips in vec(any::<(u16, u8)>(), 1..3), cut in 0..3_usize) {
        let mut bytes = oracle::encode(&entries, 1);
        let len = bytes.len();
        for (at, bit) in flips.into_iter().filter(|_| len > 0) {
            bytes[usize::from(at) % len] ^= [0x80, 0x40, 1 << (bit % 6)][usize::from(bit) % 3];
        }
        oracle::compare_reading(&bytes[..len.saturating_sub(cut)], 7);
    }

    #[test]
    fn arbitrary_bytes(bytes in vec(any::<u8>(), 0..200), mask in any::<u8>(), set in any::<u8>(), offset in number(31)) {
        oracle::compare_reading(&bytes, offset);
        oracle::compare_reading(&bytes.iter().map(|byte| byte & mask | set).collect::<Vec<_>>(), offset);
    }

    /// Few random lists are valid, so this grows one, and meets many bad lists on the way.
    #[test]
    fn flattening_agrees_with_the_oracle(candidates in regions()) {
        for overlap in [Overlap::Innermost, Overlap::First] {
            let mut regions = Vec::new();
            for &candidate in &candidates {
                regions.push(candidate);
                if !oracle::compare_flattening(&regions, overlap) {
                    regions.pop();
                }
            }
            prop_assert_eq!(regions.first(), candidates.first());
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn long_tables_read_as_the_oracle_reads_them(entries in entries(1200)) {
        prop_assert!(oracle::compare_reading(&oracle::encode(&entries, 1), 0));
    }
}
