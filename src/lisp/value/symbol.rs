//! The session's symbol table: names, value and function cells, and property lists.
//!
//! The table may move when it grows, so no reference to a slot is held across anything that can
//! make a symbol. Every accessor first loads the bundled definitions that a symbol is waiting for.

use std::cell::{Cell, RefCell};
use std::num::NonZeroUsize;
use std::ptr;
use std::rc::Rc;

use super::{NIL, Object, Value, cons, heap};
use crate::lisp::{bundle, sym};

/// Set in the index of a symbol that belongs to no package and is reference counted.
const UNINTERNED: u32 = 1 << 31;

/// A symbol, as an index into the session's table.
///
/// An uninterned symbol lives only as long as some [`Value`] holds it, so code that stores a
/// user's symbol for later keeps the `Value` too.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

/// A yes-or-no attribute of a symbol.
#[derive(Clone, Copy)]
pub enum Flag {
    /// Bindings of the variable are dynamic.
    Special = 1,
    /// The variable cannot be set or bound.
    Constant = 2,
    /// The bundled Lisp has definitions of the symbol that are not loaded yet.
    Pending = 4,
    /// It was a user who proclaimed the variable special, so bundled code still binds it lexically.
    UserSpecial = 8,
}

/// The owner of an uninterned symbol's slot.
pub struct Uninterned(Symbol);

struct Slot {
    value: Cell<Option<Value>>,
    flags: Cell<u8>,
    home: Cell<Option<u16>>,
    function: Cell<Option<Value>>,
    /// Copies of the properties in [`sym::CACHED_PROPERTIES`].
    cached: [Cell<Option<Value>>; sym::CACHED_PROPERTIES.len()],
    plist: Cell<Option<Value>>,
    name: Rc<str>,
    /// The uncounted word of the value that owns an uninterned symbol.
    owner: Cell<Option<NonZeroUsize>>,
}

#[derive(Default)]
struct Table {
    slots: Vec<Slot>,
    unused: Vec<u32>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
    /// The address and length of `TABLE.slots`, for access without a borrow.
    static SLOTS: Cell<*const Slot> = const { Cell::new(ptr::null()) };
    static LENGTH: Cell<usize> = const { Cell::new(0) };
    static DEFINITIONS: Cell<u64> = const { Cell::new(1) };
}

impl Slot {
    fn new(name: Rc<str>) -> Slot {
        Slot {
            value: Cell::new(None),
            flags: Cell::new(0),
            home: Cell::new(None),
            function: Cell::new(None),
            cached: Default::default(),
            plist: Cell::new(None),
            name,
            owner: Cell::new(None),
        }
    }
}

impl Table {
    fn add(&mut self, name: Rc<str>) -> u32 {
        if self.slots.is_empty() {
            self.slots.reserve(8192);
            self.slots.extend(sym::NAMES.iter().map(|&name| Slot::new(name.into())));
            for constant in [sym::NIL, sym::T] {
                let slot = &self.slots[constant.0 as usize];
                slot.value.set(Some(Value::interned(constant.0)));
                slot.flags.set(Flag::Constant as u8);
            }
        }
        let index = match self.unused.pop() {
            Some(index) => {
                self.slots[index as usize].name = name;
                index
            }
            None => {
                self.slots.push(Slot::new(name));
                self.slots.len() as u32 - 1
            }
        };
        SLOTS.set(self.slots.as_ptr());
        LENGTH.set(self.slots.len());
        index
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        LENGTH.set(0);
        self.slots.clear();
        heap::donate_free_cells();
    }
}

impl Uninterned {
    #[inline]
    pub(super) fn symbol(&self) -> Symbol {
        self.0
    }
}

impl Drop for Uninterned {
    fn drop(&mut self) {
        let index = self.0.0 & !UNINTERNED;
        if index as usize >= LENGTH.get() {
            return;
        }
        let old = TABLE.with_borrow_mut(|table| {
            table.unused.push(index);
            let slot = &mut table.slots[index as usize];
            let old = std::mem::replace(slot, Slot::new(slot.name.clone()));
            SLOTS.set(table.slots.as_ptr());
            old
        });
        // Freeing the slot's contents can free further symbols, without bound.
        for cell in [old.value, old.function, old.plist].into_iter().chain(old.cached) {
            if let Some(value) = cell.into_inner() {
                crate::lisp::with_stack(|| drop(value));
            }
        }
    }
}

