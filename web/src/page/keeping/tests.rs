mod page;

use super::machine::{Browser, Effect, Input, Notice, ProjectAction, Source};
use crate::page::work::{FIRST_KEY, Owner, ServedMark, Stored, Work};
use page::{Page, text};

const STEP: &str = "/lesson/9-code/1";

fn stored(link: &str) -> Stored {
    Stored::Work(Work { link: link.into(), ..Work::default() }.into())
}

/// With typed code, of which nothing is saved yet.
fn at_work() -> Page {
    let mut page = Page::default().reloaded();
    page.desk.edits.code = text("mine");
    page
}

fn mark(firmware: &str, board: &str) -> ServedMark {
    let (firmware_hash, board_hash) = (firmware.into(), board.into());
    ServedMark { name: "served.hex".into(), firmware_hash, board_hash }
}

#[test]
fn a_reload_at_once_after_typing_keeps_the_text() {
    let page = at_work().reloaded();
    assert_eq!((page.running.as_str(), page.code()), ("counter-arduino", "mine"));
}

#[test]
fn whatever_takes_the_bench_gives_the_work_back_at_back() {
    for address in ["v1.theirs", "/example/voltmeter", STEP] {
        let mut page = at_work();
        page.visit(address);
        assert_eq!(page.code(), "", "{address}");
        page.desk.edits.code = text("other");
        let mut page = page.reloaded();
        assert_eq!(page.code(), "other", "{address}");
        page.travel(-1);
        assert_eq!((page.code(), page.keeping.owner()), ("mine", Owner::Visitor), "{address}");
        page.travel(1);
        assert_eq!(page.code(), "other", "{address}");
    }
}

#[test]
fn examples_that_are_only_looked_at_share_one_project_and_back_finds_each() {
    let mut page = Page::default().reloaded();
    page.visit("/example/a");
    page.visit("/example/b");
    assert_eq!(page.browser.projects().len(), 1);
    page.travel(-1);
    assert_eq!((page.running.as_str(), page.browser.address().as_str()), ("a", "/example/a"));
    page.travel(-1);
    assert_eq!(page.running, "counter-arduino");
}

#[test]
fn help_leaves_a_lesson_on_the_bench_also_after_a_reload() {
    let mut page = at_work();
    page.visit(STEP);
    page.visit("/help/page");
    let mut page = page.reloaded();
    page.visit("/");
    assert_eq!((page.keeping.owner(), page.browser.address().as_str()), (Owner::Lesson, STEP));
    page.run(Input::BackToOwnWork);
    assert_eq!((page.code(), page.browser.address().as_str()), ("mine", ""));
}

#[test]
fn wishes_made_during_an_opening_wait_and_the_last_one_wins() {
    let mut page = at_work();
    page.is_worker_held = true;
    for address in ["/example/a", "v1.theirs", STEP] {
        page.visit(address);
    }
    assert_eq!(page.to_worker.iter().filter(|it| matches!(it, Effect::Open(_))).count(), 1);
    page.desk.edits.code = text("typed meanwhile");
    page.let_worker_go();
    assert_eq!((page.running.as_str(), page.code()), ("9-code", ""));
    assert_eq!(page.saved_code(), ["typed meanwhile"]);
}

#[test]
fn what_fails_to_open_leaves_a_running_bench_alone_and_fills_an_empty_one() {
    for address in ["v1.bad", "/example/bad", "/lesson/bad/1"] {
        let mut page = at_work();
        page.visit(address);
        assert_eq!((page.code(), page.browser.address().as_str()), ("mine", ""));
        assert_eq!(page.other_tab(address).code(), "mine");
    }
}

#[test]
fn work_that_does_not_open_stays_as_it_is_and_its_text_goes_on() {
    for link in ["bad", "crashing"] {
        let work = Work { link: link.into(), code: text("mine"), ..Work::default() };
        let mut page = Page::default();
        page.browser.write(FIRST_KEY, &work);
        let page = page.reloaded();
        assert_eq!((page.running.as_str(), page.code()), ("counter-arduino", "mine"));
        assert_eq!(page.browser.read(FIRST_KEY).work(), Some(work));
    }
}

#[test]
fn newer_or_unreadable_work_is_never_written_over() {
    for theirs in [Stored::Newer, Stored::Unreadable] {
        let page = at_work();
        page.browser.put(FIRST_KEY, theirs.clone());
        let page = page.reloaded();
        assert_eq!((page.browser.read(FIRST_KEY), page.code()), (theirs, "mine"));
    }
}

