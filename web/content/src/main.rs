//! Writes the manual and the gallery of examples into `site`, for Trunk to copy.

#[path = "../../src/content.rs"]
mod content;
mod gallery;
mod manual;
mod markdown;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("site");
    fs::write(folder.join(content::MANUAL), serde_json::to_vec(&manual::pages(&project_root())?)?)?;

    // The samples and the simulator are part of this program, so its pictures last as long as it.
    let list = folder.join(content::GALLERY);
    let modified = |file: &Path| fs::metadata(file).and_then(|file| file.modified());
    if modified(&list).ok() <= Some(modified(&std::env::current_exe()?)?) {
        let mut examples = Vec::new();
        for sample in gallery::samples() {
            let (example, picture) = gallery::run(sample)?;
            fs::write(folder.join(&example.picture), picture)?;
            examples.push(example);
        }
        fs::write(list, serde_json::to_vec(&examples)?)?;
    }
    println!("wrote the site's {}/ into web/content/site", content::FOLDER);
    Ok(())
}

fn project_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}
