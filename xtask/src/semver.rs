//! Holds the public libraries to the API of the first release.

use crate::cargo_tools;
use crate::shell::{Outcome, command, output, run};

const FIRST_RELEASE: &str = "6f687e9";
/// `segscope-bench` consists of re-exports, which cargo-semver-checks cannot follow into other
/// crates. Its test `first_release` pins it instead.
const LIBRARIES: &[&str] = &["avrs", "segscope-mcu"];

pub fn check() -> Outcome {
    let commit = format!("{FIRST_RELEASE}^{{commit}}");
    let Some(commit) = output(command("git").args(["rev-parse", "--verify", "--quiet", &commit]))
    else {
        return Err(format!(
            "this copy lacks the first release, commit {FIRST_RELEASE}, to compare with. Use a \
             git clone with its whole history; `git fetch --unshallow` completes a shallow one"
        )
        .into());
    };
    let mut checker = command(cargo_tools::semver_checks()?);
    // A minor release may add to the API, and may break nothing.
    checker.args(["semver-checks", "--release-type", "minor", "--baseline-rev", &commit]);
    for library in LIBRARIES {
        checker.args(["--package", library]);
    }
    run(&mut checker)
}
