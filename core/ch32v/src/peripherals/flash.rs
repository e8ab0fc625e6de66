//! The flash controller: wait states, locks and the option bytes. It does not erase or program.

use super::Lack;
use crate::memory::OPTION_BYTES;
use crate::{bits, is_set, put};

// Registers, by their offsets.
const ACTLR: u32 = 0x00;
const KEYR: u32 = 0x04;
const OBKEYR: u32 = 0x08;
const STATR: u32 = 0x0C;
const CTLR: u32 = 0x10;
const OBR: u32 = 0x1C;
const WPR: u32 = 0x20;
const MODEKEYR: u32 = 0x24;
const BOOT_MODEKEYR: u32 = 0x28;

// ACTLR.
const LATENCY: u32 = bits(1, 0);

// STATR.
const EOP: u32 = 1 << 5;
const MODE: u32 = 1 << 14;
const BOOT_LOCK: u32 = 1 << 15;

// CTLR.
const PG: u32 = 1 << 0;
const PER: u32 = 1 << 1;
const MER: u32 = 1 << 2;
const OBPG: u32 = 1 << 4;
const OBER: u32 = 1 << 5;
const LOCK: u32 = 1 << 7;
const OBWRE: u32 = 1 << 9;
const ERRIE: u32 = 1 << 10;
const EOPIE: u32 = 1 << 12;
const FLOCK: u32 = 1 << 15;
const FTPG: u32 = 1 << 16;
const FTER: u32 = 1 << 17;

// OBR.
const OBERR: u32 = 1 << 0;
const RDPRT: u32 = 1 << 1;
const USER: u32 = bits(9, 2);
const DATA0: u32 = bits(17, 10);
const DATA1: u32 = bits(25, 18);

const KEYS: [u32; 2] = [0x4567_0123, 0xCDEF_89AB];
/// The option byte RDPR of a flash that may be read.
const UNPROTECTED: u32 = 0xA5;
const OPERATIONS: u32 = PG | PER | MER | OBPG | OBER | FTPG | FTER;

#[derive(Clone)]
pub struct FlashControl {
    latency: u32,
    control: u32,
    status: u32,
    latest_key: u32,
    /// A wrong key keeps the controller locked until a reset.
    is_jammed: bool,
}

impl Default for FlashControl {
    fn default() -> FlashControl {
        FlashControl {
            latency: 0,
            control: LOCK | FLOCK,
            status: BOOT_LOCK,
            latest_key: 0,
            is_jammed: false,
        }
    }
}

impl FlashControl {
    pub fn has_wait_state(&self) -> bool {
        self.latency != 0
    }

    pub fn is_programming(&self) -> bool {
        self.control & OPERATIONS != 0
    }

    pub fn read(&self, offset: u32, options: &[u8; OPTION_BYTES]) -> u32 {
        let option = |number: usize| u32::from(options[2 * number]);
        match offset {
            ACTLR => self.latency,
            STATR => self.status | if self.is_programming() { EOP } else { 0 },
            CTLR => self.control,
            OBR => {
                let pairs = &options.as_chunks().0[..6];
                let is_corrupt =
                    |&[byte, inverse]: &[u8; 2]| byte != !inverse && byte & inverse != 0xFF;
                put(option(3), DATA1)
                    | put(option(2), DATA0)
                    | put(option(1) | bits(7, 6), USER)
                    | put((option(0) != UNPROTECTED).into(), RDPRT)
                    | put(pairs.iter().any(is_corrupt).into(), OBERR)
            }
            WPR => option(5) << 8 | option(4),
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        let unlocks = [std::mem::replace(&mut self.latest_key, value), value] == KEYS;
        match offset {
            ACTLR => self.latency = value & LATENCY,
            KEYR if unlocks && !self.is_jammed => self.control &= !LOCK,
            KEYR if value != KEYS[0] => {
                self.is_jammed = true;
                self.control |= LOCK;
            }
            OBKEYR if unlocks => self.control |= OBWRE,
            MODEKEYR if unlocks => self.control &= !FLOCK,
            BOOT_MODEKEYR if unlocks => self.status &= !BOOT_LOCK,
            STATR if self.status & BOOT_LOCK == 0 && is_set(value, MODE) => {
                return Some("the boot loader is not modelled; a reset starts the program again");
            }
            STATR => self.status |= value & BOOT_LOCK,
            CTLR if self.control & LOCK == 0 => {
                let kept = self.control & (FLOCK | value & OBWRE);
                self.control = value & (OPERATIONS | LOCK | FLOCK | ERRIE | EOPIE) | kept;
                let lack =
                    "erasing and programming the flash are not modelled; it keeps its contents";
                return self.is_programming().then_some(lack);
            }
            _ => {}
        }
        None
    }
}
