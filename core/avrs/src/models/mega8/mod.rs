//! The peripherals of the ATmega8.

mod addresses;
pub mod pinout;
pub mod serial;
pub(super) mod signals;
pub(super) mod system;
