//! A variable's value, as its type would have it written.

use serde::{Deserialize, Serialize};

use crate::entries::Entry;
use crate::expression::{Missing, Site, Storage};
use crate::types::brackets;
use crate::view::View;

const MAX_ELEMENTS: u32 = 100;
const MAX_STRING_BYTES: u32 = 200;
/// Of parts within parts. Following a pointer counts as `POINTER_DEPTH`.
const MAX_DEPTH: usize = 7;
const POINTER_DEPTH: usize = 3;
const MAX_SUMMARY_BYTES: usize = 60;
/// Against one for a byte that is read.
const STEPS_FOR_A_PART: usize = 20;
const STEPS_FOR_A_FUNCTION_NAME: usize = 500;

/// A variable, or a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variable {
    /// An element has its index in brackets, and what a pointer points to has `*`.
    pub name: String,
    pub type_name: String,
    /// Or why there is none.
    pub value: String,
    pub has_value: bool,
    /// The same in another form, or what it points to. Often empty.
    pub note: String,
    pub parts: Vec<Variable>,
}

type Shown = Result<Variable, Missing>;

fn shown(value: String, note: String) -> Variable {
    Variable { value, note, has_value: true, ..Variable::default() }
}

fn named(name: String, type_name: String, shown: Shown) -> Variable {
    let variable = shown.unwrap_or_else(|missing| {
        let reason = match missing {
            Missing::OptimisedAway => "optimised away",
            Missing::NoFrame => "not on the stack here",
            Missing::Unreadable => "cannot be read",
        };
        Variable { value: reason.into(), ..Variable::default() }
    });
    Variable { name, type_name, ..variable }
}

/// `is_whole` unless further parts are left out.
fn compound(parts: Vec<Variable>, is_whole: bool) -> Variable {
    if let Some(first) = parts.first().filter(|_| parts.iter().all(|part| !part.has_value)) {
        return Variable { value: first.value.clone(), ..Variable::default() };
    }
    let (mut words, mut length) = (Vec::new(), 0);
    for part in &parts {
        let value = if part.has_value { &part.value } else { "?" };
        let is_element = part.name.starts_with('[');
        let word = if is_element { value.to_owned() } else { format!("{} = {value}", part.name) };
        length += word.len() + 2;
        if length > MAX_SUMMARY_BYTES {
            break;
        }
        words.push(word);
    }
    if words.len() < parts.len() || !is_whole {
        words.push("…".into());
    }
    Variable { parts, ..shown(format!("{{{}}}", words.join(", ")), String::new()) }
}

fn sign_extended(raw: u64, bits: u32) -> i64 {
    (raw << (64 - bits)) as i64 >> (64 - bits)
}

impl<'a> View<'a> {
    pub(crate) fn variable(&self, entry: &'a Entry, site: Site) -> Option<Variable> {
        let (kind, name) = (self.info.type_of(entry), self.info.full_name(entry)?);
        let value = self.storage(entry, site).and_then(|storage| self.value(kind, &storage, 0));
        (!self.is_spent()).then(|| named(name, self.type_name(kind), value))
    }

    fn value(&self, kind: Option<&'a Entry>, storage: &Storage, depth: usize) -> Shown {
        let plain = self.plain(kind).filter(|_| self.spend(STEPS_FOR_A_PART));
        let plain = plain.filter(|plain| plain.number(gimli::DW_AT_declaration).is_none());
        let plain = plain.ok_or(Missing::Unreadable)?;
        match plain.tag {
            gimli::DW_TAG_array_type => {
                // Without a dimension, an array of itself would never end.
                let lengths = Some(self.lengths(plain)).filter(|lengths| !lengths.is_empty());
                self.array(
                    self.info.type_of(plain),
                    &lengths.ok_or(Missing::Unreadable)?,
                    storage,
                    depth,
                )
            }
            gimli::DW_TAG_structure_type | gimli::DW_TAG_class_type | gimli::DW_TAG_union_type => {
                Ok(self.members(plain, storage, depth))
            }
            _ => {
                let bytes = self.size(kind).filter(|&it| it > 0).ok_or(Missing::Unreadable)?;
                self.scalar(plain, self.number(storage, bytes as usize)?, 8 * bytes, depth)
            }
        }
    }

