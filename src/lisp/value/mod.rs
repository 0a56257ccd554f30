//! The value representation: one tagged word, with non-atomic reference counts.
//!
//! | Low bits | Meaning |
//! |---|---|
//! | `1` | A 63-bit fixnum |
//! | `010` | An interned symbol, by its index in the session's table |
//! | `110` | A character |
//! | `000` | A pointer to a cons |
//! | `100` | A pointer to a float or an [`Object`] |
#![allow(unsafe_code)]

mod heap;
mod symbol;

use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::ptr::{self, NonNull};

use super::object::Object;
use heap::{ConsCell, FloatCell, Header, KIND_CONS, KIND_FLOAT, KIND_OBJECT, ObjectCell};
pub use symbol::{Flag, Symbol, Uninterned};

const TAG_MASK: usize = 0b111;
const TAG_CONS: usize = 0b000;
const TAG_SYMBOL: usize = 0b010;
const TAG_BOXED: usize = 0b100;
const TAG_CHARACTER: usize = 0b110;

/// Any Lisp object. Cloning is cheap and shares the object; `==` is Lisp's `eq`.
#[repr(transparent)]
#[derive(PartialEq, Eq, Hash)]
pub struct Value(NonZeroUsize, PhantomData<*const ()>);

const _: () = assert!(size_of::<Value>() == 8 && size_of::<super::Res>() == 8);

/// The empty list, and Maxima's `false`.
pub const NIL: Value = Value::interned(0);
/// Lisp's truth, and Maxima's `true`.
pub const T: Value = Value::interned(1);

impl Value {
    #[inline(always)]
    const fn from_bits(bits: usize) -> Value {
        // SAFETY: immediates have a non-zero tag, and pointers are not null.
        Value(unsafe { NonZeroUsize::new_unchecked(bits) }, PhantomData)
    }

    /// The word itself: equal for two live values exactly when they are `eq`.
    #[inline(always)]
    pub const fn bits(&self) -> usize {
        self.0.get()
    }

    #[inline(always)]
    const fn interned(index: u32) -> Value {
        Value::from_bits(((index as usize) << 3) | TAG_SYMBOL)
    }

    #[inline(always)]
    fn cell(&self) -> Option<NonNull<Header>> {
        if self.bits() & 0b11 != 0 {
            return None;
        }
        // SAFETY: the word is a tagged pointer to a live cell.
        Some(unsafe { NonNull::new_unchecked((self.bits() & !TAG_MASK) as *mut Header) })
    }

    /// Whether this keeps a heap object alive.
    #[inline(always)]
    pub fn is_on_heap(&self) -> bool {
        self.cell().is_some()
    }

    /// Whether this is the only reference to a heap object, which may then be changed unseen.
    #[inline]
    pub fn is_last_reference(&self) -> bool {
        // SAFETY: `self` keeps the cell alive.
        self.cell().is_some_and(|cell| unsafe { cell.as_ref() }.count.get() == 1)
    }

    /// A small integer; `Value::from` takes any integer.
    #[inline(always)]
    pub const fn int(n: i32) -> Value {
        Value::from_bits((((n as i64) << 1) | 1) as usize)
    }

    /// The fixnum `n`, if it fits.
    #[inline(always)]
    pub fn fixnum(n: i64) -> Option<Value> {
        n.checked_mul(2).map(|doubled| Value::from_bits((doubled | 1) as usize))
    }

    #[inline(always)]
    pub fn as_fixnum(&self) -> Option<i64> {
        if self.bits() & 1 == 1 { Some(self.bits() as i64 >> 1) } else { None }
    }

    /// Whether this is the integer `n`.
    #[inline(always)]
    pub fn is_int(&self, n: i32) -> bool {
        self.bits() == (((n as i64) << 1) | 1) as usize
    }

    #[inline]
    pub fn character(c: char) -> Value {
        Value::from_bits(((c as usize) << 3) | TAG_CHARACTER)
    }

    #[inline]
    pub fn as_char(&self) -> Option<char> {
        if self.bits() & TAG_MASK != TAG_CHARACTER {
            return None;
        }
        char::from_u32((self.bits() >> 3) as u32)
    }

    #[inline(always)]
    pub fn is_nil(&self) -> bool {
        self.bits() == TAG_SYMBOL
    }

    /// Whether this is anything but `NIL`.
    #[inline(always)]
    pub fn is_true(&self) -> bool {
        self.bits() != TAG_SYMBOL
    }

    /// Whether this is the given symbol.
    #[inline(always)]
    pub fn is(&self, symbol: Symbol) -> bool {
        if symbol.is_well_known() {
            self.bits() == ((symbol.index() as usize) << 3) | TAG_SYMBOL
        } else {
            self.as_symbol() == Some(symbol)
        }
    }

