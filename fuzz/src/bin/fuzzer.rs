//! Runs the target that `FUZZ_TARGET` names under libFuzzer, or else lists the targets.
//!
//! With `FUZZ_FOLDER`, it puts seeds in `corpus` there, and inputs that panic in `faults`.

#![no_main]

use std::path::PathBuf;
use std::sync::{LazyLock, Mutex, OnceLock};
use std::{env, fs, panic, process};

use fuzz::Target;
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target, fuzzer_mutate};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    Target::named(&env::var("FUZZ_TARGET").unwrap()).expect("FUZZ_TARGET names no target")
});
static FOLDER: OnceLock<PathBuf> = OnceLock::new();
static SEEDS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| (TARGET.seeds)());
/// Some recent inputs that got past the reader. Most of a corpus does not, so without these odd
/// values would seldom pile up in one input and reach what lies behind.
static ACCEPTED: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());
/// The place and the message of the latest panic.
static PANIC: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));

fn start() {
    if env::var_os("FUZZ_TARGET").is_none() {
        fuzz::TARGETS.iter().for_each(|target| println!("{} {}", target.name, target.longest));
        process::exit(0);
    }
    let Some(folder) = env::var_os("FUZZ_FOLDER") else { return };
    let folder = FOLDER.get_or_init(|| folder.into());
    for (index, seed) in SEEDS.iter().enumerate() {
        fs::write(folder.join(format!("corpus/seed-{index}")), seed).unwrap();
    }
    // In place of the hook that aborts, so that one shallow fault does not hide the others.
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        *PANIC.lock().unwrap() = (place, info.to_string());
    }));
}

/// Keeps the shortest input for each place that panics.
fn keep_fault(input: &[u8]) {
    let (place, message) = &*PANIC.lock().unwrap();
    let name = place.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let file = FOLDER.get().unwrap().join(format!("faults/panic-{name}"));
    if fs::metadata(&file).is_ok_and(|kept| kept.len() <= input.len() as u64) {
        return;
    }
    eprintln!("{message}");
    fs::write(file, input).unwrap();
}

fn keep_accepted(input: &[u8]) {
    const MAX_COUNT: usize = 256;
    let mut accepted = ACCEPTED.lock().unwrap();
    if accepted.len() == MAX_COUNT {
        accepted.swap_remove(crc32fast::hash(input) as usize % MAX_COUNT);
    }
    accepted.push(input.to_vec());
}

fuzz_target!(init: start(), |input: &[u8]| -> Corpus {
    match panic::catch_unwind(|| (TARGET.run)(input)) {
        Ok(true) => keep_accepted(input),
        Ok(false) => {}
        Err(_) => {
            keep_fault(input);
            return Corpus::Reject;
        }
    }
    Corpus::Keep
});

fuzz_mutator!(|buffer: &mut [u8], length: usize, longest: usize, seed: u32| {
    let rng = &mut fastrand::Rng::with_seed(seed.into());
    let mut input = match rng.u8(..64) {
        ..32 => return fuzzer_mutate(buffer, length, longest),
        32..56 => buffer[..length].to_vec(),
        56..62 => rng.choice(&*ACCEPTED.lock().unwrap()).cloned().unwrap_or_default(),
        _ => SEEDS[rng.usize(..SEEDS.len())].clone(),
    };
    fuzz::mutate(&mut input, &SEEDS, rng);
    input.truncate(longest);
    buffer[..input.len()].copy_from_slice(&input);
    input.len()
});
