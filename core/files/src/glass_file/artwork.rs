//! The `[shapes]` table. SVG paths become polygons here, so no text of them reaches a picture.

use lcd::glass::{Artwork, Glass};
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};

use input::text::quoted;
use input::{InputError, Table, suggest};

type Point = [f64; 2];

const MAX_POINTS: usize = 50_000;
/// Of arcs and closings. The simplifying parser calls itself for each that draws nothing.
const MAX_IN_A_ROW: usize = 500;
const MAX_COORDINATE: f64 = 1e5;
const MIN_EXTENT: f64 = 1e-3;
const LINES_PER_CURVE: u8 = 10;

pub fn read(shapes: Table, glass: &mut Glass) -> Result<(), InputError> {
    let mut points_left = MAX_POINTS;
    for item in shapes.items() {
        let names = || glass.segments.iter().map(|segment| segment.name.as_str());
        let Some(index) = names().position(|name| name.eq_ignore_ascii_case(item.key)) else {
            let advice = suggest::advice(item.key, names());
            return Err(item.error(format!("there is no segment {}; {advice}", quoted(item.key))));
        };
        let is_placed = item.is_table();
        let path = if is_placed {
            item.table()?.allow(&["mm"])?.require("mm", "\"M0 0h2v1h-2z\"")?
        } else {
            item
        };
        let polygons = flatten(&path.text()?, &mut points_left).map_err(|why| path.error(why))?;
        glass.segments[index].artwork = Some(Artwork { polygons, is_placed });
    }
    Ok(())
}

fn flatten(path: &str, points_left: &mut usize) -> Result<Vec<Vec<Point>>, String> {
    let unreadable = |error| format!("this is no SVG path ({error}); write it like M0 0h2v1h-2z");
    let in_range = |numbers: &[f64]| {
        if numbers.iter().all(|n| n.abs() <= MAX_COORDINATE) {
            Ok(())
        } else {
            Err(format!("a coordinate is beyond ±{MAX_COORDINATE}; scale the path down"))
        }
    };
    // Arcs come first, since the work of turning one into curves grows with its size.
    let mut in_a_row = 0;
    for segment in PathParser::from(path) {
        match segment.map_err(unreadable)? {
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, x, y, .. } => {
                in_range(&[rx, ry, x_axis_rotation, x, y])?;
                in_a_row += 1;
            }
            PathSegment::ClosePath { .. } => in_a_row += 1,
            _ => in_a_row = 0,
        }
        if in_a_row > MAX_IN_A_ROW {
            return Err(format!(
                "the path has over {MAX_IN_A_ROW} of A and Z in a row; simplify it"
            ));
        }
    }
    let mut polygons: Vec<Vec<Point>> = Vec::new();
    for segment in SimplifyingPathParser::from(path) {
        let from = polygons.last().and_then(|open| open.last()).copied().unwrap_or_default();
        let points = match segment.map_err(unreadable)? {
            SimplePathSegment::MoveTo { x, y } => {
                polygons.push(Vec::new());
                vec![[x, y]]
            }
            SimplePathSegment::LineTo { x, y } => vec![[x, y]],
            SimplePathSegment::Quadratic { x1, y1, x, y } => curve(&[from, [x1, y1], [x, y]]),
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
                curve(&[from, [x1, y1], [x2, y2], [x, y]])
            }
            SimplePathSegment::ClosePath => continue,
        };
        in_range(points.as_flattened())?;
        *points_left = points_left.checked_sub(points.len()).ok_or_else(|| {
            format!("the shapes have over {MAX_POINTS} points in all; simplify them")
        })?;
        if let Some(open) = polygons.last_mut() {
            open.extend(points);
        }
    }
    let spreads = |polygon: &[Point], axis: usize| {
        polygon.iter().any(|point| (point[axis] - polygon[0][axis]).abs() >= MIN_EXTENT)
    };
    polygons.retain(|polygon| polygon.len() > 2 && spreads(polygon, 0) && spreads(polygon, 1));
    if polygons.is_empty() {
        return Err("this path encloses nothing; draw the outline of an area to fill".into());
    }
    Ok(polygons)
}

/// Points along a Bézier curve, by de Casteljau's construction.
fn curve(controls: &[Point]) -> Vec<Point> {
    let at = |step: u8| {
        let share = f64::from(step) / f64::from(LINES_PER_CURVE);
        let between =
            |pair: &[Point]| [0, 1].map(|i| pair[0][i] + share * (pair[1][i] - pair[0][i]));
        let mut points = controls.to_vec();
        while points.len() > 1 {
            points = points.windows(2).map(between).collect();
        }
        points[0]
    };
    (1..=LINES_PER_CURVE).map(at).collect()
}
