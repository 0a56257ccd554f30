//! Hash tables, with chained buckets. Entries stay in the order of insertion, except that a new one
//! takes the place of the last one removed, so iteration by position survives any change.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::characters::downcase;
use super::numbers::approximate;
use super::predicates::{array_contents, equalp};
use super::{Array, Complex, Structure, family, parameter_type};
use crate::lisp::{
    Foreign, NIL, Object, Res, Symbol, Value, apply, builtin, checkpoint, eql, equal, funcall, keywords, list, sym,
    symbol, type_error, values,
};

/// Ends a chain.
const NONE: usize = usize::MAX;
/// The most parts of a key that are hashed.
const HASHED_PARTS: usize = 64;

/// A hash table whose test is `eq`, `eql`, `equal` or `equalp`.
pub struct HashTable {
    test: Symbol,
    storage: RefCell<Storage>,
}

#[derive(Default)]
struct Storage {
    buckets: Vec<usize>,
    entries: Vec<Option<Entry>>,
    vacant: Vec<usize>,
}

struct Entry {
    hash: usize,
    next: usize,
    key: Value,
    value: Value,
}

parameter_type!(HashTable, "a hash table");

impl Foreign for HashTable {
    fn type_name(&self) -> Symbol {
        symbol!("HASH-TABLE")
    }
}

fn hash_number(key: &Value, state: &mut FxHasher) {
    match (key.as_object(), key.as_float(), key.downcast::<Complex>()) {
        (Some(Object::Bignum(n)), ..) => n.hash(state),
        (Some(Object::Ratio(ratio)), ..) => ratio.hash(state),
        (_, Some(float), _) => float.to_bits().hash(state),
        (.., Some(z)) => [&z.real, &z.imaginary].into_iter().for_each(|part| hash_number(part, state)),
        _ => key.hash(state),
    }
}

/// Hashes as `equal` compares, or as `equalp` does if `loose`.
fn hash_contents(key: &Value, loose: bool, budget: &mut usize, state: &mut FxHasher) {
    let Some(remaining) = budget.checked_sub(1) else { return };
    *budget = remaining;
    if let Some((car, cdr)) = key.peek() {
        state.write_u8(1);
        hash_contents(car, loose, budget, state);
        hash_contents(cdr, loose, budget, state);
    } else if !loose {
        match key.as_object() {
            Some(Object::String(string)) => string.chars.borrow().hash(state),
            Some(Object::Foreign(object)) if object.type_name() == symbol!("PATHNAME") => {}
            _ => match key.downcast().and_then(Array::bits) {
                Some(bits) => bits.hash(state),
                None => hash_number(key, state),
            },
        }
    } else if let Some(c) = key.as_char() {
        downcase(c).hash(state);
    } else if let Some(x) = approximate(key.downcast::<Complex>().map_or(key, |z| &z.real)) {
        (x + 0.0).to_bits().hash(state);
    } else if let Some(parts) =
        array_contents(key).map(|all| all.1).or_else(|| key.downcast().map(Structure::slot_values))
    {
        parts.iter().for_each(|part| hash_contents(part, loose, budget, state));
    } else if key.downcast::<HashTable>().is_none() {
        *budget += 1;
        hash_contents(key, false, budget, state);
    }
}

fn hash_of(test: Symbol, key: &Value) -> usize {
    let mut state = FxHasher::default();
    match test {
        sym::EQ => key.hash(&mut state),
        sym::EQL => hash_number(key, &mut state),
        _ => hash_contents(key, test != sym::EQUAL, &mut { HASHED_PARTS }, &mut state),
    }
    state.finish() as usize
}

impl Storage {
    fn link(&mut self, position: usize) {
        if let Some(entry) = &mut self.entries[position] {
            let bucket = entry.hash & (self.buckets.len() - 1);
            entry.next = std::mem::replace(&mut self.buckets[bucket], position);
        }
    }

    fn add(&mut self, entry: Entry) {
        let position = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() - 1
        });
        self.entries[position] = Some(entry);
        if self.entries.len() <= self.buckets.len() {
            return self.link(position);
        }
        self.buckets = vec![NONE; (2 * self.entries.len()).next_power_of_two().max(8)];
        (0..self.entries.len()).for_each(|position| self.link(position));
    }

    fn remove(&mut self, position: usize) {
        let Some(removed) = self.entries[position].take() else { return };
        self.vacant.push(position);
        let bucket = removed.hash & (self.buckets.len() - 1);
        let mut current = self.buckets[bucket];
        if current == position {
            self.buckets[bucket] = removed.next;
        }
        while let Some(Some(entry)) = self.entries.get_mut(current) {
            current = entry.next;
            if current == position {
                entry.next = removed.next;
            }
        }
    }
}

impl HashTable {
    /// An empty table. `test` is `eq`, `eql`, `equal` or `equalp`.
    pub fn new(test: Symbol) -> HashTable {
        HashTable { test, storage: RefCell::default() }
    }

    pub fn test(&self) -> Symbol {
        self.test
    }

    pub fn count(&self) -> usize {
        let storage = self.storage.borrow();
        storage.entries.len() - storage.vacant.len()
    }

