//! A tab and its worker, in which a link is the name of what runs.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use bench::board::TextFile;

use crate::page::keeping::machine::{Browser, Desk, Effect, Input, Keeping, Source, Stamp};
use crate::page::work::{Edits, FIRST_KEY, ServedMark, Stored, Work};
use crate::protocol::link::{MadeLink, Moment, Purpose};

pub fn text(text: &str) -> Vec<TextFile> {
    vec![TextFile { name: "main.c".into(), text: text.into() }]
}

#[derive(Default)]
pub struct FakeBrowser {
    /// The last written first.
    storage: Rc<RefCell<Vec<(String, Stored)>>>,
    back: Vec<(String, Option<Stamp>)>,
    entry: (String, Option<Stamp>),
    forward: Vec<(String, Option<Stamp>)>,
    pub served: Option<ServedMark>,
}

impl FakeBrowser {
    pub fn put(&self, key: &str, stored: Stored) {
        let mut storage = self.storage.borrow_mut();
        storage.retain(|(other, _)| other != key);
        if stored != Stored::Nothing {
            storage.insert(0, (key.into(), stored));
        }
    }
}

impl Browser for FakeBrowser {
    fn projects(&self) -> Vec<(String, Stored)> {
        self.storage
            .borrow()
            .iter()
            .filter(|(key, _)| key.starts_with(FIRST_KEY))
            .cloned()
            .collect()
    }

    fn read(&self, key: &str) -> Stored {
        let found = self.storage.borrow().iter().find(|(other, _)| other == key).cloned();
        found.map(|(_, stored)| stored).unwrap_or_default()
    }

    fn write(&mut self, key: &str, work: &Work) {
        self.put(key, Stored::Work(work.clone().into()));
    }

    fn remove(&mut self, key: &str) {
        self.put(key, Stored::Nothing);
    }

    fn changed_link_of_format_1(&self) -> Option<Work> {
        None
    }

    fn now_ms(&self) -> f64 {
        1.0
    }

    fn address(&self) -> String {
        self.entry.0.clone()
    }

    fn stamp(&self) -> Option<Stamp> {
        self.entry.1.clone()
    }

    fn rewrite_entry(&mut self, address: &str, stamp: &Stamp) {
        self.entry = (address.into(), Some(stamp.clone()));
    }

    fn push_entry(&mut self) {
        self.back.push(std::mem::take(&mut self.entry));
        self.forward.clear();
    }

    fn is_served(&self) -> bool {
        self.served.is_some()
    }
}

#[derive(Default)]
pub struct Page {
    pub keeping: Keeping,
    pub desk: Desk,
    pub browser: FakeBrowser,
    pub running: String,
    pub is_worker_held: bool,
    pub to_worker: VecDeque<Effect>,
    /// What the worker has obeyed, but for the making of links.
    pub done: Vec<Effect>,
}

impl Page {
    pub fn reloaded(mut self) -> Page {
        self.step(Input::PageLeaving);
        Page::opened(self.browser)
    }

    pub fn other_tab(&self, address: &str) -> Page {
        Page::opened(FakeBrowser {
            storage: self.browser.storage.clone(),
            entry: (address.into(), None),
            served: self.browser.served.clone(),
            ..FakeBrowser::default()
        })
    }

    fn opened(browser: FakeBrowser) -> Page {
        let mut page = Page { browser, ..Page::default() };
        page.run(Input::PageOpened);
        if let Some(mark) = page.browser.served.clone() {
            page.run(Input::Served(mark));
        }
        page
    }

    pub fn visit(&mut self, address: &str) {
        self.browser.push_entry();
        self.browser.entry.0 = address.into();
        self.run(Input::AddressChanged);
    }

    /// One entry back or forward.
    pub fn travel(&mut self, direction: i32) {
        let FakeBrowser { back, entry, forward, .. } = &mut self.browser;
        let (from, to) = if direction < 0 { (back, forward) } else { (forward, back) };
        to.push(std::mem::replace(entry, from.pop().unwrap()));
        self.run(Input::AddressChanged);
    }

    pub fn code(&self) -> &str {
        self.desk.edits.code.first().map_or("", |file| &file.text)
    }

    /// Of each project that has any, the last saved first.
    pub fn saved_code(&self) -> Vec<String> {
        let projects = self.browser.projects().into_iter();
        projects.filter_map(|(_, it)| Some(it.work()?.code.pop()?.text)).collect()
    }

    pub fn run(&mut self, input: Input) {
        self.step(input);
        if !self.is_worker_held {
            self.let_worker_go();
        }
    }

    pub fn let_worker_go(&mut self) {
        while let Some(effect) = self.to_worker.pop_front() {
            match &effect {
                Effect::Open(source) => self.open(source),
                Effect::Serve { .. } => self.start("served.hex"),
                Effect::MakeLink => {
                    let moment = Moment { time_s: 0.0, cycles: 0.0, fingerprint: String::new() };
                    let made = MadeLink {
                        fragment: self.running.clone(),
                        sample: None,
                        moment,
                        debugging: Default::default(),
                    };
                    self.step(Input::LinkMade(Purpose::Save, Ok(made)));
                    continue;
                }
                _ => {}
            }
            self.done.push(effect);
        }
    }

    fn open(&mut self, source: &Source) {
        let name = match source {
            Source::Link(link) => &link.text,
            Source::Sample(name) | Source::Lesson { name, .. } => name,
            Source::Served => "served.hex",
        };
        self.step(Input::OpeningBegun);
        if name == "crashing" {
            self.to_worker.clear();
            return self.step(Input::WorkerCrashed);
        }
        if !name.ends_with("bad") {
            self.start(name);
        }
        self.step(Input::OpeningEnded);
    }

    fn start(&mut self, name: &str) {
        self.step(Input::Started);
        self.running = name.into();
        self.desk.firmware = name.into();
        self.desk.title = name.into();
    }

    fn step(&mut self, input: Input) {
        for effect in self.keeping.step(input, &self.desk, &mut self.browser) {
            match effect {
                Effect::ClearEditors => self.desk.edits = Edits::default(),
                Effect::RestoreEdits(work) => {
                    self.desk.edits.code = work.code.clone();
                    self.desk.edits.drafts = work.drafts.clone();
                    self.step(Input::EditsRestored);
                }
                Effect::ClearBench | Effect::ShowRefusal(_) => {}
                _ => self.to_worker.push_back(effect),
            }
        }
    }
}
