//! The page's end of the line to the worker. It outlives a worker that crashes.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_utils::{document, window};
use js_sys::Array;
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::Callback;

use crate::protocol::{Command, Event, code, why};
use crate::wire::{self, Packet};

/// Relative, so that any sub-path works.
const WORKER_URL: &str = "./start.js";
/// A worker is replaced this often in a row if none lasts until its bench is saved.
const MAX_RESTARTS: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    /// A new worker has taken its place, with an empty bench.
    Crashed,
    Lasting,
}

/// Lasts as long as the page.
pub struct Bridge {
    line: RefCell<Option<Line>>,
    /// The latest of each command whose effect lasts, for a new worker.
    standing: RefCell<[Option<Packet>; 4]>,
    restarts: Cell<u32>,
    on_event: Callback<Event>,
    on_failure: Callback<Failure>,
}

/// To one worker.
struct Line {
    worker: Worker,
    /// Messages held back until the worker listens; None from then on.
    waiting: Option<Vec<Packet>>,
    moves_sent: u32,
    _listeners: [EventListener; 2],
}

impl Bridge {
    pub fn connect(on_event: Callback<Event>, on_failure: Callback<Failure>) -> Rc<Bridge> {
        let (line, standing, restarts) = Default::default();
        let bridge = Rc::new(Bridge { line, standing, restarts, on_event, on_failure });
        bridge.start_worker();

        let this = bridge.clone();
        let tell_visibility = move || this.send(Command::SetVisible(!document().hidden()));
        tell_visibility();
        EventListener::new(&document(), "visibilitychange", move |_| tell_visibility()).forget();
        bridge
    }

    pub fn send(&self, command: Command) {
        let slot = standing_slot(&command);
        let is_move = matches!(command, Command::Move(_));
        let message = wire::encode(command);
        if let Some(slot) = slot {
            self.standing.borrow_mut()[slot] = Some(message.clone());
        }
        if let Some(line) = self.line.borrow_mut().as_mut() {
            line.moves_sent += u32::from(is_move);
            line.post(message);
        }
    }

    fn start_worker(self: &Rc<Self>) {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(WORKER_URL, &options).expect_throw("a Web Worker");
        let script = document().get_element_by_id("start");
        let bindings = script.and_then(|script| script.get_attribute("data-bindings"));
        worker.post_message(&Array::of2(&bindings.into(), &wasm_bindgen::module())).unwrap_throw();

        let this = self.clone();
        let on_message =
            EventListener::new(&worker, "message", move |message| {
                match wire::decode(message.unchecked_ref::<MessageEvent>().data()) {
                    Some(event) => this.hear(event),
                    None => this.fail(),
                }
            });
        let this = self.clone();
        let on_error = EventListener::new(&worker, "error", move |_| this.fail());
        self.line.replace(Some(Line {
            worker,
            waiting: Some(self.standing.borrow().iter().flatten().cloned().collect()),
            moves_sent: 0,
            _listeners: [on_message, on_error],
        }));
    }

    fn hear(self: &Rc<Self>, event: Event) {
        match (&event, self.line.borrow_mut().as_mut()) {
            (Event::Ready(_), Some(line)) => {
                line.waiting.take().into_iter().flatten().for_each(|message| line.post(message));
            }
            (Event::LinkMade(..), _) => self.restarts.set(0),
            // They would undo a move that is still on its way, and which gets its own answer.
            (Event::Controls { moves_heard, .. }, Some(line)) if *moves_heard < line.moves_sent => {
                return;
            }
            (Event::Snapshot(_), _) => {
                let this = self.clone();
                let drawn = Closure::once_into_js(move |_: JsValue| this.send(Command::Drawn));
                window().request_animation_frame(drawn.unchecked_ref()).unwrap_throw();
            }
            _ => {}
        }
        self.on_event.emit(event);
    }

    fn fail(self: &Rc<Self>) {
        let Some(line) = self.line.take() else { return };
        line.worker.terminate();
        // One that never listened could not be loaded, and another would fare no better.
        if line.waiting.is_some() || self.restarts.replace(self.restarts.get() + 1) == MAX_RESTARTS
        {
            return self.on_failure.emit(Failure::Lasting);
        }
        self.start_worker();
        self.on_failure.emit(Failure::Crashed);
    }
}

impl Line {
    fn post(&mut self, message: Packet) {
        match &mut self.waiting {
            Some(waiting) => waiting.push(message),
            // Copied and not transferred, since a standing command may be sent again.
            None => self.worker.post_message(&message.parts).unwrap_throw(),
        }
    }
}

fn standing_slot(command: &Command) -> Option<usize> {
    match command {
        Command::SetVisible(_) => Some(0),
        Command::WantSummary(_) => Some(1),
        Command::Why(why::Request::Show(_)) => Some(2),
        Command::Code(code::Request::Breakpoints(_)) => Some(3),
        _ => None,
    }
}

impl PartialEq for Bridge {
    fn eq(&self, other: &Bridge) -> bool {
        std::ptr::eq(self, other)
    }
}
