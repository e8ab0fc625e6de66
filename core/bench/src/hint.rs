//! Tells when an image is not written for its board, and which built-in board it is written for.
//!
//! The pins that it keeps switching give the candidates, and a run on each decides.

use mcu::{Drives, Notice, Pin, PinSet, Sensed, Surroundings, Time, Unwired};
use rig::{Activity, Rig};

use crate::board::End;
use crate::findings::pin_list;
use crate::{BOARDS, Bench, Board, BuiltIn, Chip, Finding, Firmware, InputError, Level, chips};

/// Long enough for a greeting on the serial port and some frames.
pub const TRIAL: Time = Time::from_millis(400);
/// The share of the busy pins that a board must have wired.
const GOOD_FIT: f64 = 0.85;
/// A candidate must show a picture at one of these moments. Findings have shown by the first.
const PICTURE_MILLIS: [u64; 4] = [1_100, 1_500, 2_100, 3_100];
/// Fewer busy pins than this may be lamps or a buzzer.
const LEAST_STRAY_PINS: u32 = 3;

/// Those of the busy pins that are not just sending serial output.
fn busy_pins(activity: &Activity, board: &Board) -> PinSet {
    activity.busy() & (board.wired_pin_set() | !board.chip.serial_outputs())
}

/// From 0 to 1. Zero unless a busy pin is behind each COM.
fn fit(activity: &Activity, board: &Board) -> f64 {
    let (wired, busy) = (board.wired_pin_set(), busy_pins(activity, board));
    let is_busy = |end: End| match end {
        End::Net(net) => board.nets[net].pin.is_some_and(|pin| busy >> pin & 1 != 0),
        _ => false,
    };
    let is_driven = |&net: &usize| {
        let mut parts = board.resistors.iter().filter(|part| part.ends.contains(&End::Net(net)));
        is_busy(End::Net(net)) || parts.any(|part| part.ends.into_iter().any(is_busy))
    };
    let coms = &board.electrode_nets[..board.glass.coms.len()];
    let share = f64::from((busy & wired).count_ones()) / f64::from(busy.count_ones().max(1));
    if coms.iter().all(is_driven) { share } else { 0.0 }
}

pub fn other_board(board: &Board, name: &str) -> Finding {
    let other_chip =
        Board::built_in(name).map(|other| other.chip).filter(|chip| *chip != board.chip);
    let symptom = match other_chip {
        Some(chip) => format!(
            "The firmware is for the {}, not the {}",
            chip.spec().name,
            board.chip.spec().name
        ),
        None => "The firmware drives other pins than this board wires to the glass".to_owned(),
    };
    let cause = format!("It fits the built-in board {name}, where it shows a clean picture");
    Finding::new("other-board", Level::Warning, symptom, Time::ZERO)
        .explained(cause, "Run it on that board".into())
}

/// For firmware that is busy on pins which lead nowhere, and leaves most of the glass's alone.
pub fn unwired_pins(board: &Board, rig: &Rig) -> Option<Finding> {
    let (busy, chip) = (busy_pins(&rig.activity, board), board.chip.spec());
    let (stray, to_glass) = (busy & !board.wired_pin_set(), pins_to_glass(board));
    let unused = to_glass & !busy & !rig.drives().output;
    if stray.count_ones() < LEAST_STRAY_PINS || 2 * unused.count_ones() <= to_glass.count_ones() {
        return None;
    }
    let symptom = if stray == busy {
        format!(
            "The firmware drives {}, which this board does not wire to the glass",
            pin_list(chip, busy)
        )
    } else {
        format!(
            "The firmware drives {}, and this board does not wire {} to the glass",
            pin_list(chip, busy),
            pin_list(chip, stray)
        )
    };
    let cause = format!("The board has its glass on {}", pin_list(chip, to_glass));
    let fix = "Describe your own glass and wiring in a board file".into();
    Some(Finding::new("unwired-pins", Level::Warning, symptom, Time::ZERO).explained(cause, fix))
}

/// Released board files could call a net of their own `SCL` or `ADC5`, and still can.
pub fn net_named_like_a_pin(board: &Board) -> Option<Finding> {
    let is_electrode =
        |name: &String| board.glass.electrodes().any(|it| it.eq_ignore_ascii_case(name));
    let own_nets = board.nets.iter().filter(|net| net.pin.is_none());
    let names = own_nets.flat_map(|net| std::iter::once(&net.name).chain(&net.aliases));
    let (name, pin) = names
        .filter(|name| !is_electrode(name))
        .find_map(|name| Some((name, board.chip.pin(name)?.name)))?;
    let symptom =
        format!("{name} is a net of this board's own, and is not joined to the pin {pin}");
    let cause = "The board file uses the name as it would that of a net".to_owned();
    let fix = format!("Write {pin} if you mean the pin");
    Some(Finding::new("net-name", Level::Note, symptom, Time::ZERO).explained(cause, fix))
}

/// The pins on electrodes, and those one resistor or gate away.
fn pins_to_glass(board: &Board) -> PinSet {
    let is_electrode =
        |end: End| matches!(end, End::Net(net) if board.electrode_nets.contains(&net));
    let resistors = board.resistors.iter().filter(|part| part.ends.into_iter().any(is_electrode));
    let gates = board.gates.iter().filter(|gate| is_electrode(End::Net(gate.output)));
    let near: Vec<End> = resistors
        .flat_map(|part| part.ends)
        .chain(gates.flat_map(|gate| gate.inputs.clone()))
        .collect();
    let pins = board
        .wired_pins()
        .filter(|&(_, net)| is_electrode(End::Net(net)) || near.contains(&End::Net(net)));
    pins.fold(0, |set, (pin, _)| set | 1 << pin)
}

