//! Tells the user where a real USART would not do as well as this one, whose terminal gets every
//! byte whatever becomes of its frame.

use super::{Clocking, Usart, is_wired};
use crate::io::Context;

impl Usart {
    /// Checked as a frame passes, since the way to a valid setting may lead through a reserved one.
    pub(super) fn check_frame_settings(&self, chip: &mut Context) {
        if self.clocking == Clocking::Spi {
            return;
        }
        if matches!(chip.registers.gather(&self.table.character_size), 4..=6) {
            chip.misuse("the USART has a reserved character size; set UCSZ2 only for 9 bits");
        }
        if chip.registers.get(self.table.parity) == 1 {
            chip.misuse("the USART has a reserved parity mode; set UPM0 only along with UPM1");
        }
    }

    pub(super) fn check_format_change(&self, chip: &mut Context) {
        if self.sends_timed_frame() {
            chip.misuse(
                "the USART's rate or format changes while it sends a byte, which a real terminal \
                 would get garbled; wait for TXC first, as Serial.flush() does",
            );
        }
    }

    pub(super) fn check_sleep(&self, chip: &mut Context) {
        if self.sends_timed_frame() {
            chip.misuse(
                "a sleep stops the USART's clock while it sends a byte, which a real terminal \
                 would get garbled; wait for TXC first, as Serial.flush() does",
            );
        }
    }

    pub(super) fn check_wait_for_room(&self, chip: &mut Context) {
        let waits = chip.registers.is_set(self.table.data_register_empty.enable);
        if waits && !self.transmitter.has_room() && !self.transmits(chip.registers) {
            chip.misuse(
                "the firmware waits for room in the USART's buffer while the transmitter is off; \
                 set TXEN first, as Serial.begin() does",
            );
        }
    }

    pub(super) fn check_pin_change(&self, chip: &mut Context) {
        let rxd = self.table.rxd;
        let interrupts = chip.shared.pins.ports.inputs_kept >> rxd & 1 != 0;
        if interrupts && !chip.shared.terminal.is_empty() && !is_wired(rxd, chip) {
            chip.not_modelled("a pin change interrupt on RXD to hear the terminal");
        }
    }

    fn sends_timed_frame(&self) -> bool {
        self.clocking == Clocking::Asynchronous && !self.transmitter.is_idle()
    }
}
