//! Runs what the editor has built, and relates the run to its lines.

use bench::board::TextFile;
use mcu::Time;
use run::Refusal;

use super::engine::Engine;
use super::project::{Program, Project};
use super::session::Session;
use crate::protocol::code::{Answer, CodeInfo, Place, Request};
use crate::protocol::{Event, File};

impl Engine {
    pub(super) fn obey_editor(&mut self, request: Request) -> Result<(), Refusal> {
        let Some(session) = &mut self.session else { return Ok(()) };
        let sources = session.project.sources();
        match request {
            Request::Run { name, elf, sources } => {
                let firmware = Program::File(File { name, bytes: elf });
                let project = Project { firmware, sources, ..session.project.clone() };
                return self.start(project, true);
            }
            Request::Breakpoints(places) => self.breakpoints = places,
            Request::StepLine => {
                session.seek = None;
                let until = session.bench.prepare_line_step(&names(&sources));
                session.run_until(until, &mut self.events);
                self.explainer.note_step(&session.bench);
                self.pause();
            }
            Request::Explain { time_s, probe } => {
                let (near, files) = (Time::from_seconds(time_s), names(&sources));
                let cause = session.bench.cause_of_edge(probe, near, &files, &session.checkpoints);
                self.events.push(Event::Code(Answer::Cause(cause.map_err(str::to_owned))));
            }
            Request::Hex => {
                let hex = session.bench.firmware().flash_hex();
                self.events.push(Event::Code(Answer::Hex(hex)));
            }
        }
        Ok(())
    }
}

impl Session {
    pub fn code_info(&self) -> CodeInfo {
        let (chip, sources) = (self.board().chip, self.project.sources());
        let lines = &self.bench.firmware().symbols().lines;
        CodeInfo {
            chip: chip.spec().name.to_owned(),
            is_avr: chip.description().compiler_target().is_some(),
            flash_bytes: chip.flash_bytes(),
            ram_bytes: chip.ram_bytes(),
            has_lines: sources.iter().any(|source| lines.has_file(&source.name)),
            sources,
        }
    }

    pub fn place(&mut self) -> Option<Place> {
        self.bench.place(&names(&self.project.sources))
    }
}

fn names(sources: &[TextFile]) -> Vec<&str> {
    sources.iter().map(|source| source.name.as_str()).collect()
}
