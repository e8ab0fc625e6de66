//! Lists the built-in boards and glasses.

#[path = "../listing.rs"]
mod listing;

fn main() -> listing::Outcome<()> {
    listing::write("boards.rs", "boards", listing::built_in)?;
    listing::write("glasses.rs", "glasses", listing::built_in)
}
