//! Keeps the bench and the browser's history in step.

use super::seat::{is_link, route_of};
use super::{Phase, Seat, Stamp, Step};
use crate::page::route::Route;
use crate::page::work::Owner;

impl Step<'_> {
    pub(super) fn follow_address(&mut self) {
        let (address, stamp) = (self.browser.address(), self.browser.stamp().map(|it| it.seat));
        let named = match route_of(&address) {
            route @ (Route::Example(_) | Route::Lesson { .. }) => Some(Seat::of_route(&route)),
            _ => is_link(&address).then(|| Seat::fresh(&address)),
        };
        let is_empty = self.keeping.held.is_none() && self.keeping.phase == Phase::Holding;
        match (named, stamp) {
            (Some(named), Some(stamp)) if stamp.origin == named.origin => self.open(stamp),
            (Some(seat), _) | (None, Some(seat)) => self.open(seat),
            (None, None) if address.is_empty() || is_empty => self.open(self.keeping.own.clone()),
            // Help and the lists stand beside whatever is on the bench.
            (None, None) => self.show_address(),
        }
    }

    /// Opens something so that Back returns.
    pub(super) fn go(&mut self, seat: Seat) {
        self.browser.push_entry();
        self.open(seat);
    }

    /// Makes this entry of the history lead to what is on the bench.
    pub(super) fn show_address(&mut self) {
        let Some(held) = self.keeping.held.as_ref().filter(|_| self.keeping.is_settled()) else {
            return;
        };
        let address = self.browser.address();
        let shown = match route_of(&address) {
            Route::Examples | Route::Lessons | Route::Help { .. } => &address,
            _ if self.keeping.shared.is_some() && is_link(&address) => &address,
            _ if held.seat.owner() != Owner::Visitor => &held.seat.origin,
            route
                if held.work.is_scratch && route != Route::Bench && route == held.seat.route() =>
            {
                &address
            }
            _ => "",
        };
        let stamp = Stamp { seat: held.seat.clone(), own: self.keeping.own.clone() };
        self.browser.rewrite_entry(shown, &stamp);
    }
}
