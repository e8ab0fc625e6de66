//! Tells what a file is from its content, and says so when it is no firmware image.

use chips::Chip;
use input::text::{self, quoted};

#[derive(PartialEq, Eq)]
pub enum Kind {
    Elf,
    Raw,
    Hex(String),
    SRecords(String),
    Rom(String),
}

const WANTED: &str = "give the .hex, .elf or .bin file that the build writes";

/// The first bytes of other files that get picked by mistake.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b\x08", "a gzip archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"Rar!", "a RAR archive"),
    (b"!<arch>\n", "a library archive"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"%PDF", "a PDF document"),
    (b"MZ", "a Windows program"),
    (b"UF2\n", "a UF2 image, which none of these chips takes"),
];

/// What a line of another kind of text starts with, in lower case. The first match counts.
const TELLTALES: &[(&[&str], &str)] = &[
    (&["<!doctype", "<html"], "a web page; download the raw file, not the page that shows it"),
    (&["oid sha256:"], "a Git LFS pointer; fetch the real file with `git lfs pull`"),
    (&["[wiring]", "[[resistor]]"], "a board file, not firmware; it goes with --board"),
    (
        &["disassembly of section", "linker script and memory map"],
        "a listing or a map; give the .hex or .elf file beside it",
    ),
    (
        &["void setup", "void loop"],
        "the source code of an Arduino sketch; compile it first (Sketch > Export Compiled Binary) \
         and give the .hex or .elf file",
    ),
    (
        &[".include", ".org", ".cseg", ".global", ".section", ".equ", "ldi ", "ldi\t", "rjmp"],
        "assembly source code; assemble it first and give the .hex or .elf file",
    ),
    (&["$regfile", "$crystal"], "BASCOM source code; compile it first and give the .hex file"),
    (
        &["#include", "#define", "#pragma", "int main", "void ", "static ", "#![no_", "fn main"],
        "source code; compile it first and give the .hex or .elf file",
    ),
];

/// Enough to get past a header of comments.
const LINES_LOOKED_AT: usize = 2_000;

impl Kind {
    /// `is_data` lets any bytes through as raw, for an EEPROM.
    pub fn of(file: &str, bytes: &[u8], chip: Chip, is_data: bool) -> Result<Kind, String> {
        if bytes.starts_with(super::elf::MAGIC) {
            return Ok(Kind::Elf);
        }
        let text = text::decode(bytes);
        let lines = || text.lines().map(str::trim).filter(|l| !l.is_empty()).take(LINES_LOOKED_AT);
        let first = lines().find(|line| !super::records::is_comment(line)).unwrap_or_default();
        if starts_as(first, ":", 4) {
            return Ok(Kind::Hex(text));
        } else if starts_as(first, "s", 9) {
            return Ok(Kind::SRecords(text));
        } else if super::rom::is_line(first) {
            return Ok(Kind::Rom(text));
        } else if is_data && !bytes.is_empty() {
            return Ok(Kind::Raw);
        } else if text.trim().is_empty() {
            return Err("the file is empty; build the firmware again".to_owned());
        } else if let Some((_, what)) =
            SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start))
        {
            return Err(format!("this is {what}; {WANTED}"));
        } else if !is_text(&text) {
            return raw(file, bytes, chip);
        }
        let lower: Vec<String> = lines().map(str::to_ascii_lowercase).collect();
        let has = |start: &&str| lower.iter().any(|line| line.starts_with(start));
        if let Some((_, what)) = TELLTALES.iter().find(|(starts, _)| starts.iter().any(has)) {
            return Err(format!("this is {what}"));
        }
        // Its reader names the line that is out of place.
        if first.starts_with(':') || lines().any(|line| starts_as(line, ":", 10)) {
            return Ok(Kind::Hex(text));
        }
        Err(format!("this is text ({}), not a firmware image; {WANTED}", quoted(first)))
    }
}

/// Any bytes could be a raw image, so they must start as a program does or be named as one.
fn raw(file: &str, bytes: &[u8], chip: Chip) -> Result<Kind, String> {
    if chip.description().family().starts_program(bytes)
        || file.to_ascii_lowercase().ends_with(".bin")
    {
        return Ok(Kind::Raw);
    }
    Err(format!(
        "this is not Intel HEX or ELF, and it does not start as a program for the {} does; \
         {WANTED}, or end its name in .bin to run it as it is",
        chip.spec().name
    ))
}

/// Whether `line` starts with `mark` and that many hexadecimal digits, spaces aside.
fn starts_as(line: &str, mark: &str, digits: usize) -> bool {
    let start: String = line.chars().filter(|c| !c.is_whitespace()).take(1 + digits).collect();
    let start = start.to_ascii_lowercase();
    start.strip_prefix(mark).is_some_and(|rest| {
        rest.len() == digits && rest.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

fn is_text(text: &str) -> bool {
    const SAMPLED: usize = 4096;
    let sample: Vec<char> = text.chars().take(SAMPLED).collect();
    // Bytes that are no UTF-8 have been read as Latin-1.
    let plain = sample.iter().filter(|c| !('\u{80}'..='\u{ff}').contains(c)).count();
    let has_controls = sample.iter().any(|c| c.is_ascii_control() && !c.is_ascii_whitespace());
    // Comments may be in any alphabet, but machine code of any length has control characters.
    !has_controls && (sample.len() > 128 || 4 * plain >= 3 * sample.len())
}
