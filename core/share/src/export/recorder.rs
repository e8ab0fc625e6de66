//! Takes samples and drives from a bench, and hands them to the encoders in the order of time.

use std::collections::VecDeque;
use std::io::{self, Write};

use mcu::{Drives, PinSet, Time};

use super::sampler::{Sample, Sampler};
use super::{Format, csv, vcd};
use files::Board;
use run::Bench;

/// Writes what the scope remembers between two times. It does not remember pins with nothing on
/// them, so a VCD gives those as unknown.
pub fn remembered(
    bench: &Bench,
    format: Format,
    from: Time,
    to: Time,
    out: impl Write,
) -> io::Result<()> {
    let to = to.clamp(bench.history_start().min(bench.now()), bench.now());
    let from = from.max(bench.history_start()).min(to);
    let wired = bench.board().wired_pins().fold(0, |pins, (pin, _)| pins | 1 << pin);
    let mut recorder = Recorder::new(bench.board(), from, wired, [(format, out)])?;
    let pieces = bench.pieces(from).map(|(piece, _)| piece);
    recorder.drives.extend(pieces.map(|piece| (piece.transient.start().max(from), piece.drives)));
    recorder.end_at(bench, to).map(drop)
}

/// Runs a bench and writes its waveforms on the way. The bytes do not depend on how the run is
/// sliced, and the memory taken does not depend on its length.
pub struct Recorder<W> {
    files: Vec<(Encoder, W)>,
    sampler: Sampler,
    /// Changes that wait for the samples before them.
    drives: VecDeque<(Time, Drives)>,
    written_to: Time,
}

enum Encoder {
    Vcd(vcd::Encoder),
    Csv(csv::Encoder),
}

impl<W: Write> Recorder<W> {
    /// Writes the headers, and records from the bench's present time. Writers should be buffered.
    pub fn start(
        bench: &mut Bench,
        files: impl IntoIterator<Item = (Format, W)>,
    ) -> io::Result<Self> {
        let mut recorder = Recorder::new(bench.board(), bench.now(), PinSet::MAX, files)?;
        recorder.drives.push_back((bench.now(), bench.drives()));
        bench.log_drives(!recorder.files.is_empty());
        Ok(recorder)
    }

    fn new(
        board: &Board,
        from: Time,
        known_pins: PinSet,
        files: impl IntoIterator<Item = (Format, W)>,
    ) -> io::Result<Self> {
        let begin = |(format, mut out): (Format, W)| match format {
            Format::Vcd => Ok((Encoder::Vcd(vcd::Encoder::new(board, known_pins, &mut out)?), out)),
            Format::Csv => Ok((Encoder::Csv(csv::Encoder::new(board, &mut out)?), out)),
        };
        Ok(Recorder {
            files: files.into_iter().map(begin).collect::<io::Result<_>>()?,
            sampler: Sampler::new(board.nets.len(), from),
            drives: VecDeque::new(),
            written_to: from,
        })
    }

    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    /// Like [`Bench::run_until`], and like it ends early where a debugger stops the chip.
    pub fn run_until(&mut self, bench: &mut Bench, until: Time) -> io::Result<()> {
        if self.files.is_empty() {
            bench.run_until(until);
            return Ok(());
        }
        let slice = safe_slice(bench.board());
        loop {
            let end = until.min(bench.now() + slice);
            bench.run_until(end);
            self.catch_up(bench)?;
            if bench.stop().is_some() || end == until {
                return Ok(());
            }
        }
    }

    /// Writes what the bench has done by other means, such as a debugger's step.
    pub fn catch_up(&mut self, bench: &mut Bench) -> io::Result<()> {
        self.drives.extend(bench.take_drive_log());
        // The circuit trails the chip by a clock period, so a gate may yet switch within that.
        self.write_to(bench, bench.now() - Time::from_seconds(1.0 / bench.clock_hz()))
    }

    /// Writes the rest, up to the bench's present time, and gives the writers back, flushed.
    pub fn finish(mut self, bench: &mut Bench) -> io::Result<Vec<W>> {
        self.drives.extend(bench.take_drive_log());
        bench.log_drives(false);
        self.end_at(bench, bench.now())
    }

    fn end_at(mut self, bench: &Bench, end: Time) -> io::Result<Vec<W>> {
        self.write_to(bench, end)?;
        if let Some((piece, _)) = bench.pieces(end - Time::from_picos(1)).next() {
            let sample = self.sampler.last(&piece.transient, end);
            write_sample(&mut self.files, &mut self.drives, &sample)?;
        }
        self.files.into_iter().map(|(_, mut out)| out.flush().map(|()| out)).collect()
    }

    /// Writes all that comes before `end`.
    fn write_to(&mut self, bench: &Bench, end: Time) -> io::Result<()> {
        if self.files.is_empty() || end <= self.written_to {
            return Ok(());
        }
        if bench.history_start() > self.written_to {
            let message = format!("the waveforms after {} are no longer known", self.written_to);
            return Err(io::Error::other(message));
        }
        for (piece, piece_end) in bench.pieces(self.written_to) {
            while let Some(sample) = self.sampler.next(&piece.transient, piece_end.min(end)) {
                write_sample(&mut self.files, &mut self.drives, &sample)?;
            }
        }
        self.written_to = end;
        write_drives(&mut self.files, &mut self.drives, end - Time::from_picos(1))
    }
}

fn write_drives<W: Write>(
    files: &mut [(Encoder, W)],
    waiting: &mut VecDeque<(Time, Drives)>,
    through: Time,
) -> io::Result<()> {
    while let Some((at, drives)) = waiting.pop_front_if(|(at, _)| *at <= through) {
        for (encoder, out) in &mut *files {
            if let Encoder::Vcd(vcd) = encoder {
                vcd.write_drives(at, drives, out)?;
            }
        }
    }
    Ok(())
}

fn write_sample<W: Write>(
    files: &mut [(Encoder, W)],
    waiting: &mut VecDeque<(Time, Drives)>,
    sample: &Sample,
) -> io::Result<()> {
    write_drives(files, waiting, sample.at)?;
    files.iter_mut().try_for_each(|(encoder, out)| match encoder {
        Encoder::Vcd(vcd) => vcd.write_sample(sample, out),
        Encoder::Csv(csv) => csv.write_sample(sample, out),
    })
}

/// A time in which the scope cannot fill up, though the pins change as fast as a chip can change
/// them and each change needs a new decomposition.
fn safe_slice(board: &Board) -> Time {
    /// A CH32V003 on its PLL, whatever the board's crystal.
    const FASTEST_STORES_HZ: u32 = 24_000_000;
    let piece_bytes = 256 + 32 * (board.nets.len() + 1).pow(2);
    let pieces = (rig::scope::MEMORY_BYTES / 2 / piece_bytes).max(1);
    Time::from_seconds(pieces as f64 / f64::from(board.clock_hz.max(FASTEST_STORES_HZ)))
}
