//! The faults that can be planted in a sound design, each large enough to break a limit.

use fastrand::Rng;

use super::design::{Bias, Design, Row, State, between, com_name, one_of, pin_name, seg_name};

pub struct Fault {
    pub name: &'static str,
    /// The reason that the leading finding must give.
    pub reason: &'static str,
    pub suits: fn(&Design) -> bool,
    /// Gives the name that the finding must mention, if there is one.
    pub plant: fn(&mut Design, &mut Rng) -> Option<String>,
}

fn is_multiplexed(design: &Design) -> bool {
    design.bias != Bias::Static
}

fn has_dividers(design: &Design) -> bool {
    design.bias == Bias::Dividers
}

fn has_plain_segs(design: &Design) -> bool {
    design.swing == 1.0
}

fn has_plain_coms(design: &Design) -> bool {
    matches!(design.bias, Bias::Dividers | Bias::PullUp)
}

/// Whether each COM has both a dark and a clear segment.
fn is_varied(design: &Design) -> bool {
    design.picture.iter().all(|row| row.contains(&true) && row.contains(&false))
}

fn any_com(design: &Design, random: &mut Rng) -> usize {
    random.usize(..design.coms())
}

/// One COM, or all of them.
fn some_coms(design: &Design, random: &mut Rng) -> Vec<usize> {
    if random.bool() { vec![any_com(design, random)] } else { (0..design.coms()).collect() }
}

fn idle_as(design: &mut Design, coms: &[usize], state: impl Fn(&Row) -> State) {
    for row in design.rows.iter_mut().filter(|row| row.com.is_some()) {
        for &com in coms.iter().filter(|&&com| row.com != Some(com)) {
            row.coms[com] = state(row);
        }
    }
}

fn rewire(design: &mut Design, electrode: String) -> Option<String> {
    // What the firmware sends on the serial port's pin is not taken for part of a drive.
    let spare = *design.spare_pins.iter().find(|&&pin| pin_name(pin) != "PD1")?;
    design.wiring.iter_mut().find(|(name, _)| *name == electrode)?.1 = pin_name(spare);
    Some(electrode)
}

fn scale_first_resistor(design: &mut Design, coms: &[usize], factor: f64) -> Option<String> {
    for &com in coms {
        design.resistors.iter_mut().find(|(from, ..)| *from == com_name(com))?.2 *= factor;
    }
    Some(com_name(coms[0]))
}

fn scale_rows(design: &mut Design, factor: f64, is_scaled: impl Fn(&Row) -> bool) {
    design.rows.iter_mut().filter(|row| is_scaled(row)).for_each(|row| row.micros *= factor);
}

/// Back to a pace at which nothing flickers.
fn keep_pace(design: &mut Design) {
    scale_rows(design, (25e3 / design.frame_micros()).min(1.0), |_| true);
}

fn is_never_on_the_serial_pin(design: &Design) -> bool {
    design.wiring.iter().all(|(_, pin)| pin != "PD1")
}

