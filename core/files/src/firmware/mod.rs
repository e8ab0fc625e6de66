//! Firmware files. Their kind is told by content; a name only settles what content cannot.

mod elf;
mod hex;
mod kind;
mod lines;
mod memory;
mod own_lines;
mod records;
mod rom;
mod srec;
mod stabs;
mod strings;
mod symbols;

use std::sync::Arc;

use chips::Chip;
use input::InputError;
use input::text::printable;
use kind::Kind;
use mcu::describe::Space;
use memory::Memory;
pub use symbols::Symbols;

/// The largest firmware file. An ELF's debug information can be far larger than its code.
pub const MAX_FIRMWARE_BYTES: usize = 16 << 20;

const PROGRAMMED: [Space; 3] = [Space::Flash, Space::Eeprom, Space::Fuses];

/// What a programmer would write to a chip. Each memory runs from its address 0 to the last byte
/// written, with gaps erased.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    name: String,
    flash: Vec<u8>,
    eeprom: Vec<u8>,
    fuses: Vec<u8>,
    symbols: Arc<Symbols>,
}

impl Image {
    /// Reads Intel HEX, ELF, raw binary, S-records or CodeVision ROM.
    pub fn load(file: &str, bytes: &[u8], chip: Chip) -> Result<Image, InputError> {
        let firmware = Image::read(file, bytes, chip, Space::Flash)?;
        let message = if firmware.is_only_eeprom(chip) {
            "this is an EEPROM image, not a program; open the program first and then this file, \
             or give it with --eeprom"
        } else if firmware.flash.iter().all(|&byte| byte == memory::ERASED) {
            "the file holds no program; build the firmware again"
        } else {
            return Ok(firmware);
        };
        Err(InputError::new(file, message))
    }

    /// Whether a file is for [`with_eeprom`](Self::with_eeprom) rather than [`load`](Self::load).
    pub fn is_eeprom_image(file: &str, bytes: &[u8], chip: Chip) -> bool {
        let read = Image::read(file, bytes, chip, Space::Flash);
        read.is_ok_and(|firmware| firmware.is_only_eeprom(chip))
    }

    /// The same program with the EEPROM contents of a file, in any of the formats.
    pub fn with_eeprom(&self, file: &str, bytes: &[u8], chip: Chip) -> Result<Image, InputError> {
        let eeprom = Image::read(file, bytes, chip, Space::Eeprom)?.eeprom;
        Ok(Image { eeprom, ..self.clone() })
    }

    /// `at_zero` is the memory that the file's address 0 means, unless it is an ELF.
    fn read(file: &str, bytes: &[u8], chip: Chip, at_zero: Space) -> Result<Image, InputError> {
        InputError::check_size(file, bytes.len(), MAX_FIRMWARE_BYTES)?;
        let whole_file = |message: String| InputError::new(file, message);
        let is_data = at_zero == Space::Eeprom || is_named_as_eeprom(file);
        let kind = Kind::of(file, bytes, chip, is_data).map_err(whole_file)?;
        let mut memory = Memory::new(chip, if kind == Kind::Elf { Space::Flash } else { at_zero });
        let mut symbols = Symbols::default();
        match kind {
            Kind::Elf => symbols = elf::read(bytes, chip, &mut memory).map_err(whole_file)?,
            Kind::Raw => memory.write_dump(bytes).map_err(whole_file)?,
            Kind::Hex(text) => hex::read(file, &text, &mut memory)?,
            Kind::SRecords(text) => srec::read(file, &text, &mut memory)?,
            Kind::Rom(text) => rom::read(file, &text, &mut memory)?,
        }
        memory.check_signature().map_err(whole_file)?;
        Ok(Image::of(file, &memory, symbols))
    }

    /// From the bytes of the flash, the EEPROM and the fuses.
    pub fn of_memories(name: &str, contents: [&[u8]; 3], chip: Chip) -> Result<Image, InputError> {
        let mut memory = Memory::new(chip, Space::Flash);
        for (space, bytes) in PROGRAMMED.into_iter().zip(contents) {
            let written = memory.write(chip.description().family().start_of(space), bytes);
            written.map_err(|message| InputError::new(name, message))?;
        }
        Ok(Image::of(name, &memory, Symbols::default()))
    }

    /// All of it as one Intel HEX file, each memory where the chip's toolchains put it.
    pub fn to_hex(&self, chip: Chip) -> String {
        let starts = PROGRAMMED.map(|space| chip.description().family().start_of(space));
        hex::write(starts.into_iter().zip([self.flash(), self.eeprom(), self.fuses()]))
    }

    /// The flash alone, as a programmer takes it.
    pub fn flash_hex(&self) -> String {
        hex::write([(0, self.flash())].into_iter())
    }

    fn of(file: &str, memory: &Memory, symbols: Symbols) -> Image {
        Image {
            name: printable(file),
            flash: memory.contents(Space::Flash),
            eeprom: memory.contents(Space::Eeprom),
            fuses: memory.contents(Space::Fuses),
            symbols: Arc::new(symbols),
        }
    }

    /// An EEPROM image at address 0 has the form of a program, so there the name must agree.
    fn is_only_eeprom(&self, chip: Chip) -> bool {
        let could_be = self.flash.len() <= chip.eeprom_bytes()
            && !chip.description().family().starts_program(&self.flash);
        self.flash.is_empty() && !self.eeprom.is_empty()
            || could_be && is_named_as_eeprom(&self.name)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn flash(&self) -> &[u8] {
        &self.flash
    }

    pub fn eeprom(&self) -> &[u8] {
        &self.eeprom
    }

    /// The low, high and extended fuse bytes, or a CH32V003's option bytes, as far as the file has them.
    pub fn fuses(&self) -> &[u8] {
        &self.fuses
    }

    pub fn with_symbols(self, symbols: Symbols) -> Image {
        Image { symbols: Arc::new(symbols), ..self }
    }

    /// Whether the chip would hold the same, whatever the files were called.
    pub fn has_memories_of(&self, other: &Image) -> bool {
        (&self.flash, &self.eeprom, &self.fuses) == (&other.flash, &other.eeprom, &other.fuses)
    }

    /// Empty unless the file was an ELF, or a faulty sample.
    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }
}

fn is_named_as_eeprom(file: &str) -> bool {
    let name = file.to_ascii_lowercase();
    let stem = name.strip_suffix(".hex").or(name.strip_suffix(".bin")).unwrap_or(&name);
    [".eep", "_eep", ".eeprom", "_eeprom"].iter().any(|ending| stem.ends_with(ending))
}
