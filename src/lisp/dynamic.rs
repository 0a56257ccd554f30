//! Dynamic binding. A special variable's current value lives in its symbol (shallow binding), and
//! a guard on the Rust stack holds the value it hides.

use smallvec::SmallVec;

use super::{Error, Res, Symbol, Value, list, sym, symbol};

/// One dynamic binding, undone when the guard is dropped.
#[must_use]
pub struct Binding {
    /// Held as a value so that an uninterned symbol outlives its binding.
    symbol: Value,
    hidden: Option<Value>,
}

impl Binding {
    /// Binds `symbol` to `value`, or with `None` makes it unbound.
    #[inline]
    pub fn new(symbol: Symbol, value: Option<Value>) -> Binding {
        Binding { symbol: symbol.into(), hidden: symbol.replace_value(value) }
    }
}

impl Drop for Binding {
    #[inline]
    fn drop(&mut self) {
        if let Some(symbol) = self.symbol.as_symbol() {
            symbol.replace_value(self.hidden.take());
        }
    }
}

/// Binds `symbol` until the result is dropped: `let _numer = bind(sym::NUMER, T);`.
#[inline]
pub fn bind(symbol: Symbol, value: impl Into<Value>) -> Binding {
    Binding::new(symbol, Some(value.into()))
}

/// Any number of dynamic bindings, undone in reverse order.
#[derive(Default)]
pub struct Bindings(SmallVec<[Binding; 4]>);

impl Bindings {
    #[inline]
    pub fn push(&mut self, binding: Binding) {
        self.0.push(binding);
    }
}

impl Drop for Bindings {
    #[inline]
    fn drop(&mut self) {
        while self.0.pop().is_some() {}
    }
}

/// The value of a special variable, or an `unbound-variable` error.
#[inline]
pub fn symbol_value(symbol: Symbol) -> Res {
    symbol.value().ok_or_else(|| {
        let message = format!("the variable {symbol:?} is unbound");
        Error::new(sym::UNBOUND_VARIABLE, message, list![symbol!(":NAME"), symbol]).signal()
    })
}
