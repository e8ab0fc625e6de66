//! Does to a design what a finding's fix says, knowing nothing of the fault but its words.

use bench::Verdict;
use bench::value::{self, Unit};

use super::design::{Design, com_name};

/// The words after `start`, up to a comma, a semicolon or a full stop.
fn after<'a>(fix: &'a str, start: &str) -> Option<Vec<&'a str>> {
    let rest = fix.split_once(start)?.1;
    let clause = rest.split([',', ';']).next()?.split(". ").next()?;
    Some(clause.split(' ').collect())
}

fn quantity(words: &[&str], unit: Unit) -> f64 {
    value::parse(&words[..2].join(" "), unit).unwrap()
}

/// None if the fix is neither a value nor a wire.
pub fn apply(design: &Design, verdict: &Verdict) -> Option<Design> {
    let (fix, mut design) = (verdict.fix.as_deref()?, design.clone());
    let told = format!("{} {}", verdict.cause.as_deref()?, verdict.symptom);
    let coms: Vec<String> =
        (0..design.coms()).map(com_name).filter(|name| told.contains(name)).collect();
    let either = |one: &str, other: &str| after(fix, one).or_else(|| after(fix, other));
    if let Some(words) = either("Make both resistors ", "Make the resistor ") {
        // A load that narrows the swing comes third, and is no part of the divider.
        for com in &coms {
            let own = design.resistors.iter_mut().filter(|(from, ..)| from == com);
            own.take(2).for_each(|resistor| resistor.2 = quantity(&words, Unit::Ohms));
        }
    } else if let Some(words) = after(fix, "Add ") {
        for rail in ["VCC", "GND"].into_iter().filter(|rail| words.contains(rail)) {
            coms.iter()
                .for_each(|com| design.add_resistor(com, rail, quantity(&words, Unit::Ohms)));
        }
    } else if let Some(words) = after(fix, "Use resistors that make ") {
        let ohms = 2.0 * quantity(&words, Unit::Ohms);
        design.resistors.iter_mut().for_each(|resistor| resistor.2 = ohms);
    } else if let Some(words) = either("Lower VCC to ", "Raise VCC to ") {
        design.vcc_v = quantity(&words, Unit::Volts);
    } else if let Some(words) = either("Lower the swing to ", "Raise the swing to ") {
        design.vcc_v = (quantity(&words, Unit::Volts) / design.swing).clamp(1.8, 5.5);
    } else if let Some(words) = either("Cut it to ", "Hold all electrodes at one level for ") {
        let (share, frame_micros) = (quantity(&words, Unit::Ratio), design.frame_micros());
        design.rows.retain(|row| row.com.is_some());
        let micros = frame_micros * (1.0 - share) / design.rows.len() as f64;
        design.rows.iter_mut().for_each(|row| row.micros = micros);
        design.rows.push(design.dead(false, frame_micros * share));
    } else if let Some(words) = after(fix, "use steps of ") {
        let factor = quantity(&words, Unit::Seconds) * 1e6 / design.rows[0].micros;
        design.rows.iter_mut().for_each(|row| row.micros *= factor);
    } else if let Some(words) = after(fix, "Wire ") {
        design.wiring.iter_mut().find(|(electrode, _)| electrode == words[0])?.1 = words[2].into();
    } else {
        let words = after(fix, "Remove what joins ")?;
        let is_named = |end: &String| words.contains(&end.as_str());
        let shorts = |(from, to, ohms): &(String, String, f64)| {
            is_named(from) && is_named(to) && *ohms < 100.0
        };
        design.resistors.retain(|resistor| !shorts(resistor));
    }
    Some(design)
}
