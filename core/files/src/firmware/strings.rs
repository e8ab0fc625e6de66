//! The string tables of an ELF file.

/// A string of a string table, cut short: any number of entries may name one that never ends.
pub fn string_at(table: &[u8], offset: usize) -> &[u8] {
    const MAX_LENGTH: usize = 512;
    let rest = table.get(offset..).unwrap_or_default();
    &rest[..rest.iter().take(MAX_LENGTH).take_while(|&&byte| byte != 0).count()]
}
