//! What one look has found, before it is known to last.

use mcu::Time;

use super::cause::Cause;
use super::reason::Reason;
use super::wording::Words;
use super::{Finding, Level, Verdict};
use crate::rounded;
use files::Board;

#[derive(Clone, Debug)]
pub struct Found {
    pub code: &'static str,
    pub level: Level,
    pub symptom: Words,
    pub cause: Option<Cause>,
    /// The fault of a net that it is, or stems from. It tells apart the findings of one code.
    pub fault: Option<Reason>,
    /// The worst first.
    pub segments: Vec<usize>,
    pub nets: Vec<usize>,
    pub figures: Option<Figures>,
    pub assumption: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Figures {
    pub measured: f64,
    pub limit: f64,
    pub unit: &'static str,
}

impl Found {
    pub fn new(code: &'static str, level: Level, symptom: Words) -> Found {
        Found {
            code,
            level,
            symptom,
            cause: None,
            fault: None,
            segments: Vec::new(),
            nets: Vec::new(),
            figures: None,
            assumption: None,
        }
    }

    pub fn figures(self, measured: f64, limit: f64, unit: &'static str) -> Found {
        Found { figures: Some(Figures { measured, limit, unit }), ..self }
    }

    pub fn because(self, cause: Cause) -> Found {
        Found { cause: Some(cause), ..self }
    }

    /// As a fault of its nets, which explains whatever else is wrong with their segments.
    pub fn at_fault(self, cause: Cause) -> Found {
        Found { fault: Some(cause.reason()), ..self.because(cause) }
    }

    /// What rests on an assumed value is no error.
    pub fn assuming(self, assumption: Option<String>) -> Found {
        match assumption {
            Some(_) => Found { level: self.level.min(Level::Warning), assumption, ..self },
            None => self,
        }
    }

    pub fn reason(&self) -> Option<Reason> {
        self.cause.as_ref().map(Cause::reason)
    }

    /// How many times its limit the figure is, or the limit the figure.
    pub fn severity(&self) -> f64 {
        self.figures.map_or(1.0, |Figures { measured, limit, .. }| {
            let ratio = (measured / limit).abs();
            ratio.max(1.0 / ratio)
        })
    }

    pub fn to_verdict(&self, board: &Board, since: Time, ended: Option<Time>) -> Verdict {
        let tell =
            |words: &Words| if ended.is_some() { &words.past } else { &words.present }.clone();
        let symptom = match ended {
            Some(ended) => format!(
                "This has ended: it was seen from {:.1} s to {:.1} s. At its worst: {}",
                since.seconds(),
                ended.seconds(),
                self.symptom.past
            ),
            None => self.symptom.present.clone(),
        };
        let mut finding = Finding::new(self.code, self.level, symptom, since);
        finding.cause = self.cause.as_ref().map(|cause| tell(&cause.words));
        finding.fix = self.cause.as_ref().and_then(|cause| cause.fix.clone());
        let sentences = [&finding.cause, &finding.fix, &self.assumption].into_iter().flatten();
        let rest: String = sentences.map(|sentence| format!(" {sentence}.")).collect();
        finding.message = format!("{}.{rest}", finding.symptom);
        let segments = self.segments.iter().map(|&index| &board.glass.segments[index].name);
        finding.segments = segments.cloned().collect();
        finding.nets = self.nets.iter().map(|&net| board.nets[net].name.clone()).collect();
        if let Some(Figures { measured, limit, unit }) = self.figures {
            finding.measured = Some(rounded(measured));
            finding.limit = Some(rounded(limit));
            finding.unit = unit.to_owned();
        }
        finding.ended_s = ended.map(Time::seconds);
        let mut verdict = Verdict::from(finding);
        verdict.reason = self.reason().map(|reason| reason.code().to_owned());
        verdict.assumption = self.assumption.clone();
        verdict
    }
}
