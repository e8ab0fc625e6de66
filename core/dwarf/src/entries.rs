//! The tree of DWARF's entries, with the attributes that a debugger needs.

use std::ops::Range;

use gimli::{DwAt, DwTag, Encoding};

/// Origins can form a circle.
const MAX_ORIGINS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DebugInfo {
    /// In the order of the file, so that each is followed by its descendants.
    pub(crate) entries: Vec<Entry>,
    pub(crate) files: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct File {
    /// Without its folders.
    pub name: String,
    pub is_own: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub offset: usize,
    pub tag: DwTag,
    pub index: usize,
    pub parent: Option<usize>,
    /// The index after that of its last descendant.
    pub end: usize,
    pub name: Option<String>,
    /// The offset of the declaration or the abstract entry that this one completes.
    pub origin: Option<usize>,
    pub type_offset: Option<usize>,
    /// Where it is declared or, for an inlined function, called.
    pub file: Option<usize>,
    pub numbers: Vec<(DwAt, i64)>,
    pub code: Vec<Range<u32>>,
    /// Of a function, its frame base.
    pub locations: Vec<Location>,
    pub constant: Option<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    /// None if it holds throughout the scope.
    pub code: Option<Range<u32>>,
    pub expression: Vec<u8>,
    pub encoding: Encoding,
}

impl Entry {
    pub fn number(&self, name: DwAt) -> Option<i64> {
        self.numbers.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
    }

    pub fn covers(&self, address: u32) -> bool {
        self.code.iter().any(|range| range.contains(&address))
    }
}

impl DebugInfo {
    /// Whether any function of the program is described.
    pub fn has_functions(&self) -> bool {
        self.entries.iter().any(|it| it.tag == gimli::DW_TAG_subprogram && !it.code.is_empty())
    }

    pub(crate) fn at(&self, offset: Option<usize>) -> Option<&Entry> {
        let index = self.entries.binary_search_by_key(&offset?, |entry| entry.offset).ok()?;
        Some(&self.entries[index])
    }

    pub(crate) fn parent(&self, entry: &Entry) -> Option<&Entry> {
        self.entries.get(entry.parent?)
    }

    /// The entry, and then those that it takes its other attributes from.
    pub(crate) fn origins<'a>(&'a self, entry: &'a Entry) -> impl Iterator<Item = &'a Entry> {
        std::iter::successors(Some(entry), |entry| self.at(entry.origin)).take(MAX_ORIGINS)
    }

    pub(crate) fn name<'a>(&'a self, entry: &'a Entry) -> Option<&'a str> {
        self.origins(entry).find_map(|entry| entry.name.as_deref())
    }

    /// With its class or namespace.
    pub(crate) fn full_name(&self, entry: &Entry) -> Option<String> {
        use gimli::{DW_TAG_class_type, DW_TAG_namespace, DW_TAG_structure_type};
        let owners = [DW_TAG_class_type, DW_TAG_structure_type, DW_TAG_namespace];
        let (name, declared) = (self.name(entry)?, self.origins(entry).last()?);
        let owner = self.parent(declared).filter(|owner| owners.contains(&owner.tag));
        Some(match owner.and_then(|owner| self.name(owner)) {
            Some(owner) => format!("{owner}::{name}"),
            None => name.to_owned(),
        })
    }

    /// None for `void`.
    pub(crate) fn type_of(&self, entry: &Entry) -> Option<&Entry> {
        self.at(self.origins(entry).find_map(|entry| entry.type_offset))
    }
}
