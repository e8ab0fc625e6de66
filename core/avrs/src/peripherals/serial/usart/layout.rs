//! Which register has which of a USART's bits. That is the same on every megaAVR.

use mcu::Pin;

use super::UsartTable;
use crate::io::{Address, Bits, Interrupt, bit, bits, byte};

/// What tells one chip's USART from another's. The fields that [`UsartTable`] has too are as there.
pub(crate) struct UsartLayout {
    pub udr: Address,
    pub ucsra: Address,
    pub ucsrb: Address,
    pub ucsrc: Address,
    pub ubrrl: Address,
    pub ubrrh: Address,
    /// That of receive complete. Those of data register empty and transmit complete follow it.
    pub first_vector: u8,
    /// Whether UMSEL has a second bit, which makes the USART an SPI master.
    pub has_spi_mode: bool,
    pub rxd: Pin,
    pub txd: Pin,
    pub xck: Pin,
    pub rxd_level: Bits,
    pub xck_is_output: Bits,
    pub shared_address: Option<Address>,
    pub power_reduction: Option<Bits>,
}

impl UsartLayout {
    pub const fn table(self) -> UsartTable {
        let UsartLayout { udr, ucsra, ucsrb, ucsrc, ubrrl, ubrrh, .. } = self;
        UsartTable {
            data: udr,
            baud_rate: [bits(ubrrh, 3, 0), byte(ubrrl)],
            double_speed: bit(ucsra, 1),
            character_size: [bit(ucsrb, 2), bits(ucsrc, 2, 1)],
            parity: bits(ucsrc, 5, 4),
            two_stop_bits: bit(ucsrc, 3),
            ninth_bit: bit(ucsrb, 0),
            received_ninth_bit: bit(ucsrb, 1),
            frame_error: bit(ucsra, 4),
            parity_error: bit(ucsra, 2),
            overrun: bit(ucsra, 3),
            synchronous: if self.has_spi_mode { bits(ucsrc, 7, 6) } else { bit(ucsrc, 6) },
            clock_polarity: bit(ucsrc, 0),
            multi_processor: bit(ucsra, 0),
            receiver_enable: bit(ucsrb, 4),
            transmitter_enable: bit(ucsrb, 3),
            receive_complete: Interrupt {
                vector: self.first_vector,
                flag: bit(ucsra, 7),
                enable: bit(ucsrb, 7),
            },
            data_register_empty: Interrupt {
                vector: self.first_vector + 1,
                flag: bit(ucsra, 5),
                enable: bit(ucsrb, 5),
            },
            transmit_complete: Interrupt {
                vector: self.first_vector + 2,
                flag: bit(ucsra, 6),
                enable: bit(ucsrb, 6),
            },
            rxd: self.rxd,
            txd: self.txd,
            xck: self.xck,
            rxd_level: self.rxd_level,
            xck_is_output: self.xck_is_output,
            shared_address: self.shared_address,
            power_reduction: self.power_reduction,
        }
    }
}
