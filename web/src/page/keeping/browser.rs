//! The real storage, address bar and history.

use gloo_utils::window;

use super::machine::{Browser, Stamp};
use crate::page::work::{FIRST_KEY, Stored, Work};
use crate::page::{address, json, served, storage};

pub struct Window;

impl Browser for Window {
    fn projects(&self) -> Vec<(String, Stored)> {
        storage::projects()
    }

    fn read(&self, key: &str) -> Stored {
        storage::read(key)
    }

    fn write(&mut self, key: &str, work: &Work) {
        storage::write(key, work);
    }

    fn remove(&mut self, key: &str) {
        storage::remove(key);
    }

    fn changed_link_of_format_1(&self) -> Option<Work> {
        storage::parse(&window().session_storage().ok()??.get_item(FIRST_KEY).ok()??).work()
    }

    fn now_ms(&self) -> f64 {
        js_sys::Date::now()
    }

    fn address(&self) -> String {
        address::hash()
    }

    fn stamp(&self) -> Option<Stamp> {
        json::parse(&address::note()?)
    }

    fn rewrite_entry(&mut self, address: &str, stamp: &Stamp) {
        address::rewrite(address, &json::stringify(stamp));
    }

    fn push_entry(&mut self) {
        address::push();
    }

    fn is_served(&self) -> bool {
        served::mode().is_some()
    }
}