    #[inline(always)]
    pub fn as_symbol(&self) -> Option<Symbol> {
        match self.bits() & TAG_MASK {
            TAG_SYMBOL => Some(Symbol::at((self.bits() >> 3) as u32)),
            TAG_BOXED => match self.as_object() {
                Some(Object::Symbol(owner)) => Some(owner.symbol()),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn float(number: f64) -> Value {
        let cell = heap::allocate().cast::<FloatCell>();
        // SAFETY: a pool cell is large enough and is ours alone.
        unsafe { cell.write(FloatCell { header: Header::new(KIND_FLOAT), number }) };
        Value::from_bits(cell.as_ptr() as usize | TAG_BOXED)
    }

    #[inline(always)]
    fn boxed<C>(&self, kind: u32) -> Option<&C> {
        if self.bits() & TAG_MASK != TAG_BOXED {
            return None;
        }
        let header = (self.bits() - TAG_BOXED) as *const Header;
        // SAFETY: `self` keeps the cell alive, and callers pair `kind` with its cell type.
        unsafe { if (*header).kind == kind { Some(&*header.cast::<C>()) } else { None } }
    }

    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        self.boxed::<FloatCell>(KIND_FLOAT).map(|cell| cell.number)
    }

    pub(super) fn object(object: Object) -> Value {
        let cell = Box::into_raw(Box::new(ObjectCell { header: Header::new(KIND_OBJECT), object }));
        Value::from_bits(cell as usize | TAG_BOXED)
    }

    #[inline(always)]
    pub fn as_object(&self) -> Option<&Object> {
        self.boxed::<ObjectCell>(KIND_OBJECT).map(|cell| &cell.object)
    }

    #[inline(always)]
    pub fn is_cons(&self) -> bool {
        self.bits() & TAG_MASK == TAG_CONS
    }

    /// The `car` and `cdr` of a cons, borrowed from it.
    ///
    /// For walks that run no Lisp code and change no cons: `rplaca` may free what is borrowed.
    /// All other code uses [`Value::car`], [`Value::cdr`] and [`Value::iter`].
    #[inline(always)]
    pub fn peek(&self) -> Option<(&Value, &Value)> {
        if !self.is_cons() {
            return None;
        }
        // SAFETY: `self` keeps the cons alive, and the contract above keeps its fields unchanged.
        let cell = unsafe { &*(self.bits() as *const ConsCell) };
        Some((&cell.car, &cell.cdr))
    }

    /// Replaces the `car` of a cons; does nothing to an atom.
    #[inline]
    pub fn set_car(&self, value: Value) {
        if self.is_cons() {
            // SAFETY: `self` keeps the cons alive; the old value is dropped after the write.
            drop(unsafe { ptr::replace(&raw mut (*(self.bits() as *mut ConsCell)).car, value) });
        }
    }

    /// Replaces the `cdr` of a cons; does nothing to an atom.
    #[inline]
    pub fn set_cdr(&self, value: Value) {
        if self.is_cons() {
            // SAFETY: as in `set_car`.
            drop(unsafe { ptr::replace(&raw mut (*(self.bits() as *mut ConsCell)).cdr, value) });
        }
    }
}

/// A new cons.
#[inline]
pub fn cons(car: Value, cdr: Value) -> Value {
    let cell = heap::allocate().cast::<ConsCell>();
    // SAFETY: a pool cell has the size of a cons and is ours alone.
    unsafe { cell.write(ConsCell { header: Header::new(KIND_CONS), car, cdr }) };
    Value::from_bits(cell.as_ptr() as usize)
}

/// Builds a list front to back.
#[derive(Default)]
pub struct ListBuilder {
    head: Value,
    last: Option<NonNull<ConsCell>>,
}

impl ListBuilder {
    #[inline]
    pub fn new() -> ListBuilder {
        ListBuilder::default()
    }

    #[inline]
    fn attach(&mut self, tail: Value) {
        match self.last {
            // SAFETY: `head` owns the whole chain, nothing else can reach it, and the `cdr` that
            // is overwritten is NIL.
            Some(last) => unsafe { (&raw mut (*last.as_ptr()).cdr).write(tail) },
            None => self.head = tail,
        }
    }

    #[inline]
    pub fn push(&mut self, item: Value) {
        let cell = cons(item, NIL);
        let last = NonNull::new(cell.bits() as *mut ConsCell);
        self.attach(cell);
        self.last = last;
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    #[inline]
    pub fn finish(self) -> Value {
        self.head
    }

    /// The list so far, followed by the shared list `tail`.
    #[inline]
    pub fn finish_with(mut self, tail: Value) -> Value {
        self.attach(tail);
        self.head
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Value {
        NIL
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if self.bits() & 0b11 == 0 {
            // SAFETY: the word points to a cell that `self` keeps alive.
            let count = unsafe { &(*((self.bits() & !TAG_MASK) as *const Header)).count };
            count.set(count.get().wrapping_add(1));
        }
        Value(self.0, PhantomData)
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if self.bits() & 0b11 == 0 {
            // SAFETY: the word points to a live cell, which is released by its last reference.
            unsafe {
                let cell = NonNull::new_unchecked((self.bits() & !TAG_MASK) as *mut Header);
                let count = &cell.as_ref().count;
                count.set(count.get() - 1);
                if count.get() == 0 {
                    heap::release(cell);
                }
            }
        }
    }
}
