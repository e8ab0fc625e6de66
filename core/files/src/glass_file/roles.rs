//! What the name in a cell stands for: strokes of a digit, a point, a colon or a pictogram.

use lcd::glass::{Role, Stroke, StrokeSet};

use super::grid::{Cell, Fault};
use input::text::quoted;
use input::{InputError, MAX_NAME_LENGTH, Table, suggest};

const MAX_DIGITS: usize = 64;
const OUTER: [&str; 7] = ["a", "b", "c", "d", "e", "f", "g"];
/// Names for a 14-segment digit's inner strokes, in the order of [`Stroke`]. The first whose names
/// all occur is taken.
const SCHEMES: [&str; 7] = [
    "g1 g2 h i j k l m",
    "g1 g2 h j k l m n",
    "g m h j k q p n",
    "n j p g h m l k",
    "g k h i j n m l",
    "g g h j k l m n",
    "g g h i j k l m",
];
const SEVEN_SEGMENT: &str = "g1 g2";

pub struct Naming {
    from_right: bool,
    inner_strokes: Option<String>,
}

impl Naming {
    pub fn read(table: Table) -> Result<Naming, InputError> {
        let mut naming = Naming { from_right: false, inner_strokes: None };
        if let Some(item) = table.get("first_digit") {
            let side = item.name()?.to_ascii_lowercase();
            if side != "left" && side != "right" {
                let advice = suggest::advice(&side, ["left", "right"]);
                return Err(item.error(format!("{} is not a side; {advice}", quoted(&side))));
            }
            naming.from_right = side == "right";
        }
        if let Some(item) = table.get("inner_strokes") {
            let names = item.name()?.to_ascii_lowercase().replace(',', " ");
            let list: Vec<&str> = names.split_whitespace().collect();
            let is_long = list.iter().any(|name| name.len() > MAX_NAME_LENGTH);
            if list.len() != 8 || is_long || (2..8).any(|i| list[..i].contains(&list[i])) {
                return Err(item.error(format!(
                    "name 8 strokes, like \"{}\": the middle bar's halves, the upper three and \
                     the lower three, each from the left",
                    SCHEMES[1]
                )));
            }
            naming.inner_strokes = Some(list.join(" "));
        }
        Ok(naming)
    }
}

/// A cell as a number and the lower-case rest: `1A`, `A1`, `1B/1C`, `COL`.
struct Spelling {
    number: Option<usize>,
    number_leads: bool,
    rest: String,
}

impl Spelling {
    fn of(cell: &str) -> Spelling {
        let lower = cell.to_ascii_lowercase();
        let is_numeral = |c: char| c.is_ascii_digit();
        let leading = &lower[..lower.len() - lower.trim_start_matches(is_numeral).len()];
        let trailing = &lower[lower.trim_end_matches(is_numeral).len()..];
        let number = if leading.is_empty() { trailing } else { leading };
        let parts = lower.split([',', '/', '+', '&', ' ', '_', '-']).map(|part| match leading {
            "" => part.strip_suffix(number).unwrap_or(part),
            _ => part.strip_prefix(number).unwrap_or(part),
        });
        Spelling {
            number: (!number.is_empty()).then(|| number.parse().unwrap_or(usize::MAX)),
            number_leads: !leading.is_empty(),
            rest: parts.collect(),
        }
    }

    /// Number first, number last, or no number.
    fn style(&self) -> (bool, bool) {
        (self.number_leads, self.number.is_some())
    }
}

/// The strokes that a run of names such as `adeg` stands for.
fn strokes(mut names: &str, scheme: &str) -> Option<StrokeSet> {
    let inner = scheme.split_whitespace().zip(&Stroke::ALL[OUTER.len()..]);
    let known: Vec<_> = inner.chain(OUTER.into_iter().zip(&Stroke::ALL)).collect();
    let is_bar_whole = known[0].0 == known[1].0;
    let (mut set, is_run) = (0, !known.iter().any(|(name, _)| *name == names));
    while !names.is_empty() {
        let &(name, &stroke) = known.iter().find(|(name, _)| names.starts_with(name))?;
        let stroke = if is_bar_whole && stroke == Stroke::Left { Stroke::G } else { stroke };
        // With the inner strokes' letters, too many words would be runs: 12PM, 1KHZ.
        if set & stroke.bit() != 0 || is_run && stroke >= Stroke::UpLeft {
            return None;
        }
        set |= stroke.bit();
        names = &names[name.len()..];
    }
    (set != 0).then_some(set)
}

