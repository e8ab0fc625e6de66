//! Chapter 7, and EXTI of chapter 6.

use mcu::{Drive, Drives, Mcu, Notice, Pin, PinSet, Sensed, Surroundings, Time, Unwired};

use crate::rig::{PC0, PD0, Rig, printed};

#[test]
fn ports_push_pull_and_let_go() {
    let rig = Rig::new("", "PC(0x0C) = 0xFF; PC(0x14) = 0x0B; PC(0x10) = 0x00120002; PC(0) = 0x04885511; print(PC(8));").run(50);
    let drives = rig.outside.drives.last().unwrap().1;
    use Drive::*;
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6].map(|pin| drives.of(PC0 + pin)),
        [Low, High, Open, Low, PullDown, PullUp, Open]
    );
    assert_eq!(rig.printed(), [0b10_0010]);
}

#[test]
fn exti_takes_the_chosen_edge() {
    let handler = "HANDLER(exti) { print(EXTI(0x14)); print(PC(8)); EXTI(0x14) = ~0; }";
    let main = "PC(0) = 0x1000; R(0x40010008) = 2 << 6; EXTI(0) = EXTI(0xC) = 8; PFIC(0x100) = 1 << 20; PC(0x10) = 8; PC(0x14) = 8;";
    assert_eq!(Rig::new(handler, main).run(50).printed(), [8, 0]);
}

#[test]
fn the_lock_takes_three_writes_and_a_read() {
    let main = "PC(0x18) = 0x101; PC(0x18) = 1; PC(0x18) = 0x101; PC(0) = 0x22; print(PC(0x18)); print(PC(0x18));
        PC(0) = 0x11; PC(0x18) = 0; print(PC(0)); print(PC(0x18));
        PD(0x18) = 0x101; PD(0x18) = 2; PD(0x18) = 0x101; (void)PD(0x18); print(PD(0x18) >> 8);";
    assert_eq!(printed(main), [1, 0x101, 0x12, 0x101, 0]);
}

#[test]
fn an_analog_pin_reads_as_0() {
    assert_eq!(printed("PC(0) = 0x11; PC(0x0C) = 3; PC(0) = 0x40; WAIT(1); print(PC(8));"), [2]);
}

#[test]
fn the_crystal_takes_pa1_and_pa2() {
    let rig = Rig::new("", "PA(0x0C) = 6; PA(0) = 0x810; AFIO(4) = 1 << 15;").run(50);
    for (pin, before) in [(1, Drive::High), (2, Drive::PullUp)] {
        let drives: Vec<Drive> = rig.changes(pin).iter().map(|change| change.1).collect();
        assert!(drives.ends_with(&[before, Drive::Open]), "{drives:?}");
    }
}

/// Tables 7-8 to 7-10. Each output in turn is the only one that is high.
#[test]
fn remaps_move_every_output() {
    let tables = [
        "D2 A1 C3 C4 D0 A2 D1 D4 D3 C0 D7 D5",
        "C6 C7 C0 D3 C3 C4 D1 C5 C2 D2 C1 D0",
        "D2 A1 C3 C4 D0 A2 D1 C1 D3 C0 D7 D6",
        "C4 C7 C5 D4 C3 D2 C6 C1 C7 D6 D5 C0",
    ];
    let show = "void show(void) { WAIT(1); print(PA(8) | PC(8) << 8 | PD(8) << 16); }";
    let main = "PA(0) = PC(0) = PD(0) = 0x99999999; TIM1(0x44) = 0x8000;
        TIM1(0x18) = TIM1(0x1C) = TIM2(0x18) = TIM2(0x1C) = 0x5050;
        for (int map = 0; map < 4; map++) {
            AFIO(4) = map << 6 | map << 8 | (map & 1) << 2 | (map >> 1) << 21;
            for (int n = 0; n < 4; n++) { TIM1(0x20) = 1 << 4 * n; show(); }
            for (int n = 0; n < 3; n++) { TIM1(0x20) = 4 << 4 * n; show(); }
            TIM1(0x20) = 0;
            for (int n = 0; n < 4; n++) { TIM2(0x20) = 1 << 4 * n; show(); }
            TIM2(0x20) = 0; USART(0xC) = 8; show(); USART(0xC) = 0;
        }";
    let set = |name: &str| {
        let port = match &name[..1] {
            "A" => 0,
            "C" => PC0,
            _ => PD0,
        };
        1 << (port + name[1..].parse::<u8>().unwrap())
    };
    let expected: Vec<u32> = tables.iter().flat_map(|table| table.split(' ')).map(set).collect();
    assert_eq!(Rig::new(show, main).run(1000).printed(), expected);
}

#[test]
fn a_software_trigger_sets_its_flag_and_a_byte_store_clears_only_its_own() {
    let main = "EXTI(0) = 1; EXTI(0x10) = 0x202; print(EXTI(0x14)); print(PFIC(0x20));
        EXTI(0x10) = 0x203; print(PFIC(0x20)); BYTE(EXTI(0x14), 1) = 2; print(EXTI(0x14));";
    assert_eq!(printed(main), [0x202, 0, 1 << 20, 3]);
}

/// PC3 rises at 500 µs.
struct Step(Unwired);

impl Surroundings for Step {
    fn drive(&mut self, at: Time, drives: Drives) {
        self.0.drive(at, drives);
    }

    fn sense(&mut self, at: Time, pins: PinSet) -> Sensed {
        let edge = Time::from_micros(500);
        if at < edge {
            Sensed { high: 0, steady_until: edge }
        } else {
            Sensed { high: pins & 1 << (PC0 + 3), steady_until: Time::NEVER }
        }
    }

    fn voltage(&mut self, at: Time, pin: Pin) -> f64 {
        self.0.voltage(at, pin)
    }

    fn supply_v(&self) -> f64 {
        self.0.supply_v()
    }

    fn serial_byte(&mut self, _: Time, _: u8) {}

    fn notice(&mut self, _: Notice) {}
}

#[test]
fn an_edge_keeps_its_time_when_the_clock_slows_down_before_it() {
    let main = "R(0x40010008) = 2 << 6; EXTI(0) = EXTI(8) = 8; RCC(4) = 3 << 4;
        while (!EXTI(0x14)); PD(0) = 1;";
    let mut outside = Step(Unwired::default());
    Rig::new("", main).chip.run_until(Time::from_micros(3_000), &mut outside);
    let (answered, _) = outside.0.drives.iter().find(|(_, drives)| drives.output != 0).unwrap();
    assert!((Time::from_micros(500)..Time::from_micros(505)).contains(answered), "{answered:?}");
}
