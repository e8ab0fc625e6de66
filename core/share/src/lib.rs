//! A run as a link, and its waveforms as files.
//!
//! This crate is internal to segscope, and may change in any release.

pub mod export;
mod link;

pub use link::{Link, MAX_LINK_BYTES, Replay, looks_like_link};
