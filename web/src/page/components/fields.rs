//! Form fields that the other components share.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SelectProps {
    pub label: AttrValue,
    pub options: Vec<String>,
    pub selected: usize,
    pub onselect: Callback<usize>,
}

#[component]
pub fn Select(props: &SelectProps) -> Html {
    let node = use_node_ref();
    // An option's `selected` attribute has no effect once the user has chosen.
    use_effect_with(
        (node.clone(), props.selected, props.options.clone()),
        |(node, selected, _)| {
            if let Some(select) = node.cast::<HtmlSelectElement>() {
                select.set_selected_index(*selected as i32);
            }
        },
    );
    let (onselect, selected) = (props.onselect.clone(), props.selected);
    let onchange = move |event: Event| {
        let select: HtmlSelectElement = event.target_unchecked_into();
        let chosen = select.selected_index() as usize;
        // The choice shows once it is made, since it may be refused.
        select.set_selected_index(selected as i32);
        onselect.emit(chosen);
    };
    let option = |text: &String| html! { <option>{text}</option> };
    html! {
        <label class="select">
            <span>{&props.label}</span>
            <select ref={node} aria-label={&props.label} {onchange}>
                {for props.options.iter().map(option)}
            </select>
        </label>
    }
}

#[derive(Properties, PartialEq)]
pub struct SliderProps {
    pub label: AttrValue,
    pub min: f64,
    pub max: f64,
    pub step: f64,
    pub value: f64,
    /// The value as people say it.
    pub text: AttrValue,
    pub onslide: Callback<f64>,
}

#[component]
pub fn Slider(props: &SliderProps) -> Html {
    let oninput = props.onslide.reform(|event: InputEvent| {
        event.target_unchecked_into::<HtmlInputElement>().value_as_number()
    });
    html! {
        <label class="slider">
            <span>{&props.label}</span>
            <input
                type="range"
                min={props.min.to_string()}
                max={props.max.to_string()}
                step={props.step.to_string()}
                value={props.value.to_string()}
                aria-label={&props.label}
                aria-valuetext={&props.text}
                {oninput}
            />
            <span class="slider-value" aria-hidden="true">{&props.text}</span>
        </label>
    }
}
