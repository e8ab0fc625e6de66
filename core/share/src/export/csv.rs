//! Comma-separated values, as RFC 4180 has them.

use std::io::{self, Write};

use mcu::Time;

use super::columns;
use super::sampler::Sample;
use files::Board;

pub struct Encoder {
    /// The net of each column.
    nets: Vec<usize>,
}

impl Encoder {
    pub fn new(board: &Board, out: &mut impl Write) -> io::Result<Encoder> {
        let (names, nets): (Vec<&str>, _) = columns(board).into_iter().unzip();
        write!(out, "time_s")?;
        names.into_iter().try_for_each(|name| write!(out, ",{}", field(name)))?;
        write!(out, "\r\n")?;
        Ok(Encoder { nets })
    }

    pub fn write_sample(&self, sample: &Sample, out: &mut impl Write) -> io::Result<()> {
        let (picos, second) = (sample.at.picos(), Time::PICOS_PER_SECOND);
        write!(out, "{}.{:012}", picos / second, picos % second)?;
        self.nets.iter().try_for_each(|&net| write!(out, ",{}", sample.of(net)))?;
        write!(out, "\r\n")
    }
}

/// An apostrophe keeps a spreadsheet from running a name as a formula. Some split at `;` or a tab
/// whatever the quotes, so what follows those gets one too.
fn field(name: &str) -> String {
    let inert = |part: &str| {
        if part.trim_start().starts_with(['=', '+', '-', '@']) {
            format!("'{part}")
        } else {
            part.to_owned()
        }
    };
    let text: String = name.split_inclusive([';', '\t', '\r', '\n']).map(inert).collect();
    if text.contains([',', '"', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::field;

    #[test]
    fn names_stay_text() {
        assert_eq!(field("COM1"), "COM1");
        assert_eq!(field("a,\"b\""), "\"a,\"\"b\"\"\"");
        assert_eq!(field("=SUM(1,2)"), "\"'=SUM(1,2)\"");
        assert_eq!(field(" +5V;@x"), "' +5V;'@x");
    }
}
