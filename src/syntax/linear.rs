//! One-dimensional output: the text that reads back as an expression.
//!
//! An operator's `grind` property names one of the styles here, or is an extension's function of the
//! form and the characters to its left and right, which returns a tree of pieces.

use super::atoms::{atom_text, quote_marks, readable_text};
use super::nformat;
use super::operators::{call_powers, left_power, operator_name, right_power};
use super::pieces::Pieces;
use crate::lisp::{NIL, Res, Symbol, T, Value, apply, bind, builtin, checkpoint, defvar, funcall, sym, symbol};

defvar! {
    /// For a `grind` or `dimension` function: the operator to the left of the form.
    "LOP" = "mparen";
    /// For a `grind` or `dimension` function: the operator to the right of the form.
    "ROP" = "mparen";
}

/// The operators to the left and to the right of an expression.
#[derive(Clone, Copy)]
struct Between(Symbol, Symbol);

const ALONE: Between = Between(sym::MPAREN, sym::MPAREN);

type Style = fn(&mut Pieces, &Value, Symbol, Between) -> Res<()>;

/// The expression on one line.
pub fn to_string(expression: &Value) -> Res<String> {
    Ok(pieces(expression, 0)?.text.into_iter().collect())
}

/// The expression broken into lines for a page of `width`. The first line starts at `start_column`;
/// the others hold their indentation.
pub fn to_lines(expression: &Value, width: usize, start_column: usize) -> Res<Vec<String>> {
    let mut lines = pieces(expression, start_column)?.lines(width)?;
    lines[0].drain(..start_column);
    Ok(lines)
}

fn pieces(expression: &Value, margin: usize) -> Res<Pieces> {
    let mut out = Pieces::default();
    out.push(&" ".repeat(margin));
    write(&mut out, expression, ALONE)?;
    Ok(out)
}

fn write(out: &mut Pieces, expression: &Value, between: Between) -> Res<()> {
    write_formatted(out, &nformat(expression)?, between)
}

fn write_formatted(out: &mut Pieces, form: &Value, between: Between) -> Res<()> {
    checkpoint()?;
    let Some(op) = form.op().filter(|&op| op != sym::BIGFLOAT) else {
        out.push(&readable_text(form)?);
        return Ok(());
    };
    let grind = op.get(sym::GRIND).filter(|_| !form.is_subscripted());
    let Some(grind) = grind else {
        return match op {
            sym::MLABEL => label(out, form),
            sym::MTEXT => text(out, form),
            sym::MPAREN => parenthesized(out, &form.arg(0)),
            _ if op == symbol!("TEXT-STRING") => {
                out.text.extend(form.args().filter_map(|c| c.as_char()));
                Ok(())
            }
            _ if op == symbol!("SPACEOUT") => {
                out.push(&" ".repeat(form.arg(0).as_fixnum().unwrap_or(0).clamp(0, 10_000) as usize));
                Ok(())
            }
            _ if call_powers(op).1 < 200 && !form.is_subscripted() && needs_parentheses(op, between) => {
                parenthesized(out, form)
            }
            _ => application(out, form, op, between),
        };
    };
    if needs_parentheses(op, between) {
        return parenthesized(out, form);
    }
    if let Some(style) = grind.as_symbol().and_then(style_named) {
        return style(out, form, op, between);
    }
    let _sides = (bind(symbol!("LOP"), between.0), bind(symbol!("ROP"), between.1));
    out.push_tree(&funcall(&grind, &[form.clone(), NIL, NIL])?)
}

fn needs_parentheses(op: Symbol, Between(left, right): Between) -> bool {
    left_power(op) <= right_power(left).min(199)
        || right_power(op) <= left_power(right).min(199)
        // Two marks side by side would read as the double factorial.
        || (op == sym::MFACTORIAL && right == op)
}

