//! Syntactic substitution: `subst`, `psubst` and `sublis`.

use smallvec::SmallVec;

use super::memo::Memo;
use super::occurrence::is_free_of;
use crate::eval::mapply;
use crate::expr::{alike1, form, merror, subscripted, with_args};
use crate::lisp::{Res, Symbol, Value, apply, builtin, call, checkpoint, cons, defvar, sym, symbol};
use crate::simplify::math_function::general_form;
use crate::simplify::{div, neg, power, simplify};

defvar! {
    /// When true, as it is at first, `subst` replaces operators as well as operands.
    /// Example: block([opsubst: false], subst(g, f, f(f))) => f(g)
    "$OPSUBST" = "t";
    /// When true, `subst` finds a power inside other powers of the same base; at first false.
    /// Example: block([exptsubst: true], subst(y, %e^x, %e^(a*x))) => y^a
    "$EXPTSUBST" = "nil";
    /// When true, `subst` finds a derivative inside higher derivatives; at first false.
    /// Example: block([derivsubst: true], subst(v, 'diff(y, t), 'diff(y, t, 2))) => 'diff(v,t,1)
    "$DERIVSUBST" = "nil";
    /// When true, `subst` of a number for `f` replaces all of `f[x]`; at first false.
    /// Example: block([subnumsimp: true], subst(5, f, f[x] + 1)) => 6
    "$SUBNUMSIMP" = "nil";
    /// When true, as it is at first, `sublis` applies a `lambda` that it puts in place of an operator.
    /// Example: sublis([f = lambda([u], u^2)], f(3)) => 9
    "$SUBLIS_APPLY_LAMBDA" = "t";
}

struct Rule {
    old: Value,
    new: Value,
    /// The operator that `old` names, if operators are replaced.
    operator: Option<Symbol>,
}

/// Replacements that are made at the same time.
struct Substitution {
    rules: SmallVec<[Rule; 2]>,
    applies_lambda: bool,
    memo: Memo,
}

/// The operator that a symbol or a string such as `"+"` names.
pub fn named_operator(name: &Value) -> Res<Option<Symbol>> {
    Ok(if name.is_string() {
        call(symbol!("GETOPR"), std::slice::from_ref(name))?.as_symbol()
    } else {
        name.as_symbol()
    })
}

impl Substitution {
    fn new(pairs: impl IntoIterator<Item = (Value, Value)>, replaces_operators: bool) -> Res<Substitution> {
        let mut rules = SmallVec::new();
        for (old, new) in pairs {
            let operator = if replaces_operators { named_operator(&old)? } else { None };
            rules.push(Rule { old: general_form(old)?, new, operator });
        }
        Ok(Substitution { rules, applies_lambda: true, memo: Memo::default() })
    }

    fn run(mut self, e: &Value) -> Res {
        simplify(&self.walk(e)?)
    }

    /// `e` after the replacements: itself if there are none, and simplified if it was before.
    fn walk(&mut self, e: &Value) -> Res {
        let Some(op) = e.op() else {
            let rule = self.rules.iter().find(|rule| rule.old == *e || (!e.is_symbol() && alike1(&rule.old, e)));
            return Ok(rule.map_or(e, |rule| &rule.new).clone());
        };
        if let Some(known) = self.memo.get(e) {
            return Ok(known);
        }
        checkpoint()?;
        let result = match self.replace_whole(op, e)? {
            Some(replacement) => replacement,
            None => self.replace_within(op, e)?,
        };
        self.memo.record(e, &result);
        Ok(result)
    }

