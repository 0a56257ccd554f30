//! Expressions in Maxima's literal forms: views, constructors, names, equality and order.

mod build;
mod equality;
pub mod message;
mod names;
mod order;
mod view;

pub use build::{MaximaList, form, mlist, simp_form, subscripted, with_args};
pub use equality::{alike, alike_hash, alike1};
pub(crate) use message::merror;
pub use message::mtell;
pub use names::{bare_name, invert_case, maxima_symbol, mget, mput, noun_of, verb_of};
pub use order::{
    canonical_order, exact_value, great, is_constant_atom, order_parts, order_parts_and_one, power_parts,
    small_fraction,
};
pub use view::View;

pub use crate::lisp::merge_sort;
