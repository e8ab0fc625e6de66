//! SPI and I2C. They keep their settings and report every step as done, so that
//! firmware which waits for them goes on; nothing reaches the pins.

use mcu::Cycle;

use super::Lack;
use crate::{NEVER, bits, get, is_set};

// Registers, by their offsets.
const SPI_CTLR1: u32 = 0x00;
const SPI_CTLR2: u32 = 0x04;
const SPI_STATR: u32 = 0x08;
const SPI_DATAR: u32 = 0x0C;
const I2C_CTLR1: u32 = 0x00;
const I2C_CTLR2: u32 = 0x04;
const I2C_DATAR: u32 = 0x10;
const I2C_STAR1: u32 = 0x14;
const I2C_STAR2: u32 = 0x18;

// SPI_CTLR1.
const BR: u32 = bits(5, 3);
const SPE: u32 = 1 << 6;
const DFF: u32 = 1 << 11;

// SPI_CTLR2.
const RXDMAEN: u32 = 1 << 0;
const TXDMAEN: u32 = 1 << 1;

// SPI_STATR.
const SPI_RXNE: u32 = 1 << 0;
const SPI_TXE: u32 = 1 << 1;

// I2C_CTLR1.
const PE: u32 = 1 << 0;
const START: u32 = 1 << 8;
const STOP: u32 = 1 << 9;

// I2C_CTLR2.
const DMAEN: u32 = 1 << 11;

// I2C_STAR1.
const SB: u32 = 1 << 0;
const ADDR: u32 = 1 << 1;
const BTF: u32 = 1 << 2;
const I2C_RXNE: u32 = 1 << 6;
const I2C_TXE: u32 = 1 << 7;

// I2C_STAR2.
const MSL: u32 = 1 << 0;
const BUSY: u32 = 1 << 1;
const TRA: u32 = 1 << 2;

#[derive(Clone, Default)]
pub struct Unmodelled {
    pub spi: [u32; 10],
    pub i2c: [u32; 8],
    /// Paces DMA, whose interrupts would otherwise leave the CPU no time.
    spi_busy: Cycle,
}

const fn word(offset: u32) -> usize {
    offset as usize / 4
}

impl Unmodelled {
    pub fn wait(&self) -> Cycle {
        if self.spi_busy > 0 { self.spi_busy } else { NEVER }
    }

    pub fn advance(&mut self, cycles: Cycle) {
        self.spi_busy = self.spi_busy.saturating_sub(cycles);
    }

    pub fn dma_levels(&self) -> u32 {
        let spi = if is_set(self.spi[word(SPI_CTLR1)], SPE) && self.spi_busy == 0 {
            self.spi[word(SPI_CTLR2)] & (RXDMAEN | TXDMAEN)
        } else {
            0
        };
        spi << 1 | if is_set(self.i2c[word(I2C_CTLR2)], DMAEN) { 3 << 5 } else { 0 }
    }

    pub fn is_i2c_on(&self) -> bool {
        is_set(self.i2c[word(I2C_CTLR1)], PE)
    }

    pub fn read_spi(&self, offset: u32) -> u32 {
        match offset {
            SPI_STATR => SPI_TXE | SPI_RXNE,
            SPI_DATAR => 0,
            _ => self.spi.get(word(offset)).copied().unwrap_or(0),
        }
    }

    pub fn write_spi(&mut self, offset: u32, value: u32) -> Lack {
        *self.spi.get_mut(word(offset))? = value & 0xFFFF;
        if offset == SPI_DATAR {
            self.spi_busy =
                16 << (get(self.spi[word(SPI_CTLR1)], BR) + get(self.spi[word(SPI_CTLR1)], DFF));
        }
        is_set(self.spi[word(SPI_CTLR1)], SPE)
            .then_some("SPI is not modelled; it sends nothing and receives zeros")
    }

    pub fn read_i2c(&self, offset: u32) -> u32 {
        match offset {
            I2C_DATAR => 0,
            // Between a start and a stop.
            I2C_STAR1 if self.i2c[word(I2C_STAR2)] != 0 => SB | ADDR | BTF | I2C_RXNE | I2C_TXE,
            I2C_STAR1 => 0,
            _ => self.i2c.get(word(offset)).copied().unwrap_or(0),
        }
    }

    pub fn write_i2c(&mut self, offset: u32, value: u32) -> Lack {
        match offset {
            I2C_CTLR1 => {
                self.i2c[word(I2C_CTLR1)] = value & 0xFFFF & !(START | STOP);
                if value & (START | STOP) != 0 {
                    self.i2c[word(I2C_STAR2)] =
                        if value & START != 0 { MSL | BUSY | TRA } else { 0 };
                }
            }
            I2C_STAR2 => {}
            _ => *self.i2c.get_mut(word(offset))? = value & 0xFFFF,
        }
        self.is_i2c_on().then_some("I2C is not modelled; it sends nothing and receives zeros")
    }
}