    fn replace_whole(&self, op: Symbol, e: &Value) -> Res<Option<Value>> {
        let candidates = || self.rules.iter().filter(|rule| rule.old.is_op(op));
        if let Some(rule) = candidates().find(|rule| alike1(&rule.old, e)) {
            return Ok(Some(rule.new.clone()));
        }
        for rule in candidates() {
            let found = match op {
                sym::MEXPT => rule.as_power(e)?,
                sym::MTIMES if e.arg(0).is_int(-1) && alike1(&neg(e)?, &rule.old) => Some(neg(&rule.new)?),
                sym::DERIVATIVE if symbol!("$DERIVSUBST").is_set() => {
                    let arguments = [rule.new.clone(), rule.old.clone(), e.clone()];
                    Some(call(symbol!("SUBSTITUTE-IN-DERIVATIVE"), &arguments)?).filter(Value::is_true)
                }
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn replace_within(&mut self, op: Symbol, e: &Value) -> Res {
        match op {
            sym::BIGFLOAT => return Ok(e.clone()),
            sym::MRAT | sym::MPOIS => return self.walk(&general_form(e.clone())?),
            sym::RAT if !self.rules.iter().any(|rule| rule.old.is_integer()) => return Ok(e.clone()),
            _ => {}
        }
        let mut arguments = SmallVec::<[Value; 8]>::new();
        let mut changed = false;
        for (position, argument) in e.args().enumerate() {
            // The -1 of a negation or a reciprocal is not a part that the user sees.
            let is_hidden = argument.is_int(-1) && matches!((op, position), (sym::MTIMES, 0) | (sym::MEXPT, 1));
            let new = if is_hidden { argument.clone() } else { self.walk(&argument)? };
            changed |= new != argument;
            arguments.push(new);
        }
        let rebuilt = match self.rules.iter().find(|rule| rule.operator == Some(op)) {
            Some(rule) => self.with_operator(rule, e, &arguments)?,
            None if !changed => return Ok(e.clone()),
            None if op == sym::RAT => form(sym::MQUOTIENT, arguments[..].into()),
            None => with_args(e, arguments[..].into()),
        };
        if e.is_simp() { simplify(&rebuilt) } else { Ok(rebuilt) }
    }

    /// The call `e` with the operator that `rule` gives, and new arguments.
    fn with_operator(&self, rule: &Rule, e: &Value, arguments: &[Value]) -> Res {
        let build = if e.is_subscripted() { subscripted } else { form };
        let new = &rule.new;
        if let Some(op) = named_operator(new)? {
            Ok(build(op, arguments.into()))
        } else if new.is_op(sym::LAMBDA) && self.applies_lambda {
            mapply(new, arguments)
        } else if new.is_number() && e.is_subscripted() && symbol!("$SUBNUMSIMP").is_set() {
            Ok(new.clone())
        } else if new.is_number()
            || (!e.is_subscripted() && matches!(new.op(), None | Some(sym::MPLUS | sym::MTIMES | sym::MEXPT)))
        {
            Err(merror!("subst: cannot substitute ~M for operator ~M in expression ~M", new, &rule.old, e))
        } else {
            Ok(build(sym::MQAPPLY, cons(new.clone(), arguments.into())))
        }
    }
}

impl Rule {
    /// The power `e` as a power of the new value, where the old one is a power of the same base.
    fn as_power(&self, e: &Value) -> Res<Option<Value>> {
        if !alike1(&self.old.arg(0), &e.arg(0)) {
            return Ok(None);
        }
        let exponent = self.old.arg(1);
        let ratio = div(&e.arg(1), &exponent)?;
        let divides = || Res::Ok(ratio.is_integer() || (!exponent.is_number() && is_free_of(&exponent, &ratio)?));
        let found = ratio.is_int(-1) || (symbol!("$EXPTSUBST").is_set() && divides()?);
        found.then(|| power(&self.new, &ratio)).transpose()
    }
}

/// `e` with the second of each pair in place of the first, all at once. Operators stay.
pub fn replace_operands(pairs: impl IntoIterator<Item = (Value, Value)>, e: &Value) -> Res {
    Substitution::new(pairs, false)?.run(e)
}

/// `e` with `new` in place of `old`, simplified.
#[apply(builtin!)]
#[defun("MAXIMA-SUBSTITUTE")]
pub fn substitute(new: &Value, old: &Value, e: &Value) -> Res {
    Substitution::new([(old.clone(), new.clone())], symbol!("$OPSUBST").is_set())?.run(e)
}

/// Adds the sides of an equation, or of the equations in a list, to `pairs`.
fn collect_equations(who: &str, equations: &Value, pairs: &mut Vec<(Value, Value)>) -> Res<()> {
    checkpoint()?;
    match equations.args_of(sym::MEQUAL) {
        Some([old, new]) => pairs.push((old, new)),
        None if equations.is_mlist() => equations.args().try_for_each(|each| collect_equations(who, &each, pairs))?,
        None => return Err(merror!("~A: expected an equation or a list of equations; found: ~M", who, equations)),
    }
    Ok(())
}

/// `subst(new, old, expr)`, `subst(old = new, expr)`, `subst([old_1 = new_1, ...], expr)`
/// Puts `new` wherever `old` is a whole part or an operator of `expr`. The equations of a list are
/// used one after another.
/// Example: subst(a, x + y, (x + y)^2 + x) => x+a^2
/// Example: subst([a = b, b = c], a + b) => 2*c
#[apply(builtin!)]
#[defun("$SUBSTITUTE", "$SUBST")]
fn subst(first: &Value, second: &Value, third: Option<&Value>) -> Res {
    if let Some(e) = third {
        return substitute(first, second, e);
    }
    let mut pairs = Vec::new();
    collect_equations("subst", first, &mut pairs)?;
    pairs.iter().try_fold(second.clone(), |e, (old, new)| substitute(new, old, &e))
}

/// `psubst([old_1 = new_1, ...], expr)`, `psubst(new, old, expr)`
/// Like `subst`, but makes all the replacements at the same time.
/// Example: psubst([a = b, b = a], a^b) => b^a
#[apply(builtin!)]
#[defun("$PSUBSTITUTE", "$PSUBST")]
fn psubst(first: &Value, second: &Value, third: Option<&Value>) -> Res {
    if let Some(e) = third {
        return substitute(first, second, e);
    }
    let mut pairs = Vec::new();
    collect_equations("psubst", first, &mut pairs)?;
    Substitution::new(pairs, symbol!("$OPSUBST").is_set())?.run(second)
}

/// `sublis([symbol_1 = new_1, ...], expr)`
/// Replaces symbols in `expr`, all at the same time.
/// Example: sublis([a = b, b = a], sin(a) + cos(b)) => sin(b)+cos(a)
#[apply(builtin!)]
#[defun("$SUBLIS")]
fn sublis(equations: &Value, e: &Value) -> Res {
    if !equations.is_mlist() {
        return Err(merror!("sublis: first argument must be a list; found: ~M", equations));
    }
    let mut pairs = Vec::new();
    collect_equations("sublis", equations, &mut pairs)?;
    if let Some((old, _)) = pairs.iter().find(|(old, _)| !old.is_symbol() && !old.is_string()) {
        return Err(merror!("sublis: left-hand side of equation must be a symbol; found: ~M", old));
    }
    let applies_lambda = symbol!("$SUBLIS_APPLY_LAMBDA").is_set();
    Substitution { applies_lambda, ..Substitution::new(pairs, true)? }.run(e)
}
