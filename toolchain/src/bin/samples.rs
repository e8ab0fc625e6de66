//! Writes each sample's image and listing again. `cargo xtask samples` runs it.

use toolchain::samples;

fn main() -> Result<(), toolchain::Error> {
    for folder in samples::folders()? {
        let image = samples::build(&folder).inspect_err(|error| eprintln!("{error}"))?;
        if let Some(listing) = samples::listing(&folder, &image)? {
            std::fs::write(samples::listing_path(&folder), listing)?;
        }
        let path = samples::image_path(&folder);
        std::fs::write(&path, image.hex)?;
        println!("{}: {} bytes", path.file_name().unwrap_or_default().display(), image.flash.len());
    }
    Ok(())
}
