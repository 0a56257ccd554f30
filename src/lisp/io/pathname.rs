//! Pathnames: a directory, a name and a type. There are no hosts, devices or versions.
//!
//! A component is `:wild` where the text has a lone `*`. Any other `*` or `?` stays in its string,
//! and is a wildcard only to `directory` and `pathname-match-p`.

use std::path::{Path, PathBuf};

use super::{Stream, files};
use crate::lisp::{
    Foreign, NIL, Res, Symbol, Value, apply, builtin, defvar, keywords, list, on_startup, symbol, type_error,
};

defvar! {
    /// What `merge-pathnames` and the file functions take missing components from.
    "*DEFAULT-PATHNAME-DEFAULTS*" = "nil";
}

on_startup!(set_defaults);

fn set_defaults() {
    let directory = std::env::current_dir().map(|path| format!("{}/", path.display())).unwrap_or_default();
    symbol!("*DEFAULT-PATHNAME-DEFAULTS*").before_bundle(|name| name.set_value(Pathname::parse(&directory).into()));
}

/// A Lisp pathname.
#[derive(Clone, Default)]
pub struct Pathname {
    directory: Value,
    name: Value,
    extension: Value,
}

impl Foreign for Pathname {
    fn type_name(&self) -> Symbol {
        symbol!("PATHNAME")
    }

    fn equal(&self, other: &Value) -> bool {
        other.downcast::<Pathname>().is_some_and(|other| other.namestring() == self.namestring())
    }
}

impl From<Pathname> for Value {
    fn from(pathname: Pathname) -> Value {
        Value::foreign(pathname)
    }
}

fn component(text: &str) -> Value {
    if text == "*" { symbol!(":WILD").into() } else { text.into() }
}

fn component_text(component: &Value) -> Option<String> {
    component.text().or_else(|| {
        let text = match &*component.as_symbol()?.name() {
            "WILD" => "*",
            "WILD-INFERIORS" => "**",
            "UP" | "BACK" => "..",
            _ => return None,
        };
        Some(text.to_owned())
    })
}

impl Pathname {
    /// The pathname that a namestring denotes. A leading `~/` is the home directory.
    pub fn parse(text: &str) -> Pathname {
        if let Some(rest) = text.strip_prefix("~/")
            && let Some(home) = std::env::home_dir().filter(|home| home.is_absolute())
        {
            return Pathname::parse(&format!("{}/{rest}", home.display()));
        }
        let (folders, file) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
        let steps = folders.split('/').filter(|step| !step.is_empty()).map(|step| match step {
            ".." => symbol!(":UP").into(),
            "**" => symbol!(":WILD-INFERIORS").into(),
            _ => component(step),
        });
        let origin = if folders.starts_with('/') { symbol!(":ABSOLUTE") } else { symbol!(":RELATIVE") };
        let directory = if folders.is_empty() { NIL } else { list![origin; steps.collect::<Value>()] };
        let (name, extension) = match file.rsplit_once('.') {
            Some((name, extension)) if !name.is_empty() && file != ".." => (component(name), component(extension)),
            _ if file.is_empty() => (NIL, NIL),
            _ => (component(file), NIL),
        };
        Pathname { directory, name, extension }
    }

    pub fn of(path: &Path) -> Pathname {
        Pathname::parse(&path.to_string_lossy())
    }

    /// The pathname of what is at `path`: in the form of a directory if it is one.
    pub fn of_existing(path: &Path) -> Pathname {
        if files::is_directory(path) { Pathname::parse(&format!("{}/", path.display())) } else { Pathname::of(path) }
    }

    /// The pathname that a pathname, a string or a file stream denotes.
    pub fn designated(value: &Value) -> Res<Pathname> {
        let of_stream = value.downcast::<Stream>().and_then(Stream::pathname);
        let pathname = of_stream.as_ref().unwrap_or(value).downcast::<Pathname>().cloned();
        (pathname.or_else(|| Some(Pathname::parse(&value.text()?))))
            .ok_or_else(|| type_error("pathname", "a file name", value))
    }

    /// The pathname that `value` denotes, completed from `*default-pathname-defaults*`.
    pub fn completed(value: &Value) -> Res<Pathname> {
        Ok(Pathname::designated(value)?.merged(&Pathname::defaults(None)?))
    }

    fn defaults(given: Option<&Value>) -> Res<Pathname> {
        Pathname::designated(given.unwrap_or(&symbol!("*DEFAULT-PATHNAME-DEFAULTS*").value_or_nil()))
    }

    pub(super) fn merged(self, defaults: &Pathname) -> Pathname {
        let or = |own: Value, default: &Value| if own.is_nil() { default.clone() } else { own };
        let directory = if self.directory.car().is(symbol!(":RELATIVE")) && defaults.directory.is_cons() {
            let mut steps = defaults.directory.to_vec();
            for step in self.directory.cdr().iter() {
                if step.is(symbol!(":BACK")) && steps.last().is_some_and(Value::is_string) {
                    steps.pop();
                } else {
                    steps.push(step);
                }
            }
            steps.into()
        } else {
            or(self.directory, &defaults.directory)
        };
        Pathname { directory, name: or(self.name, &defaults.name), extension: or(self.extension, &defaults.extension) }
    }

    pub(super) fn directory_namestring(&self) -> String {
        let root = if self.directory.car().is(symbol!(":ABSOLUTE")) { "/" } else { "" };
        let steps = self.directory.cdr().iter().filter_map(|step| component_text(&step));
        steps.fold(root.to_owned(), |text, step| text + &step + "/")
    }

