//! Maxima's names: `$` and `%` prefixes, inverted case, nouns and verbs, and `mprops`.

use crate::lisp::{NIL, Symbol, Value, apply, builtin, cons, intern, list, sym};

/// Swaps the case of a name that is all in one case, so that Maxima's `foo` is Lisp's `FOO`.
#[apply(builtin!)]
#[defun("MAYBE-INVERT-STRING-CASE")]
fn maybe_invert_string_case(name: String) -> String {
    invert_case(&name)
}

/// Swaps the case of a name that is all in one case. Doing it twice gives the name back.
pub fn invert_case(name: &str) -> String {
    inverted(name.to_owned())
}

fn inverted(mut name: String) -> String {
    match (name.bytes().any(|c| c.is_ascii_lowercase()), name.bytes().any(|c| c.is_ascii_uppercase())) {
        (true, false) => name.make_ascii_uppercase(),
        (false, true) => name.make_ascii_lowercase(),
        _ => {}
    }
    name
}

/// The symbol that a user writes as `name`, before aliases apply: `foo` gives `$FOO`.
pub fn maxima_symbol(name: &str) -> Symbol {
    let mut prefixed = String::with_capacity(name.len() + 1);
    prefixed.push('$');
    prefixed.push_str(name);
    intern(&inverted(prefixed))
}

/// The name as a user writes it, without its prefix and before aliases apply: `%SIN` gives `sin`.
pub fn bare_name(symbol: Symbol) -> String {
    let name = symbol.name();
    invert_case(name.strip_prefix(['$', '%']).unwrap_or(&name))
}

/// The noun of an operator, which is made and linked to its verb on first use.
#[apply(builtin!)]
#[defun("NOUN-OF")]
pub fn noun_of(verb: Symbol) -> Symbol {
    if let Some(noun) = verb.get(sym::VERB).and_then(|noun| noun.as_symbol()) {
        return noun;
    }
    let name = verb.name();
    if verb.get(sym::NOUN).is_some() || verb.package().is_none() || !name.starts_with(['$', 'M']) {
        return verb;
    }
    let noun = intern(&format!("%{}", name.strip_prefix('$').unwrap_or(&name)));
    noun.put(sym::NOUN, verb.into());
    verb.put(sym::VERB, noun.into());
    noun
}

/// The verb of an operator.
#[apply(builtin!)]
#[defun("VERB-OF")]
pub fn verb_of(noun: Symbol) -> Symbol {
    if let Some(verb) = noun.get(sym::NOUN).and_then(|verb| verb.as_symbol()) {
        return verb;
    }
    let name = noun.name();
    let Some(stem) = name.strip_prefix('%') else { return noun };
    let verb = intern(&format!("${stem}"));
    noun.put(sym::NOUN, verb.into());
    verb.put(sym::VERB, noun.into());
    verb
}

/// A Maxima-level property. These live in the property `MPROPS`, as `(NIL key value …)`.
#[inline]
pub fn mget(symbol: Symbol, key: Symbol) -> Option<Value> {
    symbol.get(sym::MPROPS)?.peek()?.1.getf(&key.into()).filter(Value::is_true)
}

/// Sets a Maxima-level property.
pub fn mput(symbol: Symbol, key: Symbol, value: Value) {
    let properties = symbol.get(sym::MPROPS).map_or(NIL, |all| all.cdr());
    match properties.tails().step_by(2).find(|tail| tail.car().is(key)) {
        Some(tail) => tail.cdr().set_car(value),
        None => symbol.put(sym::MPROPS, list![NIL, key, value; properties]),
    }
}

/// Removes a Maxima-level property, and says whether it was there.
pub fn mremprop(symbol: Symbol, key: Symbol) -> bool {
    let properties = symbol.get(sym::MPROPS).map_or(NIL, |all| all.cdr()).to_vec();
    let kept: Value = properties.chunks(2).filter(|pair| !pair[0].is(key)).flatten().cloned().collect();
    let found = kept.length() < properties.len();
    if kept.is_nil() {
        symbol.remprop(sym::MPROPS);
    } else {
        symbol.put(sym::MPROPS, cons(NIL, kept));
    }
    found
}

/// The Maxima-level property `key` of `name`, or `NIL`.
#[apply(builtin!)]
#[defun("MGET")]
fn lisp_mget(name: &Value, key: Symbol) -> Option<Value> {
    mget(name.as_symbol()?, key)
}

/// Sets the Maxima-level property `key` of `name`, and returns `value`.
#[apply(builtin!)]
#[defun("MPUTPROP")]
fn mputprop(name: Symbol, value: &Value, key: Symbol) -> Value {
    mput(name, key, value.clone());
    value.clone()
}

/// Removes the Maxima-level property `key` of `name`.
#[apply(builtin!)]
#[defun("MREMPROP")]
fn lisp_mremprop(name: Symbol, key: Symbol) -> bool {
    mremprop(name, key)
}
