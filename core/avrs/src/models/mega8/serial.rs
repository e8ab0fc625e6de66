//! The serial interfaces.

use super::addresses::*;
use crate::io::{Address, PeripheralTable, bit};
use crate::models::electrical::{PORT_B, PORT_C, PORT_D};
use crate::peripherals::serial::spi::SpiTable;
use crate::peripherals::serial::twi::TwiTable;
use crate::peripherals::serial::usart::{UsartLayout, UsartTable};

// Where these two are kept. Firmware finds SRAM here, and reaches them through `UBRRH_UCSRC`.
const UCSRC: Address = 0xC2;
const UBRRH: Address = 0xC5;

pub static PARTS: &[&dyn PeripheralTable] = &[&USART, &SPI, &TWI];

static USART: UsartTable = UsartLayout {
    udr: UDR,
    ucsra: UCSRA,
    ucsrb: UCSRB,
    ucsrc: UCSRC,
    ubrrl: UBRRL,
    ubrrh: UBRRH,
    first_vector: 11,
    has_spi_mode: false,
    rxd: PORT_D,
    txd: PORT_D + 1,
    xck: PORT_D + 4,
    rxd_level: bit(PIND, 0),
    xck_is_output: bit(DDRD, 4),
    shared_address: Some(UBRRH_UCSRC),
    power_reduction: None,
}
.table();

static SPI: SpiTable = SpiTable {
    control: SPCR,
    status: SPSR,
    data: SPDR,
    ss: PORT_B + 2,
    mosi: PORT_B + 3,
    miso: PORT_B + 4,
    sck: PORT_B + 5,
    select_is_output: bit(DDRB, 2),
    vector: 10,
    power_reduction: None,
};

static TWI: TwiTable = TwiTable {
    bit_rate: TWBR,
    status: TWSR,
    own_address: TWAR,
    address_mask: None,
    data: TWDR,
    control: TWCR,
    sda: PORT_C + 4,
    scl: PORT_C + 5,
    vector: 17,
    power_reduction: None,
};
