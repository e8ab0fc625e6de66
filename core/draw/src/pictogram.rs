//! Pictograms: lettering, signs and level bars, set in centred rows like words.

use lcd::glass::{Glass, Role, Segment};

use crate::geometry::Rect;
use crate::shape::{Legend, Shape};

const ROW_MM: f64 = 1.0;
const HEIGHT_MM: f64 = 0.8;
const SPACE_MM: f64 = 0.4;
const FONT_MM: f64 = 0.62;
const LETTER_WIDTH_EM: f64 = 0.72;
const BAR_MM: f64 = 0.28;
const SIGN_STROKE_MM: f64 = 0.16;

enum Kind {
    Artwork,
    Plus,
    Minus,
    /// `BAR1` to `BAR9`, each taller than the last.
    Bar(u8),
    Lettering,
}

fn kind(segment: &Segment) -> Kind {
    match segment.name.to_uppercase().as_bytes() {
        _ if segment.artwork.is_some() => Kind::Artwork,
        b"+" | b"PLUS" => Kind::Plus,
        b"-" | b"MINUS" => Kind::Minus,
        [b'B', b'A', b'R', level @ b'1'..=b'9'] => Kind::Bar(level - b'0'),
        _ => Kind::Lettering,
    }
}

fn width_mm(segment: &Segment) -> f64 {
    match kind(segment) {
        Kind::Artwork => 1.5 * HEIGHT_MM,
        Kind::Plus | Kind::Minus => HEIGHT_MM,
        Kind::Bar(_) => BAR_MM,
        Kind::Lettering => FONT_MM * LETTER_WIDTH_EM * segment.name.chars().count().max(1) as f64,
    }
}

/// The pictograms that the layout must find a place for.
fn unplaced(glass: &Glass) -> impl Iterator<Item = (usize, &Segment)> {
    glass.segments.iter().enumerate().filter(|(_, segment)| {
        segment.role == Role::Pictogram
            && !segment.artwork.as_ref().is_some_and(|own| own.is_placed)
    })
}

/// The width of a block of all the pictograms that is about four times as wide as high.
pub fn fair_width_mm(glass: &Glass) -> f64 {
    let widths = || unplaced(glass).map(|(_, segment)| width_mm(segment) + SPACE_MM);
    widths().fold((4.0 * ROW_MM * widths().sum::<f64>()).sqrt(), f64::max)
}

pub struct Rows {
    /// For each segment of the glass, from the middle of the first row's top.
    pub cells: Vec<Rect>,
    pub height_mm: f64,
}

impl Rows {
    pub fn of(glass: &Glass, window_mm: f64) -> Rows {
        let room_mm = (window_mm - 2.0 * SPACE_MM).max(BAR_MM);
        let is_bar = |segment| matches!(kind(segment), Kind::Bar(_));
        let pictograms: Vec<_> = unplaced(glass).collect();
        let mut cells = vec![Rect::around([0.0; 2], [HEIGHT_MM; 2]); glass.segments.len()];
        // Each row's members and width.
        let mut rows: Vec<(Vec<usize>, f64)> = Vec::new();
        // Bars stay together, as one word.
        for word in pictograms.chunk_by(|a, b| is_bar(a.1) && is_bar(b.1)) {
            let each_mm = width_mm(word[0].1).min(room_mm);
            let pitch_mm = each_mm + SPACE_MM / 4.0;
            let word_mm = each_mm + pitch_mm * (word.len() - 1) as f64;
            if rows.last().is_none_or(|(_, used_mm)| used_mm + SPACE_MM + word_mm > room_mm) {
                rows.push((Vec::new(), -SPACE_MM));
            }
            let row = rows.len() - 1;
            let (members, used_mm) = &mut rows[row];
            for (place, &(index, _)) in word.iter().enumerate() {
                let x = *used_mm + SPACE_MM + place as f64 * pitch_mm;
                cells[index] =
                    Rect { x, y: row as f64 * ROW_MM, width: each_mm, height: HEIGHT_MM };
                members.push(index);
            }
            *used_mm += SPACE_MM + word_mm;
        }
        for (members, used_mm) in &rows {
            members.iter().for_each(|&index| cells[index].x -= used_mm / 2.0);
        }
        Rows { cells, height_mm: rows.len() as f64 * ROW_MM }
    }
}

pub fn shape(segment: &Segment, cell: Rect) -> Shape {
    let centre = cell.centre();
    let bar = |size| Rect::around(centre, size).corners();
    let (across, upright) = (bar([cell.width, SIGN_STROKE_MM]), bar([SIGN_STROKE_MM, cell.height]));
    let mut legend = None;
    let outlines = match kind(segment) {
        Kind::Artwork => vec![cell.corners()],
        Kind::Plus => vec![across, upright],
        Kind::Minus => vec![across],
        Kind::Bar(level) => {
            let height = cell.height * (0.1 + 0.18 * f64::from(level)).min(1.0);
            vec![Rect { y: cell.bottom() - height, height, ..cell }.corners()]
        }
        Kind::Lettering => {
            let font_size = FONT_MM * cell.width / width_mm(segment);
            legend = Some(Legend { text: segment.name.clone(), centre, font_size });
            vec![cell.corners()]
        }
    };
    Shape { outlines, legend }
}
