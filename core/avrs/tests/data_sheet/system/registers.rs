//! Every I/O address: its value at reset, and which bits a write reaches.
//!
//! An entry holds a name, the address, the value at reset, a value to write, and what then reads
//! back. What is written is all ones, less the bits that would start something. The high bytes of
//! Timer1 go only as far as TEMP, which a read of OCR1x passes by. EEAR is undefined at reset, and
//! assumed to be zero. ICR1 may not be changed in the mode that a reset leaves.

use avrs::{ATMEGA8, ATMEGA328P, Model};

use super::chip::{Chip, fuses, micros};
use crate::rig::put_words;

const MEGA328P: &str = "
    PINB   23 00 FF FF | DDRB   24 00 FF FF | PORTB  25 00 FF FF | PINC   26 00 FF 3F
    DDRC   27 00 FF 3F | PORTC  28 00 FF 3F | PIND   29 00 FF FF | DDRD   2A 00 FF FF
    PORTD  2B 00 FF FF | TIFR0  35 00 FF 00 | TIFR1  36 00 FF 00 | TIFR2  37 00 FF 00
    PCIFR  3B 00 FF 00 | EIFR   3C 00 FF 00 | EIMSK  3D 00 FF 03 | GPIOR0 3E 00 FF FF
    EECR   3F 00 FC 3C | EEDR   40 00 FF FF | EEARL  41 00 FF FF | EEARH  42 00 FF 03
    GTCCR  43 00 FF 83 | TCCR0A 44 00 FF F3 | TCCR0B 45 00 FF 0F | TCNT0  46 00 FF FF
    OCR0A  47 00 FF FF | OCR0B  48 00 FF FF | GPIOR1 4A 00 FF FF | GPIOR2 4B 00 FF FF
    SPCR   4C 00 BF BF | SPSR   4D 00 FF 01 | ACSR   50 00 FF CF | SMCR   53 00 FF 0F
    MCUSR  54 01 FF 01 | MCUCR  55 00 9E 10 | SPMCSR 57 00 FF 80 | SPL    5D FF FF FF
    SREG   5F 00 FF FF | WDTCSR 60 00 FF 58 | CLKPR  61 00 FF 00 | PRR    64 00 FF EF
    PCICR  68 00 FF 07 | EICRA  69 00 FF 0F | PCMSK0 6B 00 FF FF | PCMSK1 6C 00 FF 7F
    PCMSK2 6D 00 FF FF | TIMSK0 6E 00 FF 07 | TIMSK1 6F 00 FF 27 | TIMSK2 70 00 FF 07
    ADCL   78 00 FF 00 | ADCH   79 00 FF 00 | ADCSRA 7A 00 FF EF | ADCSRB 7B 00 FF 47
    ADMUX  7C 00 FF EF | DIDR0  7E 00 FF 3F | DIDR1  7F 00 FF 03 | TCCR1A 80 00 FF F3
    TCCR1B 81 00 FF DF | TCCR1C 82 00 FF 00 | TCNT1L 84 00 FF FF | TCNT1H 85 00 FF FF
    ICR1L  86 00 00 00 | ICR1H  87 00 FF FF | OCR1AL 88 00 FF FF | OCR1AH 89 00 FF 00
    OCR1BL 8A 00 FF FF | OCR1BH 8B 00 FF 00 | TCCR2A B0 00 FF F3 | TCCR2B B1 00 FF 0F
    TCNT2  B2 00 FF FF | OCR2A  B3 00 FF FF | OCR2B  B4 00 FF FF | ASSR   B6 00 FF 60
    TWBR   B8 00 FF FF | TWSR   B9 F8 FF FB | TWAR   BA FE FF FF | TWDR   BB FF 00 FF
    TWCR   BC 00 FF 65 | TWAMR  BD 00 FF FE | UCSR0A C0 20 FF 23 | UCSR0B C1 00 FF FD
    UCSR0C C2 06 FF FF | UBRR0L C4 00 FF FF | UBRR0H C5 00 FF 0F | UDR0   C6 00 FF 00";

