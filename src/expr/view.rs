//! Typed views of expressions: atoms, and calls of the form `((OP flags…) args…)`.

use crate::lisp::{Items, NIL, PeekedItems, Symbol, Value, sym};

/// An expression, taken apart one level.
pub enum View {
    /// A fixnum or a bignum.
    Integer,
    Float,
    /// `((RAT) numerator denominator)`.
    Rational,
    Bigfloat,
    Symbol(Symbol),
    String,
    /// `((MPLUS) terms…)`.
    Sum(Items),
    /// `((MTIMES) factors…)`.
    Product(Items),
    /// `((MEXPT) base exponent)`.
    Power(Value, Value),
    /// `name[indices…]`.
    Subscripted(Symbol),
    /// `MRAT` or `MPOIS`, whose contents are not expressions.
    Special,
    /// Any other operator with its arguments.
    Call(Symbol, Items),
    /// A Lisp object that is no expression, such as an array or a stream.
    Opaque,
}

impl Value {
    #[inline]
    pub fn view(&self) -> View {
        let Some(op) = self.op() else {
            return match (self.as_symbol(), self.as_float()) {
                (Some(symbol), _) => View::Symbol(symbol),
                (_, Some(_)) => View::Float,
                _ if self.is_integer() => View::Integer,
                _ if self.is_string() => View::String,
                _ => View::Opaque,
            };
        };
        match op {
            sym::RAT => View::Rational,
            sym::BIGFLOAT => View::Bigfloat,
            sym::MPLUS => View::Sum(self.args()),
            sym::MTIMES => View::Product(self.args()),
            sym::MEXPT => View::Power(self.arg(0), self.arg(1)),
            sym::MRAT | sym::MPOIS => View::Special,
            _ if self.is_subscripted() => View::Subscripted(op),
            _ => View::Call(op, self.args()),
        }
    }

    /// The operator of a call; `None` for an atom or a malformed list.
    #[inline]
    pub fn op(&self) -> Option<Symbol> {
        self.peek()?.0.peek()?.0.as_symbol()
    }

    #[inline]
    pub fn is_op(&self, op: Symbol) -> bool {
        matches!(self.peek().and_then(|(header, _)| header.peek()), Some((found, _)) if found.is(op))
    }

    #[inline]
    pub fn has_flag(&self, flag: Symbol) -> bool {
        let Some((header, _)) = self.peek() else { return false };
        let mut flags = header.peek_iter();
        flags.next();
        flags.any(|found| found.is(flag))
    }

    /// Whether this is a call with the `SIMP` flag.
    #[inline]
    pub fn is_simp(&self) -> bool {
        self.has_flag(sym::SIMP)
    }

    /// Whether this is a call with the `ARRAY` flag.
    #[inline]
    pub fn is_subscripted(&self) -> bool {
        self.has_flag(sym::ARRAY)
    }

    /// The arguments of a call; none for an atom.
    #[inline]
    pub fn args(&self) -> Items {
        self.peek().map_or_else(|| NIL.iter(), |(_, args)| args.iter())
    }

    /// The arguments, borrowed under the contract of [`Value::peek`].
    #[inline]
    pub fn peek_args(&self) -> PeekedItems<'_> {
        let mut items = self.peek_iter();
        items.next();
        items
    }

    /// The argument at `index`, counted from 0; `NIL` if there is none.
    #[inline]
    pub fn arg(&self, index: usize) -> Value {
        self.nth(index + 1)
    }

    #[inline]
    pub fn arg_count(&self) -> usize {
        self.peek_args().count()
    }

    /// The arguments of a call of `op` that has exactly `N`.
    #[inline]
    pub fn args_of<const N: usize>(&self, op: Symbol) -> Option<[Value; N]> {
        if self.is_op(op) { self.peek()?.1.to_array() } else { None }
    }

    /// Whether this is an integer or a `RAT`.
    #[inline]
    pub fn is_rational(&self) -> bool {
        self.is_integer() || self.is_op(sym::RAT)
    }

    /// Whether this is an integer, a `RAT`, a float or a bigfloat.
    #[inline]
    pub fn is_number(&self) -> bool {
        if self.is_cons() {
            matches!(self.op(), Some(sym::RAT | sym::BIGFLOAT))
        } else {
            self.is_integer() || self.as_float().is_some()
        }
    }

    /// Whether this is a Maxima list.
    #[inline]
    pub fn is_mlist(&self) -> bool {
        self.is_op(sym::MLIST)
    }
}
