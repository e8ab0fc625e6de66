//! One page of Markdown as HTML for the Help pane, and as plain sections for its search.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};
use pulldown_cmark_escape::escape_html;

use crate::content::{ID_PREFIX, Section};

/// A table whose rows are longer, in characters, has them stacked in a narrow pane.
const MAX_NARROW_ROW: usize = 44;

pub struct Rendered {
    pub html: String,
    pub sections: Vec<Section>,
}

pub fn parse(source: &str) -> Parser<'_> {
    Parser::new_ext(source, Options::ENABLE_TABLES)
}

/// `pages` names all that the manual has. A link to any other file is left as its text.
pub fn render(source: &str, page: &str, pages: &[String]) -> Rendered {
    let events: Vec<Event> = parse(source).collect();
    let mut sections: Vec<Section> = Vec::new();
    let mut written: Vec<Event> = Vec::new();
    let mut is_in_link = false;
    let mut columns: Vec<String> = Vec::new();
    let mut column = 0;
    let mut is_in_head = false;
    for (index, event) in events.iter().enumerate() {
        let rest = &events[index..];
        if let Some(section) = sections.last_mut() {
            section.text += plain(event);
        }
        written.push(match event {
            Event::Start(Tag::Heading { level, .. }) => {
                let heading = text_of(until(rest, TagEnd::Heading(*level)));
                let anchor = anchor(&heading, &sections);
                let level = *level as usize;
                let tag = format!(r#"<h{} id="{ID_PREFIX}{anchor}" tabindex="-1">"#, level + 1);
                sections.push(Section { level, anchor, heading, text: String::new() });
                markup(tag)
            }
            Event::End(TagEnd::Heading(level)) => {
                sections.last_mut().into_iter().for_each(|section| section.text.clear());
                // The page has the only h1.
                markup(format!("</h{}>", *level as usize + 1))
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                let tag = link(dest_url, page, pages);
                is_in_link = tag.is_some();
                markup(tag.unwrap_or_default())
            }
            Event::End(TagEnd::Link) if is_in_link => markup("</a>"),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Link | TagEnd::Image) => continue,
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text.clone()),
            // The keyboard must be able to scroll it.
            Event::Start(Tag::CodeBlock(_)) => markup(r#"<pre tabindex="0"><code>"#),
            Event::Start(Tag::Table(_)) => {
                let cells = until(rest, TagEnd::TableHead).split(is_end(TagEnd::TableCell));
                columns = cells.map(text_of).collect();
                columns.pop();
                let rows = until(rest, TagEnd::Table).split(is_end(TagEnd::TableRow));
                let is_wide = rows.map(text_of).any(|row| row.chars().count() > MAX_NARROW_ROW);
                let class = if is_wide { "wide" } else { "narrow" };
                markup(format!(r#"<table class="{class}" data-columns="{}">"#, columns.len()))
            }
            Event::Start(Tag::TableHead | Tag::TableRow) => {
                is_in_head = matches!(event, Event::Start(Tag::TableHead));
                column = 0;
                event.clone()
            }
            Event::Start(Tag::TableCell) if !is_in_head => {
                let label = escaped(columns.get(column).map_or("", String::as_str));
                column += 1;
                markup(format!(r#"<td data-label="{label}"><span>"#))
            }
            Event::End(TagEnd::TableCell) if !is_in_head => markup("</span></td>"),
            _ => event.clone(),
        });
    }
    for section in &mut sections {
        section.text = section.text.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    let mut html = String::new();
    html::push_html(&mut html, written.into_iter());
    Rendered { html, sections }
}

/// The opening tag, if the page can lead there.
fn link(address: &str, page: &str, pages: &[String]) -> Option<String> {
    if address.starts_with("https://") || address.starts_with("http://") {
        return Some(format!(
            r#"<a href="{}" target="_blank" rel="noreferrer">"#,
            escaped(address)
        ));
    }
    let (file, anchor) = address.split_once('#').unwrap_or((address, ""));
    let name = if file.is_empty() { page } else { file.strip_suffix(".md")? };
    pages.iter().find(|known| *known == name)?;
    let route = format!("#/help/{name}/{anchor}");
    Some(format!(r#"<a href="{}">"#, escaped(route.trim_end_matches('/'))))
}

/// As the usual viewers of Markdown make it, so that the docs' links work in both.
fn anchor(heading: &str, earlier: &[Section]) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    let anchor = kept.collect::<String>().to_lowercase().replace(' ', "-");
    match earlier.iter().filter(|section| section.heading == heading).count() {
        0 => anchor,
        repeats => format!("{anchor}-{repeats}"),
    }
}

fn until<'a>(events: &'a [Event<'a>], end: TagEnd) -> &'a [Event<'a>] {
    events.split(is_end(end)).next().unwrap_or_default()
}

fn is_end(end: TagEnd) -> impl Fn(&Event) -> bool {
    move |event| *event == Event::End(end)
}

fn text_of(events: &[Event]) -> String {
    events.iter().map(plain).collect::<String>().trim().to_owned()
}

fn plain<'a>(event: &'a Event) -> &'a str {
    match event {
        Event::Text(text) | Event::Code(text) => text,
        Event::End(TagEnd::Link | TagEnd::Emphasis | TagEnd::Strong) => "",
        Event::End(_) | Event::SoftBreak | Event::HardBreak => " ",
        _ => "",
    }
}

fn markup(html: impl Into<String>) -> Event<'static> {
    Event::InlineHtml(html.into().into())
}

fn escaped(text: &str) -> String {
    let mut html = String::new();
    escape_html(&mut html, text).expect("a string takes any text");
    html
}
