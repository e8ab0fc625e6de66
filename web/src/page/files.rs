//! Opens and saves the user's files.

use gloo_timers::callback::Timeout;
use gloo_utils::document;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, FileList, HtmlElement, HtmlInputElement, Url};
use yew::prelude::*;

use super::keeping::{Input, ProjectAction};
use super::sketch::names;
use super::state::{Action, Problem};
use super::storage;
use super::store::Store;
use super::work::Stored;
use crate::protocol::{Command, File, FirmwareChoice};

/// Long enough for a browser to have begun the download.
const URL_LIFE_MS: u32 = 60_000;

pub fn listed(list: Option<FileList>) -> Vec<web_sys::File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// The files just chosen in a file input.
pub fn chosen(event: &Event) -> Vec<web_sys::File> {
    let input: HtmlInputElement = event.target_unchecked_into();
    let files = listed(input.files());
    // So that the same file, changed, can be opened again.
    input.set_value("");
    files
}

pub fn is_toml(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".toml")
}

/// Opens board and glass files, then source files, and the others as firmware.
pub fn open(store: &Store, files: Vec<web_sys::File>, is_board_file: fn(&str) -> bool) {
    let store = store.clone();
    spawn_local(async move {
        let mut all = Vec::new();
        for file in files {
            let name = file.name();
            let Some(bytes) = read(&file).await else {
                let reason = format!(
                    "{name}: the browser cannot read it; it may be a folder, or have been moved"
                );
                return store.show(Some(Problem::Refused(reason, None)));
            };
            all.push(File { name, bytes });
        }
        let (boards, others) = all.into_iter().partition(|file| is_board_file(&file.name));
        store.dispatch(Action::FilesArrived(Arrival { boards, others }));
    });
}

/// Files that were opened together.
#[derive(PartialEq)]
pub struct Arrival {
    boards: Vec<File>,
    others: Vec<File>,
}

/// Files wait for whatever is being opened, which would else take their place.
#[hook]
pub fn use_arrivals(store: &Store) {
    let (state, this) = (&store.state, store.clone());
    let is_ready = state.keeping.is_settled() && state.setup.is_some();
    let first = state.arrivals.first().filter(|_| is_ready).cloned();
    use_effect_with((first, state.arrivals.len()), move |(first, _)| {
        if let Some(arrival) = first {
            this.dispatch(Action::FilesTaken);
            take(&this, arrival);
        }
    });
}

fn take(store: &Store, arrival: &Arrival) {
    if !arrival.boards.is_empty() {
        let (drafts, opened) = (store.state.drafts.files.clone(), arrival.boards.clone());
        store.replace_board(Command::OpenBoard { drafts, opened });
    }
    let (sources, images): (Vec<_>, Vec<_>) =
        arrival.others.iter().cloned().partition(|file| names::is_source(&file.name));
    let elf = images.iter().rfind(|file| file.is_elf()).map(|file| file.name.clone());
    if elf.is_none() && !sources.is_empty() {
        store.open_sources(sources.clone());
    }
    for file in images {
        let text = bench::text::decode(&file.bytes);
        let fragment = text.split_once('#').map_or(text.trim_start(), |(_, fragment)| fragment);
        if file.name.to_ascii_lowercase().contains(storage::FILE_ENDING) {
            import(store, &file.name, &text);
        } else if bench::looks_like_link(&text) && fragment.starts_with('v') {
            store.keep(Input::LinkFile(fragment.split_whitespace().collect()));
        } else {
            store.keep(Input::Touched);
            store.send(Command::Load(FirmwareChoice::File(file)));
        }
    }
    if let Some(elf) = elf.filter(|_| !sources.is_empty()) {
        store.open_sources_of(elf, sources);
    }
}

fn import(store: &Store, name: &str, text: &str) {
    let reason = match storage::parse(text) {
        Stored::Work(work) => return store.keep(Input::Project(ProjectAction::Import(work))),
        Stored::Newer => "this project is from a newer segscope",
        Stored::Nothing | Stored::Unreadable => "this project is cut short or has been altered",
    };
    store.show(Some(Problem::Refused(format!("{name}: {reason}"), None)));
}

/// One byte past the limit is enough for the bench to refuse a file, however large.
async fn read(file: &web_sys::File) -> Option<Vec<u8>> {
    let head = file.slice_with_f64_and_f64(0.0, (bench::MAX_FIRMWARE_BYTES + 1) as f64).ok()?;
    let buffer = JsFuture::from(head.array_buffer()).await.ok()?;
    Some(Uint8Array::new(&buffer).to_vec())
}

pub fn save(name: &str, text: &str) -> Result<(), JsValue> {
    save_parts(name, &Array::of1(&blob(text.as_bytes())?.into()))
}

pub fn save_project(store: &Store, key: &str) {
    store.keep(Input::PageLeaving);
    let Some(text) = storage::text(key) else { return };
    let work = storage::parse(&text).work().unwrap_or_default();
    save(&format!("{}{}", work.title(), storage::FILE_ENDING), &text).ok();
}

/// The browser may keep a blob on disk.
pub fn blob(bytes: &[u8]) -> Result<Blob, JsValue> {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))
}

pub fn save_parts(name: &str, blobs: &Array) -> Result<(), JsValue> {
    let blob = Blob::new_with_blob_sequence(blobs)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlElement = document().create_element("a")?.unchecked_into();
    link.set_attribute("href", &url)?;
    link.set_attribute("download", name)?;
    link.click();
    Timeout::new(URL_LIFE_MS, move || drop(Url::revoke_object_url(&url))).forget();
    Ok(())
}
