//! What lists, vectors and strings have in common: length, elements, copying, joining and mapping.

use std::ops::Range;

use smallvec::SmallVec;

use super::arrays::{AnyArray, element, set_element, string_of};
use super::lists::{expect_end, nreconc, revappend, walk};
use super::matching::Key;
use super::{Array, family};
use crate::lisp::{
    FromValue, ListBuilder, NIL, Res, Value, apply, builtin, call, checkpoint, funcall, keywords, sym, symbol,
    type_error,
};

/// An argument that is a list, a vector or a string.
#[derive(Clone, Copy)]
pub(super) struct Sequence<'a> {
    pub value: &'a Value,
    /// `None` for a list.
    vector: Option<AnyArray<'a>>,
}

impl<'a> FromValue<'a> for Sequence<'a> {
    const EXPECTED: &'static str = "a sequence";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        if value.is_list() {
            return Some(Sequence { value, vector: None });
        }
        match AnyArray::from_value(value)? {
            AnyArray::General(array) if !array.is_vector() => None,
            vector => Some(Sequence { value, vector: Some(vector) }),
        }
    }
}

/// The range that `:start` and `:end` arguments select from `length` elements.
pub(super) fn bounds(who: &str, start: Option<Value>, end: Option<Value>, length: usize) -> Res<Range<usize>> {
    let index = |given: Option<Value>, default: usize, limit: usize| match given.filter(Value::is_true) {
        None => Ok(default),
        Some(given) => usize::from_value(&given)
            .filter(|&index| index <= limit)
            .ok_or_else(|| type_error(who, &format!("an index from 0 to {limit}"), &given)),
    };
    let end = index(end, length, length)?;
    Ok(index(start, 0, end)?..end)
}

/// A position in a sequence. Lisp code may run, and change the sequence, between its steps.
pub(super) struct Cursor<'a> {
    vector: Option<AnyArray<'a>>,
    tail: Value,
    indices: Range<usize>,
}

impl Cursor<'_> {
    #[inline]
    pub fn next(&mut self, who: &str) -> Res<Option<Value>> {
        checkpoint()?;
        let Some(index) = self.indices.next() else { return Ok(None) };
        if let Some(vector) = self.vector {
            return element(vector, index).map(Some);
        }
        let Some((item, rest)) = self.tail.uncons() else { return expect_end(who, &self.tail).map(|()| None) };
        self.tail = rest;
        Ok(Some(item))
    }
}

impl<'a> Sequence<'a> {
    fn of(who: &str, value: &'a Value) -> Res<Sequence<'a>> {
        Sequence::from_value(value).ok_or_else(|| type_error(who, Self::EXPECTED, value))
    }

    #[inline]
    pub fn length(self, who: &str) -> Res<usize> {
        let mut count = 0;
        match self.vector {
            Some(vector) => Ok(vector.active_length()),
            None => walk(who, self.value, |_| count += 1).map(|()| count),
        }
    }

    /// The indices that `:start` and `:end` select.
    pub fn range(self, who: &str, start: Option<Value>, end: Option<Value>) -> Res<Range<usize>> {
        let length = match (self.vector, end.as_ref().and_then(usize::from_value)) {
            (None, Some(end)) => self.value.peek_iter().take(end).count(),
            _ => self.length(who)?,
        };
        bounds(who, start, end, length)
    }

    pub fn cursor_in(self, indices: Range<usize>) -> Cursor<'a> {
        Cursor { vector: self.vector, tail: self.value.nthcdr(indices.start), indices }
    }

