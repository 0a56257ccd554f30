//! Lists as Rust sees them: total accessors, iterators and constructors.
//!
//! The accessors treat every atom as the empty list, so malformed input cannot panic.

use super::{ListBuilder, NIL, Value, cons};

/// A list of anything that converts to a value: `list![sym::QUOTE, 1, x]`.
/// A tail follows a semicolon: `list![a, b; rest]`.
macro_rules! list {
    () => { $crate::lisp::NIL };
    ($first:expr ; $tail:expr) => {
        $crate::lisp::cons($crate::lisp::Value::from($first), $crate::lisp::Value::from($tail))
    };
    ($first:expr $(, $rest:expr)* $(,)? $(; $tail:expr)?) => {
        $crate::lisp::cons($crate::lisp::Value::from($first), $crate::lisp::list![$($rest),* $(; $tail)?])
    };
}
pub(crate) use list;

impl Value {
    #[inline]
    pub fn car(&self) -> Value {
        match self.peek() {
            Some((car, _)) => car.clone(),
            None => NIL,
        }
    }

    #[inline]
    pub fn cdr(&self) -> Value {
        match self.peek() {
            Some((_, cdr)) => cdr.clone(),
            None => NIL,
        }
    }

    /// The `car` and `cdr` of a cons.
    #[inline]
    pub fn uncons(&self) -> Option<(Value, Value)> {
        self.peek().map(|(car, cdr)| (car.clone(), cdr.clone()))
    }

    #[inline]
    pub fn is_list(&self) -> bool {
        self.is_cons() || self.is_nil()
    }

    #[inline]
    pub fn nthcdr(&self, n: usize) -> Value {
        let mut tail = self;
        for _ in 0..n {
            match tail.peek() {
                Some((_, rest)) => tail = rest,
                None => return NIL,
            }
        }
        tail.clone()
    }

    #[inline]
    pub fn nth(&self, n: usize) -> Value {
        self.peek_iter().nth(n).cloned().unwrap_or(NIL)
    }

    /// The number of conses in a list.
    #[inline]
    pub fn length(&self) -> usize {
        self.peek_iter().count()
    }

    /// The elements of a list.
    #[inline]
    pub fn iter(&self) -> Items {
        Items(self.clone())
    }

    /// The elements of a list, borrowed under the contract of [`Value::peek`].
    #[inline]
    pub fn peek_iter(&self) -> PeekedItems<'_> {
        PeekedItems(self)
    }

    /// The conses of a list.
    pub fn tails(&self) -> impl Iterator<Item = Value> + use<> {
        std::iter::successors(Some(self.clone()), |tail| Some(tail.cdr())).take_while(Value::is_cons)
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.peek_iter().cloned().collect()
    }

    /// The elements of a list that has exactly `N`.
    #[inline]
    pub fn to_array<const N: usize>(&self) -> Option<[Value; N]> {
        let mut items = self.peek_iter();
        (items.clone().take(N + 1).count() == N).then(|| std::array::from_fn(|_| items.next().into()))
    }

    /// Whether a list has an element that is `eq` to `item`.
    #[inline]
    pub fn contains(&self, item: &Value) -> bool {
        self.peek_iter().any(|element| element == item)
    }

    /// The value for `key` in a property list.
    #[inline]
    pub fn getf(&self, key: &Value) -> Option<Value> {
        let mut items = self.peek_iter();
        while let (Some(indicator), Some(value)) = (items.next(), items.next()) {
            if indicator == key {
                return Some(value.clone());
            }
        }
        None
    }

    pub fn reversed(&self) -> Value {
        self.peek_iter().fold(NIL, |tail, item| cons(item.clone(), tail))
    }
}

/// An iterator that owns the rest of its list, so Lisp code may run between its steps.
#[derive(Clone)]
pub struct Items(Value);

impl Items {
    /// The part of the list that has not been visited.
    #[inline]
    pub fn rest(&self) -> &Value {
        &self.0
    }
}

impl Iterator for Items {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let (item, rest) = self.0.uncons()?;
        self.0 = rest;
        Some(item)
    }
}

/// An iterator that borrows from its list.
#[derive(Clone)]
pub struct PeekedItems<'a>(&'a Value);

impl<'a> PeekedItems<'a> {
    /// The part of the list that has not been visited.
    #[inline]
    pub fn rest(&self) -> &'a Value {
        self.0
    }
}

impl<'a> Iterator for PeekedItems<'a> {
    type Item = &'a Value;

    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        let (item, rest) = self.0.peek()?;
        self.0 = rest;
        Some(item)
    }
}

impl Extend<Value> for ListBuilder {
    #[inline]
    fn extend<I: IntoIterator<Item = Value>>(&mut self, items: I) {
        for item in items {
            self.push(item);
        }
    }
}

impl FromIterator<Value> for Value {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Value {
        let mut list = ListBuilder::new();
        list.extend(items);
        list.finish()
    }
}

impl From<&[Value]> for Value {
    #[inline]
    fn from(items: &[Value]) -> Value {
        items.iter().rev().fold(NIL, |tail, item| cons(item.clone(), tail))
    }
}

impl From<Vec<Value>> for Value {
    #[inline]
    fn from(items: Vec<Value>) -> Value {
        items.into_iter().collect()
    }
}
