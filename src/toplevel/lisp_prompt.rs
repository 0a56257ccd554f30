//! The Lisp prompt, `(tl)`.

use super::editor::Language;
use super::{input, report};
use crate::lisp::{
    NIL, Package, Res, T, Value, apply, bind, builtin, catch, defvar, error, eval_for_values, io, is_caught, reader,
    set_interrupted, sym, symbol, throw, values,
};

defvar! {
    /// The latest result at the Lisp prompt.
    "*" = "nil";
    /// The result before `*`.
    "**" = "nil";
    /// The result before `**`.
    "***" = "nil";
}

/// Evaluates `form` and prints each of its values on a line.
pub fn eval_print(form: &Value) -> Res<()> {
    values::discard();
    let all = values::collect(eval_for_values(form)?);
    let mut newer = Some(all.first().into());
    for variable in [sym::TIMES, symbol!("**"), symbol!("***")] {
        newer = variable.replace_value(newer);
    }
    all.iter().try_for_each(|value| {
        io::fresh_line()?;
        io::write_standard(&format!("{value:?}\n"))
    })
}

/// Runs the prompt, and says whether it was left by `(to-maxima)` and not by the end of input.
pub fn run() -> Res<bool> {
    let _package = bind(sym::PACKAGE, Package::MAXIMA);
    let step = || {
        let Some(form) = reader::read(&mut io::standard_input())? else { return Ok(false) };
        set_interrupted(false);
        eval_print(&form).map(|()| true)
    };
    let left = catch(&symbol!("TO-MAXIMA").into(), || {
        loop {
            io::fresh_line()?;
            input::prompt("(tl) ", Language::Lisp)?;
            if report::reporting(step)? == Some(false) {
                return io::fresh_line().map(|()| NIL);
            }
        }
    });
    Ok(left?.is_true())
}

/// `to_lisp()`
/// Opens the Lisp prompt in this session. `(to-maxima)` comes back.
#[apply(builtin!)]
#[defun("$TO_LISP", "TL")]
fn to_lisp() -> Res<bool> {
    io::fresh_line()?;
    io::write_standard("Type (to-maxima) to return, ($quit) to quit.\n")?;
    run().map(|_| true)
}

/// Leaves the Lisp prompt.
#[apply(builtin!)]
#[defun("TO-MAXIMA")]
fn to_maxima() -> Res {
    let tag = symbol!("TO-MAXIMA").into();
    Err(if is_caught(&tag) { throw(&tag, T) } else { error("to-maxima: the Lisp prompt is not open") })
}
