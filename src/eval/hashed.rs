//! The tables behind undeclared arrays and memoizing functions, keyed by expressions.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::assignment::add_to_information_list;
use crate::expr::{alike_hash, alike1, mget, mlist, mput};
use crate::lisp::{Foreign, FromValue, Symbol, Value, apply, builtin, cons, defvar, list, sym, symbol};

defvar! {
    /// The names of the declared arrays, undeclared arrays and memoizing functions.
    /// Example: (a[1]: 2, arrays) => [a]
    "$ARRAYS" = "((mlist simp))";
}

/// One subscript, or a Maxima list of several.
struct Key(Value);

impl Key {
    fn new(subscripts: &[Value]) -> Key {
        Key(if let [only] = subscripts { only.clone() } else { mlist(subscripts.iter().cloned()) })
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        alike_hash(&self.0).hash(state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.0 == other.0 || alike1(&self.0, &other.0)
    }
}

impl Eq for Key {}

/// The contents of an undeclared array, kept in the Maxima-level property `HASHAR` of its name.
pub(super) struct HashedArray {
    /// The number of subscripts.
    pub rank: usize,
    elements: RefCell<FxHashMap<Key, Value>>,
}

impl Foreign for HashedArray {
    fn type_name(&self) -> Symbol {
        sym::HASHAR
    }
}

impl<'a> FromValue<'a> for &'a HashedArray {
    const EXPECTED: &'static str = "an undeclared array";

    fn from_value(value: &'a Value) -> Option<Self> {
        value.downcast()
    }
}

impl HashedArray {
    pub fn get(&self, subscripts: &[Value]) -> Option<Value> {
        self.elements.borrow().get(&Key::new(subscripts)).cloned()
    }

    pub fn insert(&self, subscripts: &[Value], value: Value) {
        // A list can be changed in place later, which must not change a key.
        let copy =
            |subscript: &Value| if subscript.is_mlist() { subscript.iter().collect() } else { subscript.clone() };
        let subscripts: super::dispatch::Arguments = subscripts.iter().map(copy).collect();
        self.elements.borrow_mut().insert(Key::new(&subscripts), value);
    }
}

/// The table of the undeclared array `name`, which is made with `rank` subscripts if there is none.
#[apply(builtin!)]
#[defun("ENSURE-HASHED-ARRAY")]
pub(super) fn ensure_hashed_array(name: Symbol, rank: usize) -> Value {
    mget(name, sym::HASHAR).unwrap_or_else(|| {
        let table = Value::foreign(HashedArray { rank, elements: RefCell::default() });
        mput(name, sym::HASHAR, table.clone());
        add_to_information_list(&name.into(), &symbol!("$ARRAYS").value_or_nil());
        table
    })
}

/// The number of subscripts of an undeclared array.
#[apply(builtin!)]
#[defun("HASHED-ARRAY-RANK")]
fn rank(table: &HashedArray) -> usize {
    table.rank
}

/// The elements of an undeclared array in no order, each as `(subscripts . value)`.
#[apply(builtin!)]
#[defun("HASHED-ARRAY-ENTRIES")]
fn entries(table: &HashedArray) -> Value {
    let subscripts = |key: &Key| if table.rank == 1 { list![&key.0] } else { key.0.cdr() };
    table.elements.borrow().iter().map(|(key, value)| cons(subscripts(key), value.clone())).collect()
}

/// Removes the element with a Lisp list of subscripts, and says whether there was one.
#[apply(builtin!)]
#[defun("HASHED-ARRAY-REMOVE")]
fn remove(table: &HashedArray, subscripts: &Value) -> bool {
    table.elements.borrow_mut().remove(&Key::new(&subscripts.to_vec())).is_some()
}
