//! A finding, with how it stands to the others and what it rests on.

use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::Finding;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    #[serde(flatten)]
    pub finding: Finding,
    /// The cause as a short code, where the evidence shows one.
    pub reason: Option<String>,
    /// For a consequence, the code of the leading finding, which is the nearest before it that
    /// follows none.
    pub follows: Option<String>,
    /// The assumed value that it rests on, and how to give the real one.
    pub assumption: Option<String>,
    /// For a fault of the firmware, where it is in the source.
    pub source: Option<SourceLine>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SourceLine {
    pub file: String,
    pub line: u32,
}

impl From<Finding> for Verdict {
    fn from(finding: Finding) -> Verdict {
        Verdict { finding, reason: None, follows: None, assumption: None, source: None }
    }
}

impl Deref for Verdict {
    type Target = Finding;

    fn deref(&self) -> &Finding {
        &self.finding
    }
}
