//! `cargo xtask`: each command first installs what it needs.

mod bench;
mod cargo_tools;
mod compiler;
mod dist;
mod download;
mod first_load;
mod fuzz;
mod node;
mod packages;
mod quick;
mod semver;
mod shell;
mod wasm;

use std::process::ExitCode;

use node::Node;
use shell::{Outcome, cargo, run};
use wasm::{Build, Wasm};

const USAGE: &str = "\
usage: cargo xtask COMMAND

  serve [--quick] [TRUNK OPTIONS]
                          build the page and serve it on loopback (--port 8080)
  site [--quick]          only the static site in dist/; --quick is for working on the page
  test                    run every test: Rust, oracles, browser
  quick [FILTER...]       run the bench's quick tests, or those of its tests that match
  semver                  check the libraries' API against the first release
  dist                    the static site in dist/, and an archive in target/package/
  bench [FILTER...]       segscope beside its peers, as ratios
  fuzz [TARGET] [SECONDS] fuzz every reader and CPU, or one, for 600 seconds each
  compiler                fetch and pack the compiler that runs in the page
  content                 make the page's manual and the pictures of its examples
  samples                 build the samples' images again
  npm NPM-COMMAND...      run npm, with a Node.js that is new enough
  wasm CARGO-COMMAND...   run a cargo command for the wasm target";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["serve", "--quick", ref options @ ..] => serve(Build::Quick, options),
        ["serve", ref options @ ..] => serve(Build::Published, options),
        ["site"] => Node::set_up().and_then(|node| dist::site(&node)),
        ["site", "--quick"] => Node::set_up().and_then(|node| dist::quick_site(&node)),
        ["test"] => test(),
        ["quick", ref filters @ ..] => quick::test(filters),
        ["semver"] => semver::check(),
        ["dist"] => dist::build(),
        ["bench", ref filters @ ..] => bench::run_all(filters),
        ["fuzz", ref arguments @ ..] => fuzz::run_all(arguments),
        ["compiler"] => compiler::set_up(),
        ["content"] => dist::content(),
        ["samples"] => samples(),
        ["wasm", command, ref options @ ..] => {
            Wasm::set_up().and_then(|wasm| run(wasm.cargo(command)?.args(options)))
        }
        ["npm", ref options @ ..] => Node::set_up().and_then(|node| run(node.npm().args(options))),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error}");
            ExitCode::FAILURE
        }
    }
}

fn serve(build: Build, options: &[&str]) -> Outcome {
    // The rest of the page works without Node.js and without the compiler.
    let node = Node::set_up().and_then(|node| node.script("bundle").map(|()| node));
    if let Err(error) = &node {
        shell::say(&format!("the page's editor will be a plain text area: {error}"));
    }
    let mut trunk = Wasm::set_up()?.trunk("serve", build, node.ok().as_ref())?;
    if let Err(error) = compiler::set_up() {
        shell::say(&format!("the page will have no compiler: {error}"));
    }
    dist::content()?;
    shell::say("building the page; its address appears below when it is ready");
    // dist/ is for the site as it is tested and published.
    if !options.iter().any(|option| option.starts_with("--dist") || option.starts_with("-d")) {
        trunk.arg("--dist").arg(shell::root().join("target/serve"));
    }
    run(trunk.args(options))
}

fn test() -> Outcome {
    packages::ensure_for_tests()?;
    let node = Node::set_up()?;
    dist::site(&node)?;
    shell::say("running the Rust tests");
    run(cargo().args(["test", "--workspace", "--locked"]))?;
    shell::say("packaging avrs");
    run(cargo().args(["package", "--quiet", "--allow-dirty", "--package", "avrs"]))?;
    shell::say("running the browser tests");
    run(node.npm().arg("test"))
}

fn samples() -> Outcome {
    packages::ensure(packages::COMPILERS)?;
    run(cargo().args(["run", "--quiet", "--package", "segscope-toolchain", "--bin", "samples"]))
}