fn style_named(name: Symbol) -> Option<Style> {
    Some(match &*name.name() {
        "MSIZE-MPLUS" => sum,
        "MSIZE-MMINUS" => difference,
        "MSIZE-MEXPT" => power,
        "MSIZE-NARY" => nary,
        "MSIZE-INFIX" => infix,
        "MSIZE-PREFIX" => prefix,
        "MSIZE-POSTFIX" => postfix,
        "MSIZE-NOFIX" => nofix,
        "MSIZE-MATCHFIX" => matchfix,
        "MSIZE-MDEF" => definition,
        "MSIZE-MCOND" => conditional,
        "MSIZE-MDO" => do_loop,
        "MSIZE-FUNCTION" => application,
        _ => return None,
    })
}

fn characters(list: &Value) -> String {
    list.text().unwrap_or_else(|| list.iter().filter_map(|c| c.as_char()).collect())
}

/// Writes an operator with the blanks around it.
fn spell(out: &mut Pieces, op: Symbol) {
    if let Some(spelling) = op.get(symbol!("STRSYM")) {
        return out.push(&characters(&spelling));
    }
    let (before, after) = match op {
        sym::MPLUS | sym::MMINUS | sym::MTIMES | sym::MQUOTIENT | sym::RAT | sym::MEXPT | sym::MNCEXPT => ("", ""),
        sym::MFACTORIAL | sym::MQUOTE | sym::MSETQ | sym::MSET | sym::MDEFINE | sym::MDEFMACRO => ("", ""),
        sym::MNOT => ("", " "),
        _ if op == symbol!("$@") => ("", ""),
        _ => match op.get(symbol!("DISSYM")) {
            Some(spelling) => return out.push(&characters(&spelling)),
            None => (" ", " "),
        },
    };
    out.push(before);
    match operator_name(op) {
        name if name.is_string() => out.push_string(&name),
        name => out.push(&characters(&name)),
    }
    out.push(after);
}

fn parenthesized(out: &mut Pieces, expression: &Value) -> Res<()> {
    out.push("(");
    write(out, expression, ALONE)?;
    out.push(")");
    Ok(())
}

/// Writes a piece that starts with `lead`.
fn led_piece(out: &mut Pieces, lead: &str, expression: &Value, between: Between) -> Res<()> {
    out.piece(|out| {
        out.push(lead);
        write(out, expression, between)
    })
}

/// Writes `items` between commas, and then `close`.
fn sequence(out: &mut Pieces, items: &Value, close: &str) -> Res<()> {
    if items.is_nil() {
        out.word("");
    }
    for tail in items.tails() {
        led_piece(out, "", &tail.car(), ALONE)?;
        out.push(if tail.cdr().is_cons() { "," } else { "" });
    }
    out.push(close);
    Ok(())
}

fn application(out: &mut Pieces, form: &Value, op: Symbol, Between(left, _): Between) -> Res<()> {
    let mut args = form.cdr();
    if op == sym::MQAPPLY && args.is_cons() {
        led_piece(out, "", &args.car(), Between(left, symbol!("MFUNCTION")))?;
        args = args.cdr();
    } else if operator_name(op).is_string() && !form.is_subscripted() {
        out.word(&readable_text(&operator_name(op))?);
    } else {
        out.word(quote_marks(op));
        out.push(&readable_text(&op.into())?);
    }
    let (open, close) = if form.is_subscripted() { ("[", "]") } else { ("(", ")") };
    out.push(open);
    sequence(out, &args, close)
}

/// Writes each operand as a piece; `operand` gets its index and its neighbours.
fn operands(
    out: &mut Pieces,
    form: &Value,
    op: Symbol,
    Between(left, right): Between,
    operand: impl Fn(&mut Pieces, usize, &Value, Between) -> Res<()>,
) -> Res<()> {
    form.cdr().tails().enumerate().try_for_each(|(index, tail)| {
        let between = Between(if index == 0 { left } else { op }, if tail.cdr().is_cons() { op } else { right });
        out.piece(|out| operand(out, index, &tail.car(), between))
    })
}

fn nary(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    if !form.nthcdr(2).is_cons() {
        return application(out, form, op, between);
    }
    operands(out, form, op, between, |out, index, operand, between| {
        if index > 0 {
            spell(out, op);
        }
        write(out, operand, between)
    })
}

fn infix(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    if form.arg_count() == 2 { nary(out, form, op, between) } else { application(out, form, op, between) }
}

