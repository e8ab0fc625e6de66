//! The functions that the data sheet's pinout prints beside each port pin.

/// RX and TX are Arduino's labels. The table of port functions numbers the serial units.
pub const PINOUT: &[(&str, &str)] = &[
    ("PB0", "PCINT0 CLKO ICP1"),
    ("PB1", "PCINT1 OC1A"),
    ("PB2", "PCINT2 SS SS0 OC1B"),
    ("PB3", "PCINT3 MOSI MOSI0 OC2A"),
    ("PB4", "PCINT4 MISO MISO0"),
    ("PB5", "PCINT5 SCK SCK0"),
    ("PB6", "PCINT6 XTAL1 TOSC1"),
    ("PB7", "PCINT7 XTAL2 TOSC2"),
    ("PC0", "PCINT8 ADC0"),
    ("PC1", "PCINT9 ADC1"),
    ("PC2", "PCINT10 ADC2"),
    ("PC3", "PCINT11 ADC3"),
    ("PC4", "PCINT12 ADC4 SDA SDA0"),
    ("PC5", "PCINT13 ADC5 SCL SCL0"),
    ("PC6", "PCINT14 RESET"),
    ("PD0", "PCINT16 RXD RXD0 RX"),
    ("PD1", "PCINT17 TXD TXD0 TX"),
    ("PD2", "PCINT18 INT0"),
    ("PD3", "PCINT19 INT1 OC2B"),
    ("PD4", "PCINT20 XCK XCK0 T0"),
    ("PD5", "PCINT21 OC0B T1"),
    ("PD6", "PCINT22 OC0A AIN0"),
    ("PD7", "PCINT23 AIN1"),
];
