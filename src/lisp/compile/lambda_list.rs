//! Lambda lists, and destructuring as a rewrite into `let*`.

use super::binding::Body;
use crate::lisp::builtin::match_keywords;
use crate::lisp::{
    ListBuilder, NIL, Package, Res, Symbol, Unwind, Value, apply, builtin, checkpoint, cons, list, signal, sym, symbol,
};

/// An optional, keyword or auxiliary parameter.
pub struct Defaulted {
    pub pattern: Value,
    pub default: Value,
    pub supplied: Option<Value>,
}

#[derive(Default)]
pub struct LambdaList {
    pub required: Vec<Value>,
    pub optional: Vec<Defaulted>,
    pub rest: Option<Value>,
    /// `None` without `&key`.
    pub keys: Option<Vec<(Symbol, Defaulted)>>,
    pub allows_other_keys: bool,
    pub auxiliary: Vec<Defaulted>,
    whole: Option<Value>,
    environment: Option<Value>,
}

impl Defaulted {
    fn parse(item: &Value) -> Defaulted {
        let pattern = if item.is_cons() { item.car() } else { item.clone() };
        Defaulted { pattern, default: item.nth(1), supplied: Some(item.nth(2)).filter(Value::is_true) }
    }

    fn parse_key(item: &Value) -> Option<(Symbol, Defaulted)> {
        let parameter = Defaulted::parse(item);
        match parameter.pattern.to_array() {
            Some([key, pattern]) => Some((key.as_symbol()?, Defaulted { pattern, ..parameter })),
            None => Some((Package::KEYWORD.intern(&parameter.pattern.as_symbol()?.name()), parameter)),
        }
    }
}

impl LambdaList {
    pub fn parse(source: &Value) -> Res<LambdaList> {
        LambdaList::try_parse(source)
            .ok_or_else(|| signal(sym::PROGRAM_ERROR, format!("malformed lambda list {source:?}")))
    }

    fn try_parse(source: &Value) -> Option<LambdaList> {
        let (mut list, mut section, mut items) = (LambdaList::default(), sym::NIL, source.iter());
        while let Some(item) = items.next() {
            match (item.as_symbol(), section) {
                (Some(marker @ (sym::AND_OPTIONAL | sym::AND_AUX)), _) => section = marker,
                (Some(sym::AND_KEY), _) => (section, list.keys) = (sym::AND_KEY, Some(Vec::new())),
                (Some(sym::AND_REST | sym::AND_BODY), _) => (section, list.rest) = (sym::AND_REST, Some(items.next()?)),
                (Some(sym::AND_WHOLE), _) => list.whole = Some(items.next()?),
                (Some(sym::AND_ENVIRONMENT), _) => list.environment = Some(items.next()?),
                (Some(sym::AND_ALLOW_OTHER_KEYS), _) => list.allows_other_keys = true,
                (_, sym::NIL) => list.required.push(item),
                (_, sym::AND_OPTIONAL) => list.optional.push(Defaulted::parse(&item)),
                (_, sym::AND_KEY) => list.keys.as_mut()?.push(Defaulted::parse_key(&item)?),
                (_, sym::AND_AUX) => list.auxiliary.push(Defaulted::parse(&item)),
                _ => return None,
            }
        }
        if items.rest().is_true() {
            list.rest = Some(items.rest().clone());
        }
        Some(list)
    }
}

/// The `let*` bindings that take a value apart.
struct Destructuring {
    /// What an error names.
    who: Value,
    bindings: ListBuilder,
}

impl Destructuring {
    fn temporary(&mut self, form: Value) -> Value {
        let name = Symbol::uninterned("PART");
        self.bindings.push(list![&name, form]);
        name
    }

    fn bind(&mut self, pattern: &Value, form: Value) -> Res<()> {
        checkpoint()?;
        if !pattern.is_list() {
            self.bindings.push(list![pattern, form]);
        } else if pattern.is_nil() {
            self.temporary(form);
        } else {
            let list = LambdaList::parse(pattern)?;
            let value = self.temporary(form);
            if let Some(whole) = &list.whole {
                self.bind(whole, value.clone())?;
            }
            self.take_apart(pattern, &list, value)?;
        }
        Ok(())
    }

    fn bind_defaulted(&mut self, parameter: &Defaulted, tail: &Value) -> Res<()> {
        self.bind(&parameter.pattern, list![sym::IF, tail, list![sym::CAR, tail], &parameter.default])?;
        parameter.supplied.as_ref().map_or(Ok(()), |supplied| self.bind(supplied, list![sym::CONSP, tail]))
    }

