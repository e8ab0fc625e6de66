//! External interrupts and events. Sets of lines have a bit for each.

use crate::bits;

// Registers, by their offsets.
const INTENR: u32 = 0x00;
const EVENR: u32 = 0x04;
const RTENR: u32 = 0x08;
const FTENR: u32 = 0x0C;
const SWIEVR: u32 = 0x10;
pub const INTFR: u32 = 0x14;

pub const PIN_LINES: u32 = bits(7, 0);
pub const PVD_LINE: u32 = 1 << 8;
pub const AWU_LINE: u32 = 1 << 9;

#[derive(Clone, Default)]
pub struct Exti {
    interrupting: u32,
    waking: u32,
    rising: u32,
    falling: u32,
    by_software: u32,
    flags: u32,
    has_event: bool,
}

impl Exti {
    /// The lines whose pins have to be watched.
    pub fn pin_lines(&self) -> u32 {
        (self.rising | self.falling) & (self.interrupting | self.waking) & PIN_LINES
    }

    pub fn edges(&mut self, rose: u32, fell: u32) {
        self.fire(rose & self.rising | fell & self.falling);
    }

    fn fire(&mut self, lines: u32) {
        self.flags |= lines & self.interrupting;
        self.has_event |= lines & self.waking != 0;
    }

    pub fn interrupts(&self) -> u32 {
        self.flags & self.interrupting
    }

    pub fn take_event(&mut self) -> bool {
        std::mem::take(&mut self.has_event)
    }

    pub fn read(&self, offset: u32) -> u32 {
        let all = [
            self.interrupting,
            self.waking,
            self.rising,
            self.falling,
            self.by_software,
            self.flags,
        ];
        all.get(offset as usize / 4).copied().unwrap_or(0)
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        let lines = value & (PIN_LINES | PVD_LINE | AWU_LINE);
        match offset {
            INTENR => self.interrupting = lines,
            EVENR => self.waking = lines,
            RTENR => self.rising = lines,
            FTENR => self.falling = lines,
            SWIEVR => {
                // Unlike an edge, this sets the flag of a masked line too.
                self.flags |= lines & !self.by_software;
                self.fire(lines & !self.by_software);
                self.by_software = lines;
            }
            INTFR => {
                self.flags &= !lines;
                self.by_software &= !lines;
            }
            _ => {}
        }
    }
}
