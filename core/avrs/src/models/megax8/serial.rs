//! The serial interfaces.

use super::addresses::*;
use crate::io::{PeripheralTable, bit, bits};
use crate::models::electrical::{PORT_B, PORT_C, PORT_D};
use crate::peripherals::serial::spi::SpiTable;
use crate::peripherals::serial::twi::TwiTable;
use crate::peripherals::serial::usart::{UsartLayout, UsartTable};

pub static PARTS: &[&dyn PeripheralTable] = &[&USART, &SPI, &TWI];

static USART: UsartTable = UsartLayout {
    udr: UDR0,
    ucsra: UCSR0A,
    ucsrb: UCSR0B,
    ucsrc: UCSR0C,
    ubrrl: UBRR0L,
    ubrrh: UBRR0H,
    first_vector: 18,
    has_spi_mode: true,
    rxd: PORT_D,
    txd: PORT_D + 1,
    xck: PORT_D + 4,
    rxd_level: bit(PIND, 0),
    xck_is_output: bit(DDRD, 4),
    shared_address: None,
    power_reduction: Some(bit(PRR, 1)),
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
    vector: 17,
    power_reduction: Some(bit(PRR, 2)),
};

static TWI: TwiTable = TwiTable {
    bit_rate: TWBR,
    status: TWSR,
    own_address: TWAR,
    address_mask: Some(bits(TWAMR, 7, 1)),
    data: TWDR,
    control: TWCR,
    sda: PORT_C + 4,
    scl: PORT_C + 5,
    vector: 24,
    power_reduction: Some(bit(PRR, 7)),
};
