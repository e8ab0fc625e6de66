//! What the user can do to the list of projects.

use super::opening::first_sample;
use super::{Seat, Step};
use crate::page::work::{MAX_NAME_CHARS, Work};

/// Projects are named by their keys.
#[derive(Clone, Debug)]
pub enum ProjectAction {
    New,
    Open(String),
    /// What `segscope serve` was started on.
    OpenServed,
    Rename {
        key: String,
        name: String,
    },
    Duplicate(String),
    Delete(String),
    /// From a file.
    Import(Box<Work>),
}

impl Step<'_> {
    pub(super) fn manage(&mut self, action: ProjectAction) {
        self.save();
        self.keeping.listings += 1;
        match action {
            ProjectAction::New => {
                let based_on = first_sample().origin;
                let work = Work { name: "New project".into(), based_on, ..Work::default() };
                let seat = self.add(work);
                self.go(seat);
            }
            ProjectAction::Open(key) => self.open_project(&key),
            ProjectAction::OpenServed => self.go(self.latest()),
            ProjectAction::Rename { key, name } => self.rename(&key, &name),
            ProjectAction::Duplicate(key) => {
                if let Some(work) = self.browser.read(&key).work() {
                    let name = format!("{} (copy)", work.title());
                    self.add(Work { name, based_on: String::new(), ..work });
                }
            }
            ProjectAction::Delete(key) => self.delete(&key),
            ProjectAction::Import(work) => {
                let seat = self.add(Work { based_on: String::new(), ..*work });
                self.go(seat);
            }
        }
    }

    fn add(&mut self, work: Work) -> Seat {
        let key = self.later_key();
        let name = self.unused_name(&shortened(work.title()), &key);
        let saved_ms = self.browser.now_ms();
        let work = Work { name, is_named: true, is_scratch: false, saved_ms, ..work };
        self.browser.write(&key, &work);
        Seat::of_project(&key, &work.based_on)
    }

    fn is_held(&self, key: &str) -> bool {
        self.keeping.project().is_some_and(|(held, _)| held == key)
    }

    fn open_project(&mut self, key: &str) {
        let Some(work) = self.browser.read(key).work() else { return };
        let mut seat = Seat::of_project(key, &work.based_on);
        let served = self.keeping.served.as_ref().map(|mark| Seat::of_served(&mark.name).origin);
        // Work on the files of an earlier server opens as it was saved.
        if seat.is_served() && served.as_ref() != Some(&seat.origin) {
            seat.origin.clear();
        }
        if self.is_held(key) && self.keeping.is_settled() {
            // Another tab may have changed it.
            self.load(seat);
        } else {
            self.go(seat);
        }
    }

    fn rename(&mut self, key: &str, name: &str) {
        let name = shortened(name);
        let Some(stored) = self.browser.read(key).work().filter(|_| !name.is_empty()) else {
            return;
        };
        let name = self.unused_name(&name, key);
        let named = |work: &Work| Work {
            name: name.clone(),
            is_named: true,
            is_scratch: false,
            ..work.clone()
        };
        self.browser.write(key, &named(&stored));
        if let Some(held) = self.keeping.held.as_mut().filter(|held| held.seat.key == key) {
            held.saved = named(&held.saved).into();
            held.work = named(&held.work).into();
        }
    }

    fn delete(&mut self, key: &str) {
        self.browser.remove(key);
        self.keeping.notice = None;
        if self.keeping.own.key == key {
            self.keeping.own = Seat::default();
        }
        if self.is_held(key) {
            self.keeping.held = None;
            self.open(self.keeping.own.clone());
        }
    }

    pub(super) fn adopt(&mut self) {
        if let Some(held) = &mut self.keeping.held {
            held.seat.origin.clear();
        }
        self.keeping.arrived = None;
        self.change_work(|work| work.based_on.clear());
        self.touch();
        self.save();
        self.show_address();
    }
}

fn shortened(name: &str) -> String {
    name.trim().chars().take(MAX_NAME_CHARS).collect()
}
