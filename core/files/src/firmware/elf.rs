//! ELF executables, loaded as a programmer does: by each segment's physical address.

use dwarf::{CallFrames, DebugInfo};
use mcu::describe::Misfit;
use object::elf::{self, FileHeader32, ProgramHeader32};
use object::read::elf::{FileHeader, ProgramHeader, SectionHeader, SectionTable, Sym};
use object::{LittleEndian as LE, SectionIndex};

use super::lines::Lines;
use super::memory::Memory;
use super::own_lines::{OwnLines, is_of_toolchain};
use super::stabs;
use super::strings::string_at;
use super::symbols::{Symbol, Symbols};
use chips::Chip;
use input::text::quoted;

pub const MAGIC: &[u8] = b"\x7fELF";
const MAX_SEGMENTS: usize = 256;

type Header = FileHeader32<LE>;

pub fn read(bytes: &[u8], chip: Chip, memory: &mut Memory) -> Result<Symbols, String> {
    check_processor(bytes, chip)?;
    let header = Header::parse(bytes).map_err(damaged)?;
    if header.e_type(LE) == elf::ET_REL {
        return Err("this is an object file, not a linked program; link it first".to_owned());
    }
    let sections = Sections::of(header, bytes).map_err(damaged)?;
    check_build(header, &sections, chip)?;
    let segments = header.program_headers(LE, bytes).map_err(damaged)?;
    if segments.len() > MAX_SEGMENTS {
        return Err(damaged(format!("it has over {MAX_SEGMENTS} segments")));
    }
    let loaded = sections.loaded();
    for segment in segments.iter().filter(|segment| segment.p_type(LE) == elf::PT_LOAD) {
        if holds_only_metadata(segment, &loaded) {
            continue;
        }
        let data = segment.data(LE, bytes).map_err(|()| damaged("a segment lies past its end"))?;
        memory.write(u64::from(segment.p_paddr(LE)), data)?;
    }
    symbols(&sections, chip).map_err(damaged)
}

/// A section whose bytes a segment carries.
struct Loaded {
    file_offset: u64,
    /// It is for other tools, wherever the linker has put it: a note, or simavr's settings.
    is_metadata: bool,
}

fn holds_only_metadata(segment: &ProgramHeader32<LE>, loaded: &[Loaded]) -> bool {
    let (start, size) = segment.file_range(LE);
    let mut held = loaded.iter().filter(|it| (start..start + size).contains(&it.file_offset));
    held.next().is_some_and(|first| first.is_metadata) && held.all(|it| it.is_metadata)
}

struct Sections<'a> {
    table: SectionTable<'a, Header>,
    names: &'a [u8],
    file: &'a [u8],
}

impl<'a> Sections<'a> {
    fn of(header: &Header, file: &'a [u8]) -> object::Result<Sections<'a>> {
        let sections = Sections { table: header.sections(LE, file)?, names: &[], file };
        let names = header.section_strings_index(LE, file).map(|index| sections.data(index));
        Ok(Sections { names: names.unwrap_or_default(), ..sections })
    }

    /// Empty for a section that is missing or damaged.
    fn data(&self, index: SectionIndex) -> &'a [u8] {
        self.table.section(index).and_then(|found| found.data(LE, self.file)).unwrap_or_default()
    }

    fn loaded(&self) -> Vec<Loaded> {
        let in_memory = self.table.iter().filter(|it| it.sh_flags(LE).0 & elf::SHF_ALLOC.0 != 0);
        let with_bytes = in_memory.filter_map(|section| {
            let (file_offset, _) = section.file_range(LE).filter(|&(_, size)| size > 0)?;
            let name = string_at(self.names, section.sh_name(LE) as usize);
            let is_metadata = section.sh_type(LE) == elf::SHT_NOTE || name == b".mmcu";
            Some(Loaded { file_offset, is_metadata })
        });
        with_bytes.collect()
    }

    fn named(&self, name: &str) -> &'a [u8] {
        let found = self.table.iter().position(|section| {
            string_at(self.names, section.sh_name(LE) as usize) == name.as_bytes()
        });
        found.map_or(&[], |index| self.data(SectionIndex(index)))
    }
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the ELF file is damaged or cut short ({cause}); build it again")
}

