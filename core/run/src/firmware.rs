//! An image as it is loaded for a board. One that is refused is tried on the built-in boards.

use chips::Chip;
use files::{Board, Image, Symbols};
use input::InputError;

use crate::other_board::{self, Refusal};

/// What a programmer would write to a chip. Each memory runs from its address 0 to the last byte
/// written, with gaps erased.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Firmware(Image);

/// As [`Firmware::load`], but a refusal also gives the board that the file is for.
pub fn load_firmware(file: &str, bytes: &[u8], board: &Board) -> Result<Firmware, Refusal> {
    let image = Image::load(file, bytes, board.chip);
    image.map(Firmware).map_err(|error| other_board::explain(error, bytes, board))
}

impl Firmware {
    /// Reads Intel HEX, ELF, raw binary, S-records or CodeVision ROM for the chip of `board`.
    pub fn load(file: &str, bytes: &[u8], board: &Board) -> Result<Firmware, InputError> {
        load_firmware(file, bytes, board).map_err(|refusal| refusal.error)
    }

    /// Whether a file is for [`with_eeprom`](Self::with_eeprom) rather than [`load`](Self::load).
    pub fn is_eeprom_image(file: &str, bytes: &[u8], board: &Board) -> bool {
        Image::is_eeprom_image(file, bytes, board.chip)
    }

    /// The same program with the EEPROM contents of a file, in any of the formats.
    pub fn with_eeprom(
        &self,
        file: &str,
        bytes: &[u8],
        board: &Board,
    ) -> Result<Firmware, InputError> {
        self.0.with_eeprom(file, bytes, board.chip).map(Firmware)
    }

    /// All of it as one Intel HEX file, each memory where the chip's toolchains put it.
    pub fn to_hex(&self, chip: Chip) -> String {
        self.0.to_hex(chip)
    }

    /// The flash alone, as a programmer takes it.
    pub fn flash_hex(&self) -> String {
        self.0.flash_hex()
    }

    pub fn name(&self) -> &str {
        self.0.name()
    }

    pub fn flash(&self) -> &[u8] {
        self.0.flash()
    }

    pub fn eeprom(&self) -> &[u8] {
        self.0.eeprom()
    }

    /// The low, high and extended fuse bytes, or a CH32V003's option bytes, as far as the file has them.
    pub fn fuses(&self) -> &[u8] {
        self.0.fuses()
    }

    /// Empty unless the file was an ELF, or a faulty sample.
    pub fn symbols(&self) -> &Symbols {
        self.0.symbols()
    }

    #[doc(hidden)]
    pub fn image(&self) -> &Image {
        &self.0
    }
}

#[doc(hidden)]
impl From<Image> for Firmware {
    fn from(image: Image) -> Firmware {
        Firmware(image)
    }
}
