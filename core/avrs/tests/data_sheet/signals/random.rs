use avrs::{Avr, Model};

use super::{FAMILIES, is_mega8};
use crate::rig::{Rig, put_words};

/// The registers of the ports, timers, pin interrupts, ADC and comparator.
fn addresses(model: &Model) -> Vec<u8> {
    let ranges: &[_] = if is_mega8(model) {
        &[0x24..=0x28, 0x30..=0x38, 0x42..=0x50, 0x52..=0x53, 0x55..=0x55, 0x58..=0x5B]
    } else {
        &[0x23..=0x3D, 0x43..=0x48, 0x50..=0x50, 0x64..=0x8B, 0xB0..=0xB6]
    };
    ranges.iter().cloned().flatten().filter(|&address| address != 0x66).collect()
}

/// Random loads and stores in a loop. What is loaded adds up in R0.
fn program(model: &Model, random: &mut fastrand::Rng) -> Vec<u8> {
    let addresses = addresses(model);
    let mut words = Vec::new();
    for _ in 0..150 {
        let [to, from] = [(); 2].map(|()| u16::from(*random.choice(&addresses).unwrap()));
        words.extend(put_words(to, random.u8(..)));
        // LDS r17; ADD r0, r17.
        words.extend([0x9110, from, 0x0E01]);
    }
    words.push(0xD000 - 1 - words.len() as u16);
    words.into_iter().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn random_use_of_the_registers_runs_the_same_however_it_is_sliced() {
    const END: u64 = 8000;
    for (seed, model) in (0..40).zip(FAMILIES.into_iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut rig = Rig::with_chip(Avr::new(model, 16_000_000), &program(model, &mut random));
        for pin in [0, 18, 20, 21] {
            let edges: Vec<_> = (0..END / 40).map(|slot| 40 * slot + random.u64(..40)).collect();
            rig = rig.toggling(pin, &edges);
        }
        for from in (0..END).step_by(211) {
            rig = rig.with_volts(22, from, 5.0 * random.f64());
        }
        let whole = rig.clone().run_to(END);
        let mut until = 0;
        while until < END {
            until = END.min(until + random.u64(1..20));
            rig = rig.run_to(until);
        }
        assert_eq!(rig.avr.registers(), whole.avr.registers(), "seed {seed}");
        assert_eq!(rig.outside.record.drives, whole.outside.record.drives, "seed {seed}");
    }
}
