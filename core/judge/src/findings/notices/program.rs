//! Turns addresses into places in the author's program.

use std::fmt;

use mcu::crash::{Jump, Target};
use mcu::describe::Family;

use crate::SourceLine;
use chips::Core;
use files::Symbols;

pub struct Program<'a> {
    pub chip: &'a Core,
    pub symbols: &'a Symbols,
}

#[derive(Clone)]
pub struct Line {
    source: SourceLine,
    is_exact: bool,
}

/// An instruction, for a message.
pub struct Site {
    /// Of the instruction, or else of the call that led to it.
    pub line: Option<Line>,
    words: String,
}

impl Program<'_> {
    pub fn family(&self) -> &'static dyn Family {
        self.chip.inspect().description().family()
    }

    pub fn line_at(&self, address: u32) -> Option<Line> {
        let own = self.symbols.own_lines.at(address)?;
        let source = SourceLine { file: own.file.to_owned(), line: own.line };
        Some(Line { source, is_exact: own.is_exact })
    }

    pub fn function_at(&self, address: u32) -> Option<String> {
        Some(self.symbols.function_at(address)?.0)
    }

    pub fn site(&self, address: u32) -> Site {
        let line = self.line_at(address);
        let words = match (self.function_at(address), &line) {
            (Some(function), Some(line)) => format!("in {function} ({line})"),
            (Some(function), None) => format!("in {function} (address {address:#06x})"),
            (None, Some(line)) => format!("at address {address:#06x} ({line})"),
            (None, None) => format!("at address {address:#06x}"),
        };
        Site { line, words }
    }

    /// Inside a library, it also names the author's line that has called it.
    pub fn site_with_caller(&self, address: u32, calls: &[Jump]) -> Site {
        let site = self.site(address);
        if site.line.is_some() {
            return site;
        }
        let callers = self.callers(address, calls);
        let Some(&caller) = callers.iter().find(|&&at| self.line_at(at).is_some()) else {
            return site;
        };
        let caller = self.site(caller);
        Site { words: format!("{site}, reached from a call {caller}"), line: caller.line }
    }

    /// The calls that led to `address`, innermost first: those on the stack that form a chain.
    pub fn callers(&self, mut address: u32, calls: &[Jump]) -> Vec<u32> {
        let (mut chain, mut is_next) = (Vec::new(), true);
        let mut start = self.function_start(address, calls);
        for call in calls {
            let tail = match call.target {
                Target::Fixed(to) if Some(to) == start => None,
                Target::Fixed(to) if is_next => start.and_then(|start| self.tail_call(to, start)),
                _ => None,
            };
            let leads_here = match call.target {
                Target::Fixed(to) => Some(to) == start || tail.is_some(),
                _ => is_next,
            };
            is_next = leads_here;
            if leads_here {
                chain.extend(tail.into_iter().chain([call.from]));
                if call.from != address {
                    address = call.from;
                    start = self.function_start(address, calls);
                }
            }
        }
        chain
    }

    /// Without symbols, the nearest address before it that one of the calls leads to.
    fn function_start(&self, address: u32, calls: &[Jump]) -> Option<u32> {
        let targets = calls.iter().filter_map(|call| match call.target {
            Target::Fixed(to) if to <= address => Some(to),
            _ => None,
        });
        self.symbols.function_at(address).map(|(_, extent)| extent.start).or_else(|| targets.max())
    }

    /// The jump by which one function ends in another, which leaves nothing on the stack.
    fn tail_call(&self, function: u32, to: u32) -> Option<u32> {
        /// Of code that is searched.
        const MAX_INSTRUCTIONS: usize = 16 << 10;
        let extent = self.symbols.function_at(function)?.1;
        let mut addresses = extent.step_by(2).take(MAX_INSTRUCTIONS);
        addresses.rfind(|&at| {
            self.chip.inspect().jump_at(at).is_some_and(|it| it.target == Target::Fixed(to))
        })
    }
}

impl From<Line> for SourceLine {
    fn from(line: Line) -> SourceLine {
        line.source
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let near = if self.is_exact { "" } else { "near " };
        write!(f, "{near}{}:{}", self.source.file, self.source.line)
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words)
    }
}
