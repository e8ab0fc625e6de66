//! The functions that the data sheet's pinout prints beside each port pin.

/// After an underscore stands the value in AFIO that remaps the function to the pin. The drawings
/// leave the value out, and run some names together.
pub const PINOUT: &[(&str, &str)] = &[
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
pub const IN_FULL: &[(&str, &str)] = &[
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
