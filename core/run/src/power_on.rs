//! Puts firmware and fuses into a chip.

use avrs::{Avr, Fuses, Model};
use ch32v::Ch32v;
use chips::{Chip, Core};
use files::Board;
use files::board::fuses;

use crate::Firmware;

/// The board's chip with the firmware in it, just powered on.
pub fn power_on(board: &Board, firmware: &Firmware) -> Core {
    match board.chip {
        Chip::Avr(model) => Core::Avr(Box::new(avr(model, board, firmware))),
        Chip::Ch32v => Core::Ch32v(Box::new(ch32v003(board, firmware))),
    }
}

fn ch32v003(board: &Board, firmware: &Firmware) -> Ch32v {
    let mut chip = Ch32v::new(board.clock_hz);
    // They fail only for an image too large, and the firmware was read for this chip.
    let _ = (chip.load_flash(firmware.flash()), chip.load_option_bytes(firmware.fuses()));
    if let Some(end) = firmware.symbols().static_data_end {
        chip.set_static_data_end(end);
    }
    chip
}

fn avr(model: &'static Model, board: &Board, firmware: &Firmware) -> Avr {
    let (fuses, clock_hz) = match board.fuses {
        Some(fuses) => (fuses, board.clock_hz),
        None => {
            let fuses = fuses_of(firmware, model);
            (fuses, model.internal_oscillator_hz(fuses).unwrap_or(board.clock_hz))
        }
    };
    let mut avr = Avr::with_fuses(model, clock_hz, fuses);
    // They fail only for an image too large, and the firmware was read for this chip.
    let _ = (avr.load_flash(firmware.flash()), avr.load_eeprom(firmware.eeprom()));
    if let Some(end) = firmware.symbols().static_data_end.and_then(|end| end.try_into().ok()) {
        avr.set_static_data_end(end);
    }
    avr
}

/// Those in the file. A bootloader on its own is taken to be started by BOOTRST.
fn fuses_of(firmware: &Firmware, model: &Model) -> Fuses {
    let mut fuses = model.default_fuses();
    let first = firmware.flash().iter().position(|&byte| byte != 0xFF).map(|first| first & !1);
    let starts_there = |&size: &usize| first == Some(model.flash_bytes - size);
    if let Some(size) = model.boot_section_sizes().iter().position(starts_there) {
        fuses::set(model, &mut fuses, "bootsz", size as u8);
        fuses::set(model, &mut fuses, "bootrst", 0);
    }
    let bytes = [&mut fuses.low, &mut fuses.high, &mut fuses.extended];
    bytes.into_iter().zip(firmware.fuses()).for_each(|(byte, given)| *byte = *given);
    fuses
}
