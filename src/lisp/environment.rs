//! What a Lisp program can ask about the system that runs it.

use super::{NIL, Value, apply, builtin};

/// The name of this Lisp.
#[apply(builtin!)]
#[defun("LISP-IMPLEMENTATION-TYPE")]
fn implementation_type() -> &'static str {
    "Suprema"
}

/// The version of this Lisp.
#[apply(builtin!)]
#[defun("LISP-IMPLEMENTATION-VERSION")]
fn implementation_version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

/// The processor's architecture.
#[apply(builtin!)]
#[defun("MACHINE-TYPE")]
fn machine_type() -> &'static str {
    std::env::consts::ARCH
}

/// The operating system.
#[apply(builtin!)]
#[defun("SOFTWARE-TYPE")]
fn software_type() -> &'static str {
    std::env::consts::OS
}

/// `nil`, which is the standard's answer where nothing is known.
#[apply(builtin!)]
#[defun("MACHINE-INSTANCE", "MACHINE-VERSION", "SOFTWARE-VERSION", "SHORT-SITE-NAME", "LONG-SITE-NAME")]
fn unknown() -> Value {
    NIL
}