pub const FAULTS: &[Fault] = &[
    Fault {
        name: "a COM left out of the loop",
        reason: "left-out",
        suits: |design| design.coms() > 2,
        plant: |design, random| {
            let com = any_com(design, random);
            design.rows.retain(|row| row.com != Some(com));
            Some(com_name(com))
        },
    },
    Fault {
        name: "a COM selected in place of another",
        reason: "selected-twice",
        suits: |design| design.coms() > 2,
        plant: |design, random| {
            let lost = any_com(design, random);
            let doubled = (lost + random.usize(1..design.coms())) % design.coms();
            let rows = design.rows.iter_mut().filter(|row| row.com == Some(lost));
            rows.for_each(|row| row.coms.swap(lost, doubled));
            Some(com_name(lost))
        },
    },
    Fault {
        name: "a COM pin that is never an output",
        reason: "never-output",
        suits: has_plain_coms,
        plant: |design, random| {
            let pin = design.com_pins[any_com(design, random)][0];
            design.never_outputs.push(pin);
            Some(pin_name(pin))
        },
    },
    Fault {
        name: "a SEG pin that is never an output",
        reason: "never-output",
        suits: has_plain_segs,
        plant: |design, random| {
            let pin = one_of(random, &design.seg_pins);
            design.never_outputs.push(pin);
            Some(pin_name(pin))
        },
    },
    Fault {
        name: "a COM on the wrong pin",
        reason: "wrong-pin",
        suits: |design| has_plain_coms(design) && is_never_on_the_serial_pin(design),
        plant: |design, random| rewire(design, com_name(any_com(design, random))),
    },
    Fault {
        name: "a SEG on the wrong pin",
        reason: "wrong-pin",
        suits: |design| has_plain_segs(design) && is_never_on_the_serial_pin(design),
        plant: |design, random| rewire(design, seg_name(random.usize(..design.segs()))),
    },
    Fault {
        name: "pull-ups left on",
        reason: "pull-left-on",
        suits: |design| has_dividers(design) && design.ohms >= 47e3,
        plant: |design, random| {
            let coms = some_coms(design, random);
            idle_as(design, &coms, |_| State::PulledUp);
            Some(pin_name(design.com_pins[coms[0]][0]))
        },
    },
    Fault {
        name: "unequal resistors",
        reason: "unequal-divider",
        suits: |design| matches!(design.bias, Bias::Dividers | Bias::TwoPins),
        plant: |design, random| {
            let factor = one_of(random, &[0.22, 0.33, 3.3, 4.7]);
            scale_first_resistor(design, &some_coms(design, random), factor)
        },
    },
    Fault {
        name: "a divider's resistor missing",
        reason: "missing-resistor",
        suits: has_dividers,
        plant: |design, random| {
            let (coms, rail) = (some_coms(design, random), one_of(random, &["VCC", "GND"]));
            let names: Vec<String> = coms.iter().map(|&com| com_name(com)).collect();
            design.resistors.retain(|(from, to, _)| !(names.contains(from) && to == rail));
            Some(com_name(coms[0]))
        },
    },
    Fault {
        name: "no dividers",
        reason: "no-bias",
        suits: has_dividers,
        plant: |design, random| {
            let names: Vec<String> = some_coms(design, random).into_iter().map(com_name).collect();
            design.resistors.retain(|(from, ..)| !names.contains(from));
            names.into_iter().next()
        },
    },
    Fault {
        name: "the wrong resistor against a pull-up",
        reason: "pull-up-mismatch",
        suits: |design| design.bias == Bias::PullUp,
        plant: |design, random| {
            let factor = one_of(random, &[0.2, 0.45, 2.2, 4.7]);
            scale_first_resistor(design, &some_coms(design, random), factor)
        },
    },
    Fault {
        name: "idle COMs driven",
        reason: "idle-driven",
        suits: |design| is_multiplexed(design) && is_varied(design),
        plant: |design, random| {
            let (coms, kind) = ((0..design.coms()).collect::<Vec<_>>(), random.usize(..3));
            idle_as(design, &coms, |row| State::Output([false, true, !row.is_high][kind]));
            None
        },
    },
    Fault {
        name: "high and low steps of unequal length",
        reason: "unequal-polarities",
        suits: is_varied,
        plant: |design, random| {
            let is_high = random.bool();
            scale_rows(design, between(random, 0.3, 0.55), |row| {
                row.com.is_some() && row.is_high == is_high
            });
            keep_dead_share(design);
            None
        },
    },
    Fault {
        name: "COMs never inverted",
        reason: "one-polarity",
        suits: |design| is_multiplexed(design) && is_varied(design),
        plant: |design, random| {
            let is_high = random.bool();
            for index in 0..design.rows.len() {
                if let Row { com: Some(com), micros, .. } = design.rows[index] {
                    design.rows[index] = design.step(com, is_high, micros);
                }
            }
            None
        },
    },
    Fault {
        name: "SEGs not inverted",
        reason: "seg-not-inverted",
        suits: is_varied,
        plant: |design, random| {
            let segs = if random.bool() { 0..design.segs() } else { 0..1 };
            for row in design.rows.iter_mut().filter(|row| row.com.is_some() && !row.is_high) {
                row.segs[segs.clone()].iter_mut().for_each(|level| *level = !*level);
            }
            None
        },
    },
    Fault {
        name: "SEGs written late or early",
        reason: "segs-out-of-step",
        suits: is_varied,
        plant: |design, random| {
            let step = design.rows.iter().find(|row| row.com.is_some())?;
            design.seg_delay_micros =
                step.micros * between(random, 0.35, 0.45) * one_of(random, &[1.0, -1.0]);
            None
        },
    },
    Fault {
        name: "a supply too high",
        reason: "supply-high",
        suits: |design| is_multiplexed(design) && is_varied(design),
        plant: |design, random| {
            let factor =
                design.on_and_off_v()[1] / design.thresholds_v[0] / between(random, 1.05, 1.25);
            design.thresholds_v = design.thresholds_v.map(|volts| volts * factor);
            None
        },
    },
    Fault {
        name: "a supply too low",
        reason: "supply-low",
        suits: |design| is_varied(design) && design.dead_share() == 0.0 && design.vcc_v > 3.3,
        plant: |design, random| {
            design.vcc_v *= between(random, 0.56, 0.62);
            None
        },
    },
    Fault {
        name: "too much dead time",
        reason: "dead-time",
        suits: |design| is_varied(design) && design.ohms > 1e3,
        plant: |design, random| {
            let micros = design.frame_micros() * between(random, 1.9, 2.4);
            design.rows.push(design.dead(random.bool(), micros));
            keep_pace(design);
            None
        },
    },
    Fault {
        name: "a pause with the SEGs away from the COMs",
        reason: "live-pause",
        suits: |design| is_multiplexed(design) && design.dead_share() > 0.0,
        plant: |design, random| {
            let com_state = one_of(random, &[design.idle(), State::Output(false)]);
            for row in design.rows.iter_mut().filter(|row| row.com.is_none()) {
                row.coms.fill(com_state);
                row.segs.fill(true);
            }
            None
        },
    },
    Fault {
        name: "one COM selected for longer",
        reason: "unequal-turns",
        suits: |design| design.coms() > 2 && is_varied(design) && design.dead_share() == 0.0,
        plant: |design, random| {
            let com = any_com(design, random);
            scale_rows(design, between(random, 6.0, 9.0), |row| row.com == Some(com));
            keep_pace(design);
            Some(com_name(com))
        },
    },
    Fault {
        name: "slow frames",
        reason: "slow-steps",
        suits: |_| true,
        plant: |design, random| {
            scale_rows(design, 1e6 / between(random, 12.0, 27.0) / design.frame_micros(), |_| true);
            None
        },
    },
    Fault {
        name: "dividers too weak for the glass",
        reason: "slow-bias",
        suits: has_dividers,
        plant: |design, random| {
            let step_s = design.rows[0].micros * 1e-6;
            design.farads = between(random, 50e-12, 200e-12);
            let ohms =
                2.0 * step_s * between(random, 0.3, 0.6) / (design.farads * design.segs() as f64);
            design.resistors.iter_mut().for_each(|resistor| resistor.2 = ohms);
            None
        },
    },
    Fault {
        name: "two SEGs shorted",
        reason: "short",
        suits: |design| has_plain_segs(design) && design.picture.iter().any(|row| row[0] != row[1]),
        plant: |design, random| {
            design.add_resistor("SEG1", "SEG2", between(random, 0.5, 10.0));
            Some(seg_name(0))
        },
    },
    Fault {
        name: "an electrode shorted to a rail",
        reason: "short",
        suits: |design| has_plain_segs(design) && design.bias != Bias::TwoPins,
        plant: |design, random| {
            let electrode =
                if random.bool() { com_name(any_com(design, random)) } else { seg_name(0) };
            design.add_resistor(
                &electrode,
                one_of(random, &["VCC", "GND"]),
                between(random, 0.5, 10.0),
            );
            Some(electrode)
        },
    },
    Fault {
        name: "two COMs shorted",
        reason: "short",
        suits: has_plain_coms,
        plant: |design, random| {
            design.add_resistor("COM1", "COM2", between(random, 0.5, 10.0));
            Some(com_name(0))
        },
    },
    Fault {
        name: "a drive that stops",
        reason: "drive-stopped",
        suits: |design| is_varied(design) && design.dead_share() == 0.0,
        plant: |design, random| {
            design.rounds = random.u8(5..12);
            None
        },
    },
];

/// Shortens the dead time with the steps, so that the RMS stays as the glass needs it.
fn keep_dead_share(design: &mut Design) {
    let steps = || design.rows.iter().filter(|row| row.com.is_some()).map(|row| row.micros);
    let factor = steps().sum::<f64>() / (steps().fold(0.0, f64::max) * steps().count() as f64);
    scale_rows(design, factor, |row| row.com.is_none());
}
