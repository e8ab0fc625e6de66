//! The address at which the registers of each peripheral start.

pub const TIM2: u32 = 0x4000_0000;
pub const WWDG: u32 = 0x4000_2C00;
pub const IWDG: u32 = 0x4000_3000;
pub const I2C1: u32 = 0x4000_5400;
pub const PWR: u32 = 0x4000_7000;
pub const AFIO: u32 = 0x4001_0000;
pub const EXTI: u32 = 0x4001_0400;
pub const GPIOA: u32 = 0x4001_0800;
pub const GPIOC: u32 = 0x4001_1000;
pub const GPIOD: u32 = 0x4001_1400;
pub const ADC1: u32 = 0x4001_2400;
pub const TIM1: u32 = 0x4001_2C00;
pub const SPI1: u32 = 0x4001_3000;
pub const USART1: u32 = 0x4001_3800;
pub const DMA1: u32 = 0x4002_0000;
pub const RCC: u32 = 0x4002_1000;
pub const FLASH: u32 = 0x4002_2000;
pub const EXTEND: u32 = 0x4002_3800;
pub const DEBUG: u32 = 0xE000_0000;
pub const PFIC: u32 = 0xE000_E000;
pub const STK: u32 = 0xE000_F000;
