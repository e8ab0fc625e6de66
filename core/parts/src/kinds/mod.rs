//! A file for each kind of part, and a line for it here.

macro_rules! kinds {
    ($($file:ident: $($kind:ident),+;)+) => {
        $(pub mod $file;)+
        pub static KINDS: &[&crate::Kind] = &[$($(&$file::$kind),+),+];
    };
}

kinds! {
    gate: INVERTER, XOR;
    button: BUTTON;
    potentiometer: POTENTIOMETER;
    generator: GENERATOR;
    hc595: HC595;
}
