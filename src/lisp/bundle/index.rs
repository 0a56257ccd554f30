//! The index of the bundled Lisp: which top-level forms define which names.
//!
//! The build script shares this file, so it uses nothing but the standard library.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// One definition of one name, as bytes that sort by name and then by position: the name's [`key`] and
/// where the form starts in the text (both big-endian), whether it is read in package `SYS`, and whether
/// it may define a macro.
pub type Entry = [u8; 14];

fn entry(key: u64, start: usize, in_sys: bool, definer: &str) -> Entry {
    let is_no_macro = ["DEFUN", "DEFMFUN", "DEFMSPEC", "DEFVAR", "DEFMVAR", "DEFPROP", "DEFSETF"].contains(&definer);
    let mut entry = [0; 14];
    entry[..8].copy_from_slice(&key.to_be_bytes());
    entry[8..12].copy_from_slice(&(start as u32).to_be_bytes());
    entry[12..].copy_from_slice(&[u8::from(in_sys), u8::from(!is_no_macro)]);
    entry
}

/// All the bundled Lisp.
#[derive(Default)]
pub struct Index {
    /// The files, one after another.
    pub text: String,
    /// Sorted.
    pub entries: Vec<Entry>,
    /// The defined names outside package `SYS`, one a line.
    pub names: String,
}

/// A hash (FNV-1a) of a name. A verb `$F` and its noun `%F` have the same, so they load together.
pub fn key(in_sys: bool, name: &str) -> u64 {
    let first = name.bytes().take(1).map(|byte| if byte == b'%' { b'$' } else { byte });
    let bytes = std::iter::once(u8::from(in_sys)).chain(first).chain(name.bytes().skip(1));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// As much of a form's structure as naming needs. A string is an empty list.
enum Tree {
    Name(String),
    List(Vec<Tree>),
}

impl Tree {
    /// Takes one form from the start of `text`; `None` at a closing parenthesis or the end.
    fn take(text: &mut &str) -> Option<Tree> {
        *text = text.trim_start();
        let mut chars = text.chars();
        let mut name = String::new();
        match chars.next()? {
            ';' => {
                *text = text.split_once('\n')?.1;
                return Tree::take(text);
            }
            delimiter @ ('(' | ')') => {
                *text = chars.as_str();
                return (delimiter == '(').then(|| Tree::List(std::iter::from_fn(|| Tree::take(text)).collect()));
            }
            '"' => {
                while let Some(c) = chars.next().filter(|&c| c != '"') {
                    if c == '\\' {
                        chars.next();
                    }
                }
                *text = chars.as_str();
                return Some(Tree::List(Vec::new()));
            }
            _ => chars = text.chars(),
        }
        let mut in_bars = false;
        while let Some(c) = chars.next().filter(|&c| in_bars || !(c.is_whitespace() || "()\";".contains(c))) {
            match c {
                '|' => in_bars = !in_bars,
                '\\' => name.extend(chars.next()),
                _ => name.push(if in_bars { c } else { c.to_ascii_uppercase() }),
            }
            *text = chars.as_str();
        }
        Some(Tree::Name(name))
    }

    /// The name itself, or the name that a list starts with.
    fn head(&self) -> Option<&str> {
        match self {
            Tree::Name(name) => Some(name),
            Tree::List(items) => items.first()?.head(),
        }
    }

    fn items(&self) -> &[Tree] {
        match self {
            Tree::Name(_) => std::slice::from_ref(self),
            Tree::List(items) => items,
        }
    }
}

/// The slots of the structures seen so far, for those that include them.
type Slots = HashMap<String, Vec<String>>;

fn structure_names(subject: &Tree, body: &[Tree], known: &mut Slots) -> Vec<String> {
    let name = subject.head().unwrap_or_default();
    let mut names = vec![name.to_owned(), format!("MAKE-{name}"), format!("COPY-{name}"), format!("{name}-P")];
    let mut slots: Vec<String> = body.iter().filter_map(Tree::head).map(str::to_owned).collect();
    let mut prefix = format!("{name}-");
    for option in subject.items().iter().skip(1) {
        let argument = option.items().get(1).and_then(Tree::head).filter(|&argument| argument != "NIL");
        match option.head() {
            Some(":CONC-NAME") => prefix = argument.unwrap_or_default().trim_start_matches(['#', ':']).to_owned(),
            Some(":CONSTRUCTOR" | ":PREDICATE" | ":COPIER") => names.extend(argument.map(str::to_owned)),
            Some(":INCLUDE") => {
                slots.extend(argument.and_then(|parent| known.get(parent)).into_iter().flatten().cloned())
            }
            _ => {}
        }
    }
    names.extend(slots.iter().map(|slot| format!("{prefix}{slot}")));
    known.insert(name.to_owned(), slots);
    names
}

fn class_names(subject: &Tree, body: &[Tree]) -> Vec<String> {
    let options = body.get(1).map_or(&[][..], Tree::items).iter().flat_map(|slot| slot.items().windows(2));
    let readers = options.filter(|pair| matches!(pair[0].head(), Some(":READER" | ":ACCESSOR"))).map(|pair| &pair[1]);
    std::iter::once(subject).chain(readers).filter_map(Tree::head).map(str::to_owned).collect()
}

/// The names that the form at the start of `text` defines.
fn defined_names(definer: &str, mut text: &str, structures: &mut Slots) -> Vec<String> {
    let Some(subject) = Tree::take(&mut text) else { return Vec::new() };
    let mut body = || std::iter::from_fn(|| Tree::take(&mut text)).collect::<Vec<Tree>>();
    match definer {
        "DEFSTRUCT" => structure_names(&subject, &body(), structures),
        "DEFINE-CONDITION" | "DEFCLASS" => class_names(&subject, &body()),
        _ => {
            let is_writer = matches!(&subject, Tree::List(items) if items.len() == 2 && subject.head() == Some("SETF"));
            subject.items().iter().skip(usize::from(is_writer)).filter_map(Tree::head).map(str::to_owned).collect()
        }
    }
}

fn lisp_files(folder: &Path, found: &mut BTreeSet<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            lisp_files(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "lisp") {
            found.insert(path);
        }
    }
    Ok(())
}

