//! The ELF file that a project keeps beside its link, which holds no debug information.

use bench::Link;

use super::project::Program;
use crate::protocol::File;

/// So that one project leaves room for others in the browser's storage.
const MAX_PACKED_BYTES: usize = 256 << 10;

/// Empty for any other program, and for a file that is too large.
pub fn pack(program: &Program) -> String {
    let packed = match program {
        Program::File(file) if file.is_elf() => share::pack(&file.bytes).unwrap_or_default(),
        _ => String::new(),
    };
    if packed.len() <= MAX_PACKED_BYTES { packed } else { String::new() }
}

/// None unless it holds what the link runs.
pub fn unpack(packed: &str, link: &Link) -> Option<Program> {
    let file = File { name: link.firmware.name().to_owned(), bytes: share::unpack(packed).ok()? };
    let firmware = run::load_firmware(&file.name, &file.bytes, &link.board).ok()?;
    firmware.image().has_memories_of(link.firmware.image()).then_some(Program::File(file))
}
