/// For each offset, the places in the table of the clauses that cover it.
pub fn answers(table: extab::CatchTable<u16>, code_len: u32) -> Vec<Vec<usize>> {
    let place = |found: &_| table.clauses().iter().position(|c| std::ptr::eq(c, found)).unwrap();
    (0..=code_len).map(|offset| table.covering(offset).map(place).collect()).collect()
}