fn sum(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    if !form.nthcdr(2).is_cons() {
        return prefix(out, form, op, between);
    }
    operands(out, form, op, between, |out, index, term, between| {
        let term = nformat(term)?;
        match term.args_of(sym::MMINUS) {
            _ if index == 0 => write_formatted(out, &term, between),
            Some([negated]) => {
                out.push("-");
                write(out, &negated, Between(sym::MMINUS, between.1))
            }
            None => {
                out.push("+");
                write_formatted(out, &term, between)
            }
        }
    })
}

fn difference(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    if form.arg_count() == 1 { prefix(out, form, op, between) } else { nary(out, form, op, between) }
}

fn power(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let Some([base, exponent]) = form.args_of(op) else { return application(out, form, op, between) };
    led_piece(out, "", &base, Between(between.0, op))?;
    let exponent = nformat(&exponent)?;
    match exponent.args_of(sym::MMINUS) {
        Some([negated]) => led_piece(out, "^-", &negated, Between(op, between.1)),
        None => led_piece(out, "^", &exponent, Between(op, between.1)),
    }
}

fn prefix(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let Some([operand]) = form.args_of(op) else { return application(out, form, op, between) };
    spell(out, op);
    if op == sym::MQUOTE && operand.is_cons() {
        return parenthesized(out, &operand);
    }
    write(out, &operand, Between(op, between.1))
}

fn postfix(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let Some([operand]) = form.args_of(op) else { return application(out, form, op, between) };
    write(out, &operand, Between(between.0, op))?;
    spell(out, op);
    Ok(())
}

fn nofix(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    if form.cdr().is_cons() {
        return application(out, form, op, between);
    }
    spell(out, op);
    Ok(())
}

fn matchfix(out: &mut Pieces, form: &Value, op: Symbol, _: Between) -> Res<()> {
    let (open, close) = match op {
        sym::MLIST => ("[".to_owned(), "]".to_owned()),
        sym::SET => ("{".to_owned(), "}".to_owned()),
        sym::MPROGN => ("(".to_owned(), ")".to_owned()),
        _ => {
            let pair = op.get(symbol!("STRSYM")).or_else(|| op.get(symbol!("DISSYM"))).unwrap_or(NIL);
            (characters(&pair.car()), characters(&pair.cdr()))
        }
    };
    out.word(&open);
    sequence(out, &form.cdr(), &close)
}

/// The pieces of head and body are siblings, so that a long body is indented only a little.
fn definition(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let Some([head, body]) = form.args_of(op) else { return application(out, form, op, between) };
    write(out, &head, Between(between.0, op))?;
    spell(out, op);
    write(out, &body, Between(op, between.1))
}

fn conditional(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let args = form.cdr().to_vec();
    let ([first, ..], []) = args.as_chunks::<2>() else { return application(out, form, op, between) };
    let mut clauses = &args.as_chunks::<2>().0[1..];
    let mut parts = vec![("", &first[0]), (" then ", &first[1])];
    while let [[test, branch], rest @ ..] = clauses {
        if *test != T || !rest.is_empty() {
            parts.extend([(" elseif ", test), (" then ", branch)]);
        } else if !branch.is_nil() && !branch.is(sym::MAXIMA_FALSE) {
            parts.push((" else ", branch));
        }
        clauses = rest;
    }
    out.word("if ");
    parts.iter().enumerate().try_for_each(|(index, (lead, part))| {
        let right = if index + 1 == parts.len() { between.1 } else { sym::MPAREN };
        led_piece(out, lead, part, Between(op, right))
    })
}

