//! What tells one timer from another.

use mcu::Pin;

use crate::io::{Address, Bits, Domains, Interrupt};
use crate::peripherals::signals::adc::Triggers;

/// The output compare units that a counter has room for.
pub(crate) const MAX_CHANNELS: usize = 2;

pub(crate) struct TimerTable {
    pub name: &'static str,
    /// MAX: 0xFF or 0xFFFF. A 16-bit register's high byte follows its low byte.
    pub max: u16,
    /// TCNT.
    pub count: Address,
    /// The WGM bits, the most significant first.
    pub mode: &'static [Bits],
    pub modes: &'static [Mode],
    /// CS2:0.
    pub clock_select: Bits,
    pub clocks: [ClockInput; 8],
    pub overflow: Interrupt,
    /// At most [`MAX_CHANNELS`].
    pub channels: &'static [Channel],
    pub capture: Option<Capture>,
    /// PSRSYNC or PSRASY. Timers with the same bit share a prescaler.
    pub prescaler_reset: Bits,
    /// TSM.
    pub prescaler_hold: Option<Bits>,
    pub domain: Domains,
    pub power_reduction: Option<Bits>,
    /// Where some of its flags can start the ADC.
    pub adc_triggers: Option<&'static Triggers>,
}

/// An output compare unit.
pub(crate) struct Channel {
    /// OCR.
    pub compare: Address,
    /// COM1:0.
    pub output_mode: Bits,
    /// FOC.
    pub force: Bits,
    pub pin: Pin,
    pub interrupt: Interrupt,
}

/// The input capture unit.
pub(crate) struct Capture {
    /// ICR.
    pub register: Address,
    /// ICES.
    pub rising_edge: Bits,
    /// ICNC.
    pub noise_canceler: Bits,
    /// ACIC.
    pub from_comparator: Bits,
    pub pin: Pin,
    pub interrupt: Interrupt,
}

/// What makes a timer count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClockInput {
    Stopped,
    /// The system clock over a power of two.
    Divided(u16),
    Falling(Pin),
    Rising(Pin),
}

impl ClockInput {
    /// The choices of Timer0 and Timer1.
    pub const fn with_pin(pin: Pin) -> [ClockInput; 8] {
        use ClockInput::{Divided as By, Falling, Rising, Stopped};
        [Stopped, By(1), By(8), By(64), By(256), By(1024), Falling(pin), Rising(pin)]
    }

    /// The choices of Timer2.
    pub const INTERNAL: [ClockInput; 8] = {
        use ClockInput::{Divided as By, Stopped};
        [Stopped, By(1), By(8), By(32), By(64), By(128), By(256), By(1024)]
    };
}

/// A waveform generation mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mode {
    pub waveform: Waveform,
    pub top: Top,
    /// Whether COM = 1 toggles channel A in PWM. Otherwise it leaves the pin to the port.
    pub a_toggles: bool,
    pub is_reserved: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Waveform {
    /// Normal and CTC.
    NonPwm,
    FastPwm,
    PhaseCorrect,
    PhaseAndFrequencyCorrect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Top {
    Fixed(u16),
    CompareA,
    Capture,
}

const fn mode(waveform: Waveform, top: Top) -> Mode {
    let a_toggles =
        matches!((waveform, top), (_, Top::CompareA) | (Waveform::FastPwm, Top::Capture));
    Mode { waveform, top, a_toggles, is_reserved: false }
}

const fn reserved(top: Top) -> Mode {
    Mode { is_reserved: true, ..mode(Waveform::NonPwm, top) }
}

/// The reserved modes, 4 and 6, are assumed to ignore WGM2.
pub(crate) const MODES_8_BIT: &[Mode] = &[
    mode(Waveform::NonPwm, Top::Fixed(0xFF)),
    mode(Waveform::PhaseCorrect, Top::Fixed(0xFF)),
    mode(Waveform::NonPwm, Top::CompareA),
    mode(Waveform::FastPwm, Top::Fixed(0xFF)),
    reserved(Top::Fixed(0xFF)),
    mode(Waveform::PhaseCorrect, Top::CompareA),
    reserved(Top::CompareA),
    mode(Waveform::FastPwm, Top::CompareA),
];

/// The reserved mode, 13, is assumed to act as 12.
pub(crate) const MODES_16_BIT: &[Mode] = &[
    mode(Waveform::NonPwm, Top::Fixed(0xFFFF)),
    mode(Waveform::PhaseCorrect, Top::Fixed(0xFF)),
    mode(Waveform::PhaseCorrect, Top::Fixed(0x1FF)),
    mode(Waveform::PhaseCorrect, Top::Fixed(0x3FF)),
    mode(Waveform::NonPwm, Top::CompareA),
    mode(Waveform::FastPwm, Top::Fixed(0xFF)),
    mode(Waveform::FastPwm, Top::Fixed(0x1FF)),
    mode(Waveform::FastPwm, Top::Fixed(0x3FF)),
    mode(Waveform::PhaseAndFrequencyCorrect, Top::Capture),
    mode(Waveform::PhaseAndFrequencyCorrect, Top::CompareA),
    mode(Waveform::PhaseCorrect, Top::Capture),
    mode(Waveform::PhaseCorrect, Top::CompareA),
    mode(Waveform::NonPwm, Top::Capture),
    reserved(Top::Capture),
    mode(Waveform::FastPwm, Top::Capture),
    mode(Waveform::FastPwm, Top::CompareA),
];
