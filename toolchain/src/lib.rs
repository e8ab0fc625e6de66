//! Compiles firmware with the machine's cross compilers, for the samples and the tests.
//!
//! ```
//! let image = toolchain::Build::avr("atmega328p", 16_000_000).source("t.c", "int main() {}")?;
//! assert!(image.hex.starts_with(b":"));
//! # Ok::<(), toolchain::Error>(())
//! ```
//!
//! This crate is internal to segscope, and may change in any release.

pub mod arduino;
mod listing;
pub mod samples;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// One program in the three forms that toolchains write.
#[derive(Clone, Debug)]
pub struct Image {
    pub elf: Vec<u8>,
    /// The flash, as Intel HEX.
    pub hex: Vec<u8>,
    /// The flash, as raw bytes.
    pub flash: Vec<u8>,
}

/// A chip, a clock and options to compile for.
#[derive(Clone, Debug)]
pub struct Build {
    family: Family,
    chip: String,
    clock_hz: u32,
    flags: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
enum Family {
    Avr,
    Ch32v,
}

impl Build {
    pub fn avr(chip: &str, clock_hz: u32) -> Build {
        Build { family: Family::Avr, chip: chip.to_owned(), clock_hz, flags: Vec::new() }
    }

    /// The CH32V003, without a C library. `ch32v003/start.S` names the interrupt handlers.
    pub fn ch32v(clock_hz: u32) -> Build {
        Build { family: Family::Ch32v, chip: "ch32v003".to_owned(), clock_hz, flags: Vec::new() }
    }

    pub fn define(self, name: &str, value: impl std::fmt::Display) -> Build {
        self.flag(&format!("-D{name}={value}"))
    }

    /// Any further option of the compiler or, with `-Wl,`, the linker.
    pub fn flag(mut self, flag: &str) -> Build {
        self.flags.push(flag.to_owned());
        self
    }

    /// Builds one file's text. Its name gives the language: `.ino`, `.c`, `.cpp` or `.S`.
    pub fn source(&self, name: &str, text: &str) -> Result<Image, Error> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join(name);
        fs::write(&file, text)?;
        self.files(&[file])
    }

    /// Builds files into one program. A sketch must declare its functions before it calls them.
    pub fn files(&self, files: &[PathBuf]) -> Result<Image, Error> {
        let folder = tempfile::tempdir()?;
        let elf = folder.path().join("firmware.elf");
        let mut command = self.compiler();
        command.args(["-g", "-Wall", "-Wextra", "-Wl,--gc-sections", "-o"]).arg(&elf);
        command.args(&self.flags);
        let (sketches, others): (Vec<_>, Vec<_>) =
            files.iter().partition(|f| has_extension(f, "ino"));
        command.args(others);
        if let Some(sketch) = sketches.first() {
            arduino::add_sketch(&mut command, self, sketch)?;
        }
        let own = project_root().join("toolchain").join(&self.chip);
        run(match self.family {
            Family::Avr => command.arg("-lm"),
            Family::Ch32v => command
                .args(["-nostdlib", "-T"])
                .args([own.join("link.ld"), own.join("start.S")])
                .arg("-lgcc"),
        })?;
        let convert = |format: &str| -> Result<Vec<u8>, Error> {
            let out = folder.path().join(format);
            let not_flash = [".eeprom", ".fuse", ".lock", ".signature"].map(|name| ["-R", name]);
            let mut objcopy = self.tool("objcopy");
            run(objcopy.args(not_flash.concat()).args(["-O", format]).arg(&elf).arg(&out))?;
            Ok(fs::read(out)?)
        };
        Ok(Image { hex: convert("ihex")?, flash: convert("binary")?, elf: fs::read(&elf)? })
    }

    /// One of the family's GNU tools, such as `objdump`.
    pub fn tool(&self, name: &str) -> Command {
        Command::new(match self.family {
            Family::Avr => format!("avr-{name}"),
            Family::Ch32v => format!("riscv64-unknown-elf-{name}"),
        })
    }

    fn compiler(&self) -> Command {
        let mut command = self.tool("gcc");
        match self.family {
            Family::Avr => command.arg(format!("-mmcu={}", self.chip)),
            // The older specification counts the CSR instructions in, on every version of GCC.
            Family::Ch32v => {
                command.args(["-march=rv32ec", "-mabi=ilp32e", "-misa-spec=2.2", "-ffreestanding"])
            }
        };
        command.arg(format!("-DF_CPU={}L", self.clock_hz));
        command.args(["-Os", "-ffunction-sections", "-fdata-sections"]);
        command
    }
}

fn run(command: &mut Command) -> Result<(), Error> {
    let program = command.get_program().to_string_lossy().into_owned();
    let missing = |error| format!("cannot run {program} ({error}); `cargo xtask test` installs it");
    let output = command.output().map_err(missing)?;
    if output.status.success() {
        return Ok(());
    }
    Err(format!("{program} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into())
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|found| found == extension)
}

/// The entries of a folder, in an order that is the same on every machine.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listing = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, Error>>()?;
    paths.sort();
    Ok(paths)
}

fn is_source(file: &Path) -> bool {
    ["ino", "c", "cpp", "S"].iter().any(|extension| has_extension(file, extension))
}

pub fn project_root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