    /// `bits` is from 1 to 64.
    fn scalar(&self, kind: &'a Entry, raw: u64, bits: u32, depth: usize) -> Shown {
        let signed = sign_extended(raw, bits);
        match kind.tag {
            gimli::DW_TAG_base_type => {}
            gimli::DW_TAG_enumeration_type => return Ok(self.enumerator(kind, raw, signed)),
            gimli::DW_TAG_pointer_type
            | gimli::DW_TAG_reference_type
            | gimli::DW_TAG_rvalue_reference_type => {
                return Ok(self.pointer(kind, raw as u32, bits, depth));
            }
            _ => return Err(Missing::Unreadable),
        }
        let encoding = gimli::DwAte(kind.number(gimli::DW_AT_encoding).unwrap_or(0) as u8);
        let mut note = String::new();
        let value = match (encoding, bits) {
            (gimli::DW_ATE_boolean, _) if raw < 2 => (raw == 1).to_string(),
            (gimli::DW_ATE_float, 32) => format!("{:?}", f32::from_bits(raw as u32)),
            (gimli::DW_ATE_float, 64) => format!("{:?}", f64::from_bits(raw)),
            (gimli::DW_ATE_signed | gimli::DW_ATE_signed_char, _) => signed.to_string(),
            (gimli::DW_ATE_unsigned | gimli::DW_ATE_unsigned_char | gimli::DW_ATE_boolean, _) => {
                if raw > 9 {
                    note = format!("{raw:#x}");
                }
                raw.to_string()
            }
            _ => return Err(Missing::Unreadable),
        };
        if self.is_char(Some(kind)) {
            return Ok(shown(format!("'{}'", (raw as u8).escape_ascii()), value));
        }
        Ok(shown(value, note))
    }

    /// `uint8_t` and `int8_t` are numbers.
    fn is_char(&self, kind: Option<&'a Entry>) -> bool {
        self.plain(kind).is_some_and(|plain| plain.name.as_deref() == Some("char"))
    }

    fn enumerator(&self, kind: &Entry, raw: u64, signed: i64) -> Variable {
        let mut has_negative = false;
        for member in self.children(kind) {
            let bytes = member.constant.as_ref().and_then(|bytes| bytes.first_chunk());
            let Some(value) = bytes.copied().map(i64::from_le_bytes) else { continue };
            if value == raw as i64 || value == signed {
                return shown(member.name.clone().unwrap_or_default(), value.to_string());
            }
            has_negative |= value < 0;
        }
        shown(if has_negative { signed.to_string() } else { raw.to_string() }, String::new())
    }

    fn pointer(&self, kind: &'a Entry, pointer: u32, bits: u32, depth: usize) -> Variable {
        if pointer == 0 {
            return shown("NULL".into(), String::new());
        }
        let digits = bits as usize / 4;
        let mut variable = shown(format!("0x{pointer:0digits$x}"), String::new());
        let target = self.info.type_of(kind);
        let Some(plain) = self.plain(target) else { return variable };
        let is_flash_string = plain.name.as_deref() == Some("__FlashStringHelper");
        // avr-gcc numbers its address spaces, and `__flash` is the first.
        let storage = Storage::Memory(match kind.number(gimli::DW_AT_address_class) {
            Some(1) => pointer,
            Some(2..) => return variable,
            _ if is_flash_string => pointer,
            _ => self.chip.data_address(pointer),
        });
        if plain.tag == gimli::DW_TAG_subroutine_type {
            if self.spend(STEPS_FOR_A_FUNCTION_NAME) {
                let name = (self.function_name)(self.chip.code_address(pointer));
                variable.note = name.unwrap_or_default();
            }
        } else if is_flash_string || self.is_char(target) {
            variable.note = self.string(&storage, None).unwrap_or_default();
        } else if depth + POINTER_DEPTH <= MAX_DEPTH {
            let value = self.value(target, &storage, depth + POINTER_DEPTH);
            variable.parts.push(named("*".into(), self.type_name(target), value));
        }
        variable
    }

