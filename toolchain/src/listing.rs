//! An ELF's functions and source lines as text, without the folders of the machine that built it.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Build, Error, Image};

/// Each line is two addresses, and the function or the `file:line` that lies between them. Code
/// that was inlined from outside `own_folder` counts as the line that uses it.
pub fn of(image: &Image, build: &Build, own_folder: &Path) -> Result<String, Error> {
    let folder = tempfile::tempdir()?;
    let elf = folder.path().join("firmware.elf");
    fs::write(&elf, &image.elf)?;
    let mut listing = String::new();
    for symbol in printed(build.tool("nm").args(["-S", "-n"]).arg(&elf))?.lines() {
        if let [start, size, "T" | "t", name] = symbol.split(' ').collect::<Vec<_>>()[..] {
            let start = u32::from_str_radix(start, 16)?;
            writeln!(listing, "{start:x} {:x} {name}", start + u32::from_str_radix(size, 16)?)?;
        }
    }
    let addresses = (0..image.flash.len()).step_by(2).map(|address| format!("{address:x}"));
    let answers =
        printed(build.tool("addr2line").args(["-a", "-i", "-e"]).arg(&elf).args(addresses))?;
    let answers = format!("\n{answers}");
    let places: Vec<Option<&str>> =
        answers.split("\n0x").skip(1).map(|answer| own_place(answer, own_folder)).collect();
    let mut start = 0;
    for run in places.chunk_by(|a, b| a == b) {
        let end = start + 2 * run.len();
        if let Some(place) = run[0] {
            writeln!(listing, "{start:x} {end:x} {place}")?;
        }
        start = end;
    }
    Ok(listing)
}

/// The innermost, from lines like `/folder/file.c:12 (discriminator 1)`.
fn own_place<'a>(answer: &'a str, own_folder: &Path) -> Option<&'a str> {
    let place = answer.lines().find(|line| Path::new(line).starts_with(own_folder))?;
    place.rsplit(['/', '\\']).next()?.split(' ').next().filter(|place| !place.ends_with('?'))
}

fn printed(command: &mut Command) -> Result<String, Error> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
