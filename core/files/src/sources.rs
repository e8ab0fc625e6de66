//! The files that a board is read from: its own, and the glass files that it draws on.

use crate::{BuiltIn, GLASSES};
use input::TextFile;
use input::text::quoted;
use input::{Document, InputError, Item, suggest};

const MAX_FILES: usize = 8;

/// Gives the bytes of the glass file of a name, or none to leave it to the built-in glasses.
pub type Opener<'a> = &'a dyn Fn(&str) -> Result<Option<Vec<u8>>, InputError>;

pub struct GlassFiles<'a> {
    pub open: Opener<'a>,
    pub files: Vec<TextFile>,
}

impl GlassFiles<'_> {
    /// The glass file that `item` names.
    pub fn glass(&mut self, item: Item) -> Result<Document, InputError> {
        let name = item.name()?;
        if self.files.len() >= MAX_FILES {
            let most = MAX_FILES - 1;
            return Err(item.error(format!("glass files are based on each other over {most} deep")));
        }
        let document = match ((self.open)(&name)?, BuiltIn::find(GLASSES, &name)) {
            (Some(bytes), _) => Document::decode(&name, &bytes)?,
            (None, Some(built_in)) => Document::decode(built_in.name, built_in.text.as_bytes())?,
            (None, None) if name.contains(['.', '/', '\\']) => {
                return Err(item.error(format!(
                    "the glass file {} is missing; it goes beside the board file",
                    quoted(&name)
                )));
            }
            (None, None) => {
                let advice = suggest::advice(&name, GLASSES.iter().map(|glass| glass.name));
                return Err(item.error(format!("there is no glass {}; {advice}", quoted(&name))));
            }
        };
        self.files.push(document.to_file());
        Ok(document)
    }
}