/// The name and role of each cell.
pub fn assign(cells: &[Cell], naming: &Naming) -> Result<Vec<(String, Role)>, Fault> {
    let spellings: Vec<_> = cells.iter().map(|cell| Spelling::of(&cell.text)).collect();
    // A glass spells its strokes one way, so beside 1A and 1B, B1 is a pictogram.
    let plain = || spellings.iter().filter(|spelling| OUTER.contains(&&*spelling.rest));
    let styles = [(false, false), (false, true), (true, true)];
    let style =
        styles.into_iter().max_by_key(|style| plain().filter(|s| s.style() == *style).count());
    let in_style = |spelling: &Spelling| Some(spelling.style()) == style;
    let occurs = |name: &str| spellings.iter().any(|s| in_style(s) && s.rest == name);
    let found = SCHEMES.into_iter().find(|scheme| scheme.split(' ').all(occurs));
    let scheme = naming.inner_strokes.as_deref().or(found).unwrap_or(SEVEN_SEGMENT);
    let inner = ["h", "i", "j", "k", "l", "m", "n", "q", "r"];
    if scheme == SEVEN_SEGMENT && inner.into_iter().filter(|name| occurs(name)).count() > 4 {
        let advice = format!("add a line like inner_strokes = \"{}\"", SCHEMES[1]);
        return Err((0, format!("these 14-segment names follow no known scheme; {advice}")));
    }
    let strokes_of = |s: &Spelling| strokes(&s.rest, scheme).filter(|_| in_style(s));
    let numbers =
        || spellings.iter().filter(|s| strokes_of(s).is_some()).map(|s| s.number.unwrap_or(1));
    let first = numbers().min().unwrap_or(1).min(1);
    let count = numbers().max().map_or(0, |last| (last - first).saturating_add(1));
    let digit = |number: Option<usize>| {
        let index = number.or((count == 1).then_some(first))?.checked_sub(first)?;
        (index < count).then(|| if naming.from_right { count - 1 - index } else { index })
    };
    let is_colon = |s: &Spelling| matches!(&*s.rest, "col" | "colon" | ":");
    let mut colons: Vec<_> = spellings.iter().filter(|s| is_colon(s)).map(|s| s.number).collect();
    colons.sort();
    // Unless a leading number names its digit, colons part the digits into pairs, as on a clock.
    let colon_digit = |s: &Spelling| {
        let rank = colons.iter().position(|number| *number == s.number)?;
        let pairs = if naming.from_right { rank + 1 } else { colons.len() - rank };
        match count > 2 * colons.len() {
            _ if s.number_leads => digit(s.number),
            true => Some(count - 1 - 2 * pairs),
            false => digit(s.number.or(Some(first + usize::from(naming.from_right)))),
        }
    };

    let named = cells.iter().zip(&spellings).map(|(cell, spelling)| {
        let Spelling { number, rest, .. } = spelling;
        if let Some((set, digit)) = strokes_of(spelling).zip(digit(*number)) {
            let number = number.unwrap_or(1);
            if number - first >= MAX_DIGITS {
                let name = quoted(&cell.text);
                let advice = format!("put {name} in square brackets if it is a pictogram");
                return Err((
                    cell.line,
                    format!("a glass has at most {MAX_DIGITS} digits; {advice}"),
                ));
            }
            let role = match Stroke::each_of(set).next().filter(|stroke| stroke.bit() == set) {
                Some(stroke) => Role::Stroke { digit, stroke },
                None => Role::Joined { digit, strokes: set },
            };
            return Ok((format!("{number}{rest}"), role));
        }
        let role = match rest.as_str() {
            "dp" | "p" | "dot" | "." => digit(*number).map(|digit| Role::Point { digit }),
            _ if is_colon(spelling) => colon_digit(spelling).map(|digit| Role::Colon { digit }),
            _ => None,
        };
        let bare = cell.text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        Ok((bare.unwrap_or(&cell.text).to_owned(), role.unwrap_or(Role::Pictogram)))
    });
    named.collect()
}
