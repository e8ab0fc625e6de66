use bench::board::TextFile;

use super::machine::{Browser, Desk, Effect, Input, Keeping};
use crate::page::work::{Owner, Slot, Stored, Work};
use crate::protocol::link::{LinkToOpen, MadeLink, Moment, Purpose, RefusedLink};

#[derive(Default)]
struct FakeBrowser {
    slots: [Stored; 2],
    aside: Vec<Stored>,
    fragment: String,
    is_full: bool,
    is_served: bool,
    is_embedded: bool,
}

impl Browser for FakeBrowser {
    fn read(&self, slot: Slot) -> Stored {
        self.slots[slot as usize].clone()
    }

    fn write(&mut self, slot: Slot, work: Work) -> bool {
        if !self.is_full {
            self.slots[slot as usize] = Stored::Work(work);
        }
        !self.is_full
    }

    fn put_aside(&mut self, slot: Slot) {
        self.aside.push(std::mem::take(&mut self.slots[slot as usize]));
    }

    fn fragment(&self) -> String {
        self.fragment.clone()
    }

    fn clear_fragment(&mut self) {
        self.fragment.clear();
    }

    fn is_served(&self) -> bool {
        self.is_served
    }

    fn is_embedded(&self) -> bool {
        self.is_embedded
    }
}

#[derive(Default)]
struct Page {
    keeping: Keeping,
    desk: Desk,
    browser: FakeBrowser,
}

impl Page {
    fn storing(own: Stored) -> Page {
        let mut page = Page::default();
        page.browser.slots[Slot::Own as usize] = own;
        page
    }

    /// With the visitor's own work on the bench.
    fn at_work() -> Page {
        let mut page = Page::storing(stored("mine"));
        page.step(Input::PageOpened);
        page.worker_opens(true);
        page
    }

    fn step(&mut self, input: Input) -> Vec<Effect> {
        self.keeping.step(input, &self.desk, &mut self.browser)
    }

    fn worker_opens(&mut self, is_saved_work: bool) -> Vec<Effect> {
        self.step(Input::LinkOpening { is_saved_work });
        self.desk = Desk { has_bench: true, ..Desk::default() };
        self.step(Input::LinkOpened { has_newer_view: false })
    }

    /// Answers each request for a link with `running`.
    fn step_and_answer(&mut self, input: Input, running: &str) {
        for effect in self.step(input) {
            if let Effect::MakeLink(purpose) = effect {
                self.step(made(purpose, running));
            }
        }
    }

    fn follow_link(&mut self) {
        self.browser.fragment = "theirs".into();
        assert_eq!(self.step(Input::AddressChanged), [open("theirs", false)]);
        self.worker_opens(false);
    }

    fn own(&self) -> Stored {
        self.browser.read(Slot::Own)
    }
}

fn work(link: &str) -> Work {
    Work { link: link.into(), ..Work::default() }
}

fn stored(link: &str) -> Stored {
    Stored::Work(work(link))
}

fn open(link: &str, is_saved_work: bool) -> Effect {
    Effect::Open(LinkToOpen { text: link.into(), is_saved_work, sample: None })
}

fn made(purpose: Purpose, link: &str) -> Input {
    let moment = Moment { time_s: 0.0, cycles: 0.0, fingerprint: String::new() };
    Input::LinkMade(purpose, Ok(MadeLink { fragment: link.into(), sample: None, moment }))
}

fn refused(is_saved_work: bool, is_newer: bool) -> RefusedLink {
    RefusedLink { reason: "no".into(), is_saved_work, is_newer }
}

fn typed() -> Vec<TextFile> {
    vec![TextFile { name: "main.c".into(), text: "unfinished".into() }]
}

#[test]
fn a_first_visit_gets_the_first_sample_and_is_saved_with_its_edits() {
    let mut page = Page::default();
    assert_eq!(page.step(Input::PageOpened), [Effect::OpenFirstSample]);
    page.desk.edits.code = typed();
    page.step_and_answer(Input::Changed, "ran");
    assert_eq!(page.own(), Stored::Work(Work { code: typed(), ..work("ran") }));
}

#[test]
fn nothing_is_saved_until_saved_work_has_its_edits_back() {
    let mut page = Page::storing(stored("mine"));
    assert_eq!(page.step(Input::PageOpened), [open("mine", true)]);
    assert_eq!(page.step(Input::Changed), []);
    page.step(Input::LinkOpening { is_saved_work: true });
    assert_eq!(page.step(Input::Changed), []);
    let opened = page.step(Input::LinkOpened { has_newer_view: false });
    assert_eq!(opened, [Effect::RestoreEdits(work("mine").into())]);
    assert_eq!(page.step(Input::Changed), [Effect::MakeLink(Purpose::Save(Slot::Own))]);
}

