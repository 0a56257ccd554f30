//! The bundled Lisp. Each top-level form is evaluated when a name that it defines is first used,
//! so start-up does not grow with the library.
//!
//! If `SUPREMA_LISP_DIR` names a folder, the Lisp is read from there instead of from the binary.

mod index;

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::stack::to_completion;
use super::unwind::suspending_exit;
use super::{Package, Res, Symbol, bind, catch_error, eval, reader, sym, symbol};
use index::{Entry, Index};

struct Bundle {
    text: &'static str,
    entries: &'static [Entry],
    names: &'static str,
}

static BUNDLE: LazyLock<Bundle> = LazyLock::new(|| {
    if let Some(folder) = std::env::var_os("SUPREMA_LISP_DIR") {
        match Index::of(folder.as_ref()) {
            Ok(index) => {
                return Bundle { text: index.text.leak(), entries: index.entries.leak(), names: index.names.leak() };
            }
            Err(cause) => warn(&format!("SUPREMA_LISP_DIR is ignored: {cause}")),
        }
    }
    Bundle {
        text: include_str!(concat!(env!("OUT_DIR"), "/bundle.lisp")),
        entries: include_bytes!(concat!(env!("OUT_DIR"), "/bundle.entries")).as_chunks().0,
        names: include_str!(concat!(env!("OUT_DIR"), "/bundle.names")),
    }
});

thread_local! {
    /// The positions of the forms that have been evaluated, or are about to be.
    static CLAIMED: RefCell<FxHashSet<u32>> = RefCell::default();
    static ACTIVE: Cell<bool> = const { Cell::new(false) };
}

fn warn(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "suprema: {message}");
}

fn entries(package: Package, name: &str) -> impl Iterator<Item = &'static Entry> + use<> {
    let is_bundled = [Package::COMMON_LISP, Package::MAXIMA, Package::SYS].contains(&package);
    let entries = if is_bundled { BUNDLE.entries } else { &[] };
    let key = index::key(package == Package::SYS, name);
    let key_of = |entry: &Entry| entry.first_chunk().copied().map(u64::from_be_bytes);
    let first = entries.partition_point(|entry| key_of(entry) < Some(key));
    entries[first..].iter().take_while(move |entry| key_of(entry) == Some(key))
}

/// Whether the bundled Lisp has a definition of `name` in `package`.
pub(super) fn defines(package: Package, name: &str) -> bool {
    entries(package, name).next().is_some()
}

/// Whether `symbol` is not loaded yet and will not be a macro, so that compiling a call need not load it.
pub(super) fn awaits_plain_definition(symbol: Symbol) -> bool {
    let is_plain = |home| entries(home, &symbol.name()).all(|&[.., may_be_macro]| may_be_macro == 0);
    symbol.is_pending() && symbol.package().is_some_and(is_plain)
}

/// The names that the bundled Lisp defines, apart from its private ones.
pub fn names() -> impl Iterator<Item = &'static str> {
    BUNDLE.names.lines()
}

/// Whether bundled code is being loaded or compiled.
pub(super) fn is_active() -> bool {
    ACTIVE.get()
}

/// Runs `action` as the loading or compiling of bundled code, which the session's settings must not affect.
pub(super) fn activate<V>(package: Package, action: impl FnOnce() -> Res<V>) -> Res<V> {
    let outer = ACTIVE.replace(true);
    let _settings = [
        bind(sym::PACKAGE, package),
        bind(symbol!("*GENSYM-COUNTER*"), 0),
        bind(symbol!("*PRINT-BASE*"), 10),
        bind(symbol!("*PRINT-CASE*"), symbol!(":UPCASE")),
    ];
    let result = action();
    ACTIVE.set(outer);
    result
}

/// Evaluates the forms that define `symbol`. Any access to a symbol can lead here, so a failure
/// cannot unwind: it is a fault of the bundle, and is reported on standard error.
pub(super) fn load_definitions(symbol: Symbol) {
    let Some(home) = symbol.package() else { return };
    let forms: Vec<(u32, Package)> = entries(home, &symbol.name())
        .map(|&[.., a, b, c, d, in_sys, _]| {
            (u32::from_be_bytes([a, b, c, d]), [Package::MAXIMA, Package::SYS][in_sys as usize])
        })
        .filter(|&(start, _)| CLAIMED.with_borrow_mut(|claimed| claimed.insert(start)))
        .collect();
    for (start, package) in forms {
        let load = || activate(package, || eval(&reader::read_in(package, &BUNDLE.text[start as usize..])?));
        if let Ok(Err(error)) = to_completion(|| suspending_exit(|| catch_error(load))) {
            warn(&format!("the bundled definition of {} failed: {}", symbol.name(), error.message));
        }
    }
}