fn shows_a_clean_picture(board: Board, firmware: Firmware) -> bool {
    let mut bench = Bench::new(board, firmware);
    let mut moments = PICTURE_MILLIS.into_iter().map(|millis| {
        bench.run_until(Time::from_millis(millis));
        bench.is_faultless().then(|| bench.is_readable())
    });
    moments.find(|state| *state != Some(false)) == Some(Some(true))
}

/// The built-in board that `firmware` fits, if what it did so far does not fit `board`.
pub fn better_board(board: &Board, seen: &Activity, firmware: &Firmware) -> Option<&'static str> {
    // Whoever has wired a board of their own, with a wire or two astray, wants to hear of those.
    let stray = busy_pins(seen, board) & !board.wired_pin_set();
    let is_nearly_right = BuiltIn::find(BOARDS, &board.name).is_none()
        && stray.count_ones() < LEAST_STRAY_PINS
        && (seen.busy() & board.wired_pin_set()).count_ones() > 2 * stray.count_ones();
    if fit(seen, board) >= GOOD_FIT || is_nearly_right {
        return None;
    }
    let others = |other: &Board| {
        let is_plausible = other.chip == board.chip || other.chip.starts_program(firmware.flash());
        let fits = firmware.flash().len() <= other.chip.flash_bytes();
        (other.name != board.name && fits && is_plausible).then(|| firmware.clone())
    };
    let better = best_board(others, vec![(board.chip, *seen)]);
    better.filter(|_| !shows_a_clean_picture(board.clone(), firmware.clone()))
}

/// Adds the board that a refused file would run on, if there is one.
pub fn explain(mut error: InputError, bytes: &[u8], board: &Board) -> InputError {
    let has_board = |chip: &Chip| BOARDS.iter().any(|it| it.name.ends_with(chip.spec().name));
    let mut loaded = Vec::new();
    for chip in Chip::all().filter(has_board).filter(|&chip| chip != board.chip) {
        loaded.extend(Firmware::load_for(&error.file, bytes, chip).map(|found| (chip, found)));
    }
    if loaded.is_empty() {
        return error;
    }
    let on_other_chip =
        |other: &Board| Some(loaded.iter().find(|(chip, _)| *chip == other.chip)?.1.clone());
    if let Some(name) = best_board(on_other_chip, Vec::new()) {
        error.message += &format!(". It looks like firmware for the built-in board {name}");
    }
    error
}

/// `trials` is what the firmware is known to do on some chips.
fn best_board(
    firmware_for: impl Fn(&Board) -> Option<Firmware>,
    mut trials: Vec<(Chip, Activity)>,
) -> Option<&'static str> {
    let mut candidates = Vec::new();
    for built_in in BOARDS {
        let Some(board) = Board::built_in(built_in.name) else { continue };
        let Some(firmware) = firmware_for(&board) else { continue };
        let known = trials.iter().find(|(chip, _)| *chip == board.chip).map(|trial| trial.1);
        let activity = known.unwrap_or_else(|| Trial::run(&board, &firmware));
        trials.push((board.chip, activity));
        let fit = fit(&activity, &board);
        if fit >= GOOD_FIT {
            candidates.push((fit, built_in.name, board, firmware));
        }
    }
    // Of two boards that wire all the busy pins, the one with fewer idle pins is meant.
    let pins = |board: &Board| board.wired_pins().count();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0).then(pins(&a.2).cmp(&pins(&b.2))));
    let mut candidates = candidates.into_iter();
    candidates.find_map(|(_, name, board, firmware)| {
        shows_a_clean_picture(board, firmware).then_some(name)
    })
}

/// A chip with nothing on its pins, of which only the activity is kept.
#[derive(Default)]
struct Trial {
    pins: Unwired,
    drives: Drives,
    activity: Activity,
    has_crashed: bool,
}

impl Trial {
    fn run(board: &Board, firmware: &Firmware) -> Activity {
        let mut trial = Trial::default();
        let mut chip = chips::power_on(board, firmware);
        while chip.now() < TRIAL && !trial.has_crashed {
            let until = chip.now() + Time::from_millis(5);
            chip.run_until(until, &mut trial);
        }
        if trial.has_crashed { Activity::default() } else { trial.activity }
    }
}

impl Surroundings for Trial {
    fn drive(&mut self, at: Time, drives: Drives) {
        self.activity.note(std::mem::replace(&mut self.drives, drives).differences(&drives));
        self.pins.drive(at, drives);
        self.pins.drives.clear();
    }

    fn sense(&mut self, at: Time, pins: PinSet) -> Sensed {
        self.pins.sense(at, pins)
    }

    fn voltage(&mut self, at: Time, pin: Pin) -> f64 {
        self.pins.voltage(at, pin)
    }

    fn supply_v(&self) -> f64 {
        self.pins.supply_v()
    }

    fn serial_byte(&mut self, _at: Time, _byte: u8) {}

    fn notice(&mut self, notice: Notice) {
        use mcu::NoticeKind::{ErasedFlash, UndefinedOpcode};
        self.has_crashed |= matches!(notice.kind, ErasedFlash | UndefinedOpcode);
    }
}
