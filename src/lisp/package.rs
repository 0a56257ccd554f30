//! Packages: the tables that map names to symbols.
//!
//! `MAXIMA` holds the algebra system, and `SYS` the private helpers of the bundled Common Lisp.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Flag, Foreign, Symbol, Value, bundle, sym};

/// The symbol with the given Lisp name, as read in package `MAXIMA`: `symbol!("$FPPREC")`,
/// `symbol!(":TEST")`, `symbol!("SYS::FRAME")`. The lookup happens once per session.
macro_rules! symbol {
    ($name:literal) => {{
        thread_local! {
            static CACHE: std::cell::Cell<Option<$crate::lisp::Symbol>> = const { std::cell::Cell::new(None) };
        }
        $crate::lisp::package::cached(&CACHE, $name)
    }};
}
pub(crate) use symbol;

/// A package, as an index into the session's list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Package(u16);

/// How a symbol is reached from a package.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Internal,
    External,
    Inherited,
}

/// The contents of a package.
pub struct Contents {
    /// The name, then the nicknames; empty once the package is deleted.
    pub names: Vec<String>,
    pub uses: Vec<Package>,
    /// The symbols that are present, each with whether it is exported.
    pub symbols: FxHashMap<Rc<str>, (Symbol, bool)>,
    object: Value,
}

thread_local! {
    static PACKAGES: RefCell<Vec<Contents>> = RefCell::new(standard_packages());
}

impl Contents {
    fn new(package: Package, names: &[&str], uses: &[Package], capacity: usize) -> Contents {
        Contents {
            names: names.iter().map(|&name| name.to_owned()).collect(),
            uses: uses.to_vec(),
            symbols: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            object: Value::foreign(package),
        }
    }

    fn adopt(&mut self, package: Package, symbol: Symbol, exported: bool) {
        let name = symbol.name();
        symbol.set_home(Some(package.0));
        if bundle::defines(package, &name) {
            symbol.set_flag(Flag::Pending, true);
        }
        self.symbols.insert(name, (symbol, exported));
    }
}

fn standard_packages() -> Vec<Contents> {
    let uses = [Package::COMMON_LISP];
    let mut lisp = Contents::new(Package::COMMON_LISP, &["COMMON-LISP", "CL", "LISP"], &[], 1024);
    let mut maxima = Contents::new(Package::MAXIMA, &["MAXIMA", "CL-MAXIMA"], &uses, 3500);
    let mut known: FxHashMap<&str, Symbol> =
        sym::NAMES.iter().zip(0..).map(|(&name, index)| (name, Symbol::at(index))).collect();
    for name in include_str!("standard-symbols.txt").split_ascii_whitespace() {
        let symbol = known.remove(name).unwrap_or_else(|| Symbol::permanent(name.into()));
        lisp.adopt(Package::COMMON_LISP, symbol, true);
    }
    for symbol in known.into_values() {
        maxima.adopt(Package::MAXIMA, symbol, false);
    }
    vec![
        lisp,
        Contents::new(Package::KEYWORD, &["KEYWORD"], &[], 0),
        maxima,
        Contents::new(Package::SYS, &["SYS"], &uses, 0),
        Contents::new(Package::USER, &["COMMON-LISP-USER", "CL-USER"], &uses, 0),
    ]
}

impl Foreign for Package {
    fn type_name(&self) -> Symbol {
        symbol!("PACKAGE")
    }
}

impl Package {
    pub const COMMON_LISP: Package = Package(0);
    pub const KEYWORD: Package = Package(1);
    pub const MAXIMA: Package = Package(2);
    pub const SYS: Package = Package(3);
    pub const USER: Package = Package(4);

    /// A new empty package, unless there are too many.
    pub fn new(names: &[&str], uses: &[Package]) -> Option<Package> {
        PACKAGES.with_borrow_mut(|packages| {
            let package = Package(packages.len().try_into().ok()?);
            packages.push(Contents::new(package, names, uses, 0));
            Some(package)
        })
    }

