//! Keeps the bench's controls and the page's picture of them in step.

use bench::Board;

use super::engine::Engine;
use super::pacer::Pacer;
use crate::protocol::{Controls, Event, Move, View};

impl Engine {
    pub(super) fn configure(&mut self, view: View) {
        let segments = self.session.as_ref().map_or(0, |s| s.board().glass.segments.len());
        let speed = self.settings.speed;
        self.settings.take_view(view, segments);
        if self.settings.speed != speed {
            self.pacer = Pacer::default();
        }
    }

    /// Running ends a seek. The other controls do not move during one.
    pub(super) fn make_move(&mut self, wanted: Move) {
        self.moves_heard += 1;
        let Some(session) = &mut self.session else { return };
        let mut running = self.settings.controls.running;
        match wanted {
            Move::Running(runs) => {
                session.seek.take_if(|_| runs);
                running = runs;
                self.pacer = Pacer::default();
            }
            Move::Board(input) if session.seek.is_none() => session.set_controls(&[input]),
            Move::Board(_) => {}
        }
        let controls = Controls::of(session.bench.board(), running);
        self.tell(controls);
    }

    pub(super) fn pause(&mut self) {
        self.tell_if_moved(false);
    }

    /// Tells the page if a replay has moved its controls, or if the bench has stopped.
    pub(super) fn tell_if_moved(&mut self, running: bool) {
        let Some(session) = &self.session else { return };
        let controls = Controls::of(session.bench.board(), running);
        let is_passing = session.seek.is_some() && running == self.settings.controls.running;
        if !is_passing && controls != self.settings.controls {
            self.tell(controls);
        }
    }

    fn tell(&mut self, controls: Controls) {
        self.settings.controls = controls.clone();
        self.events.push(Event::Controls { controls, moves_heard: self.moves_heard });
    }
}

/// A control stays as the user set it, unless the board is another or its file now says otherwise.
pub fn adapt(controls: &mut Controls, old: Option<&Board>, new: &Board) {
    let written = Controls::of(new, controls.running);
    let old = old.filter(|old| old.name == new.name);
    if old.is_none_or(|old| old.vcc_v != new.vcc_v) {
        controls.vcc_v = new.vcc_v;
    }
    if old.is_none_or(|old| old.temperature_c != new.temperature_c) {
        controls.temperature_c = new.temperature_c;
    }
    if old.is_none_or(|old| old.buttons != new.buttons) {
        controls.buttons = written.buttons;
    }
    if old.is_none_or(|old| old.potentiometers != new.potentiometers) {
        controls.potentiometers = written.potentiometers;
    }
}

#[cfg(test)]
mod tests {
    use bench::Input;

    use super::*;
    use crate::protocol::{Command, FirmwareChoice};

    #[test]
    fn a_move_that_crosses_a_start_is_made_and_answered() {
        let mut engine = Engine::new();
        engine.hear_and_fetch(Command::Load(FirmwareChoice::Sample("counter-interrupt".into())));
        engine.obey(Command::Move(Move::Board(Input::Vcc(4.0))));
        // The page sends its view again when it hears of the start.
        engine.obey(Command::Configure(View::default()));
        let told = engine.take_events().into_iter().filter_map(|event| match event {
            Event::Started(setup, _) => Some((setup.controls.vcc_v, 0)),
            Event::Controls { controls, moves_heard } => Some((controls.vcc_v, moves_heard)),
            _ => None,
        });
        assert_eq!(told.collect::<Vec<_>>(), [(3.0, 0), (4.0, 1)]);
        assert_eq!(engine.session.unwrap().bench.vcc_v(), 4.0);
    }
}
