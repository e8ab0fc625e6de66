//! `segscope link`.

use std::io::Write;

use bench::Replay;
use bench::value::Unit;
use clap::Args;
use mcu::Time;

use super::run::MAX_RUN_S;
use crate::bench_options::{BenchOptions, quantity};
use crate::{Failure, terminal};

/// A fingerprint takes a run to the link's moment, which a link is not kept waiting for beyond this.
const LATEST_FINGERPRINT: Time = Time::from_millis(600_000);

const EXAMPLES: &str = "\
Examples:
  segscope link firmware.hex --time 1.5s
  segscope link counter-arduino --base https://example.org/segscope/";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    #[command(flatten)]
    bench: BenchOptions,
    /// The moment at which it opens, in simulated time [default: 2s]
    #[arg(long, allow_hyphen_values = true)]
    #[arg(value_parser = quantity(Unit::Seconds, 0.0..=MAX_RUN_S))]
    time: Option<f64>,
    /// Where the page is hosted
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
}

pub fn link(options: &Options, out: &mut impl Write) -> Result<(), Failure> {
    let (mut run, given) = options.bench.load_run()?;
    run.moment = options.time.map_or(run.moment, Time::from_seconds);
    // Before the run, so that a link that is too large wastes none.
    let mut fragment = run.encode()?;
    if run.moment <= LATEST_FINGERPRINT {
        let mut bench = run.start();
        bench.run_until(run.moment);
        terminal::tell_of_difference(given.as_ref(), &bench);
        fragment = Replay::new(run, &bench).encode()?;
    } else {
        terminal::tell(&format!(
            "the link has no fingerprint, since its moment is after {LATEST_FINGERPRINT}"
        ));
    }
    let page = options.base.split('#').next().unwrap_or_default();
    Ok(writeln!(out, "{page}#{fragment}")?)
}
