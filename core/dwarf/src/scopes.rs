//! The functions at an address, and the variables that each can see.

use crate::entries::{DebugInfo, Entry};
use crate::values::Variable;
use crate::view::{Moment, View};

const MAX_VARIABLES: usize = 500;

/// A function whose code lies at some address.
pub struct Function<'a> {
    pub name: Option<String>,
    /// The file and line of its call, if it is inlined.
    pub call: Option<(&'a str, u32)>,
    pub is_inlined: bool,
    /// Its own entry, and then the blocks around the address.
    scopes: Vec<&'a Entry>,
    /// The function whose frame it uses.
    host: &'a Entry,
}

impl DebugInfo {
    /// The innermost first: each but the last is inlined into the next.
    pub fn functions_at(&self, address: u32) -> Vec<Function<'_>> {
        let is_host = |it: &&Entry| it.tag == gimli::DW_TAG_subprogram && it.covers(address);
        let Some(host) = self.entries.iter().find(is_host) else { return Vec::new() };
        let inside = &self.entries[host.index..host.end];
        let mut scope = inside.iter().rfind(|it| is_scope(it) && it.covers(address));
        let (mut functions, mut scopes) = (Vec::new(), Vec::new());
        while let Some(entry) = scope {
            scopes.insert(0, entry);
            let is_inlined = entry.tag == gimli::DW_TAG_inlined_subroutine;
            if is_inlined || entry.index == host.index {
                let file = entry.file.map(|file| self.files[file].name.as_str());
                let call = file.zip(entry.number(gimli::DW_AT_call_line).map(|line| line as u32));
                let (name, scopes) = (self.full_name(entry), std::mem::take(&mut scopes));
                functions.push(Function { name, call, is_inlined, scopes, host });
            }
            scope = self.parent(entry).filter(|parent| parent.index >= host.index);
        }
        functions
    }

    fn is_global(&self, entry: &Entry) -> bool {
        let holders = [gimli::DW_TAG_compile_unit, gimli::DW_TAG_namespace];
        let is_outside = |it| self.parent(it).is_some_and(|parent| holders.contains(&parent.tag));
        let file = self.origins(entry).find_map(|origin| origin.file);
        is_outside(entry) && file.is_some_and(|file| self.files[file].is_own)
    }

    /// Whether the author has named it, and it is more than an `extern` declaration.
    fn is_variable(&self, entry: &Entry) -> bool {
        let is_made_up =
            || self.origins(entry).any(|it| it.number(gimli::DW_AT_artificial).is_some());
        [gimli::DW_TAG_variable, gimli::DW_TAG_formal_parameter].contains(&entry.tag)
            && (entry.number(gimli::DW_AT_declaration).is_none() || entry.constant.is_some())
            && self.name(entry).is_some_and(|name| name == "this" || !is_made_up())
    }
}

fn is_scope(entry: &Entry) -> bool {
    [gimli::DW_TAG_subprogram, gimli::DW_TAG_inlined_subroutine, gimli::DW_TAG_lexical_block]
        .contains(&entry.tag)
}

impl<'a> View<'a> {
    /// The parameters, and then the locals from the outermost block inwards.
    pub fn locals(&self, function: &Function<'a>, moment: &Moment) -> Vec<Variable> {
        let mut entries = Vec::new();
        for scope in &function.scopes {
            self.add_declared(scope, &mut entries);
        }
        let (mut all, locals): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|it| it.tag == gimli::DW_TAG_formal_parameter);
        all.extend(locals);
        all.into_iter().filter_map(|it| self.variable(it, Some((function.host, moment)))).collect()
    }

    /// In the order of the source. An inlined copy leaves its static variables, and those that it
    /// has no use for, to the abstract function.
    fn add_declared(&self, scope: &'a Entry, all: &mut Vec<&'a Entry>) {
        let first = all.len();
        let origin = self.info.at(scope.origin);
        let origin = origin.filter(|origin| origin.number(gimli::DW_AT_declaration).is_none());
        for holder in origin.into_iter().chain([scope]) {
            for entry in self.children(holder).filter(|it| self.info.is_variable(it)) {
                self.add_or_complete(entry, all, first);
            }
        }
        // GCC 5 puts the locals of an inlined function in a block of their own.
        if scope.tag == gimli::DW_TAG_lexical_block {
            let outer: Vec<&Entry> = all.drain(first..).collect();
            for entry in outer {
                self.add_or_complete(entry, all, 0);
            }
        }
    }

    /// It takes the place of its origin, if that stands at `first` or later.
    fn add_or_complete(&self, entry: &'a Entry, all: &mut Vec<&'a Entry>, first: usize) {
        if !self.spend(all.len() / 16) {
            return;
        }
        let is_origin = |it: &&Entry| Some(it.offset) == entry.origin || it.index == entry.index;
        match all[first..].iter().position(is_origin) {
            Some(at) => all[first + at] = entry,
            None if all.len() < MAX_VARIABLES => all.push(entry),
            None => {}
        }
    }

    /// Those of the author's own files.
    pub fn globals(&self) -> Vec<Variable> {
        let info = self.info;
        let is_global = |it: &&Entry| info.is_variable(it) && info.is_global(it);
        // Link-time optimisation describes each twice: as it was written, and where it has come to be.
        let origin = |entry: &Entry| info.at(entry.origin).filter(is_global);
        let globals = || info.entries.iter().filter(is_global);
        let written = globals().filter(|entry| origin(entry).is_none());
        let mut entries: Vec<&Entry> = written.take(MAX_VARIABLES).collect();
        for placed in globals().filter(|entry| origin(entry).is_some()) {
            self.add_or_complete(placed, &mut entries, 0);
        }
        let mut all: Vec<Variable> = Vec::new();
        for variable in entries.into_iter().filter_map(|entry| self.variable(entry, None)) {
            // Each file that includes a header has its constants.
            if !all.contains(&variable) {
                all.push(variable);
            }
        }
        all
    }
}
