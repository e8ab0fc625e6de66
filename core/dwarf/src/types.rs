//! The names and sizes of types.

use crate::entries::Entry;
use crate::view::View;

/// Types can be defined in a circle.
const MAX_LINKS: usize = 12;
const MAX_DIMENSIONS: usize = 4;

impl<'a> View<'a> {
    /// Without typedefs and qualifiers.
    pub(crate) fn plain(&self, kind: Option<&'a Entry>) -> Option<&'a Entry> {
        let wrappers = [
            gimli::DW_TAG_typedef,
            gimli::DW_TAG_const_type,
            gimli::DW_TAG_volatile_type,
            gimli::DW_TAG_restrict_type,
            gimli::DW_TAG_atomic_type,
        ];
        let chain = std::iter::successors(kind, |kind| self.info.type_of(kind));
        chain.take(MAX_LINKS).find(|kind| !wrappers.contains(&kind.tag))
    }

    /// The length of each of an array's dimensions, where it is fixed.
    pub(crate) fn lengths(&self, array: &Entry) -> Vec<Option<u32>> {
        let length = |range: &Entry| {
            let after_last = || range.number(gimli::DW_AT_upper_bound)?.checked_add(1);
            range.number(gimli::DW_AT_count).or_else(after_last)?.try_into().ok()
        };
        self.children(array).take(MAX_DIMENSIONS).map(length).collect()
    }

    pub(crate) fn size(&self, mut kind: Option<&'a Entry>) -> Option<u32> {
        let mut count = 1_u32;
        for _ in 0..MAX_LINKS {
            let plain = self.plain(kind)?;
            if let Some(bytes) = plain.number(gimli::DW_AT_byte_size) {
                return count.checked_mul(bytes.try_into().ok()?);
            }
            count =
                self.lengths(plain).into_iter().try_fold(count, |all, it| all.checked_mul(it?))?;
            kind = self.info.type_of(plain);
        }
        None
    }

    /// Much as C writes it, without qualifiers.
    pub(crate) fn type_name(&self, mut kind: Option<&'a Entry>) -> String {
        let mut suffix = String::new();
        for _ in 0..MAX_LINKS {
            let Some(entry) = kind else { break };
            let name = match (self.info.name(entry), entry.tag) {
                (Some(name), _) => name,
                (_, gimli::DW_TAG_structure_type | gimli::DW_TAG_class_type) => "struct",
                (_, gimli::DW_TAG_union_type) => "union",
                (_, gimli::DW_TAG_enumeration_type) => "enum",
                (_, gimli::DW_TAG_subroutine_type) => "function",
                _ => {
                    suffix.insert_str(0, &self.declarator(entry));
                    kind = self.info.type_of(entry);
                    continue;
                }
            };
            return format!("{name}{suffix}");
        }
        format!("void{suffix}")
    }

    fn declarator(&self, kind: &Entry) -> String {
        match kind.tag {
            gimli::DW_TAG_pointer_type => "*".into(),
            gimli::DW_TAG_reference_type | gimli::DW_TAG_rvalue_reference_type => "&".into(),
            gimli::DW_TAG_array_type => brackets(&self.lengths(kind)),
            _ => String::new(),
        }
    }
}

pub fn brackets(lengths: &[Option<u32>]) -> String {
    lengths.iter().map(|length| length.map_or("[]".into(), |it| format!("[{it}]"))).collect()
}
