//! The `:key`, `:test` and `:test-not` arguments, and the searches of lists that take them.

use super::family;
use super::lists::{count_conses, expect_end};
use crate::lisp::{
    ListBuilder, NIL, Res, Value, apply, builtin, checkpoint, cons, eql, equal, funcall, keywords, sym, symbol,
    type_error,
};

/// How an item is compared with an element.
pub(super) enum Test {
    Eq,
    Eql,
    Equal,
    /// A function of the item and the element, and the truth value that means a match.
    Binary(Value, bool),
    /// As `Binary`, with the element as the first argument.
    Flipped(Value, bool),
    /// The item is a predicate, and this truth value means a match.
    Predicate(bool),
}

/// A `:key` argument.
pub(super) struct Key(Option<Value>);

impl Key {
    pub fn new(function: Option<Value>) -> Key {
        Key(function.filter(Value::is_true))
    }

    #[inline]
    pub fn of(&self, element: &Value) -> Res {
        match &self.0 {
            Some(function) => funcall(function, std::slice::from_ref(element)),
            None => Ok(element.clone()),
        }
    }
}

impl Test {
    /// This test, unless a `:test` or `:test-not` argument replaces it.
    pub fn or_given(self, test: Option<Value>, test_not: Option<Value>) -> Test {
        match (test.filter(Value::is_true), test_not.filter(Value::is_true)) {
            (Some(test), _) => [(sym::EQ, Test::Eq), (sym::EQUAL, Test::Equal), (sym::EQL, Test::Eql)]
                .into_iter()
                .find(|(name, _)| test.is(*name) || name.function().as_ref() == Some(&test))
                .map_or(Test::Binary(test, true), |(_, known)| known),
            (None, Some(test)) => Test::Binary(test, false),
            (None, None) => self,
        }
    }

    #[inline]
    pub fn holds(&self, item: &Value, element: &Value) -> Res<bool> {
        Ok(match self {
            Test::Eq => item == element,
            Test::Eql => eql(item, element),
            Test::Equal => equal(item, element),
            Test::Binary(test, sense) => funcall(test, &[item.clone(), element.clone()])?.is_true() == *sense,
            Test::Flipped(test, sense) => funcall(test, &[element.clone(), item.clone()])?.is_true() == *sense,
            Test::Predicate(sense) => funcall(item, std::slice::from_ref(element))?.is_true() == *sense,
        })
    }
}

/// A test with its key.
pub(super) struct Matcher {
    pub test: Test,
    pub key: Key,
}

impl Matcher {
    #[inline]
    fn parse(who: &str, default: Test, options: &[Value]) -> Res<Matcher> {
        if options.is_empty() {
            return Ok(Matcher { test: default, key: Key(None) });
        }
        let [test, test_not, key] = keywords(who, options, [symbol!(":TEST"), symbol!(":TEST-NOT"), symbol!(":KEY")])?;
        Ok(Matcher { test: default.or_given(test, test_not), key: Key::new(key) })
    }

    #[inline]
    pub fn matches(&self, item: &Value, element: &Value) -> Res<bool> {
        if self.key.0.is_some() {
            self.test.holds(item, &self.key.of(element)?)
        } else {
            self.test.holds(item, element)
        }
    }

    fn member(&self, who: &str, item: &Value, list: &Value) -> Res {
        let mut tail = list.clone();
        while let Some((element, rest)) = tail.uncons() {
            checkpoint()?;
            if self.matches(item, &element)? {
                return Ok(tail);
            }
            tail = rest;
        }
        expect_end(who, &tail).map(|()| NIL)
    }

    fn substitute(&self, new: &Value, old: &Value, tree: &Value) -> Res {
        rewrite(tree, &|part| Ok(self.matches(old, part)?.then(|| new.clone())))
    }
}

/// A copy of `tree` in which each part that `replacement` answers for is replaced.
fn rewrite(tree: &Value, replacement: &dyn Fn(&Value) -> Res<Option<Value>>) -> Res {
    let (mut copy, mut tail) = (ListBuilder::new(), tree.clone());
    loop {
        checkpoint()?;
        if let Some(new) = replacement(&tail)? {
            return Ok(copy.finish_with(new));
        }
        let Some((element, rest)) = tail.uncons() else { return Ok(copy.finish_with(tail)) };
        copy.push(rewrite(&element, replacement)?);
        tail = rest;
    }
}

/// A copy of every cons of a tree.
#[apply(builtin!)]
#[defun("COPY-TREE")]
fn copy_tree(tree: &Value) -> Res {
    rewrite(tree, &|_| Ok(None))
}

fn find_tail(who: &str, test: Test, item: &Value, list: &Value, options: &[Value]) -> Res {
    Matcher::parse(who, test, options)?.member(who, item, list)
}

#[inline]
fn find_pair(who: &str, matcher: &Matcher, side: fn(&Value) -> Value, item: &Value, alist: &Value) -> Res {
    let mut pairs = alist.iter();
    for pair in pairs.by_ref() {
        checkpoint()?;
        if !pair.is_list() {
            return Err(type_error(who, "a cons", &pair));
        }
        if pair.is_cons() && matcher.matches(item, &side(&pair))? {
            return Ok(pair);
        }
    }
    expect_end(who, pairs.rest()).map(|()| NIL)
}

