//! The tests to run after each small change.

use crate::shell::{Outcome, cargo, run};

/// Tests that simulate for minutes, run ngspice, or try thousands of inputs.
const SLOW: &[&str] = &[
    "crashes::",
    "generated::",
    "spice::",
    "every_name_on_a_pinout",
    "in_a_minute",
    "mangled_files",
    "when_the_scope_overflows",
];

/// The bench's tests go through every core crate but `draw`, and link as one program.
pub fn test(filters: &[&str]) -> Outcome {
    let mut test = cargo();
    test.args(["test", "--quiet", "--package", "segscope-bench"]);
    test.args(["--test", "all", "--test", "first_release", "--"]).args(filters);
    if filters.is_empty() {
        test.args(SLOW.iter().flat_map(|name| ["--skip", name]));
    }
    run(&mut test)
}