#[test]
fn two_tabs_that_edit_one_project_keep_both_texts_and_say_so() {
    let mut first = at_work().reloaded();
    let mut second = first.other_tab("");
    first.run(Input::StorageChanged);
    assert_eq!(first.keeping.notice, None);
    second.desk.edits.code = text("second");
    second.run(Input::Changed);
    first.run(Input::StorageChanged);
    assert_eq!(first.keeping.notice, Some(Notice::Outdated));
    first.desk.edits.shows_code = true;
    first.run(Input::Changed);
    assert_eq!(first.saved_code(), ["second"]);
    first.desk.edits.code = text("first");
    first.run(Input::Changed);
    assert_eq!(first.keeping.notice, Some(Notice::Copied));
    assert_eq!(first.saved_code(), ["first", "second"]);
    assert_eq!((first.reloaded().code(), second.reloaded().code()), ("first", "second"));
}

#[test]
fn text_that_is_replaced_or_restarted_stays_as_a_project() {
    let mut page = at_work();
    page.run(Input::Replacing);
    page.desk.edits.code = text("next");
    page.visit(STEP);
    page.desk.edits.code = text("lesson");
    page.run(Input::RestartStep);
    assert_eq!(page.saved_code(), ["lesson", "next", "mine"]);
    let mut page = page.reloaded();
    assert_eq!(page.code(), "");
    page.run(Input::BackToOwnWork);
    assert_eq!(page.code(), "next");
}

#[test]
fn a_link_is_saved_only_once_it_is_changed_or_adopted() {
    let mut page = Page::default().other_tab("v1.theirs");
    assert!(page.browser.projects().is_empty());
    page.run(Input::Adopt);
    assert_eq!(page.browser.address(), "");
    assert_eq!(page.other_tab("").running, "v1.theirs");
}

#[test]
fn projects_are_renamed_duplicated_and_deleted() {
    let mut page = at_work();
    page.run(Input::Project(ProjectAction::Rename { key: FIRST_KEY.into(), name: " A ".into() }));
    page.run(Input::Project(ProjectAction::Duplicate(FIRST_KEY.into())));
    page.run(Input::Project(ProjectAction::Delete(FIRST_KEY.into())));
    assert_eq!(page.keeping.project().map(|(_, name)| name), Some("A (copy)"));
    assert_eq!(page.saved_code(), ["mine"]);
}

#[test]
fn after_a_crash_the_bench_comes_back_paused_with_its_text() {
    let page = Page::default();
    page.browser.put(FIRST_KEY, stored("mine.hex"));
    let mut page = page.reloaded();
    page.desk.edits.drafts = text("half");
    page.running.clear();
    page.run(Input::WorkerCrashed);
    assert_eq!((page.running.as_str(), &page.desk.edits.drafts), ("mine.hex", &text("half")));
    assert_eq!(page.done.last(), Some(&Effect::Pause));
}

#[test]
fn served_work_outlasts_a_reload_and_follows_the_files() {
    let mut page = Page::default();
    page.browser.served = Some(mark("1", "1"));
    let mut page = page.reloaded();
    assert_eq!(page.done, [Effect::Open(Source::Served)]);
    page.desk.edits.drafts = text("half");
    page.visit(STEP);
    page.run(Input::Served(mark("2", "1")));
    assert_eq!(page.running, "9-code");
    page.run(Input::BackToOwnWork);
    assert_eq!(page.done.last(), Some(&Effect::Serve { with_board: false }));
    assert_eq!(page.desk.edits.drafts, text("half"));

    page.browser.served = Some(mark("2", "2"));
    let page = page.reloaded();
    assert_eq!(page.done.last(), Some(&Effect::Serve { with_board: true }));
    assert_eq!(page.browser.read(FIRST_KEY).work().unwrap().drafts, text("half"));
    assert_eq!(page.other_tab("v1.theirs").running, "v1.theirs");
}

#[test]
fn no_field_of_frozen_work_is_lost() {
    let frozen = include_str!("../../../tests/frozen/work-2.json");
    let kept = serde_json::to_value(serde_json::from_str::<Work>(frozen).unwrap()).unwrap();
    let frozen: serde_json::Value = serde_json::from_str(frozen).unwrap();
    for (key, value) in frozen.as_object().unwrap() {
        assert_eq!(&kept[key], value, "{key}");
    }
}

#[test]
fn a_new_visit_opens_own_work_before_an_example_that_was_only_looked_at() {
    let mut page = at_work();
    page.visit("/example/voltmeter");
    page.run(Input::Changed);
    page.travel(-1);
    assert_eq!(page.other_tab("").code(), "mine");
}
