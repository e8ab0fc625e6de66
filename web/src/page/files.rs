//! Opens and saves the user's files.

use gloo_timers::callback::Timeout;
use gloo_utils::document;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, FileList, HtmlElement, HtmlInputElement, Url};
use yew::{Event, TargetCast};

use super::sketch::names;
use super::state::Problem;
use super::store::Store;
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
        let (opened, images): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|f| is_board_file(&f.name));
        if !opened.is_empty() && store.may_discard_edits() {
            store.send(Command::OpenBoard { drafts: store.state.drafts.files.clone(), opened });
        }
        let (sources, images): (Vec<_>, Vec<_>) =
            images.into_iter().partition(|f| names::is_source(&f.name));
        if !sources.is_empty() {
            store.open_sources(sources);
        }
        images.into_iter().for_each(|file| store.send(Command::Load(FirmwareChoice::File(file))));
    });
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
