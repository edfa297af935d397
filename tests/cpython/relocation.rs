//! Relocated tables, in real functions that CPython runs.

use std::process::Command;

use extab::Table;

use crate::python::Python;

const TOOL: &str = "tools/rewrite_nops.py";

#[test]
#[ignore = "needs Python 3.11 or later"]
fn rewritten_functions_give_the_same_results() {
    for python in Python::all() {
        let expected = python.run(&[TOOL, "run"]);
        let raised: u32 = python.run(&[TOOL, "count"]).trim().parse().unwrap();
        assert!(raised >= 100, "only {raised} exceptions reach the functions");
        let file = format!("{}/relocated.txt", env!("CARGO_TARGET_TMPDIR"));
        for seed in ["1", "2", "3"] {
            let plans = python.run(&[TOOL, "plan", seed]);
            let (mut relocated, mut removed) = (String::new(), 0);
            for line in plans.lines() {
                let (table, map): (String, Vec<u32>) = serde_json::from_str(line).unwrap();
                let bytes = hex::decode(&table).unwrap();
                let moved =
                    Table::from_bytes(&bytes).unwrap().relocate(|offset| map[offset as usize]);
                relocated += &(hex::encode(moved.unwrap()) + "\n");
                removed += map.windows(2).filter(|two| two[0] == two[1]).count();
            }
            let count = plans.lines().count();
            assert!(count > 100 && removed > 100);
            std::fs::write(&file, relocated).unwrap();
            assert_eq!(python.run(&[TOOL, "run", seed, &file]), expected);
            println!(
                "Python {}: {count} functions relocated, {raised} exceptions in them",
                python.version
            );

            // With no tables at all, which unlike stale ones cannot crash it, the results differ.
            std::fs::write(&file, "\n".repeat(count)).unwrap();
            let bare =
                Command::new(&python.path).args([TOOL, "run", seed, &file]).output().unwrap();
            assert_ne!(String::from_utf8_lossy(&bare.stdout), expected);
        }
    }
}
