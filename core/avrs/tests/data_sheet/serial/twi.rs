use mcu::{
    Cycle, Drive, Drives, Mcu, Notice, NoticeKind, Pin, PinSet, Sensed, Surroundings, Time, Unwired,
};

use crate::rig::{Rig, time_of};

const SDA: u8 = 12;
const SCL: u8 = 13;
const TWSR: u16 = 0xB9;
const TWCR: u16 = 0xBC;

/// `step` starts an action, waits for it, and keeps its status in a register.
const MACROS: &str = "
.macro step control, into
    put TWCR, \\control
    1: lds r16, TWCR $ sbrs r16, TWINT $ rjmp 1b
    lds r\\into, TWSR
.endm
put TWBR, 12
";
const PROBE: &str = "step 0xA4, 0 $ put TWDR, 0xA0 $ step 0x84, 1";

/// Two lines with pull-ups, and a slave that acts on the count of SCL's pulses.
#[derive(Default)]
struct Bus {
    /// The pulses, counted from 1, during which the slave pulls SDA low.
    slave_pulls: Vec<usize>,
    scl_held: std::ops::Range<Time>,
    sda_held: std::ops::Range<Time>,
    drives: Drives,
    falls: usize,
    /// `S` and `P` for the conditions, and SDA's level at each rise of SCL.
    heard: String,
    record: Unwired,
}

impl Bus {
    fn sda_high(&self) -> bool {
        self.drives.of(SDA) != Drive::Low && !self.slave_pulls.contains(&self.falls)
    }

    fn run(mut self, source: &str) -> (Rig, Bus) {
        let mut rig = Rig::new(&format!("{MACROS}{source}"));
        rig.avr.run_until(time_of(4000), &mut self);
        rig.outside.record = self.record.clone();
        (rig, self)
    }
}

impl Surroundings for Bus {
    fn drive(&mut self, at: Time, drives: Drives) {
        assert_eq!(drives.output & drives.high, 0, "the outputs are open-drain");
        let (sda_was_high, scl_was_low) = (self.sda_high(), self.drives.of(SCL) == Drive::Low);
        self.drives = drives;
        match (scl_was_low, drives.of(SCL) == Drive::Low) {
            (false, true) => self.falls += 1,
            (true, false) => self.heard.push(if self.sda_high() { '1' } else { '0' }),
            (false, false) if sda_was_high != self.sda_high() => {
                self.heard.push(if sda_was_high { 'S' } else { 'P' });
            }
            _ => {}
        }
        self.record.drive(at, drives);
    }

    fn sense(&mut self, at: Time, pins: PinSet) -> Sensed {
        let scl_high = self.drives.of(SCL) != Drive::Low && !self.scl_held.contains(&at);
        let sda_high = self.sda_high() && !self.sda_held.contains(&at);
        let high = PinSet::from(sda_high) << SDA | PinSet::from(scl_high) << SCL;
        let changes =
            [self.scl_held.start, self.scl_held.end, self.sda_held.start, self.sda_held.end];
        let steady_until =
            changes.into_iter().filter(|&time| time > at).min().unwrap_or(Time::NEVER);
        Sensed { high: high & pins, steady_until }
    }

    fn voltage(&mut self, at: Time, pin: Pin) -> f64 {
        self.record.voltage(at, pin)
    }

    fn supply_v(&self) -> f64 {
        self.record.supply_v()
    }

    fn wired(&self) -> PinSet {
        1 << SDA | 1 << SCL
    }

    fn serial_byte(&mut self, at: Time, byte: u8) {
        self.record.serial_byte(at, byte);
    }

    fn notice(&mut self, notice: Notice) {
        self.record.notice(notice);
    }
}

fn scl_falls(rig: &Rig) -> Vec<Cycle> {
    let changes = rig.outside.record.drives.windows(2);
    let falls = changes.filter(|it| it[0].1.of(SCL) != Drive::Low && it[1].1.of(SCL) == Drive::Low);
    falls.map(|it| it[1].0.picos() / time_of(1).picos()).collect()
}

#[test]
fn an_empty_bus_answers_nack() {
    let source = format!("{PROBE} $ step 0xA4, 2 $ put TWDR, 0xA1 $ step 0x84, 3 $ put TWCR, 0x94");
    let (mut rig, bus) = Bus::default().run(&source);
    assert_eq!(rig.avr.registers()[..4], [0x08, 0x20, 0x10, 0x48]);
    assert_eq!(bus.heard, "S 10100000 1 1S 10100001 1 0P".replace(' ', ""));
    assert_eq!([TWSR, TWCR].map(|address| rig.peek(address)), [0xF8, 0x04]);
    assert_eq!(bus.record.notices, []);
}

