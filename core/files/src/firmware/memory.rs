//! A chip's memories, as a firmware file fills them.

use chips::Chip;
use mcu::describe::{Location, Space};

pub const ERASED: u8 = 0xFF;

/// In the order of their numbers.
const SPACES: [Space; 4] = [Space::Flash, Space::Eeprom, Space::Fuses, Space::Signature];

pub struct Memory {
    chip: Chip,
    /// What address 0 of the file means.
    at_zero: Space,
    /// By [`Space`].
    cells: [Vec<Option<u8>>; 4],
}

impl Memory {
    pub fn new(chip: Chip, at_zero: Space) -> Memory {
        let sizes = SPACES.map(|space| chip.description().memory_bytes(space));
        Memory { chip, at_zero, cells: sizes.map(|size| vec![None; size]) }
    }

    /// The memory and offset of a toolchain's address. None where a programmer writes nothing.
    fn place(&self, address: u64) -> Option<(Space, u64)> {
        match self.chip.description().family().locate(address) {
            Location::In(space, offset) => Some((space, offset)),
            Location::Plain => Some((self.at_zero, address)),
            _ => None,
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
            let fuses = self.chip.description().family().fuses_name();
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
        let Some(signature) = self.chip.description().signature() else { return Ok(()) };
        match self.contents(Space::Signature)[..] {
            // The last byte tells only the variant, such as 328 from 328P.
            [last, size, maker] if [maker, size] != signature[..2] => Err(format!(
                "the image is for another chip, with the signature {maker:02X} {size:02X} \
                 {last:02X}; build it for the {}",
                self.chip.spec().name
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