const MEGA8: &str = "
    TWBR   20 00 FF FF | TWSR   21 F8 FF FB | TWAR   22 FE FF FF | TWDR   23 FF 00 FF
    ADCL   24 00 FF 00 | ADCH   25 00 FF 00 | ADCSRA 26 00 FF EF | ADMUX  27 00 FF EF
    ACSR   28 00 FF CF | UBRRL  29 00 FF FF | UCSRB  2A 00 FF FD | UCSRA  2B 20 FF 23
    UDR    2C 00 FF 00 | SPCR   2D 00 BF BF | SPSR   2E 00 FF 01 | PIND   30 00 FF 00
    DDRD   31 00 FF FF | PORTD  32 00 FF FF | PINC   33 00 FF 00 | DDRC   34 00 FF 3F
    PORTC  35 00 FF 3F | PINB   36 00 FF 00 | DDRB   37 00 FF FF | PORTB  38 00 FF FF
    EECR   3C 00 FC 0C | EEDR   3D 00 FF FF | EEARL  3E 00 FF FF | EEARH  3F 00 FF 01
    UBRRH  40 00 7F 0F | WDTCR  41 00 FF 18 | ASSR   42 00 FF 08 | OCR2   43 00 FF FF
    TCNT2  44 00 FF FF | TCCR2  45 00 FF 7F | ICR1L  46 00 00 00 | ICR1H  47 00 FF FF
    OCR1BL 48 00 FF FF | OCR1BH 49 00 FF 00 | OCR1AL 4A 00 FF FF | OCR1AH 4B 00 FF 00
    TCNT1L 4C 00 FF FF | TCNT1H 4D 00 FF FF | TCCR1B 4E 00 FF DF | TCCR1A 4F 00 FF F3
    SFIOR  50 00 FF 0C | TCNT0  52 00 FF FF | TCCR0  53 00 FF 07 | MCUCSR 54 01 FF 01
    MCUCR  55 00 FF FF | TWCR   56 00 FF 65 | SPMCR  57 00 FF 80 | TIFR   58 00 FF 00
    TIMSK  59 00 FF FD | GIFR   5A 00 FF 00 | GICR   5B 00 FF C1 | SPL    5D 00 FF FF
    SREG   5F 00 FF FF";

/// Any address that is neither in `table` nor `left_out` is reserved, and is to read zero.
fn check(model: &'static Model, table: &str, left_out: [u16; 3]) {
    let entries: Vec<(&str, [u8; 4])> = table
        .split(['|', '\n'])
        .filter_map(|entry| {
            let mut fields = entry.split_whitespace();
            let name = fields.next()?;
            Some((name, [(); 4].map(|()| u8::from_str_radix(fields.next().unwrap(), 16).unwrap())))
        })
        .collect();
    for address in (0x20..model.sram_start).filter(|address| !left_out.contains(address)) {
        let entry = entries.iter().find(|(_, values)| u16::from(values[0]) == address);
        let &(name, [_, at_reset, written, read]) = entry.unwrap_or(&("reserved", [0, 0, 0xFF, 0]));
        // lds r0; the write; lds r1; a loop.
        let words =
            [&[0x9000, address][..], &put_words(address, written), &[0x9010, address, 0xCFFF]];
        let image: Vec<_> = words.concat().into_iter().flat_map(u16::to_le_bytes).collect();
        // The internal oscillator leaves PB6 and PB7 to the port.
        let chip = Chip::with_image(model, fuses(model, &[("cksel", 2)]), &image).run_to(micros(1));
        assert_eq!([chip.reg(0), chip.reg(1)], [at_reset, read], "{name} at {address:#04X}");
    }
}

// Left out: SPDR and OSCCAL, which have no one value at reset, and SPH, which keeps all its bits.

#[test]
fn the_atmega328p_has_the_bits_of_its_register_summary() {
    check(&ATMEGA328P, MEGA328P, [0x4E, 0x66, 0x5E]);
}

#[test]
fn the_atmega8_has_the_bits_of_its_register_summary() {
    check(&ATMEGA8, MEGA8, [0x2F, 0x51, 0x5E]);
}
