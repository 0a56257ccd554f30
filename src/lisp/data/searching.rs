//! Finding, counting, removing and replacing the elements of sequences.

use std::ops::Range;

use super::matching::{IF, IF_NOT, Key, Matcher, Test};
use super::sequences::Sequence;
use super::{HashTable, family};
use crate::lisp::{FromValue, NIL, Res, T, Value, checkpoint, keywords, sym, symbol, type_error};

/// The keyword arguments of a search in one sequence.
struct Search<'a> {
    who: &'static str,
    sequence: Sequence<'a>,
    matcher: Matcher,
    /// `None` for the whole sequence.
    range: Option<Range<usize>>,
    from_end: bool,
    limit: usize,
}

impl<'a> Search<'a> {
    #[inline]
    fn new(who: &'static str, test: Test, sequence: Sequence<'a>, options: &[Value]) -> Res<Search<'a>> {
        let matcher = Matcher { test, key: Key::new(None) };
        let plain = Search { who, sequence, matcher, range: None, from_end: false, limit: usize::MAX };
        if options.is_empty() { Ok(plain) } else { plain.with(options) }
    }

    fn with(mut self, options: &[Value]) -> Res<Search<'a>> {
        let keys = [
            symbol!(":TEST"),
            symbol!(":KEY"),
            symbol!(":START"),
            symbol!(":END"),
            symbol!(":FROM-END"),
            symbol!(":COUNT"),
            symbol!(":TEST-NOT"),
        ];
        let [test, key, start, end, from_end, count, test_not] = keywords(self.who, options, keys)?;
        self.matcher = Matcher { test: self.matcher.test.or_given(test, test_not), key: Key::new(key) };
        self.from_end = from_end.is_some_and(|flag| flag.is_true());
        if start.is_some() || end.is_some() || self.from_end {
            self.range = Some(self.sequence.range(self.who, start, end)?);
        }
        if let Some(count) = count.filter(Value::is_true) {
            let count = count.as_integer().ok_or_else(|| type_error(self.who, "an integer as the count", &count))?;
            self.limit = if count.is_negative() { 0 } else { count.to_usize().unwrap_or(usize::MAX) };
        }
        Ok(self)
    }

    /// Reports the index and the element of each match, up to the limit.
    #[inline]
    fn each_match(&self, item: &Value, limit: usize, mut report: impl FnMut(usize, Value)) -> Res<()> {
        let mut remaining = limit;
        let mut cursor =
            self.range.clone().map_or_else(|| self.sequence.cursor(), |range| self.sequence.cursor_in(range));
        let mut backwards = self.range.clone().filter(|_| self.from_end).map(|range| self.sequence.slice(range));
        let Range { start, end } = self.range.clone().unwrap_or(0..usize::MAX);
        for step in 0..end - start {
            let (index, next) = match &mut backwards {
                _ if remaining == 0 => break,
                Some(elements) => (end - 1 - step, elements.pop()),
                None => (start + step, cursor.next(self.who)?),
            };
            let Some(element) = next else { break };
            if self.matcher.matches(item, &element)? {
                report(index, element);
                remaining -= 1;
            }
        }
        Ok(())
    }

    fn find(&self, item: &Value) -> Res {
        let mut found = NIL;
        self.each_match(item, 1, |_, element| found = element).map(|()| found)
    }

    fn position(&self, item: &Value) -> Res {
        let mut found = NIL;
        self.each_match(item, 1, |index, _| found = index.into()).map(|()| found)
    }

    fn count(&self, item: &Value) -> Res {
        let mut count = 0usize;
        self.each_match(item, usize::MAX, |_, _| count += 1).map(|()| count.into())
    }

    /// The elements, with `replacement` for each match.
    fn edit(&self, item: &Value, replacement: Option<&Value>) -> Res<Vec<Option<Value>>> {
        let mut elements: Vec<_> = self.sequence.to_vec(self.who)?.into_iter().map(Some).collect();
        self.each_match(item, self.limit, |index, _| {
            if let Some(element) = elements.get_mut(index) {
                *element = replacement.cloned();
            }
        })?;
        Ok(elements)
    }

    fn copy(&self, elements: Vec<Option<Value>>) -> Res {
        self.sequence.similar(elements.into_iter().flatten().collect())
    }

    /// Unlinks the missing elements from a list, or copies a vector without them.
    fn unlink(&self, elements: Vec<Option<Value>>) -> Res {
        if !self.sequence.value.is_list() {
            return self.copy(elements);
        }
        let kept: Vec<Value> =
            self.sequence.value.tails().zip(elements).filter_map(|(tail, kept)| kept.map(|_| tail)).collect();
        Ok(kept.into_iter().rev().fold(NIL, |rest, tail| {
            tail.set_cdr(rest);
            tail
        }))
    }

    fn remove(&self, item: &Value) -> Res {
        self.copy(self.edit(item, None)?)
    }

    fn delete(&self, item: &Value) -> Res {
        self.unlink(self.edit(item, None)?)
    }

    fn substitute(&self, new: &Value, item: &Value) -> Res {
        self.copy(self.edit(item, Some(new))?)
    }

    fn overwrite(&self, new: &Value, item: &Value) -> Res {
        self.sequence.store(0, self.edit(item, Some(new))?.into_iter().flatten())
    }

    /// The elements, keeping of each group that match only the last, or `from_end` the first.
    fn unique(&self) -> Res<Vec<Option<Value>>> {
        let mut elements: Vec<_> = self.sequence.to_vec(self.who)?.into_iter().map(Some).collect();
        let range = self.range.clone().unwrap_or(0..elements.len());
        let mut indices: Vec<usize> = range.collect();
        if !self.from_end {
            indices.reverse();
        }
        let table = match self.matcher.test {
            _ if indices.len() < 20 => None,
            Test::Eq => Some(HashTable::new(sym::EQ)),
            Test::Eql => Some(HashTable::new(sym::EQL)),
            Test::Equal => Some(HashTable::new(sym::EQUAL)),
            _ => None,
        };
        let mut seen: Vec<Value> = Vec::new();
        for index in indices {
            checkpoint()?;
            let key = self.matcher.key.of(elements[index].as_ref().unwrap_or(&NIL))?;
            let mut repeated = table.as_ref().map_or(Ok(None), |table| table.get(&key))?.is_some();
            for other in &seen {
                let (earlier, later) = if self.from_end { (other, &key) } else { (&key, other) };
                repeated = repeated || self.matcher.test.holds(earlier, later)?;
            }
            match &table {
                _ if repeated => elements[index] = None,
                Some(table) => table.insert(key, T)?,
                None => seen.push(key),
            }
        }
        Ok(elements)
    }
}

