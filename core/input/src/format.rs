//! The versions of the kinds of file. Each kind counts its own.

use super::text::quoted;
use super::{InputError, Table};

#[derive(Clone, Copy)]
pub struct Format {
    /// What the files are called in messages.
    pub kind: &'static str,
    /// The highest `format` that this release reads.
    pub newest: u32,
}

impl Format {
    /// This comes before every other check, since a newer file may have anything else in it.
    pub fn refuse_newer(self, table: Table) -> Result<(), InputError> {
        let Some(item) = table.get("format") else { return Ok(()) };
        let (Format { kind, newest }, written) = (self, item.name().unwrap_or_default());
        if !written.parse().is_ok_and(|found: f64| found.is_finite() && found > newest.into()) {
            return Ok(());
        }
        Err(item.error(format!(
            "this {kind} file is from a newer release of segscope: it has format {}, and this \
             release reads up to format {newest}; segscope needs an update to open it",
            quoted(&written)
        )))
    }

    pub(super) fn refuse_unknown(self, table: Table) -> Result<(), InputError> {
        let Some(item) = table.get("format") else { return Ok(()) };
        let (Format { kind, newest }, written) = (self, item.name()?);
        if (1..=newest).any(|known| written.parse() == Ok(f64::from(known))) {
            return Ok(());
        }
        let written = quoted(&written);
        Err(item.error(format!("{kind} files have no format {written}; write format = {newest}")))
    }
}
