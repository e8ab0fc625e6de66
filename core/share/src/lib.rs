//! A run as a link, and its waveforms as files.

pub mod export;
mod link;

pub use link::{Link, MAX_LINK_BYTES, Replay, looks_like_link};
