//! A seeded rig that is sound by the closed forms, as a board file and a table of port states.

use std::sync::LazyLock;

use bench::Bench;
use fastrand::Rng;
use toolchain::Build;

use crate::support::{board, run};

const TABLE: usize = 0x400;
/// What the player takes to fetch a row.
const ROW_MICROS: f64 = 30.0;

static PLAYERS: LazyLock<[Vec<u8>; 2]> = LazyLock::new(|| {
    [0, 1].map(|direction_first| {
        let build = Build::avr("atmega328p", 4_000_000).define("TABLE", TABLE);
        let build = build.define("DIRECTION_FIRST", direction_first);
        build.source("player.c", include_str!("../firmware/player.c")).unwrap().flash
    })
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bias {
    Static,
    Dividers,
    TwoPins,
    PullUp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Output(bool),
    Input,
    PulledUp,
    /// One of a COM's two pins high, and the other low.
    Split,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// The COM that it selects; none for dead time.
    pub com: Option<usize>,
    pub is_high: bool,
    pub coms: Vec<State>,
    pub segs: Vec<bool>,
    pub micros: f64,
}

#[derive(Clone, Debug)]
pub struct Design {
    pub bias: Bias,
    pub ohms: f64,
    pub vcc_v: f64,
    /// The share of the supply that the electrodes swing through.
    pub swing: f64,
    pub thresholds_v: [f64; 2],
    pub farads: f64,
    pub pull_up_ohms: f64,
    /// For each COM, whether each SEG is dark.
    pub picture: Vec<Vec<bool>>,
    pub rows: Vec<Row>,
    /// How long the SEGs are written after the COMs, or, if negative, before them.
    pub seg_delay_micros: f64,
    pub rounds: u8,
    pub com_pins: Vec<Vec<usize>>,
    pub seg_pins: Vec<usize>,
    pub spare_pins: Vec<usize>,
    pub never_outputs: Vec<usize>,
    pub wiring: Vec<(String, String)>,
    pub resistors: Vec<(String, String, f64)>,
    player: usize,
}

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

pub fn one_of<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

pub fn pin_name(pin: usize) -> String {
    format!("P{}{}", ["B", "C", "D"][pin / 8], pin % 8)
}

pub fn com_name(com: usize) -> String {
    format!("COM{}", com + 1)
}

pub fn seg_name(seg: usize) -> String {
    format!("SEG{}", seg + 1)
}

impl Design {
    pub fn sound(random: &mut Rng) -> Design {
        let coms = random.usize(1..=4);
        let segs = if coms == 1 { random.usize(7..=12) } else { random.usize(4..=8) };
        let multiplexed = one_of(random, &[Bias::Dividers, Bias::TwoPins, Bias::PullUp]);
        let bias = if coms == 1 { Bias::Static } else { multiplexed };
        // PC6 is the reset pin, and there is no PC7.
        let mut pins: Vec<usize> = (0..24).filter(|pin| !(14..16).contains(pin)).collect();
        random.shuffle(&mut pins);
        let mut take = |count: usize| pins.split_off(pins.len() - count);
        let can_swing_less = matches!(bias, Bias::Static | Bias::TwoPins) && random.bool();
        let pull_up_ohms = one_of(random, &[22e3, 33e3, 39e3, 47e3]);
        let mut design = Design {
            bias,
            ohms: match bias {
                Bias::PullUp => pull_up_ohms,
                Bias::Dividers => one_of(random, &[1e3, 4.7e3, 10e3, 47e3, 100e3, 150e3]),
                _ => one_of(random, &[4.7e3, 10e3, 22e3, 47e3]),
            },
            vcc_v: between(random, 2.4, 5.4),
            swing: if can_swing_less { between(random, 0.45, 0.85) } else { 1.0 },
            thresholds_v: [0.0; 2],
            farads: between(random, 3e-12, 25e-12),
            pull_up_ohms,
            picture: (0..coms).map(|_| (0..segs).map(|_| random.bool()).collect()).collect(),
            rows: Vec::new(),
            seg_delay_micros: one_of(random, &[0.0, 0.0, ROW_MICROS, -ROW_MICROS]),
            rounds: 0,
            com_pins: (0..coms).map(|_| take(1 + usize::from(bias == Bias::TwoPins))).collect(),
            seg_pins: take(segs),
            spare_pins: pins,
            never_outputs: Vec::new(),
            wiring: Vec::new(),
            resistors: Vec::new(),
            player: random.usize(..2),
        };
        design.wire(one_of(random, &["GND", "VCC"]));
        design.schedule(random);
        let [on_v, off_v] = design.on_and_off_v();
        design.thresholds_v = [0.3, 0.75].map(|share| off_v + share * (on_v - off_v));
        design
    }

    pub fn coms(&self) -> usize {
        self.picture.len()
    }

    pub fn segs(&self) -> usize {
        self.seg_pins.len()
    }

    pub fn frame_micros(&self) -> f64 {
        self.rows.iter().map(|row| row.micros).sum()
    }

    pub fn dead_share(&self) -> f64 {
        let dead = self.rows.iter().filter(|row| row.com.is_none());
        dead.map(|row| row.micros).sum::<f64>() / self.frame_micros()
    }

    /// V·√((n ± 2 + 1) / 4n), by the root of the active share.
    pub fn on_and_off_v(&self) -> [f64; 2] {
        let (n, live) = (self.coms() as f64, 1.0 - self.dead_share());
        [n + 3.0, n - 1.0].map(|top| self.vcc_v * self.swing * (live * top / (4.0 * n)).sqrt())
    }

    pub fn add_resistor(&mut self, from: &str, to: &str, ohms: f64) {
        self.resistors.push((from.to_owned(), to.to_owned(), ohms));
    }

    /// A load from each electrode to `rail` makes the swing less than the supply.
    fn wire(&mut self, rail: &str) {
        let coms =
            self.com_pins.iter().enumerate().map(|(com, pins)| (com_name(com), pins.clone()));
        let segs = self.seg_pins.iter().enumerate().map(|(seg, &pin)| (seg_name(seg), vec![pin]));
        for (electrode, pins) in coms.chain(segs).collect::<Vec<_>>() {
            if pins.len() == 1 && self.swing == 1.0 {
                self.wiring.push((electrode, pin_name(pins[0])));
                continue;
            }
            for &pin in &pins {
                self.add_resistor(&electrode, &pin_name(pin), self.ohms / 2.0 * pins.len() as f64);
            }
            if self.swing < 1.0 {
                self.add_resistor(
                    &electrode,
                    rail,
                    self.ohms / 2.0 * self.swing / (1.0 - self.swing),
                );
            }
        }
        let rails: &[&str] = match self.bias {
            Bias::Dividers => &["GND", "VCC"],
            Bias::PullUp => &["GND"],
            _ => &[],
        };
        for com in 0..self.coms() {
            rails.iter().for_each(|rail| self.add_resistor(&com_name(com), rail, self.ohms));
        }
    }

    fn schedule(&mut self, random: &mut Rng) {
        let first = random.bool();
        let mut steps: Vec<(usize, bool)> =
            (0..self.coms()).flat_map(|com| [(com, first), (com, !first)]).collect();
        match random.usize(..3) {
            0 => {}
            1 => steps.sort_by_key(|&(_, is_high)| is_high != first),
            _ => random.shuffle(&mut steps),
        }
        let frame_micros = 1e6 / between(random, 35.0, 80.0);
        // Dividers of 1 kΩ keep a COM 4 % off its rail, which in dead time is real DC.
        let dead_share =
            if self.ohms > 1e3 && random.bool() { between(random, 0.15, 0.45) } else { 0.0 };
        let (is_spread, dead_level) = (random.bool(), random.usize(..3));
        let count = steps.len() as f64;
        for (index, &(com, is_high)) in steps.iter().enumerate() {
            self.rows.push(self.step(com, is_high, frame_micros * (1.0 - dead_share) / count));
            if dead_share > 0.0 && (is_spread || index + 1 == steps.len()) {
                let micros = frame_micros * dead_share / if is_spread { count } else { 1.0 };
                self.rows.push(self.dead([false, true, is_high][dead_level], micros));
            }
        }
    }

    pub fn idle(&self) -> State {
        match self.bias {
            Bias::TwoPins => State::Split,
            Bias::PullUp => State::PulledUp,
            _ => State::Input,
        }
    }

    pub fn step(&self, com: usize, is_high: bool, micros: f64) -> Row {
        let state = |other| if other == com { State::Output(is_high) } else { self.idle() };
        let segs = self.picture[com].iter().map(|&is_dark| is_high != is_dark).collect();
        Row { com: Some(com), is_high, coms: (0..self.coms()).map(state).collect(), segs, micros }
    }

    pub fn dead(&self, is_high: bool, micros: f64) -> Row {
        let coms = vec![State::Output(is_high); self.coms()];
        Row { com: None, is_high, coms, segs: vec![is_high; self.segs()], micros }
    }

    fn encode(&self, coms: &[State], segs: &[bool], micros: f64) -> Vec<u8> {
        let (mut port, mut direction) = (0u32, 0u32);
        let com_pins = self.com_pins.iter().zip(coms).flat_map(|(pins, &state)| {
            let own = move |index: usize| {
                if state == State::Split { State::Output(index == 0) } else { state }
            };
            pins.iter().enumerate().map(move |(index, &pin)| (pin, own(index)))
        });
        let seg_pins =
            self.seg_pins.iter().zip(segs).map(|(&pin, &is_high)| (pin, State::Output(is_high)));
        for (pin, state) in com_pins.chain(seg_pins) {
            port |= u32::from(matches!(state, State::Output(true) | State::PulledUp)) << pin;
            direction |=
                u32::from(matches!(state, State::Output(_)) && !self.never_outputs.contains(&pin))
                    << pin;
        }
        let wait = (micros - ROW_MICROS).clamp(1.0, 65_535.0) as u16;
        [&port.to_le_bytes()[..3], &direction.to_le_bytes()[..3], &wait.to_le_bytes()].concat()
    }

    fn image(&self) -> Vec<u8> {
        let mut rows = Vec::new();
        let before = self.rows.iter().cycle().skip(self.rows.len() - 1);
        for (row, before) in self.rows.iter().zip(before) {
            let delay = self.seg_delay_micros.abs().min(0.45 * row.micros);
            if self.seg_delay_micros > 0.0 {
                rows.push(self.encode(&row.coms, &before.segs, delay));
            } else if self.seg_delay_micros < 0.0 {
                rows.push(self.encode(&before.coms, &row.segs, delay));
            }
            rows.push(self.encode(&row.coms, &row.segs, row.micros - delay));
        }
        let mut image = PLAYERS[self.player].clone();
        image.resize(TABLE, 0xFF);
        image.extend([rows.len() as u8, self.rounds]);
        image.extend(rows.concat());
        image
    }

    pub fn board_text(&self) -> String {
        let cell = |com: usize, seg: usize| {
            let index = seg * self.coms() + com;
            format!(" {}{}", index / 7 + 1, char::from(b'a' + (index % 7) as u8))
        };
        let row = |com| {
            format!(
                "{}{}\n",
                com_name(com),
                (0..self.segs()).map(|seg| cell(com, seg)).collect::<String>()
            )
        };
        let heads: Vec<String> = (0..self.segs()).map(seg_name).collect();
        let wiring = self.wiring.iter().map(|(electrode, pin)| format!("{electrode} = '{pin}'\n"));
        let resistors = self.resistors.iter().map(|(from, to, ohms)| {
            format!("[[resistor]]\nbetween = ['{from}', '{to}']\nvalue = {ohms:.1}\n")
        });
        format!(
            "chip = 'atmega328p'\nclock = '4MHz'\nvcc = {:.3}\npins.pull_up = {}\n\
             [glass]\nv10 = {:.3}\nv90 = {:.3}\nsegment_capacitance = '{:.1}pF'\n\
             matrix = '''\n{}\n{}'''\n[wiring]\n{}",
            self.vcc_v,
            self.pull_up_ohms,
            self.thresholds_v[0],
            self.thresholds_v[1],
            self.farads * 1e12,
            heads.join(" "),
            (0..self.coms()).map(row).collect::<String>(),
            wiring.chain(resistors).collect::<String>()
        )
    }

    pub fn run(&self) -> Bench {
        run(board(&self.board_text()), &self.image(), 1_500)
    }
}
