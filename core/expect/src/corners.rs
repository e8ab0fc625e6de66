//! The variants of a board that a test is run on.

use super::{empty, one_or_more};
use files::board::{End, Passive};
use files::{Board, TEMPERATURE_RANGE_C, VCC_RANGE_V};
use input::InputError;
use input::Item;
use input::value::{Unit, show};

const MAX_CORNERS: usize = 256;

#[derive(Clone, Debug)]
pub struct Corner {
    /// What sets it apart: `VCC 3.3 V, pull-up 20 kΩ`, or `nominal`.
    pub name: String,
    pub board: Board,
}

/// One value of one swept quantity.
enum Setting {
    Vcc(f64),
    Temperature(f64),
    PullUp(f64),
    /// A description, and a factor for each resistor.
    Resistors(String, Vec<f64>),
}

/// The nominal board, then every combination of the swept values.
pub fn read(item: Option<Item>, board: Board) -> Result<Vec<Corner>, InputError> {
    let nominal = Corner { name: "nominal".to_owned(), board };
    let Some(item) = item else { return Ok(vec![nominal]) };
    let keys = ["vcc", "temperature", "pull_up", "resistors"];
    let table = item.table()?.allow(&keys)?;
    if table.items().is_empty() {
        return Err(empty(item));
    }
    let mut swept = vec![Corner { name: String::new(), ..nominal.clone() }];
    for (key, item) in keys.into_iter().filter_map(|key| Some((key, table.get(key)?))) {
        let settings = settings(key, item, &nominal.board)?;
        if swept.len() * settings.len() > MAX_CORNERS {
            return Err(item.error(format!("too many corners: the limit is {MAX_CORNERS}")));
        }
        let each = |corner| settings.iter().map(move |setting| setting.applied_to(corner));
        swept = swept.iter().flat_map(each).collect();
    }
    swept.retain(|corner| corner.board != nominal.board);
    swept.insert(0, nominal);
    Ok(swept)
}

fn settings(key: &str, item: Item, board: &Board) -> Result<Vec<Setting>, InputError> {
    if key == "resistors" {
        if board.resistors.is_empty() {
            return Err(item.error("this board has no resistors"));
        }
        return Ok(tolerances(&board.resistors, item.quantity(Unit::Ratio, &(0.0001..=0.5))?));
    }
    let pull = board.chip.spec().pull;
    let setting = |part: Item| match (key, part.name()?.to_lowercase().as_str()) {
        ("vcc", _) => part.quantity(Unit::Volts, &VCC_RANGE_V).map(Setting::Vcc),
        ("temperature", _) => {
            part.quantity(Unit::Celsius, &TEMPERATURE_RANGE_C).map(Setting::Temperature)
        }
        (_, "min") => Ok(Setting::PullUp(pull.min_ohms)),
        (_, "typical") => Ok(Setting::PullUp(pull.typical_ohms)),
        (_, "max") => Ok(Setting::PullUp(pull.max_ohms)),
        _ => part
            .quantity(Unit::Ohms, &(100.0..=1e9))
            .map(Setting::PullUp)
            .map_err(|error| part.error(format!("{}, or as min, typical or max", error.message))),
    };
    one_or_more(item)?.into_iter().map(setting).collect()
}

/// All one way moves time constants, and the balance against a pull-up, but leaves a divider as
/// it is. So the resistors to VCC also go against those to ground, and neighbours against each
/// other.
fn tolerances(resistors: &[Passive], share: f64) -> Vec<Setting> {
    let to_rail = |part: &Passive| {
        let sign_of = |(rail, sign)| part.ends.contains(&rail).then_some(sign);
        [(End::Ground, 1.0), (End::Vcc, -1.0)].into_iter().find_map(sign_of)
    };
    let mut alternating: Vec<f64> = Vec::new();
    for part in resistors {
        let is_neighbour = |(other, _): &(&Passive, &f64)| {
            to_rail(other).is_none() && other.ends.iter().any(|end| part.ends.contains(end))
        };
        let neighbour = resistors.iter().zip(&alternating).find(is_neighbour);
        alternating.push(neighbour.map_or(1.0, |(_, sign)| -sign));
    }
    let count = resistors.len();
    let mut patterns = vec![vec![1.0; count], vec![-1.0; count]];
    for between_nets in [vec![1.0; count], alternating] {
        for (rails, others) in [(1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0)] {
            let sign = |(part, own)| to_rail(part).map_or(others * own, |sign| rails * sign);
            let pattern: Vec<f64> = resistors.iter().zip(&between_nets).map(sign).collect();
            if !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
    }
    let setting = |signs: Vec<f64>| {
        let marks: String = signs.iter().map(|sign| if *sign > 0.0 { '+' } else { '-' }).collect();
        let name = format!("resistors {} [{marks}]", show(share, Unit::Ratio));
        Setting::Resistors(name, signs.iter().map(|sign| 1.0 + sign * share).collect())
    };
    patterns.into_iter().map(setting).collect()
}

impl Setting {
    fn applied_to(&self, corner: &Corner) -> Corner {
        let mut board = corner.board.clone();
        let name = match self {
            Setting::Vcc(volts) => {
                board.vcc_v = *volts;
                format!("VCC {}", show(*volts, Unit::Volts))
            }
            Setting::Temperature(celsius) => {
                board.temperature_c = *celsius;
                show(*celsius, Unit::Celsius)
            }
            Setting::PullUp(ohms) => {
                board.pins.pull_up_ohms = *ohms;
                format!("pull-up {}", show(*ohms, Unit::Ohms))
            }
            Setting::Resistors(name, factors) => {
                board.resistors.iter_mut().zip(factors).for_each(|(part, by)| part.value *= by);
                name.clone()
            }
        };
        let comma = if corner.name.is_empty() { "" } else { ", " };
        Corner { name: format!("{}{comma}{name}", corner.name), board }
    }
}
