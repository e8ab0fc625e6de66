//! The committed images are what their sources build.

use bench::{LESSON_SAMPLES, SAMPLES, Sample};
use toolchain::samples;

use crate::support::run;

const STALE: &str = "is stale; run `cargo xtask samples`";

/// Clear of the moments at which a sample changes its digits.
fn behaviour(sample: &Sample, image: &[u8]) -> (Option<String>, Vec<String>) {
    let bench = run(sample.load_board().unwrap(), image, 1_450);
    // What a wrecked stack shows depends on where the compiler has put things.
    let text = (sample.raises != Some("stack-overflow")).then(|| bench.text());
    (text, bench.findings().into_iter().map(|finding| finding.code).collect())
}

#[test]
fn each_image_has_the_bytes_or_with_another_compiler_the_behaviour_of_its_source() {
    let has_same_compilers = samples::has_their_compilers().unwrap();
    assert_eq!(samples::folders().unwrap().len(), SAMPLES.len() + LESSON_SAMPLES.len());
    for sample in SAMPLES.iter().chain(LESSON_SAMPLES) {
        let (name, built) = (sample.name, samples::build(&samples::folder(sample.name)).unwrap());
        if has_same_compilers {
            assert!(built.hex == sample.image, "{name} {STALE}");
            let folder = samples::folder(name);
            let committed = std::fs::read_to_string(samples::listing_path(&folder)).ok();
            let committed = committed.map(|text| text.replace('\r', ""));
            assert!(samples::listing(&folder, &built).unwrap() == committed, "{name} {STALE}");
        } else {
            assert_eq!(
                behaviour(sample, &built.hex),
                behaviour(sample, sample.image),
                "{name} {STALE}"
            );
        }
    }
}