    #[inline]
    pub fn cursor(self) -> Cursor<'a> {
        self.cursor_in(0..self.vector.map_or(usize::MAX, AnyArray::active_length))
    }

    /// The elements in a range that is known to be valid.
    pub fn slice(self, range: Range<usize>) -> Vec<Value> {
        match self.vector {
            None => self.value.peek_iter().skip(range.start).take(range.len()).cloned().collect(),
            Some(AnyArray::General(array)) => array.elements.borrow().get(range).unwrap_or_default().to_vec(),
            Some(AnyArray::Text(string)) => {
                string.chars.borrow().get(range).unwrap_or_default().iter().map(|&c| c.into()).collect()
            }
        }
    }

    pub fn to_vec(self, who: &str) -> Res<Vec<Value>> {
        Ok(self.slice(0..self.length(who)?))
    }

    /// A new sequence of the same kind.
    pub fn similar(self, elements: Vec<Value>) -> Res {
        match self.vector {
            None => Ok(elements.into()),
            Some(AnyArray::General(array)) => Ok(Value::foreign(array.similar_vector(elements))),
            Some(AnyArray::Text(_)) => string_of(&elements),
        }
    }

    /// Overwrites the elements from `start` on, and returns the sequence.
    pub fn store(self, start: usize, elements: impl IntoIterator<Item = Value>) -> Res {
        match self.vector {
            None => self.value.nthcdr(start).tails().zip(elements).for_each(|(tail, item)| tail.set_car(item)),
            Some(vector) => {
                for (index, item) in (start..).zip(elements) {
                    set_element(vector, index, &item)?;
                }
            }
        }
        Ok(self.value.clone())
    }

    fn expect_index(self, index: usize) -> Res<()> {
        let valid = match self.vector {
            Some(vector) => index < vector.active_length(),
            None => self.value.nthcdr(index).is_cons(),
        };
        if valid { Ok(()) } else { Err(type_error("elt", "an index within the sequence", &index.into())) }
    }
}

/// A sequence of the type `kind`.
fn build(kind: &Value, elements: Vec<Value>) -> Res {
    if kind.is(sym::LIST) {
        Ok(elements.into())
    } else if kind.is(symbol!("STRING")) {
        string_of(&elements)
    } else if kind.is(symbol!("VECTOR")) {
        Ok(Value::foreign(Array::vector(elements)))
    } else {
        call(symbol!("SYS::SEQUENCE-OF-TYPE"), &[kind.clone(), elements.into()])
    }
}

family! { (sequence: Sequence) -> Res;
    "The number of elements." "LENGTH" length => sequence.length("length").map(Value::from);
    "A copy." "COPY-SEQ" copy_seq => subseq(sequence, Value::int(0), None);
    "A copy in reverse order." "REVERSE" reverse => match sequence.vector {
        None => revappend(sequence.value, NIL),
        Some(_) => sequence.similar(sequence.to_vec("reverse")?.into_iter().rev().collect()),
    };
    "Reverses the sequence itself." "NREVERSE" nreverse => match sequence.vector {
        None => nreconc(sequence.value.clone(), NIL),
        Some(_) => sequence.store(0, sequence.to_vec("nreverse")?.into_iter().rev()),
    };
}

/// The element at `index`.
#[apply(builtin!)]
#[defun("ELT")]
fn elt(sequence: Sequence, index: usize) -> Res {
    sequence.expect_index(index)?;
    sequence.vector.map_or_else(|| Ok(sequence.value.nth(index)), |vector| element(vector, index))
}

/// Sets the element at `index`.
#[apply(builtin!)]
#[defun("SYS::SET-ELT")]
fn set_elt(sequence: Sequence, index: usize, value: Value) -> Res {
    sequence.expect_index(index)?;
    sequence.store(index, [value.clone()]).map(|_| value)
}

/// A copy of the elements from `start` up to `end`.
#[apply(builtin!)]
#[defun("SUBSEQ")]
fn subseq(sequence: Sequence, start: Value, end: Option<Value>) -> Res {
    let range = sequence.range("subseq", Some(start), end)?;
    match sequence.vector {
        Some(AnyArray::Text(string)) => Ok(string.chars.borrow()[range].to_vec().into()),
        _ => sequence.similar(sequence.slice(range)),
    }
}

/// Sets each element to `item`.
#[apply(builtin!)]
#[defun("FILL")]
fn fill(sequence: Sequence, item: Value, options: &[Value]) -> Res {
    let [start, end] = keywords("fill", options, [symbol!(":START"), symbol!(":END")])?;
    let range = sequence.range("fill", start, end)?;
    sequence.store(range.start, std::iter::repeat_n(item, range.len()))
}

