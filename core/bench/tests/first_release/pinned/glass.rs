//! The glass and the circuit, as far as the bench shows them.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

implements! { bench::Probe:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { bench::Probe { plus: usize, minus: Option<usize> } }
const _: fn(usize) -> bench::Probe = bench::Probe::node;

implements! { bench::Piece: Clone, Debug }
some_fields! { bench::Piece { transient: lcd::circuit::Transient, drives: mcu::Drives } }

implements! { bench::Trace: Clone, Debug, Default, PartialEq, Send, Sync }
all_fields! { bench::Trace { min_v: Vec<f32>, max_v: Vec<f32> } }

implements! { lcd::glass::Glass: Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync }
all_fields! { lcd::glass::Glass {
    name: String, coms: Vec<String>, segs: Vec<String>, segments: Vec<lcd::glass::Segment>,
    optics: lcd::optics::Optics, segment_capacitance_f: f64, size: Option<lcd::glass::Size>,
} }
const _: fn(&lcd::glass::Glass) -> usize = lcd::glass::Glass::digit_count;
fn glass_roles_of(
    this: &lcd::glass::Glass,
    digit: usize,
) -> impl Iterator<Item = lcd::glass::Role> {
    lcd::glass::Glass::roles_of(this, digit)
}
const _: fn(&lcd::glass::Glass, usize) -> bool = lcd::glass::Glass::is_starburst;
fn glass_electrodes(this: &lcd::glass::Glass) -> impl Iterator<Item = &str> {
    lcd::glass::Glass::electrodes(this)
}

implements! { lcd::optics::Optics:
    Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::optics::Optics { v10: f64, v90: f64, lag_s: f64 } }
const _: fn(&lcd::optics::Optics, f64) -> f64 = lcd::optics::Optics::contrast;
const _: fn(&lcd::optics::Optics, f64) -> f64 = lcd::optics::Optics::volts_for;
const _: fn(&lcd::optics::Optics, f64) -> lcd::optics::Optics = lcd::optics::Optics::at_temperature;

implements! { lcd::meter::Measurement:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::meter::Measurement {
    frame_hz: Option<f64>, frame_start: Option<mcu::Time>, window_start: mcu::Time, window_s: f64,
    segments: Vec<lcd::meter::SegmentVolts>,
} }

implements! { lcd::circuit::Transient: Clone, Debug }
const _: fn(&lcd::circuit::Transient) -> mcu::Time = lcd::circuit::Transient::start;
const _: fn(&lcd::circuit::Transient) -> u64 = lcd::circuit::Transient::id;
const _: fn(&lcd::circuit::Transient) -> bool = lcd::circuit::Transient::is_repeat;
const _: fn(&lcd::circuit::Transient, mcu::Time) -> mcu::Time =
    lcd::circuit::Transient::unsettled_time;
const _: fn(&lcd::circuit::Transient) -> &[f64] = lcd::circuit::Transient::steady_v;
const _: fn(&lcd::circuit::Transient, usize) -> bool = lcd::circuit::Transient::is_floating;
const _: fn(&lcd::circuit::Transient, mcu::Time, &mut [f64]) = lcd::circuit::Transient::voltages;
const _: fn(&lcd::circuit::Transient, bench::Probe) -> lcd::circuit::Waveform<'_> =
    lcd::circuit::Transient::waveform;
const _: fn(&lcd::circuit::Transient) -> usize = lcd::circuit::Transient::bytes;
const _: fn(&lcd::circuit::Transient) -> usize = lcd::circuit::Transient::shared_bytes;

implements! { lcd::glass::Segment:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::glass::Segment {
    name: String, com: usize, seg: usize, role: lcd::glass::Role,
    artwork: Option<lcd::glass::Artwork>,
} }

implements! { lcd::glass::Size:
    Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::glass::Size {
    outline_mm: [f64; 2], ledge_mm: f64, window_mm: [f64; 2], digit_mm: [f64; 2],
    digit_pitch_mm: f64, contact_pitch_mm: f64,
} }

implements! { lcd::glass::Role:
    Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { lcd::glass::Role {
    Stroke { digit: usize, stroke: lcd::glass::Stroke },
    Joined { digit: usize, strokes: lcd::glass::StrokeSet }, Point { digit: usize },
    Colon { digit: usize }, Pictogram,
} }
const _: fn(lcd::glass::Role) -> Option<usize> = lcd::glass::Role::digit;
const _: fn(lcd::glass::Role) -> lcd::glass::StrokeSet = lcd::glass::Role::strokes;

implements! { lcd::meter::SegmentVolts:
    Clone, Copy, Debug, Default, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::meter::SegmentVolts { rms_v: f64, dc_v: f64 } }

implements! { lcd::circuit::Waveform<'static>: Clone, Copy }
fn waveform_square_volt_seconds(
    this: &lcd::circuit::Waveform,
    from: mcu::Time,
    to: mcu::Time,
) -> f64 {
    lcd::circuit::Waveform::square_volt_seconds(this, from, to)
}
fn waveform_steady_v(this: &lcd::circuit::Waveform) -> f64 {
    lcd::circuit::Waveform::steady_v(this)
}
fn waveform_voltage(this: &lcd::circuit::Waveform, at: mcu::Time) -> f64 {
    lcd::circuit::Waveform::voltage(this, at)
}
fn waveform_volt_seconds(this: &lcd::circuit::Waveform, from: mcu::Time, to: mcu::Time) -> f64 {
    lcd::circuit::Waveform::volt_seconds(this, from, to)
}
fn waveform_extremes(this: &lcd::circuit::Waveform, from: mcu::Time, to: mcu::Time) -> (f64, f64) {
    lcd::circuit::Waveform::extremes(this, from, to)
}
fn waveform_side_of(
    this: &lcd::circuit::Waveform,
    level_v: f64,
    at: mcu::Time,
) -> (bool, mcu::Time) {
    lcd::circuit::Waveform::side_of(this, level_v, at)
}

implements! { lcd::glass::Artwork:
    Clone, Debug, PartialEq, Serialize, DeserializeOwned, Send, Sync,
}
all_fields! { lcd::glass::Artwork { polygons: Vec<Vec<[f64; 2]>>, is_placed: bool } }

implements! { lcd::glass::Stroke:
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, DeserializeOwned, Send, Sync,
}
all_variants! { lcd::glass::Stroke {
    A, B, C, D, E, F, G, Left, Right, UpLeft, Up, UpRight, DownLeft, Down, DownRight,
} }
const _: [lcd::glass::Stroke; 15] = lcd::glass::Stroke::ALL;
const fn stroke_bit(this: lcd::glass::Stroke) -> lcd::glass::StrokeSet {
    lcd::glass::Stroke::bit(this)
}
fn stroke_each_of(set: lcd::glass::StrokeSet) -> impl Iterator<Item = lcd::glass::Stroke> {
    lcd::glass::Stroke::each_of(set)
}

const _: fn(lcd::glass::StrokeSet) -> u16 = |same| same;