family! { (item: &Value, sequence: Sequence, options: &[Value]) -> Res;
    "The first element that matches." "FIND" find => Search::new("find", Test::Eql, sequence, options)?.find(item);
    "The first element that passes." "FIND-IF" find_if => Search::new("find-if", IF, sequence, options)?.find(item);
    "The first element that fails." "FIND-IF-NOT" find_if_not =>
        Search::new("find-if-not", IF_NOT, sequence, options)?.find(item);
    "The index of the first match." "POSITION" position =>
        Search::new("position", Test::Eql, sequence, options)?.position(item);
    "The index of the first that passes." "POSITION-IF" position_if =>
        Search::new("position-if", IF, sequence, options)?.position(item);
    "The index of the first that fails." "POSITION-IF-NOT" position_if_not =>
        Search::new("position-if-not", IF_NOT, sequence, options)?.position(item);
    "The number of matches." "COUNT" count => Search::new("count", Test::Eql, sequence, options)?.count(item);
    "The number that pass." "COUNT-IF" count_if => Search::new("count-if", IF, sequence, options)?.count(item);
    "The number that fail." "COUNT-IF-NOT" count_if_not =>
        Search::new("count-if-not", IF_NOT, sequence, options)?.count(item);
    "A copy without the matches." "REMOVE" remove => Search::new("remove", Test::Eql, sequence, options)?.remove(item);
    "A copy without those that pass." "REMOVE-IF" remove_if =>
        Search::new("remove-if", IF, sequence, options)?.remove(item);
    "A copy of those that pass." "REMOVE-IF-NOT" remove_if_not =>
        Search::new("remove-if-not", IF_NOT, sequence, options)?.remove(item);
    "Takes out the matches." "DELETE" delete => Search::new("delete", Test::Eql, sequence, options)?.delete(item);
    "Takes out those that pass." "DELETE-IF" delete_if => Search::new("delete-if", IF, sequence, options)?.delete(item);
    "Takes out those that fail." "DELETE-IF-NOT" delete_if_not =>
        Search::new("delete-if-not", IF_NOT, sequence, options)?.delete(item);
}

