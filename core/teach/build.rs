//! Lists the built-in lessons.

#[path = "../listing.rs"]
mod listing;

fn main() -> listing::Outcome<()> {
    listing::write("lessons.rs", "lessons", listing::built_in)
}
