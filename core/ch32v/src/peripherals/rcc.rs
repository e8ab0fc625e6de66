//! Reset and clock control. Oscillators and the PLL are ready as soon as they are on.

use super::Lack;
use crate::{bit, bits, field, get, is_set, put};

// Registers, by their offsets.
const CTLR: u32 = 0x00;
const CFGR0: u32 = 0x04;
const INTR: u32 = 0x08;
const APB2PRSTR: u32 = 0x0C;
const APB1PRSTR: u32 = 0x10;
const AHBPCENR: u32 = 0x14;
const APB2PCENR: u32 = 0x18;
const APB1PCENR: u32 = 0x1C;
const RSTSCKR: u32 = 0x24;

// CTLR.
const HSION: u32 = 1 << 0;
const HSIRDY: u32 = 1 << 1;
const HSITRIM: u32 = bits(7, 3);
const HSEON: u32 = 1 << 16;
const HSERDY: u32 = 1 << 17;
const HSEBYP: u32 = 1 << 18;
const CSSON: u32 = 1 << 19;
const PLLON: u32 = 1 << 24;
const PLLRDY: u32 = 1 << 25;

// CFGR0.
const SW: u32 = bits(1, 0);
const SWS: u32 = bits(3, 2);
const HPRE: u32 = bits(7, 4);
const RESERVED_BUT_KEPT: u32 = bits(10, 8);
const ADCPRE: u32 = bits(15, 11);
const PLLSRC: u32 = 1 << 16;
const MCO: u32 = bits(26, 24);

// INTR.
const LSIRDYF: u32 = 1 << 0;
const HSIRDYF: u32 = 1 << 2;
const HSERDYF: u32 = 1 << 3;
const PLLRDYF: u32 = 1 << 4;

// AHBPCENR.
const DMA1EN: u32 = 1 << 0;
const SRAMEN: u32 = 1 << 2;

// RSTSCKR.
const LSION: u32 = 1 << 0;
const LSIRDY: u32 = 1 << 1;
const RMVF: u32 = 1 << 24;
const PINRSTF: u32 = 1 << 26;
const PORRSTF: u32 = 1 << 27;
const SFTRSTF: u32 = 1 << 28;
const IWDGRSTF: u32 = 1 << 29;
const WWDGRSTF: u32 = 1 << 30;
const LPWRRSTF: u32 = 1 << 31;

pub const HSI_HZ: u32 = 24_000_000;
const HSI_TRIM_STEP_HZ: u32 = 60_000;
/// The period of the 128 kHz LSI.
pub const LSI_PICOS: u64 = 7_812_500;

const APB2_MODULES: u32 = 0x5A35;
const APB1_MODULES: u32 = 0x1020_0801;
const AHB_MODULES: u32 = DMA1EN | SRAMEN;
/// In INTR, each one's enable is a byte above it, and the bit that clears it two.
const READY_FLAGS: u32 = LSIRDYF | HSIRDYF | HSERDYF | PLLRDYF;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reset {
    Pin,
    Software,
    LockUp,
    IndependentWatchdog,
    WindowWatchdog,
    LowPower,
}

/// A peripheral's bit in APB2PCENR, from 32 in APB1PCENR and from 64 in AHBPCENR.
#[derive(Clone, Copy, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Module {
    Afio = 0, PortA = 2, PortC = 4, PortD = 5, Adc = 9, Tim1 = 11, Spi = 12, Usart = 14,
    Tim2 = 32, Wwdg = 43, I2c = 53, Power = 60, Dma = 64,
}

impl Module {
    pub const ALL: [Module; 13] = {
        use Module::*;
        [Afio, PortA, PortC, PortD, Adc, Tim1, Spi, Usart, Tim2, Wwdg, I2c, Power, Dma]
    };

    pub fn name(self) -> &'static str {
        match self {
            Module::Afio => "AFIO",
            Module::PortA => "GPIOA",
            Module::PortC => "GPIOC",
            Module::PortD => "GPIOD",
            Module::Adc => "ADC1",
            Module::Tim1 => "TIM1",
            Module::Spi => "SPI1",
            Module::Usart => "USART1",
            Module::Tim2 => "TIM2",
            Module::Wwdg => "WWDG",
            Module::I2c => "I2C1",
            Module::Power => "PWR",
            Module::Dma => "DMA1",
        }
    }
}

#[derive(Clone)]
pub struct Rcc {
    control: u32,
    config: u32,
    /// SWS.
    source: u32,
    intr: u32,
    /// APB2, APB1 and AHB.
    resets: [u32; 3],
    enables: [u32; 3],
    reset_flags: u32,
    is_lsi_on: bool,
}

impl Default for Rcc {
    fn default() -> Rcc {
        Rcc {
            control: put(16, HSITRIM) | HSION,
            config: put(2, HPRE),
            source: 0,
            intr: 0,
            resets: [0; 3],
            enables: [0, 0, SRAMEN],
            reset_flags: PINRSTF | PORRSTF,
            is_lsi_on: false,
        }
    }
}

