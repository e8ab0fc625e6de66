//! A run as a link, and its waveforms as files.
//!
//! This crate is internal to segscope, and may change in any release.

pub mod export;
mod link;

pub use link::{
    Link, MAX_LINK_BYTES, Replay, decode_without_symbols, looks_like_link, needs_newer_release,
    pack, unpack,
};
