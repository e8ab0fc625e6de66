//! A case that is built by a `replace` which no longer matches tests something else, in silence.
//! ESLint holds the page's tests to the same rule.

use proc_macro2::{TokenStream, TokenTree};

use crate::{files, read};

/// The helpers that make the check.
const CHECKED: &[&str] = &["replaced", "replaced_first"];

/// The arguments of each call that replaces a text. Replacing single characters, such as line
/// ends, tidies a text and builds no case.
fn unchecked(code: TokenStream) -> Vec<String> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let mut found = Vec::new();
    let mut function = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = |back: usize| index.checked_sub(back).map(|at| tokens[at].to_string());
        match token {
            TokenTree::Ident(name) if before(1).as_deref() == Some("fn") => {
                function = name.to_string();
            }
            TokenTree::Group(group) if !CHECKED.contains(&function.as_str()) => {
                let is_call = matches!(before(1).as_deref(), Some("replace" | "replacen"))
                    && before(2).as_deref() == Some(".");
                let arguments = group.stream().to_string();
                // `Option` and `Cell` have a `replace` with one argument.
                let has_two = group.stream().into_iter().any(|token| token.to_string() == ",");
                if is_call && has_two && !arguments.starts_with(['\'', '[']) {
                    found.push(arguments);
                }
                found.extend(unchecked(group.stream()));
            }
            _ => {}
        }
    }
    found
}

#[test]
fn tests_build_their_cases_with_a_checked_replace() {
    let mut found = Vec::new();
    for file in files(&[".rs"]) {
        let text = read(&file);
        let is_all_tests = file.contains("/tests/") || file.ends_with("/tests.rs");
        let start = if is_all_tests { Some(0) } else { text.find("\n#[cfg(test)]") };
        let tests = start.map_or("", |start| &text[start..]);
        let calls = unchecked(tests.parse().unwrap());
        found.extend(calls.iter().map(|arguments| format!("{file}: replace({arguments})")));
    }
    assert!(found.is_empty(), "use a helper like `replaced`, which checks: {found:#?}");
}

#[test]
fn a_replace_is_found_inside_a_macro() {
    let code = r#"fn a() { assert!(b.replace("x", "y").replace('\r', "") == c.replace(1)); }"#;
    assert_eq!(unchecked(code.parse().unwrap()).len(), 1);
}
