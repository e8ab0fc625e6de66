//! The `[fuses]` table of a board file.

use avrs::{FuseField, Fuses, Model};

use input::text::quoted;
use input::value::{self, Unit};
use input::{InputError, Item, Table, suggest};

const BYTES: [&str; 4] = ["low", "high", "extended", "lock"];
/// How far from its nominal rate an uncalibrated RC oscillator may be.
const RC_TOLERANCE: f64 = 0.1;

/// Whole bytes first, then the named bits over them.
pub fn read(table: Table, model: &Model, clock_hz: f64) -> Result<Fuses, InputError> {
    let names = model.fuse_fields().iter().map(|field| field.name);
    table
        .allow(&BYTES.into_iter().chain(["clock", "boot_size"]).chain(names).collect::<Vec<_>>())?;
    let mut fuses = model.default_fuses();
    let bytes = [&mut fuses.low, &mut fuses.high, &mut fuses.extended, &mut fuses.lock];
    for (key, byte) in BYTES.into_iter().zip(bytes) {
        if let Some(item) = table.get(key) {
            *byte = item.integer(0xFF)? as u8;
        }
    }
    if let Some(item) = table.get("clock") {
        select_clock(item, model, clock_hz, &mut fuses)?;
    }
    if let Some(item) = table.get("boot_size") {
        set(model, &mut fuses, "bootsz", boot_size(item, model)?);
    }
    for field in model.fuse_fields() {
        if let Some(item) = table.get(field.name) {
            field.set(&mut fuses, bits(item, field)?);
        }
    }
    match model.internal_oscillator_hz(fuses) {
        Some(hz) if !is_near(hz, clock_hz) => Err(table.error(format!(
            "these fuses select the internal {0} oscillator, so write clock = \"{0}\"; that is the \
             rate before any division by CKDIV8",
            value::show(hz.into(), Unit::Hertz)
        ))),
        _ => Ok(fuses),
    }
}

/// Sets a field, if the chip has it.
pub fn set(model: &Model, fuses: &mut Fuses, name: &str, bits: u8) {
    if let Some(field) = model.fuse_fields().iter().find(|field| field.name == name) {
        field.set(fuses, bits);
    }
}

fn bits(item: Item, field: &FuseField) -> Result<u8, InputError> {
    match field.width() {
        // A programmed fuse is a zero bit, so 0 and 1 would be misread by half their users.
        1 => Ok(u8::from(!item.boolean()?)),
        width => Ok(item.integer((1 << width) - 1)? as u8),
    }
}

fn select_clock(
    item: Item,
    model: &Model,
    clock_hz: f64,
    fuses: &mut Fuses,
) -> Result<(), InputError> {
    let internal_hz = |cksel: u8| {
        let mut tried = *fuses;
        set(model, &mut tried, "cksel", cksel);
        model.internal_oscillator_hz(tried)
    };
    // Each with the start-up time for a slowly rising supply.
    let (cksel, sut) = match item.name()?.to_ascii_lowercase().as_str() {
        "crystal" => (0b1111, 0b11),
        "external" => (0b0000, 0b10),
        "internal" => {
            let fits = |&cksel: &u8| internal_hz(cksel).is_some_and(|hz| is_near(hz, clock_hz));
            let rates =
                (0..16).filter_map(internal_hz).map(|hz| value::show(hz.into(), Unit::Hertz));
            let refusal = || {
                let rates = rates.collect::<Vec<_>>().join(" or ");
                item.error(format!("the internal oscillator runs at {rates}; set `clock` to that"))
            };
            ((0..16).find(fits).ok_or_else(refusal)?, 0b10)
        }
        other => {
            let advice = suggest::advice(other, ["crystal", "external", "internal"]);
            return Err(item.error(format!("{} is no clock source; {advice}", quoted(other))));
        }
    };
    set(model, fuses, "cksel", cksel);
    set(model, fuses, "sut", sut);
    Ok(())
}

fn boot_size(item: Item, model: &Model) -> Result<u8, InputError> {
    let (bytes, sizes) = (item.integer(u32::MAX)? as usize, model.boot_section_sizes());
    let chip = model.spec.name;
    match sizes.iter().position(|&size| size == bytes) {
        Some(bits) => Ok(bits as u8),
        None if sizes.is_empty() => Err(item.error(format!("the {chip} has no boot section"))),
        None => Err(item.error(format!("the {chip}'s boot section has one of {sizes:?} bytes"))),
    }
}

fn is_near(nominal_hz: u32, hz: f64) -> bool {
    (hz / f64::from(nominal_hz) - 1.0).abs() <= RC_TOLERANCE
}