impl Rcc {
    pub fn after(cause: Reset, before: &Rcc) -> Rcc {
        let flag = match cause {
            Reset::Pin => PINRSTF,
            Reset::Software | Reset::LockUp => SFTRSTF,
            Reset::IndependentWatchdog => IWDGRSTF,
            Reset::WindowWatchdog => WWDGRSTF,
            Reset::LowPower => LPWRRSTF,
        };
        Rcc { reset_flags: before.reset_flags | flag, ..Rcc::default() }
    }

    pub fn is_on(&self, module: Module) -> bool {
        bit(self.enables[module as usize / 32], module as u32 % 32)
    }

    pub fn is_in_reset(&self, module: Module) -> bool {
        bit(self.resets[module as usize / 32], module as u32 % 32)
    }

    pub fn is_lsi_on(&self) -> bool {
        self.is_lsi_on
    }

    /// As a source in hertz and a divisor.
    pub fn hclk(&self, crystal_hz: u32) -> (u32, u32) {
        let hsi_hz = HSI_HZ - 16 * HSI_TRIM_STEP_HZ + get(self.control, HSITRIM) * HSI_TRIM_STEP_HZ;
        let source_hz = match self.source {
            0 => hsi_hz,
            1 => crystal_hz,
            _ if self.config & PLLSRC != 0 => crystal_hz.saturating_mul(2),
            _ => 2 * hsi_hz,
        };
        let hpre = get(self.config, HPRE);
        (source_hz, if hpre < 8 { hpre + 1 } else { 2 << (hpre - 8) })
    }

    pub fn adc_divisor(&self) -> u32 {
        let adcpre = get(self.config, ADCPRE);
        let further = if bit(adcpre, 2) { 2 << field(adcpre, 0, 2) } else { 1 };
        2 * (field(adcpre, 3, 2) + 1) * further
    }

    /// What standby does.
    pub fn fall_back_to_hsi(&mut self) {
        self.control = self.control & !(HSEON | PLLON) | HSION;
        self.config &= !SW;
        self.source = 0;
    }

    pub fn interrupts(&self) -> bool {
        self.intr & self.intr >> 8 & READY_FLAGS != 0
    }

    fn pll_input(&self) -> u32 {
        if self.config & PLLSRC != 0 { HSEON } else { HSION }
    }

    /// The enable bits of all that a system clock source needs.
    fn needs(&self, source: u32) -> u32 {
        [HSION, HSEON, PLLON | self.pll_input(), u32::MAX][source as usize]
    }

    fn is_ready(&self, source: u32) -> bool {
        self.needs(source) & !self.control == 0
    }

    /// As the flags of INTR.
    fn ready_flags(&self) -> u32 {
        (0..3).fold(self.is_lsi_on.into(), |flags, source| {
            flags | u32::from(self.is_ready(source)) << (2 + source)
        })
    }

    pub fn read(&self, offset: u32, has_lsi: bool) -> u32 {
        let ready = |source| u32::from(self.is_ready(source));
        match offset {
            CTLR => {
                self.control | put(ready(0), HSIRDY) | put(ready(1), HSERDY) | put(ready(2), PLLRDY)
            }
            CFGR0 => self.config | put(self.source, SWS),
            INTR => self.intr,
            APB2PRSTR => self.resets[0],
            APB1PRSTR => self.resets[1],
            AHBPCENR => self.enables[2],
            APB2PCENR => self.enables[0],
            APB1PCENR => self.enables[1],
            RSTSCKR => {
                self.reset_flags | put(has_lsi.into(), LSIRDY) | put(self.is_lsi_on.into(), LSION)
            }
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        let was_ready = self.ready_flags();
        match offset {
            // What the system clock runs from cannot be turned off.
            CTLR => {
                self.control = value & (HSION | HSITRIM | HSEON | HSEBYP | CSSON | PLLON)
                    | self.needs(self.source)
            }
            CFGR0 => {
                let fixed = if self.control & PLLON != 0 { PLLSRC } else { 0 };
                self.config =
                    value & (SW | HPRE | RESERVED_BUT_KEPT | ADCPRE | PLLSRC | MCO) & !fixed
                        | self.config & fixed;
            }
            INTR => self.intr = value & READY_FLAGS << 8 | self.intr & READY_FLAGS & !(value >> 16),
            APB2PRSTR => self.resets[0] = value & APB2_MODULES,
            APB1PRSTR => self.resets[1] = value & APB1_MODULES,
            AHBPCENR => self.enables[2] = value & AHB_MODULES,
            APB2PCENR => self.enables[0] = value & APB2_MODULES,
            APB1PCENR => self.enables[1] = value & APB1_MODULES,
            RSTSCKR => {
                self.is_lsi_on = is_set(value, LSION);
                self.reset_flags = if is_set(value, RMVF) { 0 } else { self.reset_flags };
            }
            _ => {}
        }
        self.intr |= self.ready_flags() & !was_ready & self.intr >> 8;
        if self.is_ready(self.config & SW) {
            self.source = self.config & SW;
        }
        // The values of MCO below 4 choose no clock.
        (get(self.config, MCO) >= 4)
            .then_some("the clock output MCO is not modelled; its pin stays low")
    }
}
