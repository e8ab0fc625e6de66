//! The programs from crates.io that build the page and check the API. They go in a cache of their
//! own, so that they replace no version that the user has installed.

use std::path::PathBuf;
use std::{env, fs};

use crate::download::cache;
use crate::shell::{self, Outcome, cargo, command, output};

const TRUNK_VERSION: &str = "0.21.14";
const SEMVER_CHECKS_VERSION: &str = "0.51.0";

pub fn trunk() -> Outcome<PathBuf> {
    ensure("trunk", "trunk", TRUNK_VERSION, &["--locked"])
}

pub fn semver_checks() -> Outcome<PathBuf> {
    ensure("cargo-semver-checks", "cargo-semver-checks", SEMVER_CHECKS_VERSION, &["--locked"])
}

/// It must be the very version of the library in Cargo.lock.
pub fn wasm_bindgen() -> Outcome<PathBuf> {
    let lock = fs::read_to_string(shell::root().join("Cargo.lock"))?;
    let mut entry = lock.lines().skip_while(|line| *line != "name = \"wasm-bindgen\"");
    let version = entry.nth(1).and_then(|line| line.split('"').nth(1));
    ensure(
        "wasm-bindgen-cli",
        "wasm-bindgen",
        version.ok_or("Cargo.lock has no wasm-bindgen")?,
        &[],
    )
}

fn ensure(package: &str, program: &str, version: &str, options: &[&str]) -> Outcome<PathBuf> {
    let root = cache().join("tools");
    let cached = root.join("bin").join(format!("{program}{}", env::consts::EXE_SUFFIX));
    let is_right = |path: &PathBuf| {
        let said = output(command(path).arg("--version"));
        said.is_some_and(|said| said.split_whitespace().any(|word| word == version))
    };
    if let Some(found) = shell::find(program).into_iter().chain([cached.clone()]).find(is_right) {
        return Ok(found);
    }
    let mut install = cargo();
    // A debug build takes a third of the time, and is quick enough.
    install.args(["install", "--debug", "--force", "--bin", program]).args(options);
    install.arg("--root").arg(root).arg(format!("{package}@{version}"));
    shell::install(&format!("{program} (once; it takes a few minutes)"), &mut install)?;
    Ok(cached)
}
