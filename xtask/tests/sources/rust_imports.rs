//! What the modules of a crate import from each other. A name counts for the module that defines
//! it, however it is re-exported. Unit tests are left out.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemMod, UseTree};

use crate::Imports;

type Path = Vec<String>;
/// Gives a file's text, if there is such a file.
type Opener<'a> = &'a dyn Fn(&str) -> Option<String>;

#[derive(Default)]
struct Module {
    defined: Vec<String>,
    /// Each name that a `use` brings in, and from where.
    used: Vec<(String, Path)>,
    globs: Vec<Path>,
    /// The paths in its code, in macros too.
    mentioned: Vec<Path>,
}

/// The modules of a crate, by their paths from its root.
#[derive(Default)]
struct Modules(BTreeMap<Path, Module>);

/// A unit is named by its file's path, without `.rs` or `/mod.rs`.
pub fn of_crate(root: &str, open: Opener) -> Imports {
    let folder = root.rsplit_once('/').unwrap().0;
    let mut modules = Modules::default();
    modules.add(Vec::new(), &items_of(&open(root).unwrap()), folder, open);
    let mut imports = Imports::new();
    for (from, module) in &modules.0 {
        let used = module.used.iter().map(|(_, path)| path);
        for path in used.chain(&module.globs).chain(&module.mentioned) {
            let Some(to) = modules.home_of(from, path, &[]) else { continue };
            // The two meet as the siblings that hold them.
            if let Some(depth) = from.iter().zip(&to).position(|(a, b)| a != b) {
                let unit = |path: &Path| format!("{folder}/{}", path[..=depth].join("/"));
                imports.entry(unit(from)).or_default().insert(unit(&to));
            }
        }
    }
    imports
}

fn items_of(text: &str) -> Vec<Item> {
    syn::parse_file(text).unwrap().items
}

fn joined(path: &[String], name: impl ToString) -> Path {
    [path, &[name.to_string()]].concat()
}

fn is_unit_tests(module: &ItemMod) -> bool {
    let mut lists = module.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

/// The file of another crate's module, which is checked there.
fn is_borrowed(module: &ItemMod) -> bool {
    module.attrs.iter().any(|attribute| attribute.path().is_ident("path"))
}

impl Modules {
    fn add(&mut self, path: Path, items: &[Item], folder: &str, open: Opener) {
        let mut module = Module::default();
        for item in items {
            let Item::Mod(inner) = item else {
                module.defined.extend(name_of(item));
                module.note_paths(item.to_token_stream());
                continue;
            };
            if is_unit_tests(inner) || is_borrowed(inner) {
                continue;
            }
            let folder = format!("{folder}/{}", inner.ident);
            let items = match &inner.content {
                Some((_, items)) => items.clone(),
                None => {
                    let text = open(&format!("{folder}.rs")).or(open(&format!("{folder}/mod.rs")));
                    items_of(&text.unwrap_or_else(|| panic!("no file for the module {folder}")))
                }
            };
            self.add(joined(&path, &inner.ident), &items, &folder, open);
        }
        self.0.insert(path, module);
    }

    /// The module that `path` is, or that defines it, as seen from `from`. None if it is not in
    /// this crate. `asked` holds the questions under way, since imports can lead in a circle.
    fn home_of(&self, from: &[String], path: &[String], asked: &[Path]) -> Option<Path> {
        let Some((name, rest)) = path.split_first() else { return Some(from.to_vec()) };
        match name.as_str() {
            "crate" => return self.home_of(&[], rest, asked),
            "self" => return self.home_of(from, rest, asked),
            "super" => return self.home_of(from.split_last()?.1, rest, asked),
            _ => {}
        }
        let (module, full) = (&self.0[from], joined(from, name));
        if asked.contains(&full) {
            return None;
        }
        if self.0.contains_key(&full) {
            return self.home_of(&full, rest, asked);
        }
        if module.defined.contains(name) {
            return Some(from.to_vec());
        }
        let asked = [asked, &[full]].concat();
        if let Some((_, source)) = module.used.iter().find(|(used, _)| used == name) {
            return self.home_of(from, &[source, rest].concat(), &asked);
        }
        module
            .globs
            .iter()
            .find_map(|glob| self.home_of(&self.home_of(from, glob, &asked)?, path, &asked))
    }
}

/// Whether a `use` that `next` follows is that of `impl Trait + use<'a>`.
fn is_bound(next: Option<&TokenTree>) -> bool {
    matches!(next, Some(TokenTree::Punct(mark)) if mark.as_char() == '<')
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

impl Module {
    fn note_use(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.note_use(&joined(prefix, &path.ident), &path.tree),
            UseTree::Name(name) if name.ident == "self" => {
                self.used.extend(prefix.last().map(|last| (last.clone(), prefix.to_vec())));
            }
            UseTree::Name(name) => {
                self.used.push((name.ident.to_string(), joined(prefix, &name.ident)));
            }
            UseTree::Rename(name) => {
                self.used.push((name.rename.to_string(), joined(prefix, &name.ident)));
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.note_use(prefix, tree))
            }
        }
    }

    fn note_paths(&mut self, code: TokenStream) {
        let mut path = Path::new();
        let mut colons = 0;
        let mut tokens = code.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Ident(word) if word == "use" && !is_bound(tokens.peek()) => {
                    let tree = tokens.by_ref().take_while(|token| token.to_string() != ";");
                    if let Ok(tree) = syn::parse2(tree.collect()) {
                        self.note_use(&[], &tree);
                    }
                }
                TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
                TokenTree::Ident(name) => {
                    if colons != 2 {
                        self.note_path(std::mem::take(&mut path));
                    }
                    path.push(name.to_string());
                    colons = 0;
                }
                TokenTree::Group(group) => self.note_paths(group.stream()),
                _ => colons = 0,
            }
        }
        self.note_path(path);
    }

    /// A lone name in lower case is most likely a variable.
    fn note_path(&mut self, path: Path) {
        if path.len() > 1 || path.iter().any(|name| name.starts_with(char::is_uppercase)) {
            self.mentioned.push(path);
        }
    }
}
