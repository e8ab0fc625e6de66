//! Builds the samples from their sources.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::{Build, Error, Image, entries, is_source, listing, project_root};

/// What a build needs of `sample.toml`.
#[derive(Deserialize)]
struct Recipe {
    chip: String,
    clock_hz: u32,
    raises: Option<String>,
}

pub fn folders() -> Result<Vec<PathBuf>, Error> {
    let mut folders = entries(&folder(""))?;
    folders.retain(|folder| folder.join("sample.toml").is_file());
    Ok(folders)
}

pub fn folder(name: &str) -> PathBuf {
    project_root().join("firmware-samples").join(name)
}

/// Where a sample's committed image lies.
pub fn image_path(folder: &Path) -> PathBuf {
    folder.join(folder.file_name().unwrap_or_default()).with_extension("hex")
}

/// Whether the compilers here are those of Debian 12, which built the committed images.
pub fn has_their_compilers() -> Result<bool, Error> {
    let version = |build: Build| build.tool("gcc").arg("-dumpversion").output();
    let (avr, riscv) = (version(Build::avr("atmega8", 0))?, version(Build::ch32v(0))?);
    Ok(avr.stdout.trim_ascii() == b"5.4.0" && riscv.stdout.trim_ascii() == b"12.2.0")
}

pub fn build(folder: &Path) -> Result<Image, Error> {
    let mut sources = entries(folder)?;
    sources.retain(|file| is_source(file));
    let shared = format!("-I{}", folder.with_file_name("shared").display());
    Recipe::of(folder)?.build().flag("-gdwarf-2").flag(&shared).files(&sources)
}

/// The functions and source lines of a faulty sample's image. The others need none.
pub fn listing(folder: &Path, image: &Image) -> Result<Option<String>, Error> {
    let recipe = Recipe::of(folder)?;
    let list = |_| listing::of(image, &recipe.build(), &folder.with_file_name(""));
    recipe.raises.as_ref().map(list).transpose()
}

/// Where a sample's committed listing lies.
pub fn listing_path(folder: &Path) -> PathBuf {
    image_path(folder).with_extension("lines")
}

impl Recipe {
    fn of(folder: &Path) -> Result<Recipe, Error> {
        Ok(toml::from_str(&fs::read_to_string(folder.join("sample.toml"))?)?)
    }

    fn build(&self) -> Build {
        match self.chip.as_str() {
            "ch32v003" => Build::ch32v(self.clock_hz),
            chip => Build::avr(chip, self.clock_hz),
        }
    }
}
