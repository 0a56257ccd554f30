//! Heap cells: their layout, the pool they come from, and iterative freeing.
//!
//! Conses and floats share one pool of equal-sized cells. Pool memory is never returned to the
//! system: a thread that ends hands its free cells to the next session, so a value that outlives
//! its session's tables still points at valid memory.

use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::sync::Mutex;

use super::{Object, Value};

pub(super) const KIND_CONS: u32 = 0;
pub(super) const KIND_FLOAT: u32 = 1;
pub(super) const KIND_OBJECT: u32 = 2;

const CELLS_PER_CHUNK: usize = 2048;
/// Objects nested deeper than this are freed from a queue instead of recursively.
const MAX_DROP_DEPTH: u32 = 64;

/// The start of every heap cell.
///
/// A count cannot overflow unnoticed in practice: 2^32 references need 32 GB of memory.
#[repr(C)]
pub(super) struct Header {
    pub count: Cell<u32>,
    pub kind: u32,
}

#[repr(C)]
pub(super) struct ConsCell {
    pub header: Header,
    pub car: Value,
    pub cdr: Value,
}

#[repr(C)]
pub(super) struct FloatCell {
    pub header: Header,
    pub number: f64,
}

#[repr(C)]
pub(super) struct ObjectCell {
    pub header: Header,
    pub object: Object,
}

/// A pool cell that is not in use, or a dead cons whose `car` is still to be released.
#[repr(C)]
struct Link {
    header: MaybeUninit<Header>,
    car: MaybeUninit<Value>,
    next: *mut Link,
}

struct FreeList(*mut Link);
// SAFETY: free cells hold no values, and the list has exactly one owner.
unsafe impl Send for FreeList {}

static DONATED: Mutex<Vec<FreeList>> = Mutex::new(Vec::new());

thread_local! {
    static FREE: Cell<*mut Link> = const { Cell::new(ptr::null_mut()) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static DEFERRED: RefCell<Vec<Object>> = const { RefCell::new(Vec::new()) };
}

impl Header {
    #[inline]
    pub(super) const fn new(kind: u32) -> Header {
        Header { count: Cell::new(1), kind }
    }
}

/// An uninitialised cell that can hold a `ConsCell` or a `FloatCell`.
#[inline]
pub(super) fn allocate() -> NonNull<u8> {
    let cell = NonNull::new(FREE.get()).unwrap_or_else(refill);
    // SAFETY: every cell on the free list has a valid `next`.
    FREE.set(unsafe { cell.as_ref().next });
    cell.cast()
}

#[cold]
fn refill() -> NonNull<Link> {
    let donated = DONATED.lock().ok().and_then(|mut lists| lists.pop());
    if let Some(first) = donated.and_then(|list| NonNull::new(list.0)) {
        return first;
    }
    let chunk = NonNull::from(Box::leak(Box::<[Link]>::new_uninit_slice(CELLS_PER_CHUNK)));
    let first = chunk.cast::<Link>();
    for index in 0..CELLS_PER_CHUNK {
        // SAFETY: both indices lie inside the chunk.
        unsafe {
            let last = index + 1 == CELLS_PER_CHUNK;
            let next = if last { ptr::null_mut() } else { first.add(index + 1).as_ptr() };
            (&raw mut (*first.add(index).as_ptr()).next).write(next);
        }
    }
    first
}

/// Hands this thread's free cells to later sessions.
pub(super) fn donate_free_cells() {
    if let Ok(mut lists) = DONATED.lock() {
        lists.push(FreeList(FREE.replace(ptr::null_mut())));
    }
}

#[inline]
unsafe fn recycle(cell: *mut Link) {
    // SAFETY: the caller owns the cell, which holds no live value.
    unsafe { (*cell).next = FREE.replace(cell) }
}

/// Gives up one reference, and returns the cell if that was the last.
#[inline]
fn dies(value: Value) -> Option<NonNull<Header>> {
    let value = std::mem::ManuallyDrop::new(value);
    let cell = value.cell()?;
    // SAFETY: the reference that is being given up kept the cell alive.
    let count = unsafe { &cell.as_ref().count };
    count.set(count.get() - 1);
    (count.get() == 0).then_some(cell)
}

/// Frees a cell whose count has reached zero, and all that only it kept alive.
///
/// Dead conses that still own their `car` are chained through their `cdr`, so a structure of any
/// depth is freed without recursion or allocation.
///
/// # Safety
/// No reference to the cell may remain.
#[inline(never)]
pub(super) unsafe fn release(cell: NonNull<Header>) {
    let mut waiting: *mut Link = ptr::null_mut();
    let mut dead = Some(cell);
    // SAFETY: each cell handled here is dead, and `kind` says what it holds.
    unsafe {
        loop {
            while let Some(cell) = dead.take() {
                match cell.as_ref().kind {
                    KIND_CONS => {
                        let cons = cell.cast::<ConsCell>().as_ptr();
                        let link = cons.cast::<Link>();
                        dead = dies(ptr::read(&raw const (*cons).cdr));
                        if (*cons).car.is_last_reference() {
                            (*link).next = waiting;
                            waiting = link;
                        } else {
                            dies(ptr::read(&raw const (*cons).car));
                            recycle(link);
                        }
                    }
                    KIND_FLOAT => recycle(cell.cast().as_ptr()),
                    _ => drop_object(cell.cast()),
                }
            }
            if waiting.is_null() {
                return;
            }
            let link = waiting;
            waiting = (*link).next;
            dead = dies((*link).car.assume_init_read());
            recycle(link);
        }
    }
}

#[inline(never)]
unsafe fn drop_object(cell: NonNull<ObjectCell>) {
    // SAFETY: the cell is dead and came from `Box::new`.
    let object = unsafe { Box::from_raw(cell.as_ptr()) }.object;
    if !matches!(object, Object::Function(_) | Object::Foreign(_)) {
        return;
    }
    let depth = DROP_DEPTH.get();
    if depth >= MAX_DROP_DEPTH {
        let mut object = Some(object);
        // While the thread ends the queue may be gone; the object is then left behind.
        let _ = DEFERRED.try_with(|queue| queue.borrow_mut().extend(object.take()));
        std::mem::forget(object);
        return;
    }
    DROP_DEPTH.set(depth + 1);
    drop(object);
    if depth == 0 {
        while let Ok(Some(next)) = DEFERRED.try_with(|queue| queue.borrow_mut().pop()) {
            drop(next);
        }
    }
    DROP_DEPTH.set(depth);
}
