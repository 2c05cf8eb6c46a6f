//! Imports go one way: between the parts of the library, and between the files of two of them.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A part imports only from its own line and those above. `docs/architecture.md` has the same list.
const LAYERS: &[&[&str]] = &[
    &[
        "agent",
        "attribute_table",
        "error",
        "event",
        "host_memory",
        "inspection",
        "random",
        "timing",
    ],
    &["io"],
    &["geometry"],
    &["scene"],
    &["ballistics"],
    &["compile"],
    &["snapshot"],
    &["output"],
    &["cpu", "gpu"],
    &["render"],
    &["control", "formats", "inspect", "shaders", "simulate", "verify"],
];
/// Parts that share a line, yet must not import each other.
const FORBIDDEN: [[&str; 2]; 2] = [["cpu", "gpu"], ["gpu", "cpu"]];
const WITHOUT_CYCLES: [&str; 2] = ["gpu", "render"];

/// The names from the crate's root down to a module or an item.
type ItemPath = Vec<String>;

/// The module of each file, with every path in the file that leads into the crate.
struct Library(BTreeMap<ItemPath, Vec<ItemPath>>);

impl Library {
    fn read() -> Self {
        let mut files = Vec::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
        Self::new(files)
    }

    fn new(files: Vec<(ItemPath, String)>) -> Self {
        let modules = BTreeSet::from_iter(files.iter().map(|(module, _)| module.clone()));
        let paths_in = |(module, text): (ItemPath, String)| {
            let mut paths = Vec::new();
            collect_paths(text.parse().unwrap(), &module, &modules, &mut paths);
            (module, paths)
        };
        Self(files.into_iter().map(paths_in).collect())
    }

    /// The file that declares what a path names. Re-exports are followed.
    fn home(&self, path: &[String]) -> ItemPath {
        let depth = (0..=path.len()).rfind(|&end| self.0.contains_key(&path[..end])).unwrap();
        let (module, name) = (&path[..depth], path.get(depth));
        let is_its_source = |used: &&ItemPath| {
            used.last() == name
                && used.len() > depth + 1
                && used.starts_with(module)
                && self.0.contains_key(&used[..=depth])
        };
        self.0[module].iter().find(is_its_source).map_or(module.to_vec(), |used| self.home(used))
    }

    fn imports(&self, module: &[String]) -> BTreeSet<ItemPath> {
        self.0[module].iter().map(|path| self.home(path)).filter(|home| home != module).collect()
    }

    fn wrong_imports(&self) -> Vec<String> {
        let layer = |part: &str| {
            let found = LAYERS.iter().position(|layer| layer.contains(&part));
            found.unwrap_or_else(|| panic!("`{part}` has no place in LAYERS"))
        };
        let mut wrong = Vec::new();
        for module in self.0.keys().filter(|module| !module.is_empty()) {
            let (own, own_layer) = (module[0].as_str(), layer(&module[0]));
            for home in self.imports(module) {
                let is_right = home.first().is_some_and(|other| {
                    layer(other) <= own_layer && !FORBIDDEN.contains(&[own, other])
                });
                if !is_right {
                    wrong.push(format!("{} imports {}", module.join("::"), home.join("::")));
                }
            }
        }
        wrong
    }

    /// Files of `part` that import each other in a cycle, if there are any.
    fn cycle(&self, part: &str) -> Option<String> {
        let mut cleared = BTreeSet::new();
        let mut files = self.0.keys().filter(|module| module.first().is_some_and(|it| it == part));
        files.find_map(|file| self.cycle_from(&mut vec![file.clone()], &mut cleared))
    }

    fn cycle_from(
        &self,
        chain: &mut Vec<ItemPath>,
        cleared: &mut BTreeSet<ItemPath>,
    ) -> Option<String> {
        let file = chain.last()?.clone();
        if let Some(start) = chain[..chain.len() - 1].iter().position(|earlier| *earlier == file) {
            return Some(Vec::from_iter(chain[start..].iter().map(|it| it.join("::"))).join(" → "));
        }
        if !cleared.contains(&file) {
            for next in self.imports(&file).into_iter().filter(|it| it.first() == file.first()) {
                chain.push(next);
                if let Some(cycle) = self.cycle_from(chain, cleared) {
                    return Some(cycle);
                }
                chain.pop();
            }
            cleared.insert(file);
        }
        None
    }
}

