//! What makes a fault, in words, and how to mend it.

use super::reason::Reason;
use super::wording::{Tense, Words};

#[derive(Clone, Debug)]
pub struct Cause {
    /// One, or more where causes add up.
    pub reasons: Vec<Reason>,
    pub words: Words,
    pub fix: Option<String>,
    /// Whether its figure comes and goes, so that the worst is the one to tell.
    pub is_fitful: bool,
    /// Whether a pull-up within the data sheet's range would remove it.
    pub suits_some_pull_up: bool,
}

impl Cause {
    pub fn new(reason: Reason, say: impl Fn(Tense) -> String, fix: impl Into<String>) -> Cause {
        Cause { fix: Some(fix.into()), ..Cause::without_fix(reason, say) }
    }

    pub fn without_fix(reason: Reason, say: impl Fn(Tense) -> String) -> Cause {
        let (reasons, words) = (vec![reason], Words::new(say));
        Cause { reasons, words, fix: None, is_fitful: false, suits_some_pull_up: false }
    }

    pub fn reason(&self) -> Reason {
        self.reasons[0]
    }
}
