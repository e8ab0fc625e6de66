//! Quantities as people write them: `100k`, `4k7`, `4.7 MΩ`, `3,3 V`, `500ms`.

use std::ops::RangeInclusive;

use super::text::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Ohms,
    Farads,
    Volts,
    Hertz,
    Seconds,
    Celsius,
    Millimetres,
    /// A share of one; `50%` is 0.5.
    Ratio,
}

impl Unit {
    /// The names of the unit, in lower case, each with its size.
    fn spellings(self) -> &'static [(&'static str, f64)] {
        match self {
            Unit::Ohms => &[("Ω", 1.0), ("ohms", 1.0), ("ohm", 1.0), ("r", 1.0)],
            Unit::Farads => &[("f", 1.0), ("farad", 1.0)],
            Unit::Volts => &[("v", 1.0), ("volts", 1.0), ("volt", 1.0)],
            Unit::Hertz => &[("hz", 1.0)],
            Unit::Seconds => &[
                ("seconds", 1.0),
                ("second", 1.0),
                ("minutes", 60.0),
                ("minute", 60.0),
                ("hours", 3600.0),
                ("hour", 3600.0),
                ("sec", 1.0),
                ("min", 60.0),
                ("s", 1.0),
                ("h", 3600.0),
            ],
            Unit::Celsius => &[("°c", 1.0), ("℃", 1.0), ("c", 1.0), ("°", 1.0)],
            Unit::Millimetres => &[("mm", 1.0), ("cm", 10.0)],
            Unit::Ratio => &[("%", 0.01)],
        }
    }

    /// The symbol, what the quantity is called, and examples.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Unit::Ohms => ("Ω", "resistance", "100k, 4k7 or 1M"),
            Unit::Farads => ("F", "capacitance", "5pF, 100n or 1uF"),
            Unit::Volts => ("V", "voltage", "3.3V or 500mV"),
            Unit::Hertz => ("Hz", "frequency", "16MHz or 100Hz"),
            Unit::Seconds => ("s", "time", "2s, 500ms or 1min"),
            Unit::Celsius => ("°C", "temperature", "25 or -10C"),
            Unit::Millimetres => ("mm", "length", "2.5 or 2.5mm"),
            Unit::Ratio => ("%", "share", "0.5 or 50%"),
        }
    }

    fn takes_prefixes(self) -> bool {
        !matches!(self, Unit::Celsius | Unit::Millimetres | Unit::Ratio)
    }
}

/// Reads a quantity. The error is a whole message, but for the place.
pub fn parse(text: &str, unit: Unit) -> Result<f64, String> {
    let (_, noun, examples) = unit.words();
    let unreadable = || format!("{} is not a {noun}; write it like {examples}", quoted(text));
    let compact: String = text
        .chars()
        .filter(|c| !c.is_whitespace() && *c != '_')
        .map(|c| if c == '−' { '-' } else { c })
        .collect();
    let (number, rest) = split_number(&compact);
    if is_grouped_or_decimal(number) {
        let (grouped, decimal) = (number.replace(',', ""), number.replace(',', "."));
        return Err(format!("{} is ambiguous; write {grouped} or {decimal}", quoted(text)));
    }
    // In 4k7 and 3V3 the letter stands for the decimal point.
    let (letters, rest) =
        rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    let (decimals, tail) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let mut number = number.replace(',', ".");
    if !decimals.is_empty() {
        if letters.chars().count() != 1 || unit == Unit::Seconds {
            return Err(unreadable());
        }
        number = format!("{number}.{decimals}");
    }
    let (exponent, scale) = suffix(&format!("{letters}{tail}"), unit).ok_or_else(unreadable)?;
    // Shifting the exponent in the text keeps 4.7k exactly 4700.
    let shifted = match number.split_once(['e', 'E']) {
        Some((digits, own)) => own.parse::<i16>().map(|own| (digits, i32::from(own) + exponent)),
        None => Ok((&number[..], exponent)),
    };
    let value = shifted.ok().and_then(|(digits, power)| format!("{digits}e{power}").parse().ok());
    value.map(|value: f64| value * scale).filter(|value| value.is_finite()).ok_or_else(unreadable)
}

/// Reads a quantity that must lie in `range`.
pub fn parse_within(text: &str, unit: Unit, range: &RangeInclusive<f64>) -> Result<f64, String> {
    let value = parse(text, unit)?;
    if range.contains(&value) {
        return Ok(value);
    }
    let (low, high) = (show(*range.start(), unit), show(*range.end(), unit));
    let (_, noun, examples) = unit.words();
    Err(if value < 0.0 && range.contains(&-value) && *range.start() >= 0.0 {
        format!("a {noun} cannot be negative; did you mean {}?", show(-value, unit))
    } else {
        let read = show(value, unit);
        format!("{read} is outside the range {low} to {high}; write it like {examples}")
    })
}

