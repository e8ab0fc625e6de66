//! The peripherals of the ATmega48, 88, 168 and 328 family.

mod addresses;
pub mod pinout;
pub mod serial;
pub(super) mod signals;
pub(super) mod system;
