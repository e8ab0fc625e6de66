//! The firmware's faults, as the chip reports them.

mod causes;
mod program;

use mcu::crash::{Crash, Evidence};
use mcu::{Notice, NoticeKind};

use super::{Finding, Level, Verdict};
use chips::Core;
use files::Symbols;
use program::Program;

impl Verdict {
    /// Each leading one is followed by its consequences.
    #[doc(hidden)]
    pub fn of_notices(notices: &[Notice], chip: &Core, symbols: &Symbols) -> Vec<Verdict> {
        let program = Program { chip, symbols };
        let mut groups: Vec<Vec<(&Notice, Verdict)>> = Vec::new();
        for notice in notices {
            let mut verdict = verdict(notice, chip.inspect().crashes().behind(notice), &program);
            let leads_to_it = |group: &&mut Vec<(&Notice, Verdict)>| {
                group.iter().any(|(earlier, _)| follows(notice, earlier, chip))
            };
            match groups.iter_mut().rfind(leads_to_it) {
                Some(group) => {
                    verdict.follows = Some(group[0].1.code.clone());
                    group.push((notice, verdict));
                }
                None => groups.push(vec![(notice, verdict)]),
            }
        }
        groups.into_iter().flatten().map(|(_, verdict)| verdict).collect()
    }
}

/// Whether a notice carries on from an earlier one.
fn follows(notice: &Notice, earlier: &Notice, chip: &Core) -> bool {
    use Evidence::{ForeignInstruction, Interrupt, RanOn, StackFull};
    use NoticeKind::{ErasedFlash, UndefinedOpcode};
    let evidence = |notice| chip.inspect().crashes().behind(notice).map(|crash| crash.evidence);
    let Some(before) = evidence(earlier) else { return false };
    let distance = notice.address.wrapping_sub(earlier.address);
    match (before, notice.kind, evidence(notice)) {
        // Once the stack has overwritten variables, nothing that the program does is its own.
        (StackFull { .. }, ..) | (ForeignInstruction, _, Some(ForeignInstruction)) => true,
        (Interrupt { .. }, ErasedFlash, _) => distance == 0,
        (_, _, Some(RanOn)) => earlier.kind == UndefinedOpcode && distance <= 4,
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
            ..finding.explained(found.cause, found.fix).into()
        },
        None => Verdict { source: own_line.map(Into::into), ..finding.into() },
    }
}