    /// Up to its NUL, or to the end of its array.
    fn string(&self, storage: &Storage, length: Option<u32>) -> Result<String, Missing> {
        let (mut bytes, length) = (Vec::new(), length.unwrap_or(u32::MAX));
        for offset in 0..length.min(MAX_STRING_BYTES) {
            match self.byte(storage, offset as usize)? {
                0 => break,
                byte => bytes.push(byte),
            }
        }
        let is_cut = length > MAX_STRING_BYTES && bytes.len() == MAX_STRING_BYTES as usize;
        Ok(format!("\"{}\"{}", bytes.escape_ascii(), if is_cut { "…" } else { "" }))
    }

    fn array(
        &self,
        element: Option<&'a Entry>,
        lengths: &[Option<u32>],
        storage: &Storage,
        depth: usize,
    ) -> Shown {
        let [length, inner @ ..] = lengths else { return self.value(element, storage, depth) };
        let stride = |bytes| inner.iter().try_fold(bytes, |all: u32, &it| all.checked_mul(it?));
        let (length, stride) =
            length.zip(self.size(element).and_then(stride)).ok_or(Missing::Unreadable)?;
        let type_name = self.type_name(element) + &brackets(inner);
        let listed = if depth < MAX_DEPTH { length.min(MAX_ELEMENTS) } else { 0 };
        let part = |index: u32| {
            let value =
                self.array(element, inner, &storage.skip(index.wrapping_mul(stride)), depth + 1);
            named(format!("[{index}]"), type_name.clone(), value)
        };
        let parts = (0..listed).take_while(|_| self.spend(STEPS_FOR_A_PART)).map(part).collect();
        let mut variable = compound(parts, listed == length);
        if listed < length {
            variable.note = format!("{listed} of {length} elements listed");
        }
        if inner.is_empty()
            && self.is_char(element)
            && let Ok(text) = self.string(storage, Some(length))
        {
            variable.value = text;
        }
        Ok(variable)
    }

    fn members(&self, kind: &'a Entry, storage: &Storage, depth: usize) -> Variable {
        if depth >= MAX_DEPTH {
            return compound(Vec::new(), false);
        }
        let is_part = |member: &&Entry| {
            [gimli::DW_TAG_member, gimli::DW_TAG_inheritance].contains(&member.tag)
                && member.number(gimli::DW_AT_declaration).is_none()
                && member.number(gimli::DW_AT_artificial).is_none()
        };
        let part = |member: &'a Entry| {
            self.spend(STEPS_FOR_A_PART);
            let type_name = self.type_name(self.info.type_of(member));
            let name = member.name.clone().unwrap_or_else(|| type_name.clone());
            named(name, type_name, self.member(member, storage, depth + 1))
        };
        compound(self.children(kind).filter(is_part).map(part).collect(), true)
    }

    fn member(&self, member: &'a Entry, whole: &Storage, depth: usize) -> Shown {
        let number = |name| member.number(name).map(|value| i64::from(value as i32));
        let kind = self.info.type_of(member);
        let offset = match number(gimli::DW_AT_data_member_location) {
            // A virtual base class is found through a table.
            None if member.tag == gimli::DW_TAG_inheritance => return Err(Missing::Unreadable),
            offset => offset.unwrap_or(0),
        };
        let Some(bits) = number(gimli::DW_AT_bit_size) else {
            return self.value(kind, &whole.skip(offset as u32), depth);
        };
        // The older attribute counts from the top of the field's storage unit.
        let from_top = || {
            let unit = number(gimli::DW_AT_byte_size).or(self.size(kind).map(i64::from))?;
            Some(8 * (offset + unit) - number(gimli::DW_AT_bit_offset)? - bits)
        };
        let first = number(gimli::DW_AT_data_bit_offset).or_else(from_top);
        let first = first.filter(|&first| first >= 0 && (1..=56).contains(&bits));
        let (first, plain) = first.zip(self.plain(kind)).ok_or(Missing::Unreadable)?;
        let bytes = (first % 8 + bits + 7) / 8;
        let raw = self.number(&whole.skip((first / 8) as u32), bytes as usize)? >> (first % 8);
        self.scalar(plain, raw & ((1 << bits) - 1), bits as u32, depth)
    }
}
