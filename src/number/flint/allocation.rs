//! Gives FLINT and GMP the allocator of the rest of the program, which is quicker than the system's
//! for the many small blocks of small computations.

use std::ffi::c_void;

use mimalloc as _;

unsafe extern "C" {
    safe fn mi_malloc(size: usize) -> *mut c_void;
    fn mi_calloc(count: usize, size: usize) -> *mut c_void;
    fn mi_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn mi_free(block: *mut c_void);
}

/// GMP does not check for failure.
fn granted(block: *mut c_void) -> *mut c_void {
    if block.is_null() {
        std::alloc::handle_alloc_error(std::alloc::Layout::new::<usize>());
    }
    block
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    granted(mi_malloc(size))
}

unsafe extern "C" fn reallocate(block: *mut c_void, _old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes a live block that came from `allocate`.
    granted(unsafe { mi_realloc(block, size) })
}

unsafe extern "C" fn release(block: *mut c_void, _size: usize) {
    // SAFETY: GMP passes a live block that came from `allocate`.
    unsafe { mi_free(block) }
}

/// Must be called before the first big number is made, and while there is one thread.
pub fn share_allocator() {
    // SAFETY: neither library has allocated yet, so every block is freed by the allocator that made it.
    unsafe {
        flint3_sys::__flint_set_memory_functions(Some(mi_malloc), Some(mi_calloc), Some(mi_realloc), Some(mi_free));
        gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(release));
    }
}
