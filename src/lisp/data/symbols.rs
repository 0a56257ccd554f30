//! Symbols: their names, values and properties.

use super::{add, family};
use crate::lisp::{Flag, Res, Symbol, Value, apply, builtin, defvar, error, symbol, symbol_value, type_error};

defvar! {
    /// The number in the name of the next symbol that `gensym` makes.
    "*GENSYM-COUNTER*" = "1";
}

fn expect_variable(who: &str, name: Symbol) -> Res<()> {
    if name.has(Flag::Constant) || name.is_keyword() {
        return Err(error(format!("{who}: cannot change the constant {name:?}")));
    }
    Ok(())
}

family! { (name: Symbol) -> Res;
    "The name of a symbol." "SYMBOL-NAME" symbol_name => Ok((*name.name()).into());
    "The property list of a symbol." "SYMBOL-PLIST" symbol_plist => Ok(name.plist());
    "The dynamic value of a symbol." "SYMBOL-VALUE" value_of => symbol_value(name);
    "Whether a symbol has a dynamic value." "BOUNDP" boundp => Ok(name.value().is_some().into());
    "Takes away the dynamic value of a symbol." "MAKUNBOUND" makunbound => {
        expect_variable("makunbound", name)?;
        name.replace_value(None);
        Ok(name.into())
    };
}

/// Sets the dynamic value of a symbol.
#[apply(builtin!)]
#[defun("SET")]
fn set(name: Symbol, value: Value) -> Res {
    expect_variable("set", name)?;
    name.set_value(value.clone());
    Ok(value)
}

/// A property of a symbol.
#[apply(builtin!)]
#[defun("GET")]
fn get(name: Symbol, key: &Value, default: Option<Value>) -> Option<Value> {
    match (key.as_symbol(), default) {
        (Some(key), None) => name.get(key),
        (_, default) => name.plist().getf(key).or(default),
    }
}

/// Sets a property of a symbol. An ignored default may come before the value.
#[apply(builtin!)]
#[defun("SYS::PUT")]
fn put(name: Symbol, key: Value, third: Value, fourth: Option<Value>) -> Value {
    let value = fourth.unwrap_or(third);
    name.put(key, value.clone());
    value
}

/// Removes a property of a symbol, and says whether it was there.
#[apply(builtin!)]
#[defun("REMPROP")]
fn remprop(name: Symbol, key: Value) -> bool {
    name.remprop(key)
}

/// Replaces the property list of a symbol.
#[apply(builtin!)]
#[defun("SYS::SET-SYMBOL-PLIST")]
fn set_symbol_plist(name: Symbol, plist: Value) -> Value {
    name.set_plist(plist.clone());
    plist
}

/// A new symbol that belongs to no package.
#[apply(builtin!)]
#[defun("MAKE-SYMBOL")]
fn make_symbol(name: String) -> Value {
    Symbol::uninterned(&name)
}

/// A new symbol with a numbered name, given its prefix or its number.
#[apply(builtin!)]
#[defun("GENSYM")]
fn gensym(hint: Option<&Value>) -> Res {
    if let Some(number) = hint.and_then(Value::as_integer) {
        return Ok(Symbol::uninterned(&format!("G{number}")));
    }
    let prefix = match hint {
        Some(hint) => hint.text().ok_or_else(|| type_error("gensym", "a string or an integer", hint))?,
        None => "G".into(),
    };
    let counter = symbol!("*GENSYM-COUNTER*");
    let count = symbol_value(counter)?;
    let number = count.as_integer().ok_or_else(|| type_error("gensym", "an integer in *gensym-counter*", &count))?;
    counter.set_value(add(&count, &Value::int(1))?);
    Ok(Symbol::uninterned(&format!("{prefix}{number}")))
}

/// The keyword with the name of a symbol, or `nil` for anything else.
#[apply(builtin!)]
#[defun("SYS::AS-KEYWORD")]
fn as_keyword(token: &Value) -> Option<Symbol> {
    token.as_symbol().map(|name| crate::lisp::Package::KEYWORD.intern(&name.name()))
}
