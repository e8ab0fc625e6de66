//! Which line of the author's own files stands behind each instruction. Code that was inlined from
//! the toolchain's headers, such as `_delay_ms`, counts as the line that uses it.

mod dwarf;

use std::ops::Range;

use input::text::printable;

use super::stabs;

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
    pub(super) fn read<'a>(section: impl Fn(&str) -> &'a [u8], stabs: &[stabs::Row]) -> OwnLines {
        let mut lines = OwnLines::default();
        lines.add_stabs(stabs);
        let _ = dwarf::read(section, &mut lines);
        lines
    }

    /// STABS does not say where inlined code is used.
    fn add_stabs(&mut self, rows: &[stabs::Row]) {
        for function in rows.chunk_by(|a, b| a.function == b.function) {
            let mut last_own = None;
            for of_file in function.chunk_by(|a, b| a.path == b.path) {
                let own_file = self.file_index(of_file[0].path);
                for row in of_file {
                    last_own = own_file.map(|file| (file, row.line)).or(last_own);
                    if let Some((file, line)) = last_own {
                        self.add(row.addresses.clone(), file, line, own_file.is_some());
                    }
                }
            }
        }
    }

    /// Those that have code in the program.
    pub fn files(&self) -> Vec<&str> {
        let mut has_code = vec![false; self.files.len()];
        self.spans.iter().for_each(|span| has_code[span.file] = true);
        let files = self.files.iter().zip(has_code);
        files.filter_map(|(file, has_code)| has_code.then_some(file.as_str())).collect()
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
pub(super) fn is_of_toolchain(path: &str) -> bool {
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
