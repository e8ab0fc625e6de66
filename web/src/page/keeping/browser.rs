//! The real storage and address bar.

use bench::Link;
use gloo_utils::window;
use web_sys::Storage;

use super::machine::Browser;
use crate::page::work::{Slot, Stored, Work};
use crate::page::{address, json, served};

const KEY: &str = "segscope.work";
/// Where work that cannot be opened is put aside.
const UNREADABLE_KEY: &str = "segscope.unreadable-work";

pub struct Window;

impl Browser for Window {
    fn read(&self, slot: Slot) -> Stored {
        let Some(text) = stored_text(slot) else { return Stored::Nothing };
        match json::parse::<Work>(&text) {
            _ if json::is_newer(&text, Work::FORMAT) => Stored::Newer,
            Some(work) if Link::is_newer(&work.link) => Stored::Newer,
            Some(work) if work.format == Work::FORMAT => Stored::Work(work),
            _ => Stored::Unreadable,
        }
    }

    fn write(&mut self, slot: Slot, work: Work) -> bool {
        let text = json::stringify(&Work { format: Work::FORMAT, ..work });
        storage(slot).is_some_and(|storage| storage.set_item(KEY, &text).is_ok())
    }

    fn put_aside(&mut self, slot: Slot) {
        if let Some(storage) = storage(slot)
            && let Some(text) = stored_text(slot)
            && storage.set_item(UNREADABLE_KEY, &text).is_ok()
        {
            storage.remove_item(KEY).ok();
        }
    }

    fn fragment(&self) -> String {
        address::fragment()
    }

    fn clear_fragment(&mut self) {
        address::show("");
    }

    fn is_served(&self) -> bool {
        served::mode().is_some()
    }

    fn is_embedded(&self) -> bool {
        address::is_embedded()
    }
}

fn storage(slot: Slot) -> Option<Storage> {
    let storage = match slot {
        Slot::Own => window().local_storage(),
        Slot::ChangedLink => window().session_storage(),
    };
    storage.ok()?
}

fn stored_text(slot: Slot) -> Option<String> {
    storage(slot)?.get_item(KEY).ok()?
}
