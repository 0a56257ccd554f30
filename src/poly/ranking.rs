//! The order of kernels, and the form of results, in operations on several expressions.

use super::kernels::Kernels;
use super::{Domain, Fraction};
use crate::expr::{canonical_order, merge_sort};
use crate::lisp::{Res, Value, sym, symbol};
use crate::simplify::math_function::general_form;

/// The domain in which the kernels of each stage rank above those that only later stages have.
/// The variables `main` and those of `ratvars` rank above all.
pub(super) fn staged_domain(stages: &[&[Value]], main: &[Value]) -> Res<Domain> {
    let mut found = Kernels::default();
    let mut ranked = Vec::new();
    for stage in stages {
        let known = found.items().len();
        stage.iter().try_for_each(|e| found.scan(e))?;
        let mut new = found.items()[known..].to_vec();
        merge_sort(&mut new, &canonical_order);
        ranked.extend(new.into_iter().rev());
    }
    ranked.reverse();
    ranked.extend(symbol!("$RATVARS").value_or_nil().args().chain(main.iter().cloned()));
    Domain::with_main(found.items(), &ranked)
}

/// The number of the last of the variables that a user has named.
pub(super) fn named_variable(domain: &Domain, main: &[Value]) -> Res<Option<usize>> {
    Ok(main.last().cloned().map(general_form).transpose()?.and_then(|variable| domain.index_of(&variable)))
}

/// `fraction` in rational form if one of `operands` is, otherwise in the general form.
pub(super) fn result_like(operands: &[Value], domain: &Domain, fraction: Fraction) -> Res {
    let fraction = domain.reduced(fraction)?;
    if operands.iter().any(|e| e.is_op(sym::MRAT)) { domain.mrat(&fraction) } else { domain.expression(&fraction) }
}