fn do_loop(out: &mut Pieces, form: &Value, op: Symbol, between: Between) -> Res<()> {
    let Some([variable, start, step, next, limit, test, body]) = form.args_of(op) else {
        return application(out, form, op, between);
    };
    let given = |value: Value| Some(value).filter(Value::is_true);
    let unless_one = |value: Value| given(value).filter(|value| !value.is_int(1));
    let clauses = [
        ("for", given(variable), sym::MDO),
        match op {
            sym::MDOIN | sym::MDOIN_NOUN => ("in", Some(start), symbol!("$IN")),
            _ => ("from", unless_one(start), symbol!("$FROM")),
        },
        ("step", unless_one(step), symbol!("$STEP")),
        ("next", given(next), sym::MDO),
        ("thru", given(limit), symbol!("$THRU")),
        match test.args_of(sym::MNOT) {
            Some([negated]) => ("while", Some(negated), sym::MDO),
            None => ("unless", given(test), sym::MDO),
        },
        ("do", Some(body), sym::MDO),
    ];
    let present = clauses.into_iter().filter_map(|(keyword, value, left)| Some((keyword, value?, left)));
    for (index, (keyword, value, left)) in present.enumerate() {
        out.word(if index == 0 { "" } else { " " });
        out.push(keyword);
        led_piece(out, " ", &value, Between(left, if keyword == "do" { between.1 } else { sym::MDO }))?;
    }
    Ok(())
}

fn label(out: &mut Pieces, form: &Value) -> Res<()> {
    if form.arg(0).is_true() {
        out.push(&format!("({}) ", atom_text(&form.arg(0))?));
    }
    write(out, &form.arg(1), ALONE)
}

fn text(out: &mut Pieces, form: &Value) -> Res<()> {
    for item in form.args() {
        match item.text() {
            Some(text) if !symbol!("$STRINGDISP").is_set() => out.word(&text),
            _ => led_piece(out, "", &item, ALONE)?,
        }
    }
    Ok(())
}

/// The tree of pieces that `body` writes between the reversed characters `left` and the characters `right`.
fn tree(left: &Value, right: &Value, body: impl FnOnce(&mut Pieces) -> Res<()>) -> Res {
    let mut out = Pieces::default();
    out.push(&characters(&left.reversed()));
    body(&mut out)?;
    out.push(&characters(right));
    out.to_tree()
}

/// For a `grind` function: the tree of pieces of `expression` between the operators `lop` and `rop`.
#[apply(builtin!)]
#[defun("MSIZE")]
fn msize(expression: &Value, left: &Value, right: &Value, lop: Symbol, rop: Symbol) -> Res {
    tree(left, right, |out| write(out, expression, Between(lop, rop)))
}

/// For a `grind` function: the tree of pieces of `form` in the built-in style `name`.
#[apply(builtin!)]
#[defun("MSIZE-IN-STYLE")]
fn msize_in_style(name: Symbol, form: &Value, left: &Value, right: &Value) -> Res {
    let side = |variable: Symbol| variable.value_or_nil().as_symbol().unwrap_or(sym::MPAREN);
    let between = Between(side(symbol!("LOP")), side(symbol!("ROP")));
    tree(left, right, |out| match (style_named(name), form.op()) {
        (Some(style), Some(op)) => style(out, form, op, between),
        _ => write(out, form, between),
    })
}

/// The expression as text, in lines that fit `width` if that is given.
#[apply(builtin!)]
#[defun("LINEAR-TEXT")]
fn linear_text(expression: &Value, width: Option<usize>) -> Res<String> {
    width.map_or_else(|| to_string(expression), |width| Ok(to_lines(expression, width, 0)?.join("\n")))
}

/// An atom or a bigfloat as it is displayed.
#[apply(builtin!)]
#[defun("ATOM-TEXT")]
fn lisp_atom_text(atom: &Value) -> Res<String> {
    atom_text(atom)
}

/// `sconcat(a, b, ...)`
/// Joins its arguments into a string. Whatever is not a string appears in one-dimensional form.
/// Example: sconcat("x = ", 1/2) => "x = 1/2"
#[apply(builtin!)]
#[defun("$SCONCAT")]
fn sconcat(parts: &[Value]) -> Res<String> {
    parts.iter().map(|part| part.text().map_or_else(|| to_string(part), Ok)).collect()
}

/// `string(expr)`
/// The one-dimensional form of an expression, as a string.
/// Example: string((x + 1)^2/3) => "(x+1)^2/3"
#[apply(builtin!)]
#[defun("$STRING")]
fn string(expression: &Value) -> Res<String> {
    to_string(expression)
}
