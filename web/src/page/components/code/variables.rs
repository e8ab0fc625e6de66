//! Variables as a tree that unfolds.

use bench::Variable;
use yew::prelude::*;

/// The paths of the variables whose parts are on show. They stay so from stop to stop.
pub type Unfolded = Vec<String>;

pub fn list(variables: &[Variable], path: &str, unfolded: &UseStateHandle<Unfolded>) -> Html {
    html! { <ul>{for variables.iter().map(|variable| item(variable, path, unfolded))}</ul> }
}

fn item(variable: &Variable, outer_path: &str, unfolded: &UseStateHandle<Unfolded>) -> Html {
    let Variable { name, type_name, value, note, parts, .. } = variable;
    let path = format!("{outer_path}/{name}");
    let text = html! {
        <>
            <b>{name}</b>
            if variable.has_value { {format!(" = {value} ")} } else { <i>{format!(" {value} ")}</i> }
            if !note.is_empty() { <span>{format!("{note} ")}</span> }
            <small>{type_name}</small>
        </>
    };
    if parts.is_empty() {
        return html! { <li><p>{text}</p></li> };
    }
    let is_unfolded = unfolded.contains(&path);
    let parts = is_unfolded.then(|| list(parts, &path, unfolded));
    let unfolded = unfolded.clone();
    let onclick = Callback::from(move |_| {
        let others = unfolded.iter().filter(|other| **other != path).cloned();
        unfolded.set(others.chain((!is_unfolded).then(|| path.clone())).collect());
    });
    html! { <li><button aria-expanded={is_unfolded.to_string()} {onclick}>{text}</button>{parts}</li> }
}
