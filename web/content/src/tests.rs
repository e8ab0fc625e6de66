use bench::board::TextFile;
use bench::{BOARDS, Board, FINDING_CODES, Level, Sample};
use files::Topic;

use crate::content::Page;
use crate::{gallery, manual, markdown, project_root};

fn pages() -> Vec<Page> {
    manual::pages(&project_root()).unwrap()
}

fn has(pages: &[Page], name: &str, anchor: &str) -> bool {
    let mut sections =
        pages.iter().filter(|page| page.name == name).flat_map(|page| &page.sections);
    sections.any(|section| anchor.is_empty() || section.anchor == anchor)
}

fn html(source: &str) -> String {
    markdown::render(source, "here", &["here".into(), "there".into()]).html
}

#[test]
fn the_manual_has_every_page_of_the_docs_in_a_group() {
    let pages = pages();
    for file in project_root().join("docs").read_dir().unwrap() {
        let file = file.unwrap().file_name().into_string().unwrap();
        assert!(file.strip_suffix(".md").is_none_or(|name| has(&pages, name, "")), "{file}");
    }
    for page in &pages {
        assert!(page.html.starts_with("<h2 "), "{} has no title", page.name);
    }
    let boards = pages.iter().find(|page| page.name == "boards").unwrap();
    assert_eq!([&boards.group, &boards.title], ["Formats", "Board files"]);
}

#[test]
fn every_link_in_the_manual_leads_to_a_heading_or_another_site() {
    let pages = pages();
    let links = pages.iter().flat_map(|page| page.html.split("<a href=\"").skip(1));
    let links: Vec<&str> = links.map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(links.len() > 100);
    for link in links.iter().filter(|link| !link.starts_with("https://")) {
        let place = link.strip_prefix("#/help/").unwrap();
        let (name, anchor) = place.split_once('/').unwrap_or((place, ""));
        assert!(has(&pages, name, anchor), "{link}");
    }
}

#[test]
fn every_finding_code_and_every_key_has_a_heading() {
    let pages = pages();
    for code in FINDING_CODES {
        assert!(has(&pages, "findings", code), "{code}");
    }
    for (key, topic) in Topic::of_all_keys() {
        assert!(topic.is_some_and(|topic| has(&pages, topic.page, topic.anchor)), "{key}");
    }
}

#[test]
fn links_become_routes_or_text() {
    assert_eq!(
        html("[a](there.md#b) [c](#d) [e](there.md) [f](../LICENSE) [g](gone.md) ![h](i.png)"),
        "<p><a href=\"#/help/there/b\">a</a> <a href=\"#/help/here/d\">c</a> \
         <a href=\"#/help/there\">e</a> f g h</p>\n"
    );
}

#[test]
fn markup_in_a_page_stays_text() {
    assert_eq!(html("a <b> [c](javascript:d)"), "<p>a &lt;b&gt; c</p>\n");
    assert!(html("| \"a\" |\n| - |\n| b |").contains(r#"<td data-label="&quot;a&quot;">"#));
}

#[test]
fn a_section_has_its_own_anchor_and_its_text() {
    let sections = markdown::render("# A `b`!\nc *d*e\nf\n## A `b`!\n- g\n- h", "", &[]).sections;
    let found: Vec<_> = sections.iter().map(|it| (it.level, &*it.anchor, &*it.text)).collect();
    assert_eq!(found, [(1, "a-b", "c de f"), (2, "a-b-1", "g h")]);
}

#[test]
fn an_error_leads_to_the_section_on_its_table_or_key() {
    const HEAD: &str = "chip = 'atmega8'\nclock = '8MHz'\nvcc = '5V'\n";
    const RESISTOR: &str = "[[resistor]]\nbetween = ['COM1', 'GND']\nvalue = '1k'\n";
    let with = |more: &str| format!("{HEAD}glass = 'lcd3'\n{more}");
    let own_glass = format!("{HEAD}glass = 'parts/mine.toml'");
    let cases: [(String, &str, &str); 17] = [
        (String::new(), "", "boards/board-files"),
        (HEAD.into(), "", "boards/the-head"),
        ("vcc = '5V'\nchip = 'z80'".into(), "", "boards/chips"),
        (with("colour = 1"), "", "boards/the-head"),
        (with("[WIRING]\r\nCOM1 = 'PB0'\r\nCOM2 = 'PB9'"), "", "boards/wiring"),
        (with("[wiring]\nCOM1 = PB0"), "", "boards/wiring"),
        (with("wiring.COM1 = 'PB9'"), "", "boards/wiring"),
        (with("[pins]\npull_up = 'much'"), "", "boards/pin-values"),
        (with(&format!("{RESISTOR}[[capacitor]]\n{RESISTOR}")), "", "boards/capacitors"),
        (with(&format!("{RESISTOR}[wiring]\n[[resistor]]")), "", "boards/resistors"),
        (with("[[part]]\ntype = 'valve'"), "", "boards/parts"),
        (format!("{HEAD}[glass]\nbase = 'lcd3'\nv10 = 'low'"), "", "glass/thresholds"),
        (format!("{HEAD}[glass]\nlag = '1ms'"), "", "glass/the-matrix"),
        (own_glass.clone(), "base = 'lcd3'\nRotate = 90", "glass/glass-mounted-upside-down"),
        (own_glass.clone(), "matrix = '''\nPIN 1 2\nCOM1 1a 1a\n'''\nv10 = 1", "glass/the-matrix"),
        (own_glass.clone(), "base = 'lcd3'\n[size]\nledge = 1", "glass/shapes-and-size"),
        (own_glass, "", "glass/glass-files"),
    ];
    let pages = pages();
    for (board, glass, expected) in cases {
        let files = [("board.toml", &*board), ("mine.toml", glass)]
            .map(|(name, text)| TextFile { name: name.into(), text: text.into() });
        let error = Board::from_files(&files).unwrap_err();
        let topic = Topic::of(&error, &files);
        assert_eq!(format!("{}/{}", topic.page, topic.anchor), expected, "{error}");
        assert!(has(&pages, topic.page, topic.anchor));
    }
}

#[test]
fn every_built_in_board_has_a_title() {
    for board in BOARDS {
        assert!(files::board_title(board.name).is_some(), "{}", board.name);
    }
}

#[test]
fn a_picture_is_of_the_running_sample() {
    let run = |name| gallery::run(Sample::named(name).unwrap()).unwrap();
    let (counter, counter_picture) = run("counter-interrupt");
    assert_eq!((counter.text.trim(), counter.fault), ("2", None));
    let (faulty, faulty_picture) = run("faulty-dc-bias");
    let fault = faulty.fault.unwrap();
    assert_eq!((fault.level, &*fault.code), (Level::Error, "dc-bias"));
    assert_ne!(counter_picture, faulty_picture);
}
