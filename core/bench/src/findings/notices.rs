//! The firmware's faults, as the chip reports them.

use mcu::{Notice, NoticeKind};

use super::{Finding, Level, Verdict};
use crate::Symbols;

impl Verdict {
    pub(crate) fn of_notice(notice: &Notice, symbols: &Symbols) -> Verdict {
        let Notice { at, address, kind, message } = notice;
        let symbol = symbols.name_of(*address);
        let within = symbol.as_ref().map(|name| format!("in {name}, ")).unwrap_or_default();
        let level = match kind {
            NoticeKind::NotModelled | NoticeKind::Misuse => Level::Warning,
            _ => Level::Error,
        };
        let message = format!("{message} ({within}address {address:#06x}, at {at})");
        Verdict::from(Finding {
            address: Some(*address),
            symbol,
            ..Finding::new(kind.code(), level, message, *at)
        })
    }
}
