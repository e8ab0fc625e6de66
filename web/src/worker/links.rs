//! Makes and opens links, and seeks.

use bench::{Bench, Link, Replay};
use mcu::Time;
use run::Refusal;
use samples::index::Entry;

use super::engine::Engine;
use super::kept_elf;
use super::project::{Program, Project};
use super::session::{Seek, Session};
use crate::protocol::code::Debugging;
use crate::protocol::link::{LinkToOpen, MadeLink, Moment, Purpose, RefusedLink};
use crate::protocol::{Event, File, Origin, Overrides};

impl Engine {
    pub(super) fn make_link(&mut self, purpose: Purpose, view: String) {
        let Some(session) = &self.session else { return };
        let bench = &session.bench;
        let link = match purpose {
            Purpose::Share => Link::of(bench),
            Purpose::Save => Link::new(bench.board().clone(), bench.firmware().clone()),
        };
        let sample = match session.project.origin() {
            Origin::Sample(name) => Some(name),
            _ => None,
        };
        let link = Link { view, sources: session.project.sources.clone(), ..link };
        let replay = if purpose == Purpose::Share { Replay::new(link, bench) } else { link.into() };
        let made = replay.encode().map_err(|error| error.to_string());
        let mut debugging = Debugging::default();
        if purpose != Purpose::Share {
            let elf = session.packed_elf.get_or_init(|| kept_elf::pack(&session.project.firmware));
            debugging = Debugging { elf: elf.clone(), stops: self.breakpoints.clone() };
        }
        let moment = moment_of(bench);
        let made = made.map(|fragment| MadeLink { fragment, sample, moment, debugging });
        self.events.push(Event::LinkMade(purpose, made));
    }

    pub(super) fn open_link(&mut self, wanted: LinkToOpen) {
        if let Err(refusal) = self.try_link(&wanted) {
            self.events.push(Event::LinkRefused(RefusedLink {
                reason: refusal.error.to_string(),
                is_saved_work: wanted.is_saved_work,
                is_newer: share::needs_newer_release(&wanted.text),
            }));
        }
    }

    fn try_link(&mut self, wanted: &LinkToOpen) -> Result<(), Refusal> {
        let replay = share::decode_without_symbols(&wanted.text)?;
        let link = &replay.link;
        let project = project_of(link, self.program_of(link, wanted));
        let (as_written, firmware) = project.build()?;
        // A link holds no symbols, but a sample has its own.
        let is_sample = matches!(project.firmware, Program::Sample(_));
        let firmware =
            if wanted.is_saved_work || is_sample { firmware } else { link.firmware.clone() };
        let bench = Link { firmware, ..link.clone() }.start();
        let files = project.board_files.clone();
        let (view, moment) = (link.view.clone(), link.moment);
        let mut session = Session::new(project, as_written, bench);
        session.replay = (!wanted.is_saved_work).then_some(replay);
        self.breakpoints.clone_from(&wanted.debugging.stops);
        self.take_session(session, wanted.is_saved_work);
        self.events.extend([Event::BoardFiles(files), Event::LinkOpened { view }]);
        if !wanted.is_saved_work {
            self.seek(moment, true);
        }
        Ok(())
    }

    /// Without the sample's files, the link's own image will do.
    fn program_of(&self, link: &Link, wanted: &LinkToOpen) -> Program {
        if let Some(elf) = kept_elf::unpack(&wanted.debugging.elf, link) {
            return elf;
        }
        let sample = match saved_sample(link, wanted) {
            Some(entry) => self.library.sample(entry.outline.name).ok(),
            None => self.library.sample(link.firmware.name()).ok().filter(|sample| {
                sample.firmware(&link.board).is_ok_and(|firmware| link.runs(&firmware))
            }),
        };
        match sample {
            Some(sample) => Program::Sample(sample),
            None => Program::File(File {
                name: link.firmware.name().to_owned(),
                bytes: link.firmware.to_hex(link.board.chip).into_bytes(),
            }),
        }
    }

    /// Pauses, and goes to a moment as fast as it can.
    pub(super) fn seek(&mut self, to: Time, is_link: bool) {
        self.pause();
        let Some(session) = &mut self.session else { return };
        session.stop_recording(&mut self.events);
        session.approach(to);
        session.seek = Some(Seek { from: session.bench.now(), to, is_link });
        self.events.push(Event::SerialCleared);
    }
}

pub fn moment_of(bench: &Bench) -> Moment {
    let (time_s, cycles) = (bench.now().seconds(), bench.cycles() as f64);
    Moment { time_s, cycles, fingerprint: bench.fingerprint() }
}

/// The sample that a link may turn out to run.
pub fn sample_needed(wanted: &LinkToOpen) -> Option<&'static Entry> {
    let link = share::decode_without_symbols(&wanted.text).ok()?.link;
    saved_sample(&link, wanted).or_else(|| Entry::named(link.firmware.name()))
}

fn saved_sample(link: &Link, wanted: &LinkToOpen) -> Option<&'static Entry> {
    Entry::named(wanted.sample.as_deref()?).filter(|_| link.firmware.eeprom().is_empty())
}

fn project_of(link: &Link, firmware: Program) -> Project {
    let project = Project::new(firmware, &link.board);
    let is_as_written =
        project.build().is_ok_and(|(board, _)| board.clock_hz == link.board.clock_hz);
    let clock_hz = (!is_as_written).then_some(link.board.clock_hz);
    Project {
        sources: link.sources.clone(),
        overrides: Overrides { clock_hz, ..Overrides::default() },
        ..project
    }
}
