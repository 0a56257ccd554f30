//! TeX output: the walk over an expression, and the styles of operators that most expressions are made of.
//!
//! The notation of each name comes from lisp/tex/, which also has the other styles. Output is a series of items,
//! between which a line may be broken.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{atom_text, nformat};
use crate::expr::merror;
use crate::lisp::{NIL, Res, Symbol, Value, apply, bind, builtin, call, checkpoint, funcall, sym, symbol};

/// The operators to the left and to the right of an expression.
#[derive(Clone, Copy)]
struct Between(Symbol, Symbol);

const ALONE: Between = Between(sym::MPAREN, sym::MPAREN);

type Style = fn(&mut Writer, &Value, Symbol, Between) -> Res<()>;

/// How an operator is written.
struct Notation {
    /// The Lisp function that writes it, or `NIL` for a plain call.
    function: Value,
    /// The same, if it is built in.
    style: Option<Style>,
    /// The items that stand for it.
    symbol: Value,
    left_power: i64,
    right_power: i64,
    /// Whether its powers are written on its name.
    carries_exponent: bool,
}

#[derive(Default)]
struct Writer {
    text: String,
    /// Where each item ends in the text.
    ends: Vec<usize>,
    notations: FxHashMap<Symbol, Rc<Notation>>,
    words: FxHashMap<Symbol, Value>,
}

fn style_named(name: Symbol) -> Option<Style> {
    let styles: [(Symbol, Style); 11] = [
        (symbol!("TEX-FUNCTION"), Writer::call),
        (symbol!("TEX-PREFIX"), Writer::prefix),
        (symbol!("TEX-POSTFIX"), Writer::postfix),
        (symbol!("TEX-INFIX"), Writer::infix),
        (symbol!("TEX-NARY"), Writer::nary),
        (symbol!("TEX-MATCHFIX"), Writer::matchfix),
        (symbol!("TEX-MMINUS"), Writer::minus),
        (symbol!("TEX-MPLUS"), Writer::sum),
        (symbol!("TEX-MQUOTIENT"), |out, form, op, _| out.stacked(form, op, "}\\over{")),
        (symbol!("TEX-CHOOSE"), |out, form, op, _| out.stacked(form, op, "}\\choose{")),
        (symbol!("TEX-MEXPT"), Writer::power),
    ];
    styles.into_iter().find(|&(known, _)| known == name).map(|(_, style)| style)
}