    /// Every package that has not been deleted.
    pub fn all() -> Vec<Package> {
        PACKAGES.with_borrow(|packages| {
            let live = packages.iter().zip(0..).filter(|(contents, _)| !contents.names.is_empty());
            live.map(|(_, index)| Package(index)).collect()
        })
    }

    pub fn named(name: &str) -> Option<Package> {
        PACKAGES.with_borrow(|packages| {
            let index = packages.iter().position(|contents| contents.names.iter().any(|n| n == name))?;
            Some(Package(index as u16))
        })
    }

    /// The value of `*package*`.
    pub fn current() -> Package {
        sym::PACKAGE.value().and_then(|value| value.downcast().copied()).unwrap_or(Package::MAXIMA)
    }

    /// Runs `action` on the contents. It must not intern, look up or load anything.
    pub fn with<R>(self, action: impl FnOnce(&mut Contents) -> R) -> R {
        PACKAGES.with_borrow_mut(|packages| action(&mut packages[self.0 as usize]))
    }

    pub fn name(self) -> String {
        self.with(|contents| contents.names.first().cloned().unwrap_or_default())
    }

    fn lookup(self, name: &str) -> Option<(Symbol, Access)> {
        PACKAGES.with_borrow(|packages| {
            let contents = &packages[self.0 as usize];
            if let Some(&(symbol, exported)) = contents.symbols.get(name) {
                return Some((symbol, if exported { Access::External } else { Access::Internal }));
            }
            contents.uses.iter().find_map(|used| match packages[used.0 as usize].symbols.get(name) {
                Some(&(symbol, true)) => Some((symbol, Access::Inherited)),
                _ => None,
            })
        })
    }

    /// The symbol that `name` denotes here, counting those that the bundled Lisp will define.
    pub fn find(self, name: &str) -> Option<(Symbol, Access)> {
        let is_bundled = || self != Package::COMMON_LISP && bundle::defines(self, name);
        self.lookup(name).or_else(|| is_bundled().then(|| (self.add(name), Access::Internal)))
    }

    pub fn intern(self, name: &str) -> Symbol {
        self.lookup(name).map_or_else(|| self.add(name), |(symbol, _)| symbol)
    }

    /// Makes a new symbol present here, hiding any that was inherited.
    pub fn add(self, name: &str) -> Symbol {
        let symbol = Symbol::permanent(name.into());
        self.with(|contents| contents.adopt(self, symbol, self == Package::KEYWORD));
        if self == Package::KEYWORD {
            symbol.set_value(symbol.into());
            symbol.set_flag(Flag::Constant, true);
        }
        symbol
    }
}

impl From<Package> for Value {
    fn from(package: Package) -> Value {
        package.with(|contents| contents.object.clone())
    }
}

impl Symbol {
    /// The home package.
    pub fn package(self) -> Option<Package> {
        PACKAGES.with(|_| self.home().map(Package))
    }

    pub fn set_package(self, package: Option<Package>) {
        self.set_home(package.map(|package| package.0));
    }

    pub fn is_keyword(self) -> bool {
        self.home() == Some(Package::KEYWORD.0)
    }
}

/// The symbol in package `MAXIMA` with exactly this name.
pub fn intern(name: &str) -> Symbol {
    Package::MAXIMA.intern(name)
}

/// The symbol for a name as [`symbol!`] takes it.
pub fn resolve(name: &str) -> Symbol {
    if let Some(keyword) = name.strip_prefix(':') {
        return Package::KEYWORD.intern(keyword);
    }
    let qualified =
        name.split_once(':').and_then(|(package, name)| Some((Package::named(package)?, name.strip_prefix(':')?)));
    let (package, name) = qualified.unwrap_or((Package::MAXIMA, name));
    package.intern(name)
}

/// The lookup behind [`symbol!`].
#[inline]
pub fn cached(cache: &'static std::thread::LocalKey<std::cell::Cell<Option<Symbol>>>, name: &str) -> Symbol {
    cache.get().unwrap_or_else(|| {
        let symbol = resolve(name);
        cache.set(Some(symbol));
        symbol
    })
}
