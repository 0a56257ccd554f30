//! Looking up symbols and packages from Lisp, and the primitives of `lisp/cl/packages.lisp`.

use super::package::Access;
use super::{Error, NIL, Package, Res, Symbol, Value, apply, builtin, bundle, error, list, symbol, type_error, values};

/// The package that a package or a name denotes, or `nil`.
#[apply(builtin!)]
#[defun("FIND-PACKAGE")]
fn find_package(designator: &Value) -> Res<Option<Package>> {
    if let Some(&package) = designator.downcast() {
        return Ok(Some(package));
    }
    let symbol_name = || Some(designator.as_symbol()?.name().to_string());
    let name = designator.text().or_else(symbol_name).or(designator.as_char().map(String::from));
    Ok(Package::named(&name.ok_or_else(|| type_error("find-package", "a package or its name", designator))?))
}

/// The package that a package or a name denotes, or by default the current one.
#[apply(builtin!)]
#[defun("SYS::THE-PACKAGE")]
fn the_package(designator: Option<&Value>) -> Res<Package> {
    let Some(designator) = designator else { return Ok(Package::current()) };
    find_package(designator)?.ok_or_else(|| {
        let message = format!("there is no package named {designator:?}");
        Error::new(symbol!("PACKAGE-ERROR"), message, list![symbol!(":PACKAGE"), designator]).signal()
    })
}

fn with_access(symbol: Value, access: Option<Access>) -> Value {
    let keyword = access.map(|access| match access {
        Access::Internal => symbol!(":INTERNAL"),
        Access::External => symbol!(":EXTERNAL"),
        Access::Inherited => symbol!(":INHERITED"),
    });
    values([symbol, keyword.into()])
}

/// The symbol called `name` in a package, which is made if need be, and how it was found.
#[apply(builtin!)]
#[defun("INTERN")]
fn intern(name: String, package: Option<&Value>) -> Res {
    let package = the_package(package)?;
    Ok(match package.find(&name) {
        Some((symbol, access)) => with_access(symbol.into(), Some(access)),
        None => with_access(package.add(&name).into(), None),
    })
}

/// The symbol called `name` in a package and how it was found, or `nil` twice.
#[apply(builtin!)]
#[defun("FIND-SYMBOL")]
fn find_symbol(name: String, package: Option<&Value>) -> Res {
    let (symbol, access) = the_package(package)?.find(&name).unzip();
    Ok(with_access(symbol.into(), access))
}

/// The home package of a symbol, or `nil`.
#[apply(builtin!)]
#[defun("SYMBOL-PACKAGE")]
fn symbol_package(symbol: Symbol) -> Option<Package> {
    symbol.package()
}

/// Whether `object` is a package.
#[apply(builtin!)]
#[defun("PACKAGEP")]
fn is_package(object: &Value) -> bool {
    object.downcast::<Package>().is_some()
}

fn package_list(packages: Vec<Package>) -> Value {
    packages.into_iter().map(Value::from).collect()
}

/// All the packages.
#[apply(builtin!)]
#[defun("LIST-ALL-PACKAGES")]
fn all_packages() -> Value {
    package_list(Package::all())
}

/// A new package, which has no name yet.
#[apply(builtin!)]
#[defun("SYS::NEW-PACKAGE")]
fn new_package() -> Res<Package> {
    Package::new(&[], &[]).ok_or_else(|| error("make-package: there are too many packages"))
}

/// The name of a package, then its nicknames.
#[apply(builtin!)]
#[defun("SYS::PACKAGE-NAMES")]
fn names(package: &Value) -> Res {
    Ok(the_package(Some(package))?.with(|contents| contents.names.iter().map(|name| name.as_str().into()).collect()))
}

/// Replaces the name and nicknames of a package. With none, the package is deleted.
#[apply(builtin!)]
#[defun("SYS::SET-PACKAGE-NAMES")]
fn set_names(package: &Value, names: &Value) -> Res<()> {
    let names = names.iter().filter_map(|name| name.text()).collect();
    the_package(Some(package)).map(|package| package.with(|contents| contents.names = names))
}

/// The packages whose external symbols a package inherits.
#[apply(builtin!)]
#[defun("PACKAGE-USE-LIST")]
fn use_list(package: &Value) -> Res {
    Ok(package_list(the_package(Some(package))?.with(|contents| contents.uses.clone())))
}

/// Replaces the packages that a package uses.
#[apply(builtin!)]
#[defun("SYS::SET-PACKAGE-USE-LIST")]
fn set_use_list(package: &Value, used: &Value) -> Res<()> {
    let used = used.iter().filter_map(|package| package.downcast().copied()).collect();
    the_package(Some(package)).map(|package| package.with(|contents| contents.uses = used))
}

/// The symbols that are present in a package, or only those of them that it exports.
#[apply(builtin!)]
#[defun("SYS::PRESENT-SYMBOLS")]
fn present_symbols(package: &Value, only_external: Option<bool>) -> Res {
    let (package, all) = (the_package(Some(package))?, only_external != Some(true));
    if all && package == Package::MAXIMA {
        for name in bundle::names() {
            package.intern(name);
        }
    }
    Ok(package.with(|contents| {
        contents.symbols.values().filter(|(_, exported)| all || *exported).map(|&(symbol, _)| symbol.into()).collect()
    }))
}

/// Makes a symbol present in a package, which becomes its home if it has none.
#[apply(builtin!)]
#[defun("SYS::ENTER-SYMBOL")]
fn enter_symbol(symbol: Symbol, package: &Value, exported: bool) -> Res {
    let package = the_package(Some(package))?;
    if symbol.package().is_none() {
        symbol.set_package(Some(package));
        // A package does not count its references, so the symbol must now last as long as the session.
        std::mem::forget(Value::from(symbol));
    }
    package.with(|contents| contents.symbols.insert(symbol.name(), (symbol, exported)));
    Ok(NIL)
}

/// Takes a symbol out of a package.
#[apply(builtin!)]
#[defun("SYS::REMOVE-SYMBOL")]
fn remove_symbol(symbol: Symbol, package: &Value) -> Res<()> {
    let package = the_package(Some(package))?;
    package.with(|contents| contents.symbols.remove(&symbol.name()));
    symbol.set_package(symbol.package().filter(|&home| home != package));
    Ok(())
}