    /// The position and the value of the entry for `key`.
    fn find(&self, hash: usize, key: &Value) -> Res<Option<(usize, Value)>> {
        let storage = self.storage.borrow();
        let mut position = storage.buckets.get(hash & storage.buckets.len().wrapping_sub(1)).copied().unwrap_or(NONE);
        while let Some(Some(entry)) = storage.entries.get(position) {
            let same = entry.hash == hash
                && match self.test {
                    sym::EQ => entry.key == *key,
                    sym::EQL => eql(&entry.key, key),
                    sym::EQUAL => equal(&entry.key, key),
                    _ => equalp(entry.key.clone(), key.clone())?,
                };
            if same {
                return Ok(Some((position, entry.value.clone())));
            }
            position = entry.next;
        }
        Ok(None)
    }

    /// The storage, unless a handler of an error inside a comparison is asking for it.
    fn storage_mut(&self) -> Res<std::cell::RefMut<'_, Storage>> {
        self.storage.try_borrow_mut().map_err(|_| crate::lisp::error("a hash table cannot change while it is searched"))
    }

    pub fn get(&self, key: &Value) -> Res<Option<Value>> {
        Ok(self.find(hash_of(self.test, key), key)?.map(|(_, value)| value))
    }

    pub fn insert(&self, key: Value, value: Value) -> Res<()> {
        let hash = hash_of(self.test, &key);
        let found = self.find(hash, &key)?;
        let mut storage = self.storage_mut()?;
        match found.and_then(|(position, _)| storage.entries[position].as_mut()) {
            Some(entry) => entry.value = value,
            None => storage.add(Entry { hash, next: NONE, key, value }),
        }
        Ok(())
    }

    /// Removes the entry for `key`, and says whether there was one.
    pub fn remove(&self, key: &Value) -> Res<bool> {
        let Some((position, _)) = self.find(hash_of(self.test, key), key)? else { return Ok(false) };
        self.storage_mut()?.remove(position);
        Ok(true)
    }

    /// The first entry at `start` or later: its position, key and value.
    fn entry_from(&self, start: usize) -> Option<(usize, Value, Value)> {
        let storage = self.storage.borrow();
        let mut rest = storage.entries.get(start..)?.iter().zip(start..);
        rest.find_map(|(entry, position)| {
            entry.as_ref().map(|entry| (position, entry.key.clone(), entry.value.clone()))
        })
    }

    /// The keys with their values. The table may change between steps.
    pub fn pairs(&self) -> impl Iterator<Item = (Value, Value)> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let (position, key, value) = self.entry_from(start)?;
            start = position + 1;
            Some((key, value))
        })
    }
}

/// A new hash table. Only `:test` has an effect.
#[apply(builtin!)]
#[defun("MAKE-HASH-TABLE")]
fn make_hash_table(options: &[Value]) -> Res {
    let keys = [
        symbol!(":TEST"),
        symbol!(":SIZE"),
        symbol!(":REHASH-SIZE"),
        symbol!(":REHASH-THRESHOLD"),
        symbol!(":WEAKNESS"),
        symbol!(":SYNCHRONIZED"),
    ];
    let [test, ..] = keywords("make-hash-table", options, keys)?;
    let test = test.unwrap_or(sym::EQL.into());
    let mut known = [sym::EQL, sym::EQ, sym::EQUAL, symbol!("EQUALP")].into_iter();
    match known.find(|&name| test.is(name) || name.function().as_ref() == Some(&test)) {
        Some(name) => Ok(Value::foreign(HashTable::new(name))),
        None => Err(type_error("make-hash-table", "eq, eql, equal or equalp as the test", &test)),
    }
}

/// The value for a key, and whether there is one.
#[apply(builtin!)]
#[defun("GETHASH")]
fn gethash(key: &Value, table: &HashTable, default: Option<Value>) -> Res {
    let found = table.get(key)?;
    let present = found.is_some();
    Ok(values([found.or(default).into(), present.into()]))
}

/// Sets the value for a key. An ignored default may come before the value.
#[apply(builtin!)]
#[defun("SYS::PUTHASH")]
fn puthash(key: Value, table: &HashTable, third: Value, fourth: Option<Value>) -> Res {
    let value = fourth.unwrap_or(third);
    table.insert(key, value.clone()).map(|()| value)
}

/// Removes the entry for a key, and says whether there was one.
#[apply(builtin!)]
#[defun("REMHASH")]
fn remhash(key: &Value, table: &HashTable) -> Res<bool> {
    table.remove(key)
}

/// Removes every entry.
#[apply(builtin!)]
#[defun("CLRHASH")]
fn clrhash(object: Value) -> Res {
    let table: &HashTable = object.downcast().ok_or_else(|| type_error("clrhash", "a hash table", &object))?;
    *table.storage_mut()? = Storage::default();
    Ok(object)
}

/// Calls a function on each key and its value.
#[apply(builtin!)]
#[defun("MAPHASH")]
fn maphash(function: &Value, table: &HashTable) -> Res {
    for (key, value) in table.pairs() {
        checkpoint()?;
        funcall(function, &[key, value])?;
    }
    Ok(NIL)
}

family! { (table: &HashTable) -> Value;
    "The number of entries." "HASH-TABLE-COUNT" hash_table_count => table.count().into();
    "The number of entries that there is room for." "HASH-TABLE-SIZE" hash_table_size =>
        table.storage.borrow().buckets.len().into();
    "The name of the test." "HASH-TABLE-TEST" hash_table_test => table.test.into();
    "The entries as an association list." "SYS::HASH-TABLE-PAIRS" hash_table_pairs =>
        table.pairs().map(|(key, value)| list![key; value]).collect();
}

/// A hash code that is the same for `equal` values.
#[apply(builtin!)]
#[defun("SXHASH")]
fn sxhash(object: &Value) -> usize {
    hash_of(sym::EQUAL, object) >> 2
}