impl Writer {
    fn item(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    /// Adds what Lisp gives: an item or a list of them.
    fn items(&mut self, items: &Value) -> Res<()> {
        checkpoint()?;
        if let Some(string) = items.as_string() {
            self.text.extend(string.chars.borrow().iter());
            self.ends.push(self.text.len());
        } else if items.is_list() {
            items.iter().try_for_each(|item| self.items(&item))?;
        } else {
            self.item(&call(symbol!("PRINT-INVERT-CASE"), std::slice::from_ref(items))?.text().unwrap_or_default());
        }
        Ok(())
    }

    /// The items as Lisp strings, between the lists `left` and `right`.
    fn into_list(self, left: &Value, right: &Value) -> Value {
        let mut start = 0;
        let own = self.ends.iter().map(|&end| self.text[std::mem::replace(&mut start, end)..end].into());
        left.iter().chain(own).chain(right.iter()).collect()
    }

    fn notation(&mut self, op: Symbol) -> Res<Rc<Notation>> {
        if let Some(known) = self.notations.get(&op) {
            return Ok(known.clone());
        }
        let row = call(symbol!("TEX-NOTATION"), &[op.into()])?;
        let [function, symbol, left, right, carries_exponent] = std::array::from_fn(|index| row.nth(index));
        let notation = Rc::new(Notation {
            style: function.as_symbol().and_then(style_named),
            function,
            symbol,
            left_power: left.as_fixnum().unwrap_or(0),
            right_power: right.as_fixnum().unwrap_or(0),
            carries_exponent: carries_exponent.is_true(),
        });
        self.notations.insert(op, notation.clone());
        Ok(notation)
    }

    fn word(&mut self, name: Symbol) -> Res<()> {
        let word = self.words.get(&name).cloned().map_or_else(|| call(symbol!("TEXWORD"), &[name.into()]), Ok)?;
        self.items(&word)?;
        self.words.insert(name, word);
        Ok(())
    }

    fn atom(&mut self, atom: &Value, right: Symbol) -> Res<()> {
        if let Some(name) = atom.as_symbol() {
            return self.word(name);
        }
        if atom.is_integer() {
            return atom_text(atom).map(|digits| self.item(&digits));
        }
        let text = call(symbol!("TEX-ATOM"), &[atom.clone(), NIL, NIL])?.car().text().unwrap_or_default();
        let is_raised_product = matches!(right, sym::MEXPT | sym::MNCEXPT) && text.contains("\\times");
        let parts: &[&str] = if is_raised_product { &["\\left(", &text, "\\right)"] } else { &[&text] };
        parts.iter().for_each(|part| self.item(part));
        Ok(())
    }

    fn write(&mut self, expression: &Value, between: Between) -> Res<()> {
        self.write_formatted(&nformat(expression)?, between)
    }

    fn write_formatted(&mut self, form: &Value, between: Between) -> Res<()> {
        checkpoint()?;
        let op = match form.op() {
            None if form.is_cons() => return Err(merror!("tex: argument must be an expression; found: ~M", form)),
            None | Some(sym::BIGFLOAT) => return self.atom(form, between.1),
            Some(_) if form.is_subscripted() => return self.in_lisp(&symbol!("TEX-ARRAY").into(), form, between),
            Some(op) => op,
        };
        let notation = self.notation(op)?;
        if notation.function.is_nil() {
            self.call(form, op, between)
        } else if notation.left_power <= self.notation(between.0)?.right_power
            || self.notation(between.1)?.left_power > notation.right_power
        {
            self.enclosed("\\left(", form, ALONE, "\\right)")
        } else if let Some(style) = notation.style {
            style(self, form, op, between)
        } else {
            self.in_lisp(&notation.function, form, between)
        }
    }

    fn in_lisp(&mut self, style: &Value, form: &Value, between: Between) -> Res<()> {
        let _left = bind(symbol!("LOP"), between.0);
        let _right = bind(symbol!("ROP"), between.1);
        self.items(&funcall(style, &[form.clone(), NIL, NIL])?)
    }

    fn enclosed(&mut self, open: &str, expression: &Value, between: Between, close: &str) -> Res<()> {
        self.item(open);
        self.write(expression, between).map(|()| self.item(close))
    }

    fn arguments(&mut self, form: &Value, separator: &Value) -> Res<()> {
        for (index, argument) in form.args().enumerate() {
            if index > 0 {
                self.items(separator)?;
            }
            self.write(&argument, ALONE)?;
        }
        Ok(())
    }

    fn symbol(&mut self, op: Symbol) -> Res<()> {
        let notation = self.notation(op)?;
        self.items(&notation.symbol)
    }

    fn call(&mut self, form: &Value, op: Symbol, _: Between) -> Res<()> {
        self.word(op)?;
        self.item("\\left(");
        self.arguments(form, &" , ".into()).map(|()| self.item("\\right)"))
    }

    fn prefix(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        let Some([operand]) = form.args_of(op) else { return self.call(form, op, between) };
        self.symbol(op)?;
        self.write(&operand, Between(op, between.1))
    }

    fn postfix(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        let Some([operand]) = form.args_of(op) else { return self.call(form, op, between) };
        self.write(&operand, Between(between.0, op))?;
        self.symbol(op)
    }

    fn infix(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        if form.arg_count() == 2 { self.nary(form, op, between) } else { self.call(form, op, between) }
    }

    fn nary(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        let count = form.arg_count();
        if count < 2 {
            return self.call(form, op, between);
        }
        for (index, operand) in form.args().enumerate() {
            if index > 0 {
                self.symbol(op)?;
            }
            let sides = Between(if index > 0 { op } else { between.0 }, if index + 1 < count { op } else { between.1 });
            self.write(&operand, sides)?;
        }
        Ok(())
    }

    /// The symbol of such an operator is `(OPEN CLOSE)` or `(OPEN CLOSE SEPARATOR)`.
    fn matchfix(&mut self, form: &Value, op: Symbol, _: Between) -> Res<()> {
        let texts = self.notation(op)?.symbol.clone();
        self.items(&texts.car())?;
        self.arguments(form, &texts.iter().nth(2).unwrap_or_else(|| " , ".into()))?;
        self.items(&texts.nth(1))
    }

    fn minus(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        if form.arg_count() > 1 { self.nary(form, op, between) } else { self.prefix(form, op, between) }
    }

    fn sum(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        let (count, is_truncated) = (form.arg_count(), form.has_flag(symbol!("TRUNC")));
        if count == 0 {
            return self.call(form, op, between);
        }
        for (index, term) in form.args().enumerate() {
            let (term, right) = (nformat(&term)?, if index + 1 < count { sym::MPLUS } else { between.1 });
            if let Some([negated]) = term.args_of(sym::MMINUS) {
                self.item("-");
                self.write(&negated, Between(sym::MMINUS, right))?;
            } else if index == 0 && (count > 1 || is_truncated) {
                self.write_formatted(&term, Between(between.0, right))?;
            } else {
                self.item("+");
                self.write_formatted(&term, Between(sym::MPLUS, right))?;
            }
        }
        if is_truncated {
            self.item("+\\cdots ");
        }
        Ok(())
    }

    /// One operand above the other, with the command `middle` between them.
    fn stacked(&mut self, form: &Value, op: Symbol, middle: &str) -> Res<()> {
        let Some([upper, lower]) = form.args_of(op) else { return self.call(form, op, ALONE) };
        self.enclosed("{{", &upper, ALONE, middle)?;
        self.write(&lower, ALONE).map(|()| self.item("}}"))
    }

    fn exponent(&mut self, op: Symbol, exponent: &Value) -> Res<()> {
        let after_minus = Between(sym::MMINUS, sym::MPAREN);
        match (exponent.args_of(sym::MMINUS), op == sym::MNCEXPT) {
            (Some([negated]), true) => self.enclosed("^ {-\\langle ", &negated, after_minus, "\\rangle }"),
            (None, true) => self.enclosed("^{\\langle ", exponent, ALONE, "\\rangle}"),
            (Some([negated]), false) => self.enclosed("^ {- ", &negated, after_minus, " }"),
            _ if matches!(exponent.as_fixnum(), Some(0..=9)) => {
                self.item("^");
                self.write(exponent, ALONE)
            }
            _ => self.enclosed("^{", exponent, ALONE, "}"),
        }
    }

    fn power(&mut self, form: &Value, op: Symbol, between: Between) -> Res<()> {
        let Some([base, exponent]) = form.args_of(op) else { return self.call(form, op, between) };
        let exponent = nformat(&exponent)?;
        match base.op().filter(|_| op == sym::MEXPT && !exponent.is_cons() && base.arg_count() == 1) {
            Some(function) if self.notation(function)?.carries_exponent => {
                self.symbol(function)?;
                self.exponent(op, &exponent)?;
                self.write(&base.arg(0), Between(function, between.1))
            }
            _ => {
                self.write(&base, Between(between.0, op))?;
                self.exponent(op, &exponent)
            }
        }
    }
}

/// The TeX strings of `expression` between the lists `left` and `right`, next to the operators `before` and `after`.
#[apply(builtin!)]
#[defun("TEX")]
fn tex(expression: &Value, left: &Value, right: &Value, before: Symbol, after: Symbol) -> Res {
    let mut out = Writer::default();
    out.write(expression, Between(before, after)).map(|()| out.into_list(left, right))
}

/// Like `tex`, in the built-in style `name`, next to the operators in `lop` and `rop`.
#[apply(builtin!)]
#[defun("TEX-IN-STYLE")]
fn tex_in_style(name: Symbol, form: &Value, left: &Value, right: &Value) -> Res {
    let side = |variable: Symbol| variable.value_or_nil().as_symbol().unwrap_or(sym::MPAREN);
    let (mut out, between) = (Writer::default(), Between(side(symbol!("LOP")), side(symbol!("ROP"))));
    match (style_named(name), form.op()) {
        (Some(style), Some(op)) => style(&mut out, form, op, between)?,
        _ => out.write(form, between)?,
    }
    Ok(out.into_list(left, right))
}

/// `tex1(expr)`
/// The TeX form of an expression as a string, with nothing around it.
/// Example: tex1(x^2 + 1) => "x^2+1"
#[apply(builtin!)]
#[defun("$TEX1")]
fn tex_text(expression: &Value) -> Res<String> {
    let mut out = Writer::default();
    out.write(expression, ALONE).map(|()| out.text)
}
