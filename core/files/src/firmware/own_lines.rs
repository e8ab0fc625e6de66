//! Which line of the author's own files stands behind each instruction. Code that was inlined from
//! the toolchain's headers, such as `_delay_ms`, counts as the line that uses it.

mod dwarf;
mod stabs;

use std::ops::Range;

use input::text::printable;

/// Any further spans and files are left unread.
const MAX_SPANS: usize = 200_000;
const MAX_FILES: usize = 1_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OwnLines {
    /// Without their folders.
    files: Vec<String>,
    /// Of those that hold an address, the last counts.
    spans: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Span {
    addresses: Range<u32>,
    file: usize,
    line: u32,
    is_exact: bool,
}

pub struct OwnLine<'a> {
    pub file: &'a str,
    pub line: u32,
    /// Or else it is only the last own line before the address.
    pub is_exact: bool,
}

impl OwnLines {
    /// As much as can be read: damaged debug information does not stop a program from running.
    pub(super) fn read<'a>(section: impl Fn(&str) -> &'a [u8]) -> OwnLines {
        let mut lines = OwnLines::default();
        stabs::read(section(".stab"), section(".stabstr"), &mut lines);
        let _ = dwarf::read(section, &mut lines);
        lines
    }

    pub fn at(&self, address: u32) -> Option<OwnLine<'_>> {
        let span = self.spans.iter().rfind(|span| span.addresses.contains(&address))?;
        Some(OwnLine { file: &self.files[span.file], line: span.line, is_exact: span.is_exact })
    }

    pub(super) fn add(&mut self, addresses: Range<u32>, file: usize, line: u32, is_exact: bool) {
        if self.spans.len() < MAX_SPANS && !addresses.is_empty() && line > 0 {
            self.spans.push(Span { addresses, file, line, is_exact });
        }
    }

    /// None for a file of the toolchain.
    pub(super) fn file_index(&mut self, path: &[u8]) -> Option<usize> {
        let path = String::from_utf8_lossy(path).replace('\\', "/");
        if is_of_toolchain(&path) {
            return None;
        }
        let name = printable(path.rsplit('/').next()?);
        if !self.files.contains(&name) && self.files.len() < MAX_FILES {
            self.files.push(name.clone());
        }
        self.files.iter().position(|known| *known == name)
    }
}

/// By the folders of GCC, its C libraries, the Arduino core and the page's compiler.
fn is_of_toolchain(path: &str) -> bool {
    const ROOTS: [&str; 4] = ["/usr/lib/", "/usr/share/", "/include/", "/arduino/"];
    const FOLDERS: [&str; 9] = [
        "avr/include/",
        "-elf/include/",
        "/lib/gcc/",
        "/libgcc/",
        "/avr-libc",
        "/newlib/",
        "/cores/arduino/",
        "/hardware/avr/",
        "/packages/framework-",
    ];
    ROOTS.iter().any(|root| path.starts_with(root)) || FOLDERS.iter().any(|it| path.contains(it))
}
