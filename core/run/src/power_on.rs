//! Starts a board's chip.

use chips::{Contents, Core};
use files::Board;

use crate::Firmware;

/// The board's chip with the firmware in it, just powered on.
pub fn power_on(board: &Board, firmware: &Firmware) -> Core {
    let contents = Contents {
        clock_hz: board.clock_hz,
        board_fuses: board.fuses,
        flash: firmware.flash(),
        eeprom: firmware.eeprom(),
        fuses: firmware.fuses(),
        static_data_end: firmware.symbols().static_data_end,
    };
    chips::power_on(board.chip, &contents)
}
