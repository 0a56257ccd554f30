//! The built-in operators, and the table between operators and their names.
//!
//! A token such as `$+` carries the properties that the parser reads (`lbp`, `rbp`, `nud`, `led`,
//! `lpos`, `rpos`, `pos`, `mheader`). An operator such as `MPLUS` carries those for output (`lbp`,
//! `rbp`, `op`, `grind`). Users and extensions add operators by setting the same properties.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::expr::maxima_symbol;
use crate::lisp::{Symbol, Value, apply, builtin, intern, list, on_startup, sym, symbol};

/// Token, `lbp`, `rbp`, header, `nud`, `led`, and the parts of speech of left side, right side and
/// result, by their initials. A zero or an empty name stands for no property.
type TokenRow = (&'static str, i32, i32, &'static str, &'static str, &'static str, &'static [u8; 3]);

const TOKENS: &[TokenRow] = &[
    ("$;", -1, 0, "", "PREMTERM-ERR", "", b"aaa"),
    ("$$", -1, 0, "", "PREMTERM-ERR", "", b"aaa"),
    ("$&&", -1, 0, "", "DELIM-ERR", "", b"aaa"),
    ("$)", 5, 0, "", "DELIM-ERR", "ERB-ERR", b"aaa"),
    ("$]", 5, 0, "", "DELIM-ERR", "ERB-ERR", b"aaa"),
    ("$}", 5, 0, "", "DELIM-ERR", "ERB-ERR", b"aaa"),
    ("$(", 200, 0, "MPROGN", "PARSE-GROUP", "PARSE-CALL", b"aaa"),
    ("$[", 200, 0, "MLIST", "PARSE-MATCHFIX", "PARSE-SUBSCRIPTS", b"aaa"),
    ("${", 200, 0, "$SET", "PARSE-MATCHFIX", "", b"aaa"),
    ("$,", 10, 0, "$EV", "", "PARSE-NARY", b"aaa"),
    ("$'", 0, 0, "MQUOTE", "PARSE-QUOTE", "", b"aaa"),
    ("$''", 0, 0, "", "PARSE-QUOTE-QUOTE", "", b"aaa"),
    ("$@", 200, 201, "", "", "PARSE-INFIX", b"aaa"),
    ("$:", 180, 20, "MSETQ", "", "PARSE-INFIX", b"aaa"),
    ("$::", 180, 20, "MSET", "", "PARSE-INFIX", b"aaa"),
    ("$:=", 180, 20, "MDEFINE", "", "PARSE-INFIX", b"aaa"),
    ("$::=", 180, 20, "MDEFMACRO", "", "PARSE-INFIX", b"aaa"),
    ("$!", 160, 0, "MFACTORIAL", "", "PARSE-POSTFIX", b"eae"),
    ("$!!", 160, 0, "$GENFACT", "", "PARSE-DOUBLE-FACTORIAL", b"eae"),
    ("$^", 140, 139, "MEXPT", "", "PARSE-INFIX", b"eee"),
    ("$**", 140, 139, "MEXPT", "", "PARSE-INFIX", b"eee"),
    ("$^^", 140, 139, "MNCEXPT", "", "PARSE-INFIX", b"eee"),
    ("$.", 130, 129, "MNCTIMES", "", "PARSE-INFIX", b"eee"),
    ("$*", 120, 0, "MTIMES", "", "PARSE-NARY", b"eae"),
    ("$/", 120, 120, "MQUOTIENT", "", "PARSE-INFIX", b"eee"),
    ("$+", 100, 134, "MPLUS", "PARSE-PREFIX", "PARSE-SUM", b"eee"),
    ("$-", 100, 134, "MMINUS", "PARSE-PREFIX", "PARSE-SUM", b"eee"),
    ("$=", 80, 80, "MEQUAL", "", "PARSE-INFIX", b"eec"),
    ("$#", 80, 80, "MNOTEQUAL", "", "PARSE-INFIX", b"eec"),
    ("$>", 80, 80, "MGREATERP", "", "PARSE-INFIX", b"eec"),
    ("$>=", 80, 80, "MGEQP", "", "PARSE-INFIX", b"eec"),
    ("$<", 80, 80, "MLESSP", "", "PARSE-INFIX", b"eec"),
    ("$<=", 80, 80, "MLEQP", "", "PARSE-INFIX", b"eec"),
    ("$NOT", 0, 70, "MNOT", "PARSE-PREFIX", "", b"ccc"),
    ("$AND", 65, 0, "MAND", "", "PARSE-NARY", b"cac"),
    ("$OR", 60, 0, "MOR", "", "PARSE-NARY", b"cac"),
    ("$IF", 0, 45, "MCOND", "PARSE-CONDITION", "", b"aca"),
    ("$THEN", 5, 25, "", "DELIM-ERR", "", b"aaa"),
    ("$ELSE", 5, 25, "", "DELIM-ERR", "", b"aaa"),
    ("$ELSEIF", 5, 45, "", "DELIM-ERR", "", b"aca"),
    ("$DO", 25, 25, "MDO", "PARSE-LOOP", "", b"aaa"),
    ("$FOR", 25, 200, "", "PARSE-LOOP", "", b"aaa"),
    ("$FROM", 25, 95, "", "PARSE-LOOP", "", b"aaa"),
    ("$IN", 0, 95, "", "", "", b"aaa"),
    ("$STEP", 25, 95, "", "PARSE-LOOP", "", b"aea"),
    ("$NEXT", 25, 45, "", "PARSE-LOOP", "", b"aaa"),
    ("$THRU", 25, 95, "", "PARSE-LOOP", "", b"aea"),
    ("$UNLESS", 25, 45, "", "PARSE-LOOP", "", b"aca"),
    ("$WHILE", 25, 45, "", "PARSE-LOOP", "", b"aca"),
];

/// Operator, name, `lbp`, `rbp` and `grind`. Of two with one name, the first is the one it denotes.
const OPERATORS: &[(Symbol, &str, i32, i32, &str)] = &[
    (sym::MPLUS, "+", 100, 100, "MSIZE-MPLUS"),
    (sym::MMINUS, "-", 100, 100, "MSIZE-MMINUS"),
    (sym::MTIMES, "*", 120, 120, "MSIZE-NARY"),
    (sym::MQUOTIENT, "/", 120, 120, "MSIZE-INFIX"),
    (sym::RAT, "/", 120, 120, "MSIZE-INFIX"),
    (sym::MEXPT, "^", 140, 139, "MSIZE-MEXPT"),
    (sym::MNCEXPT, "^^", 140, 139, "MSIZE-INFIX"),
    (sym::MNCTIMES, ".", 130, 129, "MSIZE-NARY"),
    (sym::MFACTORIAL, "!", 160, 0, "MSIZE-POSTFIX"),
    (sym::MEQUAL, "=", 80, 80, "MSIZE-INFIX"),
    (sym::MNOTEQUAL, "#", 80, 80, "MSIZE-INFIX"),
    (sym::MGREATERP, ">", 80, 80, "MSIZE-INFIX"),
    (sym::MGEQP, ">=", 80, 80, "MSIZE-INFIX"),
    (sym::MLESSP, "<", 80, 80, "MSIZE-INFIX"),
    (sym::MLEQP, "<=", 80, 80, "MSIZE-INFIX"),
    (sym::MNOT, "not", 0, 70, "MSIZE-PREFIX"),
    (sym::MAND, "and", 65, 65, "MSIZE-NARY"),
    (sym::MOR, "or", 60, 60, "MSIZE-NARY"),
    (sym::MSETQ, ":", 180, 20, "MSIZE-INFIX"),
    (sym::MSET, "::", 180, 20, "MSIZE-INFIX"),
    (sym::MDEFINE, ":=", 180, 20, "MSIZE-MDEF"),
    (sym::MDEFMACRO, "::=", 180, 20, "MSIZE-MDEF"),
    (sym::MQUOTE, "'", 0, 201, "MSIZE-PREFIX"),
    (sym::MLIST, "[", 0, 0, "MSIZE-MATCHFIX"),
    (sym::SET, "{", 0, 0, "MSIZE-MATCHFIX"),
    (sym::MPROGN, "(", 0, 0, "MSIZE-MATCHFIX"),
    (sym::MCOND, "if", 45, 45, "MSIZE-MCOND"),
    (sym::MCOND_NOUN, "if", 45, 45, "MSIZE-MCOND"),
    (sym::MDO, "do", 25, 25, "MSIZE-MDO"),
    (sym::MDO_NOUN, "do", 25, 25, "MSIZE-MDO"),
    (sym::MDOIN, "do_in", 30, 30, "MSIZE-MDO"),
    (sym::MDOIN_NOUN, "do_in", 30, 30, "MSIZE-MDO"),
    (sym::MARROW, "-->", 80, 80, "MSIZE-INFIX"),
];

/// Names that read as another symbol, and whether that symbol is shown by this name.
const ALIASES: &[(&str, &str, bool)] = &[
    ("$TRUE", "T", false),
    ("$LAMBDA", "LAMBDA", true),
    ("$BLOCK", "MPROG", true),
    ("$RETURN", "MRETURN", true),
    ("$GO", "MGO", true),
    ("$ABS", "MABS", true),
    ("$IBASE", "*READ-BASE*", true),
    ("$OBASE", "*PRINT-BASE*", true),
    ("$MODULUS", "MODULUS", true),
    ("$SUBST", "$SUBSTITUTE", true),
    ("$PSUBST", "$PSUBSTITUTE", true),
    ("$MODE_DECLARE", "$MODEDECLARE", true),
    ("$DERIVATIVE", "$DIFF", false),
    ("$PROD", "$PRODUCT", false),
    ("$RATNUM", "$RATNUMER", false),
    ("$RATCOEFF", "$RATCOEF", false),
    ("$BOTHCOEFF", "$BOTHCOEF", false),
];

thread_local! {
    /// The operators that have been given a name in this session.
    static NAMED: RefCell<FxHashMap<String, Value>> = RefCell::default();
}

on_startup!(install);

fn install() {
    for &(token, lbp, rbp, header, nud, led, speech) in TOKENS {
        intern(token).before_bundle(|token| {
            put_syntax(token, lbp, rbp, &[(sym::NUD, nud), (sym::LED, led)]);
            if !header.is_empty() {
                token.put(symbol!("MHEADER"), list![intern(header)]);
            }
            for (key, initial) in [symbol!("LPOS"), symbol!("RPOS"), symbol!("POS")].into_iter().zip(speech) {
                match initial {
                    b'e' => token.put(key, symbol!("$EXPR").into()),
                    b'c' => token.put(key, symbol!("$CLAUSE").into()),
                    _ => {}
                }
            }
        });
    }
    for &(op, name, lbp, rbp, grind) in OPERATORS.iter().chain(&[(symbol!("$@"), "@", 0, 0, "MSIZE-INFIX")]) {
        op.before_bundle(|op| {
            put_syntax(op, lbp, rbp, &[(sym::GRIND, grind)]);
            op.put(sym::OP, name.into());
        });
    }
    for (neighbour, power) in [(sym::MPAREN, -1), (symbol!("MFUNCTION"), 190)] {
        neighbour.before_bundle(|neighbour| put_syntax(neighbour, power, power, &[]));
    }
    for (open, close) in [("$[", "$]"), ("${", "$}")] {
        intern(open).before_bundle(|open| open.put(symbol!("MATCH"), intern(close).into()));
    }
    sym::MABS.before_bundle(|noun| noun.put(sym::NOUN, symbol!("$ABS").into()));
    symbol!("$ABS").before_bundle(|verb| verb.put(sym::VERB, sym::MABS.into()));
    for &(name, target, shown) in ALIASES {
        let (name, target) = (intern(name), intern(target));
        name.before_bundle(|name| name.put(sym::ALIAS, target.into()));
        if shown {
            target.before_bundle(|target| target.put(sym::REVERSEALIAS, name.into()));
        }
    }
}

fn put_syntax(symbol: Symbol, lbp: i32, rbp: i32, handlers: &[(Symbol, &str)]) {
    for (key, power) in [(sym::LBP, lbp), (sym::RBP, rbp)].into_iter().filter(|&(_, power)| power != 0) {
        symbol.put(key, power.into());
    }
    for &(key, handler) in handlers.iter().filter(|(_, handler)| !handler.is_empty()) {
        symbol.put(key, intern(handler).into());
    }
}

/// The binding powers of a function. Output treats the noun forms of calculus as operators.
pub(super) fn call_powers(op: Symbol) -> (i64, i64) {
    match op {
        sym::DERIVATIVE => (200, 125),
        sym::INTEGRATE | sym::PRODUCT => (200, 115),
        sym::SUM => (200, 110),
        sym::LIMIT => (110, 110),
        sym::AT => (105, 105),
        _ if op == symbol!("%LSUM") => (200, 110),
        _ => (200, 200),
    }
}

/// How tightly an operator holds what is on its left.
pub fn left_power(op: Symbol) -> i64 {
    op.get(sym::LBP).and_then(|power| power.as_fixnum()).unwrap_or_else(|| call_powers(op).0)
}

/// How tightly an operator holds what is on its right.
pub fn right_power(op: Symbol) -> i64 {
    op.get(sym::RBP).and_then(|power| power.as_fixnum()).unwrap_or_else(|| call_powers(op).1)
}

/// The name of an operator as `op` gives it: a string such as `"+"`, or the symbol itself.
pub fn operator_name(op: Symbol) -> Value {
    match op {
        sym::MQAPPLY => symbol!("$SUBVAR").into(),
        _ => op.get(sym::OP).unwrap_or_else(|| op.into()),
    }
}

/// The operator that a string such as `"+"` names.
pub fn operator_named(name: &str) -> Option<Symbol> {
    NAMED.with_borrow(|named| named.get(name).and_then(Value::as_symbol)).or_else(|| match name {
        "**" => Some(sym::MEXPT),
        "!!" => Some(symbol!("$GENFACT")),
        "@" => Some(symbol!("$@")),
        _ => OPERATORS.iter().find(|row| row.1 == name).map(|row| row.0),
    })
}

/// The name of an operator; anything else is returned as it is.
#[apply(builtin!)]
#[defun("GETOP")]
fn getop(op: &Value) -> Value {
    op.as_symbol().map_or_else(|| op.clone(), operator_name)
}

/// The operator that a string names; anything else is returned as it is.
#[apply(builtin!)]
#[defun("GETOPR")]
fn getopr(name: &Value) -> Value {
    name.text().and_then(|text| operator_named(&text)).map_or_else(|| name.clone(), Value::from)
}

/// Makes the string `name` denote `op`, or nothing if `op` is `NIL`.
#[apply(builtin!)]
#[defun("PUTOPR")]
fn putopr(name: String, op: &Value) -> Value {
    NAMED.with_borrow_mut(|named| if op.is_nil() { named.remove(&name) } else { named.insert(name, op.clone()) });
    op.clone()
}

/// The symbol that a string stands for as a function name; anything else is returned as it is.
#[apply(builtin!)]
#[defun("AMPERCHK")]
pub fn amperchk(name: &Value) -> Value {
    let Some(text) = name.text() else { return name.clone() };
    operator_named(&text).map_or_else(|| getalias(&maxima_symbol(&text).into()), Value::from)
}

/// The symbol that `name` reads as.
#[apply(builtin!)]
#[defun("GETALIAS")]
pub fn getalias(name: &Value) -> Value {
    match name.as_symbol() {
        Some(sym::MAXIMA_FALSE) => sym::NIL.into(),
        Some(symbol) => symbol.get(sym::ALIAS).unwrap_or_else(|| name.clone()),
        None => name.clone(),
    }
}

/// How tightly `operator` holds what is on its left.
#[apply(builtin!)]
#[defun("LBP")]
fn lisp_left_power(operator: &Value) -> i64 {
    operator.as_symbol().map_or(200, left_power)
}

/// How tightly `operator` holds what is on its right.
#[apply(builtin!)]
#[defun("RBP")]
fn lisp_right_power(operator: &Value) -> i64 {
    operator.as_symbol().map_or(200, right_power)
}