fn by_key(who: &str, test: Test, item: &Value, alist: &Value, options: &[Value]) -> Res {
    find_pair(who, &Matcher::parse(who, test, options)?, Value::car, item, alist)
}

fn by_value(who: &str, test: Test, item: &Value, alist: &Value, options: &[Value]) -> Res {
    find_pair(who, &Matcher::parse(who, test, options)?, Value::cdr, item, alist)
}

pub(super) const IF: Test = Test::Predicate(true);
pub(super) const IF_NOT: Test = Test::Predicate(false);

family! { (item: &Value, list: &Value, options: &[Value]) -> Res;
    "The tail that starts with the item." "MEMBER" member => find_tail("member", Test::Eql, item, list, options);
    "The tail whose first element passes." "MEMBER-IF" member_if => find_tail("member-if", IF, item, list, options);
    "The tail whose first element fails." "MEMBER-IF-NOT" member_if_not =>
        find_tail("member-if-not", IF_NOT, item, list, options);
    "The pair whose car is the item." "ASSOC" assoc => by_key("assoc", Test::Eql, item, list, options);
    "The pair whose car passes." "ASSOC-IF" assoc_if => by_key("assoc-if", IF, item, list, options);
    "The pair whose car fails." "ASSOC-IF-NOT" assoc_if_not => by_key("assoc-if-not", IF_NOT, item, list, options);
    "The pair whose cdr is the item." "RASSOC" rassoc => by_value("rassoc", Test::Eql, item, list, options);
    "The pair whose cdr passes." "RASSOC-IF" rassoc_if => by_value("rassoc-if", IF, item, list, options);
    "The pair whose cdr fails." "RASSOC-IF-NOT" rassoc_if_not => by_value("rassoc-if-not", IF_NOT, item, list, options);
}

family! { (new: &Value, old: &Value, tree: &Value, options: &[Value]) -> Res;
    "The tree with `new` for each `old`." "SUBST" "NSUBST" subst =>
        Matcher::parse("subst", Test::Eql, options)?.substitute(new, old, tree);
    "The tree with `new` for each part that passes." "SUBST-IF" "NSUBST-IF" subst_if =>
        Matcher::parse("subst-if", IF, options)?.substitute(new, old, tree);
    "The tree with `new` for each part that fails." "SUBST-IF-NOT" "NSUBST-IF-NOT" subst_if_not =>
        Matcher::parse("subst-if-not", IF_NOT, options)?.substitute(new, old, tree);
}

/// The tree with each key of the association list replaced by its value.
#[apply(builtin!)]
#[defun("SUBLIS", "NSUBLIS")]
fn sublis(alist: &Value, tree: &Value, options: &[Value]) -> Res {
    let mut matcher = Matcher::parse("sublis", Test::Eql, options)?;
    let key = Key(matcher.key.0.take());
    rewrite(tree, &|part| {
        let pair = find_pair("sublis", &matcher, Value::car, &key.of(part)?, alist)?;
        Ok(pair.is_cons().then(|| pair.cdr()))
    })
}

/// The list, with the item in front unless it is a member.
#[apply(builtin!)]
#[defun("ADJOIN")]
fn adjoin(item: Value, list: Value, options: &[Value]) -> Res {
    let matcher = Matcher::parse("adjoin", Test::Eql, options)?;
    Ok(if matcher.member("adjoin", &matcher.key.of(&item)?, &list)?.is_true() { list } else { cons(item, list) })
}

impl Matcher {
    /// Pushes onto `result` the elements of `a` whose membership of `b` is `wanted`.
    fn select(&self, who: &str, a: &Value, b: &Value, wanted: bool, mut result: Value) -> Res {
        let mut elements = a.iter();
        for element in elements.by_ref() {
            checkpoint()?;
            if self.member(who, &self.key.of(&element)?, b)?.is_true() == wanted {
                result = cons(element, result);
            }
        }
        expect_end(who, elements.rest()).map(|()| result)
    }
}

fn select(who: &str, a: &Value, b: &Value, wanted: bool, options: &[Value]) -> Res {
    Matcher::parse(who, Test::Eql, options)?.select(who, a, b, wanted, NIL)
}

/// The elements of either list. Those of the longer are pushed onto the shorter, which is the order that SBCL gives.
#[apply(builtin!)]
#[defun("UNION", "NUNION")]
fn union(a: &Value, b: &Value, options: &[Value]) -> Res {
    let mut matcher = Matcher::parse("union", Test::Eql, options)?;
    if count_conses("union", a)? >= count_conses("union", b)? {
        return matcher.select("union", a, b, false, b.clone());
    }
    if let Test::Binary(test, sense) = matcher.test {
        matcher.test = Test::Flipped(test, sense);
    }
    matcher.select("union", b, a, false, a.clone())
}

family! { (a: &Value, b: &Value, options: &[Value]) -> Res;
    "The elements of both lists." "INTERSECTION" "NINTERSECTION" intersection =>
        select("intersection", a, b, true, options);
    "The elements of `a` that are not in `b`." "SET-DIFFERENCE" "NSET-DIFFERENCE" set_difference =>
        if b.is_nil() { Ok(a.clone()) } else { select("set-difference", a, b, false, options) };
    "Whether every element of `a` is in `b`." "SUBSETP" subsetp =>
        Ok(select("subsetp", a, b, false, options)?.is_nil().into());
}