/// To four figures, with a prefix: `4.7 kΩ`.
pub fn show(value: f64, unit: Unit) -> String {
    const PREFIXES: [(&str, f64); 8] = [
        ("G", 1e9),
        ("M", 1e6),
        ("k", 1e3),
        ("", 1.0),
        ("m", 1e-3),
        ("µ", 1e-6),
        ("n", 1e-9),
        ("p", 1e-12),
    ];
    let size = value.abs() * 1.00005;
    let plain = !unit.takes_prefixes() || size == 0.0 || unit == Unit::Seconds && size >= 1.0;
    let (prefix, scale) = match unit {
        Unit::Ratio => ("", 0.01),
        _ if plain => ("", 1.0),
        _ => PREFIXES.into_iter().find(|(_, scale)| size >= *scale).unwrap_or(("p", 1e-12)),
    };
    let scaled = value / scale;
    let number = match scaled.abs() {
        1e9.. if unit == Unit::Ratio => return format!("{scaled:e} %"),
        1e9.. => return format!("{value:e} {}", unit.words().0),
        100.0.. => format!("{scaled:.1}"),
        10.0.. => format!("{scaled:.2}"),
        _ => format!("{scaled:.3}"),
    };
    format!("{} {prefix}{}", number.trim_end_matches('0').trim_end_matches('.'), unit.words().0)
}

fn split_number(text: &str) -> (&str, &str) {
    let bytes = text.as_bytes();
    let in_number = |at: usize| match bytes[at] {
        b'0'..=b'9' | b'.' | b',' | b'+' | b'-' => true,
        b'e' | b'E' => matches!(bytes.get(at + 1), Some(b'0'..=b'9' | b'+' | b'-')),
        _ => false,
    };
    text.split_at((0..bytes.len()).find(|&at| !in_number(at)).unwrap_or(bytes.len()))
}

/// `4,700` is 4700 to some people and 4.7 to others.
fn is_grouped_or_decimal(number: &str) -> bool {
    number.split_once(',').is_some_and(|(whole, rest)| {
        rest.len() == 3 && !matches!(whole.trim_start_matches(['+', '-']), "" | "0")
    })
}

/// The power of ten and the scale that a prefix and unit stand for.
fn suffix(text: &str, unit: Unit) -> Option<(i32, f64)> {
    // By way of capitals, the micro sign and mu are one letter. The others are the ohm and
    // kelvin signs.
    let lower =
        text.replace('\u{2126}', "Ω").replace('\u{212A}', "k").to_uppercase().to_ascii_lowercase();
    let named = unit
        .spellings()
        .iter()
        .find_map(|(name, scale)| lower.strip_suffix(name).map(|prefix| (prefix, *scale)));
    let (prefix, scale) = named.unwrap_or((&lower, 1.0));
    let exponent = match prefix {
        "" => 0,
        _ if !unit.takes_prefixes() => return None,
        "p" => -12,
        "n" => -9,
        "u" | "\u{39C}" => -6,
        "k" => 3,
        "meg" | "mega" => 6,
        "g" => 9,
        // Nobody means megaseconds or megavolts here, nor a millihertz clock by `16mhz`.
        "m" => match unit {
            Unit::Seconds if named.is_none() => return None,
            Unit::Seconds | Unit::Volts => -3,
            Unit::Hertz => 6,
            _ if text.starts_with('M') => 6,
            _ => -3,
        },
        _ => return None,
    };
    Some((exponent, scale))
}

#[cfg(test)]
mod tests {
    use super::Unit::*;
    use super::*;

    #[test]
    fn reads_the_usual_spellings() {
        for (unit, value, spellings) in [
            (Ohms, 1e5, &["100k", "100K", "100000", "100 kΩ", "100 kOhm", "1e5", "100_000"][..]),
            (Ohms, 4700.0, &["4k7", "4.7k", "4,7 k\u{2126}", "4K7Ω", "4700R", "4 700"]),
            (Ohms, 4.7e6, &["4.7 MΩ", "4M7", "4.7meg"]),
            (Ohms, 4.7, &["4R7"]),
            (Farads, 1e-7, &["100n", "0.1uF", "0,1 µF", "100NF", "0.1μF", "0,100 uF"]),
            (Volts, 3.3, &["3.3", "3,3 V", "3V3", "3300mV", "3.3v", "3300MV"]),
            (Hertz, 16e6, &["16MHz", "16 mhz", "16M", "16000 kHz"]),
            (Seconds, 0.5, &["500ms", "0.5", "500MS", "0,5 s", "500000us", ".5 seconds"]),
            (Seconds, 3600.0, &["1h", "60min", "1 hour", "60 minutes"]),
            (Celsius, -10.0, &["-10", "−10 °C", "-10C"]),
            (Ratio, 0.5, &["50%", "0.5"]),
        ] {
            for spelling in spellings {
                assert_eq!(parse(spelling, unit), Ok(value), "{spelling}");
            }
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for (unit, text) in [
            (Ohms, "100,000"),
            (Ohms, "100nF"),
            (Ohms, "4.7k7"),
            (Ohms, ""),
            (Ohms, "k"),
            (Volts, "nan"),
            (Volts, "1e999"),
            (Seconds, "2m"),
            (Seconds, "1h30"),
            (Celsius, "1k"),
        ] {
            assert!(parse(text, unit).is_err(), "{text}");
        }
    }

    #[test]
    fn shows_a_prefix() {
        assert_eq!(show(4700.0, Ohms), "4.7 kΩ");
        assert_eq!(show(1e-7, Farads), "100 nF");
        assert_eq!(show(-0.0331, Volts), "-33.1 mV");
        assert_eq!(show(3600.0, Seconds), "3600 s");
        assert_eq!(show(2e9, Ratio), "2e11 %");
    }
}
