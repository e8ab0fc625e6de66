//! Every public item of `segscope-bench`, and the types of other crates that it hands out. Nothing
//! here runs: a change that would break a user's program keeps it from compiling.

#![allow(dead_code, clippy::type_complexity)]

macro_rules! implements {
    ($type:ty: $($bound:path),+ $(,)?) => {
        const _: () = {
            const fn holds<T: $($bound +)+>() {}
            holds::<$type>()
        };
    };
}

/// The struct has these fields and no others, so a user can build it.
macro_rules! all_fields {
    ($type:path { $($field:ident: $field_type:ty),+ $(,)? }) => {
        const _: fn($type) = |value| {
            let $type { $($field),+ } = value;
            $(let _: $field_type = $field;)+
        };
    };
}

/// The struct has private fields besides these.
macro_rules! some_fields {
    ($type:path { $($field:ident: $field_type:ty),+ $(,)? }) => {
        const _: fn($type) = |value| {
            $(let _: $field_type = value.$field;)+
        };
    };
}

/// The enum has these variants and no others, so a user can match it.
macro_rules! all_variants {
    ($type:path { $(
        $variant:ident
        $(($($item:ident: $item_type:ty),+))?
        $({ $($field:ident: $field_type:ty),+ })?
    ),+ $(,)? }) => {
        const _: fn($type) = |value| {
            type Enum = $type;
            match value {
                $(Enum::$variant $(($($item),+))? $({ $($field),+ })? => {
                    $($(let _: $item_type = $item;)+)?
                    $($(let _: $field_type = $field;)+)?
                })+
            }
        };
    };
}

mod boards;
mod glass;
mod inputs;
mod processors;
mod results;
mod running;
mod scripts;
