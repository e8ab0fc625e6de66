//! The pages of `docs`, in the groups and the order of the README's tables.

use std::fs;
use std::path::Path;

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::content::Page;
use crate::{Outcome, markdown};

pub fn pages(root: &Path) -> Outcome<Vec<Page>> {
    let read = |path: &str| {
        fs::read_to_string(root.join(path)).map_err(|error| format!("{path}: {error}"))
    };
    let mut pages = contents(&read("README.md")?);
    let names: Vec<String> = pages.iter().map(|page| page.name.clone()).collect();
    for page in &mut pages {
        let source = read(&format!("docs/{}.md", page.name))?;
        let rendered = markdown::render(&source, &page.name, &names);
        page.html = rendered.html;
        page.sections = rendered.sections;
    }
    Ok(pages)
}

/// A page for each row of a table that starts with a link into `docs`.
fn contents(readme: &str) -> Vec<Page> {
    let mut pages = Vec::new();
    let mut group = String::new();
    let mut text = String::new();
    let mut cells: Vec<String> = Vec::new();
    let mut linked: Option<String> = None;
    for event in markdown::parse(readme) {
        match event {
            Event::Start(Tag::Heading { .. } | Tag::TableCell) => text.clear(),
            Event::Start(Tag::TableRow) => {
                cells.clear();
                linked = None;
            }
            Event::Start(Tag::Link { dest_url, .. }) if cells.is_empty() => {
                let file = dest_url.strip_prefix("docs/");
                linked = file.and_then(|file| file.strip_suffix(".md")).map(String::from);
            }
            Event::Text(more) | Event::Code(more) => text += &more,
            Event::End(TagEnd::Heading(_)) => group = text.clone(),
            Event::End(TagEnd::TableCell) => cells.push(text.clone()),
            Event::End(TagEnd::TableRow) => {
                if let (Some(name), [title, summary]) = (linked.take(), &cells[..]) {
                    let [group, title, summary] = [&group, title, summary].map(String::clone);
                    pages.push(Page { name, group, title, summary, ..Page::default() });
                }
            }
            _ => {}
        }
    }
    pages
}
