//! A chip's memories, as a firmware file fills them.

use chips::Chip;

pub const ERASED: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Flash,
    Eeprom,
    Fuses,
    Signature,
}

/// The address that toolchains give a memory's first byte.
pub fn start(chip: Chip, space: Space) -> u64 {
    match (chip, space) {
        (_, Space::Flash) => 0,
        (Chip::Ch32v, Space::Fuses) => ch32v::OPTION_START.into(),
        (_, Space::Eeprom) => 0x81_0000,
        (_, Space::Fuses) => 0x82_0000,
        (_, Space::Signature) => 0x84_0000,
    }
}

pub struct Memory {
    chip: Chip,
    /// What address 0 of the file means.
    at_zero: Space,
    /// By [`Space`].
    cells: [Vec<Option<u8>>; 4],
}

impl Memory {
    pub fn new(chip: Chip, at_zero: Space) -> Memory {
        let fuse_bytes = if chip == Chip::Ch32v { ch32v::OPTION_BYTES } else { 3 };
        let sizes = [chip.flash_bytes(), chip.eeprom_bytes(), fuse_bytes, 3];
        Memory { chip, at_zero, cells: sizes.map(|size| vec![None; size]) }
    }

    /// The memory and offset of a toolchain's address. None where a programmer writes nothing.
    fn place(&self, address: u64) -> Option<(Space, u64)> {
        let offset = address & 0xFFFF;
        match (self.chip, address >> 16) {
            // RAM, and the lock bits.
            (Chip::Avr(_), 0x80 | 0x83) => None,
            // What tools keep beyond the chip's memories, such as simavr's settings at 0x910000.
            (Chip::Avr(_), 0x85..=0xFF) => None,
            (Chip::Avr(_), 0x81) => Some((Space::Eeprom, offset)),
            (Chip::Avr(_), 0x82) => Some((Space::Fuses, offset)),
            (Chip::Avr(_), 0x84) => Some((Space::Signature, offset)),
            (Chip::Ch32v, 0x0800) => Some((Space::Flash, offset)),
            (Chip::Ch32v, 0x1FFF) if address >= ch32v::OPTION_START.into() => {
                Some((Space::Fuses, address - u64::from(ch32v::OPTION_START)))
            }
            (Chip::Ch32v, 0x2000) => None,
            _ => Some((self.at_zero, address)),
        }
    }

    pub fn write(&mut self, address: u64, bytes: &[u8]) -> Result<(), String> {
        let Some((space, offset)) = self.place(address).filter(|_| !bytes.is_empty()) else {
            return Ok(());
        };
        let cells = &mut self.cells[space as usize];
        let end = offset + bytes.len() as u64;
        if end > cells.len() as u64 {
            let (chip, size) = (self.chip.spec().name, cells.len());
            let fuses = if self.chip == Chip::Ch32v { "option bytes" } else { "fuses" };
            let memory = ["flash", "EEPROM", fuses, "signature"][space as usize];
            return Err(format!(
                "the image is too big: it reaches address {:#X}, and the {chip} has {size} bytes \
                 of {memory}; build it for this chip",
                end - 1
            ));
        }
        for ((at, cell), &byte) in (address..).zip(&mut cells[offset as usize..]).zip(bytes) {
            if let Some(earlier) = cell.replace(byte).filter(|earlier| *earlier != byte) {
                return Err(format!(
                    "address {at:#06X} is given twice, as {earlier:02X} and as {byte:02X}; \
                     two images overlap"
                ));
            }
        }
        Ok(())
    }

    /// Writes from address 0. A dump may be padded with erased bytes beyond the memory's end.
    pub fn write_dump(&mut self, bytes: &[u8]) -> Result<(), String> {
        let used = bytes.iter().rposition(|&byte| byte != ERASED).map_or(0, |last| last + 1);
        let room = self.cells[self.at_zero as usize].len();
        self.write(0, &bytes[..used.max(room.min(bytes.len()))])
    }

    /// avr-libc's `signature.h` puts the chip's signature in the image, last byte first.
    pub fn check_signature(&self) -> Result<(), String> {
        let Chip::Avr(model) = self.chip else { return Ok(()) };
        match self.contents(Space::Signature)[..] {
            // The last byte tells only the variant, such as 328 from 328P.
            [last, size, maker] if [maker, size] != model.signature[..2] => Err(format!(
                "the image is for another chip, with the signature {maker:02X} {size:02X} \
                 {last:02X}; build it for the {}",
                model.spec.name
            )),
            _ => Ok(()),
        }
    }

    pub fn contents(&self, space: Space) -> Vec<u8> {
        let cells = &self.cells[space as usize];
        let used = cells.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        cells[..used].iter().map(|cell| cell.unwrap_or(ERASED)).collect()
    }
}