/// Copies elements of `source` over those of `target`.
#[apply(builtin!)]
#[defun("REPLACE")]
fn replace(target: Sequence, source: Sequence, options: &[Value]) -> Res {
    let keys = [symbol!(":START1"), symbol!(":END1"), symbol!(":START2"), symbol!(":END2")];
    let [start1, end1, start2, end2] = keywords("replace", options, keys)?;
    let (to, from) = (target.range("replace", start1, end1)?, source.range("replace", start2, end2)?);
    target.store(to.start, source.slice(from.start..from.start + from.len().min(to.len())))
}

/// A sequence of the type `kind` with the elements of all the sequences.
#[apply(builtin!)]
#[defun("CONCATENATE")]
fn concatenate(kind: &Value, sequences: &[Value]) -> Res {
    let mut elements = Vec::new();
    for sequence in sequences {
        elements.append(&mut Sequence::of("concatenate", sequence)?.to_vec("concatenate")?);
        super::check_size("concatenate", elements.len())?;
    }
    build(kind, elements)
}

/// Calls `function` on successive elements until a sequence ends or `stop` accepts a result.
#[inline]
fn traverse(
    who: &str,
    function: &Value,
    first: Sequence,
    others: &[Value],
    mut stop: impl FnMut(&Value) -> bool,
) -> Res<Option<Value>> {
    let mut leader = first.cursor();
    let mut cursors =
        others.iter().map(|other| Ok(Sequence::of(who, other)?.cursor())).collect::<Res<Vec<Cursor>>>()?;
    let mut arguments = SmallVec::<[Value; 4]>::new();
    while let Some(item) = leader.next(who)? {
        arguments.clear();
        arguments.push(item);
        for cursor in &mut cursors {
            let Some(item) = cursor.next(who)? else { return Ok(None) };
            arguments.push(item);
        }
        let result = funcall(function, &arguments)?;
        if stop(&result) {
            return Ok(Some(result));
        }
    }
    Ok(None)
}

family! { (test: &Value, first: Sequence, others: &[Value]) -> Res;
    "The first true result." "SOME" some => Ok(traverse("some", test, first, others, Value::is_true)?.into());
    "Whether every result is true." "EVERY" every =>
        Ok(traverse("every", test, first, others, Value::is_nil)?.is_none().into());
    "Whether no result is true." "NOTANY" notany =>
        Ok(traverse("notany", test, first, others, Value::is_true)?.is_none().into());
    "Whether some result is false." "NOTEVERY" notevery =>
        Ok(traverse("notevery", test, first, others, Value::is_nil)?.is_some().into());
}

/// The results of a function on successive elements, as a sequence of the type `kind` or as `nil`.
#[apply(builtin!)]
#[defun("MAP")]
fn map(kind: &Value, function: &Value, first: Sequence, others: &[Value]) -> Res {
    let mut results = ListBuilder::new();
    traverse("map", function, first, others, |result| {
        results.extend(kind.is_true().then(|| result.clone()));
        false
    })?;
    if kind.is_nil() || kind.is(sym::LIST) { Ok(results.finish()) } else { build(kind, results.finish().to_vec()) }
}

/// Combines the elements with a function of two arguments.
#[apply(builtin!)]
#[defun("REDUCE")]
fn reduce(function: &Value, sequence: Sequence, options: &[Value]) -> Res {
    let keys = [symbol!(":INITIAL-VALUE"), symbol!(":KEY"), symbol!(":FROM-END"), symbol!(":START"), symbol!(":END")];
    let [mut total, key, from_end, start, end] = keywords("reduce", options, keys)?;
    let (key, from_end) = (Key::new(key), from_end.is_some_and(|flag| flag.is_true()));
    let mut elements = sequence.slice(sequence.range("reduce", start, end)?);
    if from_end {
        elements.reverse();
    }
    for element in elements {
        checkpoint()?;
        let next = key.of(&element)?;
        total = Some(match total {
            None => next,
            Some(total) => funcall(function, &if from_end { [next, total] } else { [total, next] })?,
        });
    }
    total.map_or_else(|| funcall(function, &[]), Ok)
}
