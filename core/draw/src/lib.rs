//! Pictures of glass and traces as SVG, shared by the page and the command line.
//!
//! This crate is internal to segscope, and may change in any release.

mod digit;
mod geometry;
pub mod layout;
pub mod look;
mod markup;
mod pictogram;
pub mod schematic;
pub mod scope;
mod shape;
mod sheet;
mod text_art;

pub use geometry::Rect;
pub use sheet::{Channel, Sheet};
pub use text_art::text_art;