family! { (new: &Value, item: &Value, sequence: Sequence, options: &[Value]) -> Res;
    "A copy with `new` for each match." "SUBSTITUTE" substitute =>
        Search::new("substitute", Test::Eql, sequence, options)?.substitute(new, item);
    "A copy with `new` for each that passes." "SUBSTITUTE-IF" substitute_if =>
        Search::new("substitute-if", IF, sequence, options)?.substitute(new, item);
    "A copy with `new` for each that fails." "SUBSTITUTE-IF-NOT" substitute_if_not =>
        Search::new("substitute-if-not", IF_NOT, sequence, options)?.substitute(new, item);
    "Stores `new` over each match." "NSUBSTITUTE" nsubstitute =>
        Search::new("nsubstitute", Test::Eql, sequence, options)?.overwrite(new, item);
    "Stores `new` over each that passes." "NSUBSTITUTE-IF" nsubstitute_if =>
        Search::new("nsubstitute-if", IF, sequence, options)?.overwrite(new, item);
    "Stores `new` over each that fails." "NSUBSTITUTE-IF-NOT" nsubstitute_if_not =>
        Search::new("nsubstitute-if-not", IF_NOT, sequence, options)?.overwrite(new, item);
}

family! { (sequence: Sequence, options: &[Value]) -> Res;
    "A copy in which no two elements match." "REMOVE-DUPLICATES" remove_duplicates => {
        let search = Search::new("remove-duplicates", Test::Eql, sequence, options)?;
        search.copy(search.unique()?)
    };
    "Takes out the elements that match a later one." "DELETE-DUPLICATES" delete_duplicates => {
        let search = Search::new("delete-duplicates", Test::Eql, sequence, options)?;
        search.unlink(search.unique()?)
    };
}

/// The keyword arguments of a comparison of two sequences.
struct Comparison<'a> {
    who: &'static str,
    matcher: Matcher,
    /// The keys of the selected elements of the first sequence.
    pattern: Vec<Value>,
    offset: usize,
    other: Sequence<'a>,
    range: Range<usize>,
    from_end: bool,
}

impl<'a> Comparison<'a> {
    fn new(who: &'static str, a: Sequence, other: Sequence<'a>, options: &[Value]) -> Res<Comparison<'a>> {
        let keys = [
            symbol!(":TEST"),
            symbol!(":TEST-NOT"),
            symbol!(":KEY"),
            symbol!(":FROM-END"),
            symbol!(":START1"),
            symbol!(":END1"),
            symbol!(":START2"),
            symbol!(":END2"),
        ];
        let [test, test_not, key, from_end, start1, end1, start2, end2] = keywords(who, options, keys)?;
        let matcher = Matcher { test: Test::Eql.or_given(test, test_not), key: Key::new(key) };
        let selected = a.range(who, start1, end1)?;
        let offset = selected.start;
        let pattern = a.slice(selected).iter().map(|element| matcher.key.of(element)).collect::<Res<_>>()?;
        let from_end = from_end.as_ref().and_then(bool::from_value).unwrap_or(false);
        Ok(Comparison { who, matcher, pattern, offset, other, range: other.range(who, start2, end2)?, from_end })
    }

    /// How many pairs match before one does not.
    fn agreement<'v>(&self, pairs: impl Iterator<Item = (&'v Value, &'v Value)>) -> Res<usize> {
        let mut count = 0;
        for (item, element) in pairs {
            if !self.matcher.matches(item, element)? {
                break;
            }
            count += 1;
        }
        Ok(count)
    }

    fn mismatch(&self) -> Res {
        let (a, b) = (&self.pattern, self.other.slice(self.range.clone()));
        let common = if self.from_end {
            self.agreement(a.iter().rev().zip(b.iter().rev()))?
        } else {
            self.agreement(a.iter().zip(&b))?
        };
        let index = self.offset + if self.from_end { a.len() - common } else { common };
        Ok((common < a.len().max(b.len())).then_some(index).into())
    }

    /// Reads the other sequence only as far as the answer needs.
    fn search(&self) -> Res {
        let (size, mut cursor) = (self.pattern.len(), self.other.cursor_in(self.range.clone()));
        let (mut text, mut found) = (Vec::new(), NIL);
        loop {
            if let Some(start) = text.len().checked_sub(size)
                && self.agreement(self.pattern.iter().zip(&text[start..]))? == size
            {
                found = (self.range.start + start).into();
                if !self.from_end {
                    return Ok(found);
                }
            }
            let Some(element) = cursor.next(self.who)? else { return Ok(found) };
            text.push(element);
        }
    }
}

family! { (a: Sequence, b: Sequence, options: &[Value]) -> Res;
    "The index in `a` at which the sequences differ." "MISMATCH" mismatch =>
        Comparison::new("mismatch", a, b, options)?.mismatch();
    "The index at which `a` occurs in `b`." "SEARCH" search => Comparison::new("search", a, b, options)?.search();
}