/// Before parsing, since a desktop program's header has another layout.
fn check_processor(bytes: &[u8], chip: Chip) -> Result<(), String> {
    let Some(&[low, high]) = bytes.get(18..20) else { return Err(damaged("it has no header")) };
    let machine = u16::from_le_bytes([low, high]);
    if machine == chip.description().family().elf_machine() {
        return Ok(());
    }
    let processor = match machine {
        83 => "an AVR",
        243 => "a RISC-V",
        40 | 183 => "an ARM",
        3 | 62 => "a PC's",
        94 => "an Xtensa",
        105 => "an MSP430",
        _ => "another",
    };
    Err(format!(
        "this ELF file is for another chip, with {processor} processor, and the board has the {}; \
         build it for this chip, or choose another board",
        chip.spec().name
    ))
}

fn check_build(header: &Header, sections: &Sections, chip: Chip) -> Result<(), String> {
    let (description, device) = (chip.description(), avr_device(sections));
    let built_for = match description.misfit(header.e_flags(LE).0, device) {
        None => return Ok(()),
        Some(Misfit::Core(core)) => core,
        Some(_) => format!("the {}", quoted(device.unwrap_or_default())),
    };
    Err(format!(
        "this ELF file is for another chip: it was built for {built_for}, and the board has the \
         {}; {}",
        chip.spec().name,
        description.misfit_advice()
    ))
}

/// The chip's name, which avr-libc's start-up code leaves as the last string of a note.
fn avr_device<'a>(sections: &Sections<'a>) -> Option<&'a str> {
    let note = sections.named(".note.gnu.avr.deviceinfo");
    let name = note.split(|&byte| byte == 0).rfind(|string| !string.is_empty())?;
    str::from_utf8(name).ok().filter(|name| name.starts_with("at"))
}

fn symbols(sections: &Sections, chip: Chip) -> object::Result<Symbols> {
    let table = sections.table.symbols(LE, sections.file, elf::SHT_SYMTAB)?;
    let names = sections.data(table.string_section());
    let family = chip.description().family();
    let mut symbols = Symbols::default();
    for (index, symbol) in table.enumerate().take(Symbols::MAX_COUNT) {
        let (name, address) = (string_at(names, symbol.st_name(LE) as usize), symbol.st_value(LE));
        symbols.static_data_end =
            symbols.static_data_end.max(family.static_data_end(name, address));
        let Some(section) = table.symbol_section(LE, symbol, index)? else { continue };
        let section = sections.table.section(section)?;
        let is_code = section.sh_flags(LE).0 & elf::SHF_EXECINSTR.0 != 0;
        if is_code && !is_local_label(name) {
            let end = match symbol.st_size(LE) {
                0 => section.sh_addr(LE).saturating_add(section.sh_size(LE)),
                size => address.saturating_add(size),
            };
            let rank =
                Symbol::SIZED * u8::from(symbol.st_size(LE) > 0) + u8::from(!symbol.is_weak());
            symbols.add(Symbol::new(name, address..end, rank));
        }
    }
    let section = |name: &str| sections.named(name);
    let stabs = stabs::rows(section(".stab"), section(".stabstr"));
    symbols.lines = Lines::read(section, &stabs);
    symbols.own_lines = OwnLines::read(section, &stabs);
    symbols.debug_info = DebugInfo::read(&section, |path| !is_of_toolchain(path));
    symbols.call_frames = CallFrames::read(section(".debug_frame"));
    Ok(symbols)
}

/// What an assembler names for its own use: `.L3`, `$x`, and `L0` or `L1` with a control character
/// (in newer releases a space) that no source could hold.
fn is_local_label(name: &[u8]) -> bool {
    match name {
        [] | [b'.' | b'$', ..] | [b'_', b'.', b'L', ..] => true,
        [b'L', rest @ ..] => rest.iter().any(|byte| matches!(byte, 1 | 2 | b' ')),
        _ => false,
    }
}
