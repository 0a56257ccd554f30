//! The bundled Lisp.
use super::{Package, Symbol};
pub(super) fn defines(_: Package, _: &str) -> bool {
    false
}
pub(super) fn load_definitions(_: Symbol) {}
