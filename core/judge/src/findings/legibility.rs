//! The contrasts between which a segment is neither clear nor dark.

/// Assumed: where a ghost starts to show, and where a segment starts to look faint.
pub const MAX_GHOST: f64 = 0.1;
pub const MIN_CONTRAST: f64 = 0.75;
