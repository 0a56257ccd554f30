//! The native stack and interrupts: deep recursion is an error, never a crash.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Exit, Res, Unwind, error};

/// The stack of a session's thread. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 256 << 20;
/// What stays free below the limit, for code that does not check and for GMP's scratch space.
const RESERVE: usize = 1 << 20;
/// The size of a further segment, for handlers and for recursions that cannot fail.
const SEGMENT: usize = 8 << 20;

thread_local! {
    /// The lowest address that checked code may use; `usize::MAX` until it is first needed.
    static LIMIT: Cell<usize> = const { Cell::new(usize::MAX) };
    static OVERFLOWING: Cell<bool> = const { Cell::new(false) };
    static UNINTERRUPTIBLE: Cell<bool> = const { Cell::new(false) };
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

fn measure_limit() {
    let remaining = stacker::remaining_stack().unwrap_or(2 * RESERVE);
    LIMIT.set(position() - remaining + RESERVE.min(remaining / 2));
}

#[cold]
fn is_exhausted() -> bool {
    if LIMIT.get() == usize::MAX {
        measure_limit();
    }
    position() < LIMIT.get()
}

#[cold]
fn on_new_segment<R>(action: impl FnOnce() -> R) -> R {
    let (limit, mut action, mut result) = (LIMIT.get(), Some(action), None);
    run_on_new_segment(&mut || result = action.take().map(|action| action()));
    LIMIT.set(limit);
    result.expect("the action has run")
}

fn run_on_new_segment(action: &mut dyn FnMut()) {
    stacker::grow(SEGMENT, || {
        measure_limit();
        action();
    });
}

/// Fails if the stack is nearly used up or the user has interrupted.
/// Every recursion and every unbounded loop calls it.
#[inline(always)]
pub fn checkpoint() -> Res<()> {
    if position() < LIMIT.get() || INTERRUPTED.load(Ordering::Relaxed) { attend() } else { Ok(()) }
}

#[cold]
fn attend() -> Res<()> {
    if !UNINTERRUPTIBLE.get() && INTERRUPTED.swap(false, Ordering::Relaxed) {
        return Err(Exit::Abort("Interrupted.".into()).raise());
    }
    if is_exhausted() { Err(overflow()) } else { Ok(()) }
}

fn overflow() -> Unwind {
    const MESSAGE: &str = "stack overflow: the recursion is too deep";
    if OVERFLOWING.replace(true) {
        return Exit::Abort(MESSAGE.into()).raise();
    }
    let unwind = on_new_segment(|| error(MESSAGE));
    OVERFLOWING.set(false);
    unwind
}

/// Runs one step of a recursion that cannot return an error, on more stack if it needs it.
#[inline(always)]
pub fn with_stack<R>(action: impl FnOnce() -> R) -> R {
    if position() < LIMIT.get() && is_exhausted() { on_new_segment(action) } else { action() }
}

/// Runs a short `action` that must finish: it has ample stack, and interrupts wait for it.
pub(super) fn to_completion<R>(action: impl FnOnce() -> R) -> R {
    let outer = UNINTERRUPTIBLE.replace(true);
    let cramped = is_exhausted() || position() - LIMIT.get() < SEGMENT / 2;
    let result = if cramped { on_new_segment(action) } else { action() };
    UNINTERRUPTIBLE.set(outer);
    result
}

/// Requests, or withdraws the request, that the running statement stop. Any thread may call it.
pub fn set_interrupted(interrupted: bool) {
    INTERRUPTED.store(interrupted, Ordering::Relaxed);
}
