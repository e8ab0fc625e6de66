//! Chooses a built-in board.

use yew::prelude::*;

use super::fields::Select;
use crate::page::store::use_store;
use crate::protocol::Command;

const TITLES: [(&str, &str); 7] = [
    ("lcd3-atmega328p", "Uno with 3-digit glass"),
    ("controls-atmega328p", "Uno with buttons and a knob"),
    ("clock-atmega328p", "Alarm clock glass on pull-ups"),
    ("two-pin-atmega328p", "Two pins for each COM"),
    ("static-xor-atmega328p", "Static glass behind XOR gates"),
    ("radio-atmega8", "ATmega8 with radio glass"),
    ("lcd3-ch32v003", "CH32V003 with 3-digit glass"),
];

/// A board of the user's goes by its file's name.
pub fn board_title(name: &str) -> &str {
    TITLES.iter().find(|(known, _)| *known == name).map_or(name, |(_, title)| title)
}

#[component]
pub fn BoardPicker() -> Html {
    let store = use_store();
    let mut names: Vec<_> = store.state.catalog.boards.iter().map(|b| b.name.as_str()).collect();
    let selected = store.state.setup.as_ref().map_or(0, |setup| {
        names.iter().position(|name| *name == setup.board_name).unwrap_or_else(|| {
            names.push(&setup.board_name);
            names.len() - 1
        })
    });
    let options: Vec<_> = names.into_iter().map(|name| board_title(name).to_owned()).collect();
    let onselect = store.callback(|store, index: usize| {
        if let Some(board) = store.state.catalog.boards.get(index) {
            store.replace_board(Command::ChooseBoard(board.name.clone()));
        }
    });
    html! { <Select label="Board" {options} {selected} {onselect} /> }
}

#[test]
fn every_built_in_board_has_a_title() {
    for board in bench::BOARDS {
        assert_ne!(board_title(board.name), board.name);
    }
}
