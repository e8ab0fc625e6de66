//! Finds the sections of the manual that have all of some words.

use std::cmp::Reverse;

use crate::content::{Page, Section};

/// In bytes, before and after the match.
const CONTEXT: [usize; 2] = [50, 110];

pub struct Hit<'a> {
    pub page: &'a Page,
    pub section: &'a Section,
    /// Whole words before the first match in the text, the match, and words after it.
    pub excerpt: [&'a str; 3],
}

/// Sections with the words in their heading come first, and then those that have them most often.
pub fn search<'a>(pages: &'a [Page], query: &str) -> Vec<Hit<'a>> {
    let query = folded(query);
    let words: Vec<&str> = query.split_whitespace().collect();
    let mut hits = Vec::new();
    for page in pages {
        for section in &page.sections {
            let [heading, text] = [&section.heading, &section.text].map(|text| folded(text));
            let has = |word: &&str| heading.contains(word) || text.contains(word);
            if words.is_empty() || !words.iter().all(has) {
                continue;
            }
            let in_heading = words.iter().filter(|&word| heading.contains(word)).count();
            let in_text: usize = words.iter().map(|word| text.matches(word).count()).sum();
            let first = words.iter().find_map(|word| Some((text.find(word)?, word.len())));
            let (start, length) = first.unwrap_or_default();
            let excerpt = excerpt(&section.text, start, start + length);
            let rank = Reverse((in_heading, in_text));
            let place = hits.partition_point(|(earlier, _)| *earlier <= rank);
            hits.insert(place, (rank, Hit { page, section, excerpt }));
        }
    }
    hits.into_iter().map(|(_, hit)| hit).collect()
}

/// Every character keeps its place.
fn folded(text: &str) -> String {
    text.to_ascii_lowercase()
}

fn excerpt(text: &str, start: usize, end: usize) -> [&str; 3] {
    let is_space = |&at: &usize| text.as_bytes()[at] == b' ';
    let from = (0..start.saturating_sub(CONTEXT[0])).rfind(is_space).map_or(0, |space| space + 1);
    let to = (end + CONTEXT[1]..text.len()).find(is_space).unwrap_or(text.len());
    [&text[from..start], &text[start..end], &text[end..to]]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manual(sections: &[(&str, &str)]) -> [Page; 1] {
        let sections = sections.iter().map(|&(heading, text)| Section {
            heading: heading.into(),
            text: text.into(),
            ..Section::default()
        });
        [Page { sections: sections.collect(), ..Page::default() }]
    }

    #[test]
    fn all_words_must_occur_and_a_heading_counts_most() {
        let pages = manual(&[("A", "dc bias"), ("B", "DC, DC bias"), ("C", "dc"), ("Bias", "dc")]);
        let found = |query| -> Vec<&str> {
            search(&pages, query).iter().map(|hit| hit.section.heading.as_str()).collect()
        };
        assert_eq!(found(" BIAS dc"), ["Bias", "B", "A"]);
        assert!(found(" ").is_empty() && found("ghost").is_empty());
    }

    #[test]
    fn an_excerpt_is_cut_between_words() {
        let pages = manual(&[("", &format!("{0}Knob {0}", "ΩΩΩΩ ".repeat(40)))]);
        let [before, found, after] = search(&pages, "knob")[0].excerpt;
        assert_eq!([before, found, after], [&"ΩΩΩΩ ".repeat(6), "Knob", &" ΩΩΩΩ".repeat(13)]);
    }
}