    fn take_apart(&mut self, pattern: &Value, list: &LambdaList, form: Value) -> Res<()> {
        let is_open = list.rest.is_some() || list.keys.is_some();
        let most = (!is_open).then_some(list.required.len() + list.optional.len());
        let description = list![sym::QUOTE, cons(self.who.clone(), pattern.clone())];
        let tail = self.temporary(list![symbol!("SYS::CHECK-SHAPE"), form, list.required.len(), most, &description]);
        let advance = list![sym::SETQ, &tail, list![sym::CDR, &tail]];
        for required in &list.required {
            self.bind(required, list![sym::CAR, &tail])?;
            self.temporary(advance.clone());
        }
        for optional in &list.optional {
            self.bind_defaulted(optional, &tail)?;
            self.temporary(advance.clone());
        }
        if let Some(rest) = &list.rest {
            self.bind(rest, tail.clone())?;
        }
        if let Some(keys) = list.keys.as_ref().filter(|_| !list.allows_other_keys) {
            let known: Value = keys.iter().map(|&(key, _)| key.into()).collect();
            self.temporary(list![symbol!("SYS::CHECK-KEYS"), &tail, list![sym::QUOTE, known], description]);
        }
        for (key, parameter) in list.keys.iter().flatten() {
            let found = self.temporary(list![symbol!("SYS::KEY-TAIL"), &tail, list![sym::QUOTE, *key]]);
            self.bind_defaulted(parameter, &found)?;
        }
        list.auxiliary.iter().try_for_each(|auxiliary| self.bind(&auxiliary.pattern, auxiliary.default.clone()))
    }
}

/// The `let*` form that means the same as a `destructuring-bind` form.
pub fn destructuring_bind(form: &Value) -> Res {
    let mut parts = Destructuring { who: form.car(), bindings: ListBuilder::new() };
    parts.bind(&form.nth(1), form.nth(2))?;
    Ok(list![sym::LET_STAR, parts.bindings.finish(); form.nthcdr(3)])
}

/// The lambda list and body of the expander for `(name lambda-list . body)`.
pub fn macro_lambda(definition: &Value) -> Res {
    let (name, pattern) = (definition.car(), definition.nth(1));
    let list = LambdaList::parse(&pattern)?;
    let form = Symbol::uninterned("FORM");
    let mut parts = Destructuring { who: name, bindings: ListBuilder::new() };
    if let Some(whole) = &list.whole {
        parts.bind(whole, form.clone())?;
    }
    parts.take_apart(&pattern, &list, list![sym::CDR, &form])?;
    let environment = list.environment.unwrap_or_else(|| Symbol::uninterned("ENVIRONMENT"));
    let body = Body::parse(&definition.nthcdr(2), true);
    let inner = list![sym::LET_STAR, parts.bindings.finish(), body.special_declaration(); &body.forms];
    Ok(list![list![form, environment], body.documentation, inner])
}

fn mismatch(value: &Value, description: &Value) -> Unwind {
    signal(sym::PROGRAM_ERROR, format!("{:?}: {value:?} does not match {:?}", description.car(), description.cdr()))
}

/// Returns `value` if it is a list of at least `least` elements, and of at most `most` unless that is `NIL`.
#[apply(builtin!)]
#[defun("SYS::CHECK-SHAPE")]
fn check_shape(value: &Value, least: usize, most: &Value, description: &Value) -> Res {
    let too_long = most.as_fixnum().is_some_and(|most| !value.is_list() || value.nthcdr(most as usize).is_true());
    let too_short = least > 0 && !value.nthcdr(least - 1).is_cons();
    if too_long || too_short { Err(mismatch(value, description)) } else { Ok(value.clone()) }
}

/// Fails if `arguments` has a keyword outside `known`.
#[apply(builtin!)]
#[defun("SYS::CHECK-KEYS")]
fn check_keys(arguments: &Value, known: &Value, description: &Value) -> Res<()> {
    let keys: Vec<Symbol> = known.peek_iter().filter_map(Value::as_symbol).collect();
    match_keywords(&description.car(), &arguments.to_vec(), &keys, false, &mut vec![None; keys.len()])
}

/// The part of a property list that starts with the value for `key`.
#[apply(builtin!)]
#[defun("SYS::KEY-TAIL")]
fn key_tail(arguments: &Value, key: &Value) -> Value {
    arguments.tails().step_by(2).find(|tail| tail.car() == *key).map_or(NIL, |tail| tail.cdr())
}
