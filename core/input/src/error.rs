//! What is wrong with a file, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::text::printable;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputError {
    pub file: String,
    /// From 1. None where the fault is in the file as a whole.
    pub line: Option<usize>,
    /// The cause and, where it is known, the cure.
    pub message: String,
}

impl InputError {
    pub fn new(file: &str, message: impl Into<String>) -> InputError {
        InputError { file: printable(file), line: None, message: printable(&message.into()) }
    }

    pub fn at_line(file: &str, line: usize, message: impl Into<String>) -> InputError {
        InputError { line: Some(line), ..InputError::new(file, message) }
    }

    /// Refuses a file beyond `limit` bytes. Callers may have stopped reading just past it.
    pub fn check_size(file: &str, size: usize, limit: usize) -> Result<(), InputError> {
        if size <= limit {
            return Ok(());
        }
        let limit = match limit >> 20 {
            0 => format!("{} KiB", limit >> 10),
            mebibytes => format!("{mebibytes} MiB"),
        };
        Err(InputError::new(file, format!("the file is too large: the limit is {limit}")))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for InputError {}