impl Index {
    /// Indexes every `.lisp` file under `folder`.
    pub fn of(folder: &Path) -> io::Result<Index> {
        let standard: HashSet<&str> = include_str!("../standard-symbols.txt").split_ascii_whitespace().collect();
        let (mut index, mut files, mut structures) = (Index::default(), BTreeSet::new(), Slots::new());
        let mut names = BTreeSet::new();
        lisp_files(folder, &mut files)?;
        for file in files {
            let text = format!("\n{}", fs::read_to_string(&file)?);
            let mut in_sys = false;
            for (newline, _) in text.match_indices("\n(") {
                let mut rest = &text[newline + 2..];
                let head = Tree::take(&mut rest);
                let definer = head.as_ref().and_then(Tree::head).and_then(|head| head.rsplit(':').next());
                let definer = definer.unwrap_or_default();
                if definer == "IN-PACKAGE" {
                    in_sys = rest.trim_start().starts_with(":sys");
                    continue;
                }
                if !definer.starts_with("DEF") {
                    let line = text[..=newline].lines().count();
                    return Err(io::Error::other(format!("{}:{line}: this form defines no name", file.display())));
                }
                for written in defined_names(definer, rest, &mut structures) {
                    let (package, name) =
                        written.split_once("::").unwrap_or((if in_sys { "SYS" } else { "" }, &written));
                    let is_private = package == "SYS" && !standard.contains(name);
                    index.entries.push(entry(key(is_private, name), index.text.len() + newline, in_sys, definer));
                    names.extend((!is_private).then(|| format!("{name}\n")));
                }
            }
            index.text.push_str(&text);
        }
        index.entries.sort_unstable();
        index.entries.dedup();
        index.names = names.into_iter().collect();
        Ok(index)
    }
}
