//! The firmware's faults, as the chip reports them.

mod causes;
mod program;

use mcu::crash::{Crash, CrashLog, Evidence};
use mcu::{Notice, NoticeKind};

use super::{Finding, Level, Verdict};
use crate::{Core, Symbols};
use program::Program;

impl Verdict {
    /// Each leading one is followed by its consequences.
    pub(crate) fn of_notices(notices: &[Notice], chip: &Core, symbols: &Symbols) -> Vec<Verdict> {
        let program = Program { chip, symbols };
        let mut groups: Vec<(&Notice, Vec<Verdict>)> = Vec::new();
        for notice in notices {
            let crash = chip.crashes().behind(notice);
            let mut verdict = verdict(notice, crash, &program);
            match groups.iter_mut().rfind(|(latest, _)| follows(notice, latest, chip.crashes())) {
                Some((latest, group)) => {
                    verdict.follows = Some(group[0].code.clone());
                    group.push(verdict);
                    *latest = notice;
                }
                None => groups.push((notice, vec![verdict])),
            }
        }
        groups.into_iter().flat_map(|(_, group)| group).collect()
    }
}

/// Whether a notice carries on from an earlier one.
fn follows(notice: &Notice, earlier: &Notice, crashes: &CrashLog) -> bool {
    use NoticeKind::{ErasedFlash, StackOverflow, UndefinedOpcode, UnhandledInterrupt};
    let (Some(crash), Some(before)) = (crashes.behind(notice), crashes.behind(earlier)) else {
        return false;
    };
    let distance = notice.address.wrapping_sub(earlier.address);
    match (earlier.kind, notice.kind, crash.evidence) {
        (StackOverflow, StackOverflow, Evidence::StackFull { .. }) => true,
        (UndefinedOpcode, UndefinedOpcode, Evidence::ForeignInstruction) => {
            before.evidence == Evidence::ForeignInstruction
        }
        (UndefinedOpcode, UndefinedOpcode | ErasedFlash, Evidence::RanOn) => distance <= 4,
        (UnhandledInterrupt, ErasedFlash, _) => distance == 0,
        _ => false,
    }
}

fn verdict(notice: &Notice, crash: Option<&Crash>, program: &Program) -> Verdict {
    let Notice { at, address, kind, message } = notice;
    let level = match kind {
        NoticeKind::NotModelled | NoticeKind::Misuse => Level::Warning,
        _ => Level::Error,
    };
    let symbol = program.symbols.name_of(*address);
    let own_line = program.line_at(*address);
    let line = own_line.as_ref().map(|line| format!("{line}, ")).unwrap_or_default();
    let within = symbol.as_ref().map(|name| format!("in {name}, ")).unwrap_or_default();
    let symptom = format!("{message} ({line}{within}address {address:#06x}, at {at})");
    let finding = Finding {
        address: Some(*address),
        symbol,
        ..Finding::new(kind.code(), level, symptom, *at)
    };
    match crash.and_then(|crash| causes::explain(notice, crash, program)) {
        Some(found) => Verdict {
            reason: Some(found.reason.to_owned()),
            source: found.line.or(own_line).map(Into::into),
            ..finding.explained((found.cause, found.fix)).into()
        },
        None => Verdict { source: own_line.map(Into::into), ..finding.into() },
    }
}
