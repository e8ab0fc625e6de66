//! A verdict as it travels. The bench's own type flattens its fields, which only JSON can carry.

use std::ops::Deref;

use bench::{Finding, Place, Verdict};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    pub finding: Finding,
    /// Of the nearest before it that is none.
    pub is_consequence: bool,
    pub assumption: Option<String>,
    pub source: Option<Place>,
}

impl From<Verdict> for Listed {
    fn from(verdict: Verdict) -> Listed {
        Listed {
            finding: verdict.finding,
            is_consequence: verdict.follows.is_some(),
            assumption: verdict.assumption,
            source: verdict.source.map(|source| Place { file: source.file, line: source.line }),
        }
    }
}

impl Deref for Listed {
    type Target = Finding;

    fn deref(&self) -> &Finding {
        &self.finding
    }
}
