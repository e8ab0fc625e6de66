//! The conditions and bits that a master puts on the two lines.

use mcu::Cycle;

use crate::io::NEVER;

/// Eight bits and the acknowledge bit.
const PACKET_BITS: u8 = 9;

/// The levels that the master reads.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub sda_high: bool,
    pub scl_high: bool,
}

/// What the master has finished.
#[derive(Clone, Copy)]
pub(super) enum Done {
    Start { repeated: bool },
    Packet { data: u8, acknowledged: bool },
    Stop,
    LostArbitration,
}

/// What one pulse of SCL carries.
#[derive(Clone, Copy)]
enum Symbol {
    Bit,
    RepeatedStart,
    Stop,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Idle,
    AwaitingFreeBus,
    HoldingStart {
        repeated: bool,
    },
    /// SCL is held low until the firmware says what comes next.
    Paused,
    /// The low half of SCL, before and after SDA changes.
    Holding(Symbol),
    SettingUp(Symbol),
    /// SCL is let go, but a slave may stretch it.
    Rising(Symbol),
    High(Symbol),
}

#[derive(Clone, Default)]
pub(super) struct Master {
    pub pulls_sda: bool,
    pub pulls_scl: bool,
    /// Another master has sent a START and no STOP yet.
    pub bus_taken: bool,
    phase: Phase,
    due: Option<Cycle>,
    /// The packet's levels, those among them that are the master's to send, and those read back.
    levels: u16,
    own_bits: u16,
    read_back: u16,
    bits_left: u8,
}

impl Master {
    pub fn next_event(&self) -> Cycle {
        self.due.unwrap_or(NEVER)
    }

    pub fn is_paused(&self) -> bool {
        matches!(self.phase, Phase::Paused)
    }

    /// Whether SCL is high for a bit of a packet, so that SDA must not change.
    pub fn is_in_bit(&self) -> bool {
        matches!(self.phase, Phase::High(Symbol::Bit))
    }

    pub fn is_off_the_bus(&self) -> bool {
        matches!(self.phase, Phase::Idle | Phase::AwaitingFreeBus)
    }

    /// Asks for a START, after half a period of free bus, or withdraws the request.
    pub fn want_bus(&mut self, wanted: bool, now: Cycle, half_period: Cycle) {
        match (self.phase, wanted) {
            (Phase::Idle, true) => self.enter(Phase::AwaitingFreeBus, Some(now + half_period)),
            (Phase::AwaitingFreeBus, false) => self.enter(Phase::Idle, None),
            _ => {}
        }
    }

    pub fn repeat_start(&mut self, now: Cycle, half_period: Cycle) {
        self.begin(Symbol::RepeatedStart, now, half_period);
    }

    pub fn stop(&mut self, now: Cycle, half_period: Cycle) {
        self.begin(Symbol::Stop, now, half_period);
    }

    pub fn send(&mut self, data: u8, now: Cycle, half_period: Cycle) {
        self.levels = u16::from(data) << 1 | 1;
        self.own_bits = 0x1FE;
        self.bits_left = PACKET_BITS;
        self.begin(Symbol::Bit, now, half_period);
    }

    pub fn receive(&mut self, acknowledge: bool, now: Cycle, half_period: Cycle) {
        self.levels = 0x1FE | u16::from(!acknowledge);
        self.own_bits = 1;
        self.bits_left = PACKET_BITS;
        self.begin(Symbol::Bit, now, half_period);
    }

    /// Goes on if it was waiting for these levels.
    pub fn see(&mut self, lines: Lines, now: Cycle, half_period: Cycle) {
        match self.phase {
            Phase::AwaitingFreeBus if self.due.is_none() && self.is_free(lines) => {
                self.due = Some(now + half_period);
            }
            // The synchroniser has taken a cycle of the high half.
            Phase::Rising(symbol) if lines.scl_high => {
                self.enter(Phase::High(symbol), Some(now + half_period - 1));
            }
            _ => {}
        }
    }

    /// Ends the phase that is due.
    pub fn advance(&mut self, lines: Lines, now: Cycle, half_period: Cycle) -> Option<Done> {
        self.due = None;
        match self.phase {
            Phase::AwaitingFreeBus if self.is_free(lines) => self.start(false, now + half_period),
            Phase::Idle | Phase::Paused | Phase::AwaitingFreeBus => {}
            Phase::HoldingStart { repeated } => return self.pause(Done::Start { repeated }),
            Phase::Holding(symbol) => {
                self.pulls_sda = match symbol {
                    Symbol::Bit => self.levels >> (self.bits_left - 1) & 1 == 0,
                    Symbol::RepeatedStart => false,
                    Symbol::Stop => true,
                };
                self.enter(Phase::SettingUp(symbol), Some(now + half_period.div_ceil(2)));
            }
            Phase::SettingUp(symbol) => {
                self.pulls_scl = false;
                self.enter(Phase::Rising(symbol), Some(now + 1));
            }
            Phase::Rising(_) => self.see(lines, now, half_period),
            Phase::High(Symbol::Bit) => return self.end_bit(lines.sda_high, now, half_period),
            Phase::High(Symbol::RepeatedStart) => self.start(true, now + half_period),
            Phase::High(Symbol::Stop) => {
                *self = Master::default();
                return Some(Done::Stop);
            }
        }
        None
    }

    fn end_bit(&mut self, sda_high: bool, now: Cycle, half_period: Cycle) -> Option<Done> {
        self.bits_left -= 1;
        if (self.levels & self.own_bits) >> self.bits_left & 1 != 0 && !sda_high {
            *self = Master { bus_taken: true, ..Master::default() };
            return Some(Done::LostArbitration);
        }
        self.read_back = self.read_back << 1 | u16::from(sda_high);
        if self.bits_left == 0 {
            let data = (self.read_back >> 1) as u8;
            return self.pause(Done::Packet { data, acknowledged: !sda_high });
        }
        self.begin(Symbol::Bit, now, half_period);
        None
    }

    fn is_free(&self, lines: Lines) -> bool {
        lines.sda_high && lines.scl_high && !self.bus_taken
    }

    fn start(&mut self, repeated: bool, until: Cycle) {
        self.pulls_sda = true;
        self.enter(Phase::HoldingStart { repeated }, Some(until));
    }

    fn begin(&mut self, symbol: Symbol, now: Cycle, half_period: Cycle) {
        self.pulls_scl = true;
        self.enter(Phase::Holding(symbol), Some(now + half_period / 2));
    }

    fn pause(&mut self, done: Done) -> Option<Done> {
        self.pulls_scl = true;
        self.enter(Phase::Paused, None);
        Some(done)
    }

    fn enter(&mut self, phase: Phase, due: Option<Cycle>) {
        self.phase = phase;
        self.due = due;
    }
}