    fn file_namestring(&self) -> String {
        let extension = component_text(&self.extension).map(|extension| format!(".{extension}"));
        component_text(&self.name).unwrap_or_default() + &extension.unwrap_or_default()
    }

    pub fn namestring(&self) -> String {
        self.directory_namestring() + &self.file_namestring()
    }

    pub fn path(&self) -> PathBuf {
        let text = self.namestring();
        if text.is_empty() { ".".into() } else { text.into() }
    }
}

/// The path of the file that a pathname, a string or a file stream denotes.
pub fn to_path(designator: &Value) -> Res<PathBuf> {
    Ok(Pathname::completed(designator)?.path())
}

/// Whether `object` is a pathname.
#[apply(builtin!)]
#[defun("PATHNAMEP")]
fn is_pathname(object: &Value) -> bool {
    object.downcast::<Pathname>().is_some()
}

/// The pathname that a pathname, a string or a file stream denotes.
#[apply(builtin!)]
#[defun("PATHNAME")]
fn pathname(designator: &Value) -> Res {
    if is_pathname(designator) { Ok(designator.clone()) } else { Pathname::designated(designator).map(Value::from) }
}

fn directory_list(directory: Value) -> Res {
    let is_origin = |step: Value| step.is(symbol!(":ABSOLUTE")) || step.is(symbol!(":RELATIVE"));
    if directory.is_string() {
        Ok(list![symbol!(":ABSOLUTE"); Pathname::parse(&(directory.text().unwrap_or_default() + "/")).directory.cdr()])
    } else if directory.is(symbol!(":WILD")) {
        Ok(list![symbol!(":ABSOLUTE"), symbol!(":WILD-INFERIORS")])
    } else if directory.is_nil() || directory.is(symbol!(":UNSPECIFIC")) {
        Ok(NIL)
    } else if is_origin(directory.car()) && directory.cdr().iter().all(|step| component_text(&step).is_some()) {
        Ok(directory.iter().collect())
    } else {
        Err(type_error("make-pathname", "a directory: :absolute or :relative, then names", &directory))
    }
}

/// A pathname from `:directory`, `:name` and `:type`; those left out come from `:defaults`.
#[apply(builtin!)]
#[defun("MAKE-PATHNAME")]
fn make_pathname(options: &[Value]) -> Res<Pathname> {
    let keys = [
        symbol!(":DIRECTORY"),
        symbol!(":NAME"),
        symbol!(":TYPE"),
        symbol!(":DEFAULTS"),
        symbol!(":HOST"),
        symbol!(":DEVICE"),
        symbol!(":VERSION"),
        symbol!(":CASE"),
    ];
    let [directory, name, extension, defaults, ..] = keywords("make-pathname", options, keys)?;
    let defaults = defaults.as_ref().map(Pathname::designated).transpose()?.unwrap_or_default();
    if let Some(bad) = name.iter().chain(&extension).find(|part| !part.is_string() && !part.is_symbol()) {
        return Err(type_error("make-pathname", "a string, :wild or nil", bad));
    }
    Ok(Pathname {
        directory: directory.map_or(Ok(defaults.directory), directory_list)?,
        name: name.unwrap_or(defaults.name),
        extension: extension.unwrap_or(defaults.extension),
    })
}

/// `pathname`, with its missing components taken from `defaults`.
#[apply(builtin!)]
#[defun("MERGE-PATHNAMES")]
fn merge_pathnames(pathname: &Value, defaults: Option<&Value>, _version: Option<&Value>) -> Res<Pathname> {
    Ok(Pathname::designated(pathname)?.merged(&Pathname::defaults(defaults)?))
}

/// The directory of a pathname: `:absolute` or `:relative`, then its steps.
#[apply(builtin!)]
#[defun("PATHNAME-DIRECTORY")]
fn pathname_directory(pathname: &Value, _options: &[Value]) -> Res {
    Ok(Pathname::designated(pathname)?.directory.iter().collect())
}

/// The name of a pathname, without its type.
#[apply(builtin!)]
#[defun("PATHNAME-NAME")]
fn pathname_name(pathname: &Value, _options: &[Value]) -> Res {
    Ok(Pathname::designated(pathname)?.name)
}

/// The type of a pathname: what follows its last dot.
#[apply(builtin!)]
#[defun("PATHNAME-TYPE")]
fn pathname_type(pathname: &Value, _options: &[Value]) -> Res {
    Ok(Pathname::designated(pathname)?.extension)
}

/// `nil`, since pathnames have no host, device or version.
#[apply(builtin!)]
#[defun("PATHNAME-HOST", "PATHNAME-DEVICE", "PATHNAME-VERSION")]
fn absent_component(pathname: &Value, _options: &[Value]) -> Res<()> {
    Pathname::designated(pathname).map(drop)
}

/// The text of a pathname.
#[apply(builtin!)]
#[defun("NAMESTRING")]
fn namestring(pathname: &Value) -> Res<String> {
    Ok(Pathname::designated(pathname)?.namestring())
}

/// The text of the name and type of a pathname.
#[apply(builtin!)]
#[defun("FILE-NAMESTRING")]
fn file_namestring(pathname: &Value) -> Res<String> {
    Ok(Pathname::designated(pathname)?.file_namestring())
}

/// The text of the directory of a pathname.
#[apply(builtin!)]
#[defun("DIRECTORY-NAMESTRING")]
fn directory_namestring(pathname: &Value) -> Res<String> {
    Ok(Pathname::designated(pathname)?.directory_namestring())
}
