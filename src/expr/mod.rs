//! Expressions in Maxima's literal forms: views, constructors, names, equality and order.

mod build;
pub mod message;
mod names;
mod view;

pub use build::{MaximaList, form, mlist, simp_form, simp_header, subscripted, with_args};
pub(crate) use message::merror;
pub use message::mtell;
pub use names::{bare_name, invert_case, maxima_symbol, mget, mput, mremprop, noun_of, verb_of};
pub use view::View;
