//! Names what is on the bench, so that an entry of the browser's history can bring it back.

use serde::{Deserialize, Serialize};

use crate::page::route::Route;
use crate::page::work::Owner;

const SERVED: &str = "served/";

/// The default stands for the user's latest work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seat {
    /// What it began as, written as in `Work::based_on`. It opens if `key` holds nothing of it.
    pub origin: String,
    /// Where it is saved.
    pub key: String,
}

/// What an entry of the history notes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stamp {
    pub seat: Seat,
    /// The project to return to from a link or a lesson.
    pub own: Seat,
}

impl Seat {
    pub fn fresh(origin: &str) -> Seat {
        Seat { origin: origin.into(), key: String::new() }
    }

    pub fn of_route(route: &Route) -> Seat {
        Seat::fresh(route.href().trim_start_matches('#'))
    }

    pub fn of_served(name: &str) -> Seat {
        Seat::fresh(&format!("{SERVED}{name}"))
    }

    /// A changed link is a project like any other once it is opened as one.
    pub fn of_project(key: &str, based_on: &str) -> Seat {
        let origin = if is_link(based_on) { "" } else { based_on };
        Seat { origin: origin.into(), key: key.into() }
    }

    pub fn route(&self) -> Route {
        route_of(&self.origin)
    }

    pub fn is_served(&self) -> bool {
        self.origin.starts_with(SERVED)
    }

    pub fn owner(&self) -> Owner {
        match self.route() {
            Route::Lesson { .. } => Owner::Lesson,
            _ if is_link(&self.origin) => Owner::Link,
            _ => Owner::Visitor,
        }
    }
}

pub fn is_link(address: &str) -> bool {
    address.starts_with('v')
}

pub fn route_of(address: &str) -> Route {
    Route::parse(&format!("#{address}"))
}
