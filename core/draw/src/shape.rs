//! What one segment looks like.

use crate::geometry::{Point, bounds, path};

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// Polygons that are filled together.
    pub outlines: Vec<Vec<Point>>,
    /// Lettering that darkens in place of the outline.
    pub legend: Option<Legend>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    pub text: String,
    pub centre: Point,
    pub font_size: f64,
}

impl Shape {
    /// The middle of its first polygon, which for a colon is on a dot and not between the two.
    pub fn centre(&self) -> Point {
        bounds(&self.outlines[..self.outlines.len().min(1)]).centre()
    }

    /// The outline as SVG path data.
    pub fn path(&self) -> String {
        self.outlines.iter().map(|outline| path(outline)).collect()
    }
}
