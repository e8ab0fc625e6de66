//! A link's outside: version, compression, checksum and alphabet.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use crc::{CRC_32_ISO_HDLC, Crc};
use miniz_oxide::inflate::TINFLStatus;

/// As in zip and Ethernet.
const CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// The version of links that this release writes, and the newest that it reads.
const VERSION: u64 = 1;
/// The longest link, and the most that one may unpack to.
pub const MAX_LINK_BYTES: usize = 2 << 20;

pub fn seal(payload: &[u8]) -> Result<String, String> {
    let mut bytes = miniz_oxide::deflate::compress_to_vec(payload, 9);
    bytes.extend(CRC_32.checksum(&bytes).to_le_bytes());
    let fragment = format!("v{VERSION}.{}", URL_SAFE_NO_PAD.encode(bytes));
    if payload.len().max(fragment.len()) > MAX_LINK_BYTES { Err(too_large()) } else { Ok(fragment) }
}

pub fn open(text: &str) -> Result<Vec<u8>, String> {
    if is_newer(text) {
        return Err(newer());
    }
    if text.len() > 2 * MAX_LINK_BYTES {
        return Err(too_large());
    }
    let found = split(text).filter(|(version, _)| *version == VERSION);
    let (_, body) = found.ok_or("it holds no segscope run after its #")?;
    // Mail wraps and quotes long lines, and a sentence ends with a full stop.
    let body = body.trim_end_matches(|c: char| c.is_whitespace() || ".,;)>\"'".contains(c));
    let body: String = body.chars().filter(|&c| !c.is_whitespace() && c != '>').collect();
    let bytes = URL_SAFE_NO_PAD.decode(body).map_err(|_| damaged())?;
    let (packed, checksum) = bytes.split_last_chunk().ok_or_else(damaged)?;
    if CRC_32.checksum(packed) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    }
    miniz_oxide::inflate::decompress_to_vec_with_limit(packed, MAX_LINK_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
    })
}

/// Whether a command's argument or a file's text is meant as a link, whole or not.
pub fn looks_like_link(text: &str) -> bool {
    let text = text.trim_start();
    let is_address = ["http://", "https://", "file://", "#"].iter().any(|s| text.starts_with(s));
    is_address && !text.starts_with('#')
        || split(text).is_some_and(|(_, body)| is_address || body.len() > 64)
}

pub fn is_newer(text: &str) -> bool {
    split(text).is_some_and(|(version, _)| version > VERSION)
}

/// The version and the body.
fn split(text: &str) -> Option<(u64, &str)> {
    let fragment = text.split_once('#').map_or(text.trim_start(), |(_, fragment)| fragment);
    let (version, body) = fragment.strip_prefix('v')?.split_once('.')?;
    Some((version.parse().ok()?, body))
}

pub fn newer() -> String {
    "it was made by a newer segscope; update this one".into()
}

pub fn damaged() -> String {
    "it is cut short or has been altered; copy the whole link again, or ask for it as a file".into()
}

fn too_large() -> String {
    format!("it holds more than the limit of {} MiB", MAX_LINK_BYTES >> 20)
}