/// Leaves out the program, which is a crate of its own, and tests, which may import anything.
fn read_folder(folder: &Path, module: &[String], files: &mut Vec<(ItemPath, String)>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[name.to_owned()]].concat();
        let text = || std::fs::read_to_string(&path).unwrap();
        match name {
            "bin" if module.is_empty() => {}
            "tests" => {}
            _ if path.is_dir() => read_folder(&path, &inner, files),
            _ if path.extension().is_none_or(|extension| extension != "rs") => {}
            "mod" | "lib" => files.push((module.to_vec(), text())),
            _ => files.push((inner, text())),
        }
    }
}

/// Works on tokens, so that it sees paths in macros and in expressions too.
fn collect_paths(
    stream: TokenStream,
    module: &[String],
    modules: &BTreeSet<ItemPath>,
    paths: &mut Vec<ItemPath>,
) {
    let tokens = Vec::from_iter(stream);
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        rest = match rest {
            [TokenTree::Ident(word), name, TokenTree::Group(body), after @ ..] if word == "mod" => {
                let inner = [module, &[name.to_string()]].concat();
                collect_paths(body.stream(), &inner, modules, paths);
                after
            }
            // `pub(in crate::render)` imports nothing.
            [TokenTree::Ident(word), TokenTree::Group(_), after @ ..] if word == "pub" => after,
            [TokenTree::Group(group), after @ ..] => {
                collect_paths(group.stream(), module, modules, paths);
                after
            }
            [TokenTree::Ident(first), after @ ..] if after_colons(after).is_some() => {
                let is_inside = ["crate", "super", "self"].iter().any(|root| first == root)
                    || modules.contains(&[module, &[first.to_string()]].concat());
                let mut elsewhere = Vec::new();
                read_path(rest, module.to_vec(), if is_inside { paths } else { &mut elsewhere })
            }
            _ => &rest[1..],
        };
    }
}

/// Reads `a::b` or `a::{b, c::d}`, and returns the tokens after it.
fn read_path<'a>(
    tokens: &'a [TokenTree],
    mut path: ItemPath,
    paths: &mut Vec<ItemPath>,
) -> &'a [TokenTree] {
    match tokens {
        [TokenTree::Group(list), after @ ..] if list.delimiter() == Delimiter::Brace => {
            let items = Vec::from_iter(list.stream());
            for item in items.split(|token| token.to_string() == ",").filter(|it| !it.is_empty()) {
                read_path(item, path.clone(), paths);
            }
            after
        }
        [TokenTree::Ident(name), after @ ..] => {
            match name.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.into()),
            }
            match after_colons(after) {
                Some(after) => read_path(after, path, paths),
                None => {
                    paths.push(path);
                    after
                }
            }
        }
        _ => {
            paths.push(path);
            tokens
        }
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (colons, after) = tokens.split_at_checked(2)?;
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ':');
    colons.iter().all(is_colon).then_some(after)
}

#[test]
fn each_part_imports_only_from_the_parts_above_it() {
    assert_eq!(Library::read().wrong_imports(), [""; 0]);
}

#[test]
fn no_files_of_the_gpu_layer_or_of_the_renderer_import_each_other() {
    let library = Library::read();
    assert_eq!(WITHOUT_CYCLES.map(|part| library.cycle(part)), [None, None]);
}

#[test]
fn wrong_imports_are_found_behind_lists_macros_and_re_exports() {
    let files = [
        ("", "pub use gpu::Simulation; pub use error::Error;"),
        ("error", "// crate::gpu::Simulation"),
        ("scene", "use crate::{Error, Simulation};"),
        ("cpu", "macro_rules! m { () => { $crate::gpu::b::f() } }"),
        ("gpu", "pub use a::Simulation;"),
        ("gpu a", "pub(crate) fn f() { super::b::f() }"),
        ("gpu b", "mod inner { use super::super::{self as gpu, Simulation}; }"),
    ];
    let module = |names: &str| names.split_whitespace().map(str::to_owned).collect();
    let library = Library::new(files.map(|(names, text)| (module(names), text.into())).into());
    assert_eq!(library.wrong_imports(), ["cpu imports gpu::b", "scene imports gpu::a"]);
    assert_eq!(library.cycle("gpu").unwrap(), "gpu → gpu::a → gpu::b → gpu");
}
