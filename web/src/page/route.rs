//! The places of the page that have an address. A link's `#v1.…` is a place on the bench.

use gloo_events::EventListener;
use gloo_utils::window;
use yew::prelude::*;

use super::address::REWRITTEN;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Route {
    #[default]
    Bench,
    Examples,
    /// A sample, by its name.
    Example(String),
    Lessons,
    /// Steps count from 1.
    Lesson {
        name: String,
        step: usize,
    },
    /// Either may be empty: the first page, and the top of a page.
    Help {
        page: String,
        anchor: String,
    },
}

impl Route {
    /// The fragment, with its `#`.
    pub fn href(&self) -> String {
        let path = match self {
            Route::Bench => String::new(),
            Route::Examples => "examples".into(),
            Route::Example(name) => format!("example/{name}"),
            Route::Lessons => "lessons".into(),
            Route::Lesson { name, step } => format!("lesson/{name}/{step}"),
            Route::Help { page, anchor } => format!("help/{page}/{anchor}"),
        };
        format!("#/{}", path.trim_end_matches('/'))
    }

    /// Whatever names no place is the bench.
    pub fn parse(hash: &str) -> Route {
        let mut words = hash.strip_prefix("#/").unwrap_or_default().split('/');
        let mut next = || words.next().unwrap_or_default().to_owned();
        let (kind, name, part) = (next().to_ascii_lowercase(), next(), next());
        match kind.as_str() {
            "example" | "examples" if name.is_empty() => Route::Examples,
            "example" | "examples" => Route::Example(name),
            "lesson" | "lessons" if name.is_empty() => Route::Lessons,
            "lesson" | "lessons" => Route::Lesson { name, step: part.parse().unwrap_or(1).max(1) },
            "help" => Route::Help { page: name, anchor: part },
            _ => Route::Bench,
        }
    }
}

pub fn current() -> Route {
    Route::parse(&window().location().hash().unwrap_or_default())
}

/// As a click on a link to it would, so Back returns.
pub fn go(route: Route) {
    window().location().set_hash(&route.href()).ok();
}

#[hook]
pub fn use_route() -> Route {
    let route = use_state_eq(current);
    let setter = route.setter();
    use_effect_with((), move |()| {
        setter.set(current());
        let listeners = ["hashchange", REWRITTEN].map(|name| {
            let setter = setter.clone();
            EventListener::new(&window(), name, move |_| setter.set(current()))
        });
        move || drop(listeners)
    });
    (*route).clone()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn help(page: &str, anchor: &str) -> Route {
        Route::Help { page: page.into(), anchor: anchor.into() }
    }

    #[test]
    fn each_place_has_its_address() {
        for (route, href) in [
            (Route::Bench, "#/"),
            (Route::Examples, "#/examples"),
            (Route::Example("voltmeter".into()), "#/example/voltmeter"),
            (Route::Lessons, "#/lessons"),
            (Route::Lesson { name: "1-why-ac".into(), step: 2 }, "#/lesson/1-why-ac/2"),
            (help("", ""), "#/help"),
            (help("page", ""), "#/help/page"),
            (help("page", "links"), "#/help/page/links"),
        ] {
            assert_eq!(route.href(), href);
            assert_eq!(Route::parse(href), route);
        }
    }

    #[test]
    fn an_address_that_is_cut_short_leads_to_the_nearest_place() {
        for hash in ["", "#", "#v1.abc", "#/nowhere", "#examples"] {
            assert_eq!(Route::parse(hash), Route::Bench);
        }
        assert_eq!(Route::parse("#/example/"), Route::Examples);
        for hash in ["#/lesson/a", "#/lesson/a/0", "#/Lesson/a/x"] {
            assert_eq!(Route::parse(hash), Route::Lesson { name: "a".into(), step: 1 });
        }
    }
}