#[test]
fn a_slave_acknowledges_what_is_written() {
    let source = format!("{PROBE} $ put TWDR, 0x5A $ step 0x84, 2 $ step 0x84, 3");
    let (rig, bus) = Bus { slave_pulls: vec![9, 18], ..Bus::default() }.run(&source);
    assert_eq!(rig.avr.registers()[..4], [0x08, 0x18, 0x28, 0x30]);
    assert_eq!(bus.heard, "S 10100000 0 01011010 0 01011010 1".replace(' ', ""));
}

#[test]
fn a_master_reads_and_acknowledges_as_twea_says() {
    let source = "step 0xA4, 0 $ put TWDR, 0xA1 $ step 0x84, 0
                  step 0xC4, 1 $ lds r2, TWDR $ step 0x84, 3 $ lds r4, TWDR";
    let (rig, bus) = Bus { slave_pulls: vec![9, 10, 12, 26], ..Bus::default() }.run(source);
    assert_eq!(rig.avr.registers()[..5], [0x40, 0x50, 0x5F, 0x58, 0xFE]);
    assert_eq!(bus.heard, "S 10100001 0 01011111 0 11111110 1".replace(' ', ""));
}

#[test]
fn scl_has_a_period_of_16_plus_twice_the_scaled_twbr() {
    for (prescaler, period) in [(0, 16 + 2 * 12), (1, 16 + 2 * 12 * 4)] {
        let falls = scl_falls(&Bus::default().run(&format!("put TWSR, {prescaler} $ {PROBE}")).0);
        assert_eq!(falls[9] - falls[1], 8 * period);
    }
}

#[test]
fn a_slave_stretches_the_clock() {
    let free = scl_falls(&Bus::default().run(PROBE).0);
    let scl_held = time_of(free[2] + 5)..time_of(1000);
    let (rig, _) = Bus { scl_held, ..Bus::default() }.run(PROBE);
    assert_eq!((scl_falls(&rig)[3], rig.reg(1)), (1000 + 20, 0x20));
}

#[test]
fn a_low_sda_holds_back_a_start_and_wins_arbitration() {
    let (mut rig, bus) = Bus { slave_pulls: vec![0], ..Bus::default() }.run(PROBE);
    assert_eq!((rig.peek(TWSR), bus.falls), (0xF8, 0));
    let (rig, bus) = Bus { slave_pulls: vec![3], ..Bus::default() }.run(PROBE);
    assert_eq!((rig.reg(1), bus.drives.output), (0x38, 0));
    assert_eq!(bus.record.notices[0].kind, NoticeKind::NotModelled);
}

#[test]
fn a_start_inside_a_packet_is_a_bus_error_that_twsto_ends_without_a_stop() {
    // The first bit is a one, and SCL is high for the 20 cycles before its second fall.
    let fall = scl_falls(&Bus::default().run(PROBE).0)[1];
    let sda_held = time_of(fall - 10)..time_of(fall - 5);
    let source = format!("{PROBE} $ put TWCR, 0x94");
    let (mut rig, bus) = Bus { sda_held, ..Bus::default() }.run(&source);
    assert_eq!([rig.reg(1), rig.peek(TWSR), rig.peek(TWCR)], [0x00, 0xF8, 0x04]);
    assert_eq!((bus.heard.as_str(), bus.drives.output), ("S1", 0));
}

#[test]
fn didr0_mutes_the_port_but_not_the_twi() {
    let source = format!("put DIDR0, 0x3F $ put TWCR, 4 $ nop $ in r2, IO(PINC) $ {PROBE}");
    let (rig, _) = Bus { slave_pulls: vec![9], ..Bus::default() }.run(&source);
    assert_eq!(rig.avr.registers()[..3], [0x08, 0x18, 0]);
}

#[test]
fn twdr_takes_a_write_only_while_twint_is_set() {
    let (rig, _) = Bus::default().run("put TWDR, 1 $ lds r0, TWDR $ lds r1, TWCR");
    assert_eq!(rig.avr.registers()[..2], [0xFF, 0x08]);
}

#[test]
fn missing_pull_ups_and_the_slave_mode_are_noticed() {
    let run = |setup: &str| {
        let rig = Rig::new(&format!("{MACROS}{setup} $ {PROBE}")).run_to(1000);
        assert_eq!(rig.reg(1), 0x20);
        rig.outside.record.notices.iter().map(|notice| notice.kind).collect::<Vec<_>>()
    };
    assert_eq!(run("put PORTC, 0x30"), []);
    assert_eq!(run(""), [NoticeKind::Misuse]);
    assert_eq!(run("put PORTC, 0x30 $ put TWAR, 8 $ put TWCR, 0x44"), [NoticeKind::NotModelled]);
}