#[inline(always)]
fn read(cell: &Cell<Option<Value>>) -> Option<Value> {
    // SAFETY: cloning a value cannot reach the cell.
    unsafe { (*cell.as_ptr()).clone() }
}

/// The slot for an index beyond the table: the table is not set up yet, or the thread is ending.
#[cold]
fn missing_slot<'a>(index: usize) -> &'a Slot {
    let _ = TABLE.try_with(|table| {
        let mut table = table.borrow_mut();
        if table.slots.is_empty() {
            let spare = table.add("".into());
            table.unused.push(spare);
        }
    });
    if index < LENGTH.get() {
        // SAFETY: the index is in bounds.
        unsafe { &*SLOTS.get().add(index) }
    } else {
        Box::leak(Box::new(Slot::new("".into())))
    }
}

impl Symbol {
    #[inline(always)]
    pub(in crate::lisp) const fn at(index: u32) -> Symbol {
        Symbol(index)
    }

    #[inline(always)]
    pub(in crate::lisp) const fn index(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(super) const fn is_well_known(self) -> bool {
        (self.0 as usize) < sym::NAMES.len()
    }

    /// A new symbol that lives as long as the session, for a package to hold.
    pub(in crate::lisp) fn permanent(name: Rc<str>) -> Symbol {
        Symbol(TABLE.with_borrow_mut(|table| table.add(name)))
    }

    /// A new symbol that belongs to no package.
    pub fn uninterned(name: &str) -> Value {
        let symbol = Symbol(Symbol::permanent(name.into()).0 | UNINTERNED);
        let value = Value::object(Object::Symbol(Uninterned(symbol)));
        symbol.slot().owner.set(Some(value.0));
        value
    }

    #[inline(always)]
    fn slot<'a>(self) -> &'a Slot {
        let index = (self.0 & !UNINTERNED) as usize;
        if index < LENGTH.get() {
            // SAFETY: the index is in bounds, and callers drop the reference before the table grows.
            unsafe { &*SLOTS.get().add(index) }
        } else {
            missing_slot(index)
        }
    }

    #[inline(always)]
    fn loaded_slot<'a>(self) -> &'a Slot {
        let slot = self.slot();
        if slot.flags.get() & Flag::Pending as u8 == 0 { slot } else { self.load() }
    }

    #[cold]
    fn load<'a>(self) -> &'a Slot {
        let flags = &self.slot().flags;
        flags.set(flags.get() & !(Flag::Pending as u8));
        bundle::load_definitions(self);
        self.slot()
    }

    #[inline]
    pub fn name(self) -> Rc<str> {
        self.slot().name.clone()
    }

    pub(in crate::lisp) fn home(self) -> Option<u16> {
        self.slot().home.get()
    }

    pub(in crate::lisp) fn set_home(self, package: Option<u16>) {
        self.slot().home.set(package);
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.loaded_slot().flags.get() & flag as u8 != 0
    }

    pub(in crate::lisp) fn is_pending(self) -> bool {
        self.slot().flags.get() & Flag::Pending as u8 != 0
    }

    pub fn set_flag(self, flag: Flag, on: bool) {
        let slot = if matches!(flag, Flag::Pending) { self.slot() } else { self.loaded_slot() };
        let flags = slot.flags.get();
        slot.flags.set(if on { flags | flag as u8 } else { flags & !(flag as u8) });
    }

    /// Whether the variable is neither special nor constant, and has no `assign` property.
    #[inline(always)]
    pub fn is_plain_variable(self) -> bool {
        const ATTRIBUTES: u8 = Flag::Special as u8 | Flag::Constant as u8 | Flag::Pending as u8;
        let slot = self.slot();
        let is_absent = |position: usize| read(&slot.cached[position]).is_none();
        slot.flags.get() & ATTRIBUTES == 0 && sym::ASSIGN.cache_position().is_some_and(is_absent)
    }

    /// The variable's value, if it is bound.
    #[inline]
    pub fn value(self) -> Option<Value> {
        read(&self.loaded_slot().value)
    }

    /// The variable's value, or `NIL` if it is unbound.
    #[inline]
    pub fn value_or_nil(self) -> Value {
        self.value().unwrap_or(NIL)
    }

    /// Whether the variable is bound to something other than `NIL`.
    #[inline]
    pub fn is_set(self) -> bool {
        // SAFETY: the test cannot reach the cell.
        unsafe { matches!(&*self.loaded_slot().value.as_ptr(), Some(value) if value.is_true()) }
    }

    /// Sets the variable, or with `None` makes it unbound, and returns what it held.
    #[inline]
    pub fn replace_value(self, value: Option<Value>) -> Option<Value> {
        self.loaded_slot().value.replace(value)
    }

    #[inline]
    pub fn set_value(self, value: Value) {
        self.replace_value(Some(value));
    }

    /// The contents of the function cell: a function or a macro.
    #[inline]
    pub fn function(self) -> Option<Value> {
        read(&self.loaded_slot().function)
    }

    pub fn set_function(self, function: Option<Value>) {
        DEFINITIONS.set(DEFINITIONS.get() + 1);
        self.loaded_slot().function.replace(function);
    }

    /// A positive number that changes whenever any function cell does.
    #[inline]
    pub(in crate::lisp) fn definition_count() -> u64 {
        DEFINITIONS.get()
    }

    pub fn plist(self) -> Value {
        read(&self.loaded_slot().plist).unwrap_or(NIL)
    }

    pub fn set_plist(self, plist: Value) {
        self.loaded_slot().plist.replace(Some(plist.clone()));
        for (position, key) in sym::CACHED_PROPERTIES.into_iter().enumerate() {
            self.slot().cached[position].replace(plist.getf(&key.into()));
        }
    }

    #[inline(always)]
    fn cache_position(self) -> Option<usize> {
        let position = self.0.wrapping_sub(sym::CACHED_PROPERTIES[0].0) as usize;
        if position < sym::CACHED_PROPERTIES.len() { Some(position) } else { None }
    }

    /// The property `key`, unless it is absent or `NIL`.
    #[inline]
    pub fn get(self, key: Symbol) -> Option<Value> {
        let found = match key.cache_position() {
            Some(position) => read(&self.loaded_slot().cached[position]),
            None => self.plist().getf(&key.into()),
        };
        found.filter(Value::is_true)
    }

    /// Sets the property `key`.
    pub fn put(self, key: impl Into<Value>, value: Value) {
        let (key, plist) = (key.into(), self.plist());
        if let Some(position) = key.as_symbol().and_then(Symbol::cache_position) {
            self.slot().cached[position].replace(Some(value.clone()));
        }
        match plist.tails().step_by(2).find(|tail| tail.car() == key) {
            Some(tail) => tail.cdr().set_car(value),
            None => self.slot().plist.set(Some(cons(key, cons(value, plist)))),
        }
    }

    /// Removes the property `key`, and says whether it was there.
    pub fn remprop(self, key: impl Into<Value>) -> bool {
        let (key, plist) = (key.into(), self.plist());
        let mut before = NIL;
        for tail in plist.tails().step_by(2) {
            if tail.car() == key {
                before.set_cdr(tail.nthcdr(2));
                self.set_plist(if before.is_nil() { tail.nthcdr(2) } else { plist });
                return true;
            }
            before = tail.cdr();
        }
        false
    }

    #[cold]
    fn owner(self) -> Value {
        match self.slot().owner.get() {
            // The slot records its owner only while that is alive.
            Some(word) => (*std::mem::ManuallyDrop::new(Value::from_bits(word.get()))).clone(),
            None => Symbol::uninterned(&self.name()),
        }
    }
}

impl From<Symbol> for Value {
    #[inline(always)]
    fn from(symbol: Symbol) -> Value {
        if symbol.0 & UNINTERNED == 0 { Value::interned(symbol.0) } else { symbol.owner() }
    }
}
