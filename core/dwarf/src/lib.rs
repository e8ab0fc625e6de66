//! Reads a stopped chip's functions and variables by an ELF's debug information.
//!
//! This crate is internal to segscope, and may change in any release.

mod call_frames;
mod entries;
mod expression;
mod reader;
mod scopes;
mod types;
mod values;
mod view;

pub use call_frames::{CallFrames, Layout};
pub use entries::DebugInfo;
pub use scopes::Function;
pub use values::Variable;
pub use view::{Moment, View};

type Bytes<'a> = gimli::EndianSlice<'a, gimli::LittleEndian>;

fn bytes(slice: &[u8]) -> Bytes<'_> {
    Bytes::new(slice, gimli::LittleEndian)
}
