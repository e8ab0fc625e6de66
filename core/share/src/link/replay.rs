//! A link with the fingerprint of its moment, which tells whether a replay is the author's run.

use super::Link;
use input::InputError;
use run::Bench;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replay {
    pub link: Link,
    /// [`Bench::fingerprint`] at the link's moment, as a number. Older links have none.
    pub fingerprint: Option<u32>,
}

impl Replay {
    /// `bench` is the link's run, at its moment.
    pub fn new(link: Link, bench: &Bench) -> Replay {
        // A replay to time zero has started the chip, and a new bench has not.
        let mut bench = bench.clone();
        bench.clear_traps();
        bench.run_until(link.moment);
        Replay { link, fingerprint: u32::from_str_radix(&bench.fingerprint(), 16).ok() }
    }

    /// What follows the `#`.
    pub fn encode(&self) -> Result<String, InputError> {
        self.link.encode_with(self.fingerprint)
    }

    /// Reads what [`Link::decode`] does.
    pub fn decode(text: &str) -> Result<Replay, InputError> {
        let mut replay = decode_without_symbols(text)?;
        // A link holds no symbols, but a sample has its own.
        if let Some(sample) = replay.link.sample() {
            replay.link.firmware = sample.firmware(&replay.link.board)?;
        }
        Ok(replay)
    }

    /// One sentence, if the bench has replayed this very run to its moment and is in another state.
    pub fn difference(&self, bench: &Bench) -> Option<String> {
        let (link, recorded) = (&self.link, format!("{:08x}", self.fingerprint?));
        let due = link.inputs.iter().filter(|(at, _)| *at <= link.moment);
        let is_same_run = bench.now() == link.moment
            && *bench.first_board() == link.board
            && bench.firmware().image().has_memories_of(link.firmware.image())
            && due.eq(bench.inputs());
        let reached = bench.fingerprint();
        (is_same_run && reached != recorded).then(|| {
            format!(
                "This replay differs from the run that the link was made of (state {reached}, not \
                 {recorded}); another release of segscope may have made it."
            )
        })
    }
}

/// As [`Replay::decode`], for a program that does not link the samples.
pub fn decode_without_symbols(text: &str) -> Result<Replay, InputError> {
    let (link, fingerprint) = Link::decode_with_fingerprint(text)?;
    Ok(Replay { link, fingerprint })
}

impl From<Link> for Replay {
    fn from(link: Link) -> Replay {
        Replay { link, fingerprint: None }
    }
}
