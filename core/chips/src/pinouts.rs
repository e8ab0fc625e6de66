//! The functions that the data sheets' pinouts print beside each port pin.

use super::Chip;

/// A port pin's name, and its functions with spaces between them.
pub type Pinout = &'static [(&'static str, &'static str)];

pub fn of(chip: Chip) -> Pinout {
    match chip.spec().name {
        "atmega328p" | "atmega168" | "atmega88" | "atmega48" => MEGA_X8,
        "atmega8" => MEGA8,
        "ch32v003" => CH32V003,
        _ => &[],
    }
}

/// RX and TX are Arduino's labels. The table of port functions numbers the serial units.
const MEGA_X8: Pinout = &[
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

const MEGA8: Pinout = &[
    ("PB0", "ICP1 ICP"),
    ("PB1", "OC1A"),
    ("PB2", "SS OC1B"),
    ("PB3", "MOSI OC2"),
    ("PB4", "MISO"),
    ("PB5", "SCK"),
    ("PB6", "XTAL1 TOSC1"),
    ("PB7", "XTAL2 TOSC2"),
    ("PC0", "ADC0"),
    ("PC1", "ADC1"),
    ("PC2", "ADC2"),
    ("PC3", "ADC3"),
    ("PC4", "ADC4 SDA"),
    ("PC5", "ADC5 SCL"),
    ("PC6", "RESET"),
    ("PD0", "RXD RX"),
    ("PD1", "TXD TX"),
    ("PD2", "INT0"),
    ("PD3", "INT1"),
    ("PD4", "XCK T0"),
    ("PD5", "T1"),
    ("PD6", "AIN0"),
    ("PD7", "AIN1"),
];

/// After an underscore stands the value in AFIO that remaps the function to the pin. The drawings
/// leave the value out, and run some names together.
const CH32V003: Pinout = &[
    ("PA1", "OSCI A1 T1CH2 OPN0 T1CH2_2"),
    ("PA2", "OSCO A0 T1CH2N OPP0 AETR2_1 T1CH2N_2"),
    ("PC0", "T2CH3 NSS_1 UTX_3 T2CH3_2 T1CH3_1"),
    ("PC1", "SDA NSS T1BKIN_1 T1BKIN_3 T2CH4_1 T2CH1ETR_2 T2CH1ETR_3 URX_3"),
    ("PC2", "SCL URTS T1BKIN AETR_1 T2CH2_1 T1ETR_3 URTS_1 T1BKIN_2"),
    ("PC3", "T1CH3 T1CH1N_1 T1CH1N_3 UCTS_1 T1CH3_2"),
    ("PC4", "A2 T1CH4 MCO T1CH2N_1 T1CH4_2 T1CH1_3 T1CH1CH2N_"),
    ("PC5", "SCK T1ETR T2CH1ETR_1 SCL_2 SCL_3 UCK_3 T1ETR_1 T1CH3_3 SCK_1"),
    ("PC6", "MOSI T1CH1_1 UCTS_2 UCTS_3 SDA_2 SDA_3 T1CH3N_3 MOSI_1 T1CH1CH3N_"),
    ("PC7", "MISO T1CH2_1 T1CH2_3 URTS_2 URTS_3 T2CH2_3 MISO_1"),
    ("PD0", "T1CH1N OPN1 SDA_1 UTX_1 T1CH1N_2"),
    ("PD1", "SWIO AETR2 T1CH3N SCL_1 URX_1 T1CH3N_1 T1CH3N_2"),
    ("PD2", "A3 T1CH1 T2CH3_1 T1CH2N_3 T1CH1_2"),
    ("PD3", "A4 T2CH2 AETR UCTS T2CH2_2 T1CH4_1"),
    ("PD4", "A7 UCK T2CH1ETR T2CH1 T2ETR OPO T1ETR_2 T1CH4_3 T1CH4ETR_"),
    ("PD5", "A5 UTX T2CH4_3 URX_2"),
    ("PD6", "A6 URX T2CH3_3 UTX_2"),
    ("PD7", "NRST T2CH4 OPP1 UCK_1 UCK_2 T2CH4_2"),
];

/// How the CH32V003's names begin when they are written out, and how its pinout shortens that.
pub const CH32V003_IN_FULL: &[(&str, &str)] = &[
    ("ADC_IN", "A"),
    ("ADC_", "A"),
    ("ADC", "A"),
    ("AIN", "A"),
    ("TIM1_", "T1"),
    ("TIM2_", "T2"),
    ("USART1_", "U"),
    ("USART_", "U"),
    ("OPA_OUT", "OPO"),
    ("OPA_", "OP"),
    ("OSCIN", "OSCI"),
    ("OSCOUT", "OSCO"),
    ("OSC_IN", "OSCI"),
    ("OSC_OUT", "OSCO"),
    ("I2C_", ""),
    ("SPI_", ""),
    ("SWDIO", "SWIO"),
];