#[test]
fn changes_to_a_link_outlast_a_reload_and_leave_own_work_alone() {
    let mut page = Page::at_work();
    page.follow_link();
    assert_eq!(page.step(Input::Changed), [Effect::MakeLink(Purpose::Remember)]);
    page.desk.has_restarted = true;
    page.step_and_answer(Input::Changed, "changed");

    let mut page = Page { browser: page.browser, ..Page::default() };
    assert_eq!(page.step(Input::PageOpened), [open("changed", true)]);
    page.worker_opens(true);
    assert_eq!(page.keeping.owner(), Owner::Link);
    assert_eq!(page.step(Input::BackToOwnWork), [open("mine", true)]);
}

#[test]
fn a_save_that_crosses_a_link_is_dropped_but_an_adopted_link_is_saved() {
    let mut page = Page::at_work();
    page.follow_link();
    page.step(made(Purpose::Save(Slot::Own), "theirs"));
    assert_eq!(page.own(), stored("mine"));
    page.step_and_answer(Input::Adopt, "theirs");
    assert_eq!(page.own(), stored("theirs"));
    assert_eq!(page.browser.fragment, "");
}

#[test]
fn a_lesson_saves_first_then_never_and_gives_the_bench_back_if_it_fails() {
    let mut page = Page::at_work();
    page.step_and_answer(Input::LessonBegun, "latest");
    page.step_and_answer(Input::Changed, "lesson");
    assert_eq!(page.own(), stored("latest"));
    assert_eq!(page.step(Input::LessonFailed), [open("latest", true)]);
    assert_eq!(page.step(Input::LessonFailed), []);
}

#[test]
fn a_bad_link_leaves_a_running_bench_alone_and_fills_an_empty_one() {
    let shown = || Effect::ShowRefusal(refused(false, false));
    let bad_link = || Input::LinkRefused(refused(false, false));
    assert_eq!(Page::at_work().step(bad_link()), [shown()]);
    assert_eq!(Page::storing(stored("mine")).step(bad_link()), [shown(), open("mine", true)]);
}

#[test]
fn work_that_is_unreadable_is_refused_or_crashes_is_put_aside() {
    for (own, trouble) in [
        (Stored::Unreadable, None),
        (stored("bad"), Some(Input::LinkRefused(refused(true, false)))),
        (stored("bad"), Some(Input::WorkerCrashed)),
    ] {
        let mut page = Page::storing(own.clone());
        let mut effects = page.step(Input::PageOpened);
        effects.extend(trouble.into_iter().flat_map(|input| page.step(input)));
        assert_eq!(effects.last(), Some(&Effect::OpenFirstSample));
        assert_eq!(page.browser.aside, [own]);
    }
}

#[test]
fn work_of_a_newer_release_stays_where_it_is() {
    let mut page = Page::storing(stored("newer"));
    page.step(Input::PageOpened);
    assert_eq!(page.step(Input::LinkRefused(refused(true, true))), [Effect::OpenFirstSample]);
    page.step_and_answer(Input::Changed, "ran");
    assert_eq!(page.own(), stored("newer"));

    let mut page = Page::at_work();
    page.browser.slots[Slot::Own as usize] = Stored::Newer;
    page.step_and_answer(Input::Changed, "ran");
    assert_eq!(page.own(), Stored::Newer);
    assert!(page.keeping.has_newer_work);
}

#[test]
fn after_a_crash_the_bench_comes_back_paused_even_with_no_storage() {
    let mut page = Page::at_work();
    page.browser.is_full = true;
    page.step_and_answer(Input::Changed, "latest");
    assert!(page.keeping.cannot_save);
    page.desk.edits.drafts = typed();
    assert_eq!(page.step(Input::WorkerCrashed), [open("latest", true), Effect::Pause]);
    let edited = Work { drafts: typed(), ..work("latest") };
    assert_eq!(page.worker_opens(true), [Effect::RestoreEdits(edited.into())]);
}

#[test]
fn a_served_or_embedded_page_only_remembers() {
    let mut served = Page::storing(stored("mine"));
    served.browser.is_served = true;
    assert_eq!(served.step(Input::PageOpened), []);
    let mut embedded = Page::at_work();
    embedded.browser.is_embedded = true;
    for mut page in [served, embedded] {
        assert_eq!(page.step(Input::Changed), [Effect::MakeLink(Purpose::Remember)]);
    }
}
