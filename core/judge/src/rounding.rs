//! How figures are rounded for a report.

/// To six decimals, and never a negative zero.
pub fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}
