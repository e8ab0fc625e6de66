//! The static site, and the archive with the program.

use std::{env, fs};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::node::Node;
use crate::shell::{self, Outcome, cargo, root, run};
use crate::wasm::{Build, Wasm};
use crate::{compiler, first_load};

/// With these the README's commands work in the unpacked archive.
const BESIDE_THE_PROGRAM: [&str; 5] =
    ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "firmware-samples"];

/// The site as it is published, and tested.
pub fn site(node: &Node) -> Outcome {
    build_site(node, Build::Published)?;
    first_load::check(&root().join("dist"))
}

/// Too large to publish, but the browser tests run on it.
pub fn quick_site(node: &Node) -> Outcome {
    build_site(node, Build::Quick)
}

/// The manual and the gallery of examples, which Trunk copies into the site.
pub fn content() -> Outcome {
    shell::say("making the manual and the examples' pictures");
    run(cargo().args(["run", "--quiet", "--package", "segscope-content"]))
}

fn build_site(node: &Node, build: Build) -> Outcome {
    let mut trunk = Wasm::set_up()?.trunk("build", build, Some(node))?;
    node.script("bundle")?;
    compiler::set_up()?;
    content()?;
    shell::say("building the page into dist/");
    run(&mut trunk)?;
    node.script("offline")
}

pub fn build() -> Outcome {
    site(&Node::set_up()?)?;
    shell::say("building the program");
    let target = root().join("target");
    let build = ["build", "--release", "--locked", "--package", "segscope", "--target-dir"];
    run(cargo().args(build).arg(&target))?;

    let name = format!("segscope-{}-{}", env!("CARGO_PKG_VERSION"), shell::host()?);
    let program = format!("segscope{}", env::consts::EXE_SUFFIX);
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    // No owner, and no date of the build.
    archive.mode(tar::HeaderMode::Deterministic);
    archive.append_path_with_name(
        target.join("release").join(&program),
        format!("{name}/{program}"),
    )?;
    archive.append_dir_all(format!("{name}/site"), root().join("dist"))?;
    for entry in BESIDE_THE_PROGRAM {
        let (from, to) = (root().join(entry), format!("{name}/{entry}"));
        if from.is_dir() {
            archive.append_dir_all(to, from)?
        } else {
            archive.append_path_with_name(from, to)?
        }
    }
    let file = target.join(format!("package/{name}.tar.gz"));
    let unfinished = file.with_extension("unfinished");
    fs::create_dir_all(target.join("package"))?;
    fs::write(&unfinished, archive.into_inner()?.finish()?)?;
    fs::rename(unfinished, file)?;
    shell::say(&format!("wrote dist/ and target/package/{name}.tar.gz"));
    Ok(())
}
