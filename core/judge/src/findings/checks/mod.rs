//! A file for each thing that can be wrong with a drive.

pub mod clock;
pub mod contention;
pub mod contrast;
pub mod dc_bias;
pub mod flicker;
pub mod floating;
pub mod selection;
pub mod slow_bias;
