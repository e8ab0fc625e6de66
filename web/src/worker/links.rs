//! Makes and opens links, and seeks.

use bench::{Bench, InputError, Link, Replay, Sample};
use mcu::Time;

use super::engine::Engine;
use super::project::Project;
use super::session::{Seek, Session};
use crate::protocol::link::{LinkToOpen, MadeLink, Moment, Purpose};
use crate::protocol::{Event, File, Origin, Overrides, Source};

impl Engine {
    pub(super) fn make_link(&mut self, purpose: Purpose, view: String) {
        let Some(session) = &self.session else { return };
        let bench = &session.bench;
        let link = match purpose {
            Purpose::Share => Link::of(bench),
            Purpose::Save { .. } | Purpose::Remember => {
                Link::new(bench.board().clone(), bench.firmware().clone())
            }
        };
        let sample = match session.project.origin() {
            Origin::Sample(name) => Some(name),
            _ => None,
        };
        let link = Link { view, sources: session.project.sources.clone(), ..link };
        let replay = if purpose == Purpose::Share { Replay::new(link, bench) } else { link.into() };
        let made = replay.encode().map_err(|error| error.to_string());
        let made = made.map(|fragment| MadeLink { fragment, sample, moment: moment_of(bench) });
        self.events.push(Event::LinkMade(purpose, made));
    }

    pub(super) fn open_link(&mut self, wanted: LinkToOpen) {
        if let Err(error) = self.try_link(&wanted) {
            self.events.push(Event::LinkRefused(error.to_string(), wanted.is_saved_work));
        }
    }

    fn try_link(&mut self, wanted: &LinkToOpen) -> Result<(), InputError> {
        let replay = Replay::decode(&wanted.text)?;
        let link = &replay.link;
        let project = project_of(link, wanted.sample.as_deref());
        let (as_written, firmware) = project.build()?;
        let firmware = if wanted.is_saved_work { firmware } else { link.firmware.clone() };
        let bench = Link { firmware, ..link.clone() }.start();
        let files = project.board_files.clone();
        self.events.push(Event::LinkOpening { is_saved_work: wanted.is_saved_work });
        let (view, moment) = (link.view.clone(), link.moment);
        let mut session = Session::new(project, as_written, bench);
        session.replay = (!wanted.is_saved_work).then_some(replay);
        self.take_session(session, wanted.is_saved_work);
        self.events.extend([Event::BoardFiles(files), Event::LinkOpened { view }]);
        if !wanted.is_saved_work {
            self.seek(moment, true);
        }
        Ok(())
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

fn project_of(link: &Link, sample: Option<&str>) -> Project {
    let sample = sample.and_then(Sample::named).filter(|_| link.firmware.eeprom().is_empty());
    let firmware = match sample.or_else(|| link.sample()) {
        Some(sample) => Source::Sample(sample.name.to_owned()),
        None => Source::File(File {
            name: link.firmware.name().to_owned(),
            bytes: link.firmware.to_hex(link.board.chip).into_bytes(),
        }),
    };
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
