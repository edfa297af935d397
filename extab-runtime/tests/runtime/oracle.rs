//! The format and the rules once more, as naively as possible, and the comparisons with them.
//! The fuzz targets use this file too.

use extab_runtime::{Entry, IndexBuf, Overlap, Scratch, Table, TableBuf};

/// Each number takes at least `width` bytes.
pub fn encode(entries: &[Entry], width: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for e in entries {
        let first = bytes.len();
        for mut number in [e.start, e.end - e.start, e.target, e.depth * 2 + u32::from(e.lasti)] {
            let mut groups = Vec::new();
            while number > 0 || groups.len() < width.max(1) {
                groups.push((number % 64) as u8 + if groups.is_empty() { 0 } else { 64 });
                number /= 64;
            }
            bytes.extend(groups.iter().rev());
        }
        bytes[first] += 128;
    }
    bytes
}

pub fn decode(bytes: &[u8]) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    for chunk in bytes.chunk_by(|_, next| *next < 128) {
        let numbers: Vec<&[u8]> = chunk.split_inclusive(|byte| byte & 64 == 0).collect();
        let complete = chunk[0] >= 128 && chunk[chunk.len() - 1] & 64 == 0;
        if !complete || numbers.len() != 4 || numbers.iter().any(|number| number.len() > 5) {
            return None;
        }
        let n = |i: usize| numbers[i].iter().fold(0, |sum, byte| sum * 64 + u32::from(byte % 64));
        entries.push(Entry {
            start: n(0),
            end: n(0) + n(1),
            target: n(2),
            depth: n(3) / 2,
            lasti: n(3) % 2 == 1,
        });
    }
    entries.is_sorted_by(|a, b| a.end <= b.start).then_some(entries)
}

pub fn lookup(entries: &[Entry], offset: u32) -> Option<Entry> {
    entries.iter().copied().find(|e| (e.start..e.end).contains(&offset))
}

/// Decides every offset on its own. `None` if the regions break a rule.
fn flatten(regions: &[Entry], overlap: Overlap) -> Option<Vec<Entry>> {
    let regions: Vec<Entry> = regions.iter().copied().filter(|r| r.start != r.end).collect();
    let clash = |a: &Entry, b: &Entry| {
        (a.start < b.start && b.start < a.end && a.end < b.end)
            || ((a.start, a.end) == (b.start, b.end) && a != b)
    };
    if regions.iter().any(|r| r.end < r.start)
        || (overlap == Overlap::Innermost
            && regions.iter().any(|a| regions.iter().any(|b| clash(a, b))))
    {
        return None;
    }
    let (mut won, mut overruled) = (vec![false; regions.len()], vec![false; regions.len()]);
    let mut flat: Vec<Entry> = Vec::new();
    for offset in 0..regions.iter().map(|r| r.end).max().unwrap_or(0) {
        let mut covering =
            regions.iter().enumerate().filter(|(_, r)| (r.start..r.end).contains(&offset));
        let winner = match overlap {
            Overlap::Innermost => covering.min_by_key(|(_, r)| r.end - r.start),
            Overlap::First => covering.next(),
        };
        let Some((index, region)) = winner else { continue };
        won[index] = true;
        for (r, overruled) in regions.iter().zip(&mut overruled) {
            *overruled |= (r.start..r.end).contains(&offset)
                && (r.target, r.depth, r.lasti) != (region.target, region.depth, region.lasti);
        }
        match flat.last_mut() {
            Some(last) if *last == (Entry { start: last.start, end: offset, ..*region }) => {
                last.end += 1
            }
            _ => flat.push(Entry { start: offset, end: offset + 1, ..*region }),
        }
    }
    let lost = won.iter().zip(overruled).any(|(won, overruled)| overruled && !won);
    (overlap == Overlap::Innermost || !lost).then_some(flat)
}

/// Valid bytes must read as the oracle reads them. Any others must be refused, and must not make
/// anything panic when trusted. Returns whether they were valid.
pub fn compare_reading(bytes: &[u8], offset: u32) -> bool {
    let expected = decode(bytes);
    let table = Table::from_trusted_bytes(bytes);
    let entries: Vec<Entry> = table.entries().collect();
    let validated = Table::from_bytes(bytes);
    assert_eq!(validated.ok().map(|_| &entries), expected.as_ref());
    assert_eq!(table.check_bounds(usize::MAX, usize::MAX).err(), validated.err());
    if let Err(error) = validated {
        assert!(error.byte().unwrap() <= bytes.len());
        assert!(error.to_string().starts_with(&format!("entry {}", error.entry().unwrap())));
    }
    assert_eq!(format!("{table}{}", table.dis()).is_empty(), bytes.is_empty());

    let index = IndexBuf::new(table);
    let edges = entries
        .iter()
        .flat_map(|e| [e.start.wrapping_sub(1), e.start, e.end.wrapping_sub(1), e.end]);
    for offset in edges.chain([0, offset, u32::MAX]) {
        let found = [table.lookup(offset), index.lookup(offset)];
        if expected.is_some() {
            assert_eq!(found, [lookup(&entries, offset); 2], "at {offset}");
        }
    }
    expected.is_some()
}

/// Offsets must be small. Returns whether the regions were valid.
pub fn compare_flattening(regions: &[Entry], overlap: Overlap) -> bool {
    let expected = flatten(regions, overlap).map(|flat| encode(&flat, 1));
    let owned = TableBuf::from_regions(regions.iter().copied(), overlap).map(TableBuf::into_bytes);
    assert_eq!(owned.clone().ok(), expected);

    let mut scratch = vec![Scratch::default(); regions.len()];
    let mut buffer = vec![0; 2 * regions.len() * Table::MAX_ENTRY_LEN];
    for _reuse in 0..2 {
        let borrowed = Table::from_regions_in(regions, overlap, &mut scratch, &mut buffer);
        assert_eq!(borrowed.map(|table| table.as_bytes().to_vec()), owned);
    }
    expected.is_some()
}
