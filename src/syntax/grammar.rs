//! The rules that the `nud` and `led` properties of tokens name.

use super::operators::{amperchk, left_power, right_power};
use super::parser::{Parser, Phrase};
use crate::expr::{bare_name, form, mtell, noun_of, subscripted, verb_of};
use crate::lisp::{ListBuilder, NIL, Res, Symbol, T, Value, call, cons, list, sym, symbol};

type Nud = fn(&Parser, Symbol) -> Res<Phrase>;
type Led = fn(&Parser, Symbol, Phrase) -> Res<Phrase>;

/// The binding power of the comma.
const COMMA_POWER: i64 = 10;
/// The binding power of a quote: it takes a call, but no operator.
const QUOTE_POWER: i64 = 190;

/// The rule with this name, for a token that starts an expression.
pub(super) fn nud_rule(name: Symbol) -> Option<Nud> {
    Some(match &*name.name() {
        "PARSE-GROUP" => group,
        "PARSE-PREFIX" => |parser, op| Ok(phrase(op, list![parser.operand(op)?])),
        "PARSE-NOFIX" => |_, op| Ok(phrase(op, NIL)),
        "PARSE-MATCHFIX" => matchfix,
        "PARSE-QUOTE" => quote,
        "PARSE-QUOTE-QUOTE" => quote_quote,
        "PARSE-CONDITION" => conditional,
        "PARSE-LOOP" => do_loop,
        "DELIM-ERR" => |parser, op| Err(parser.error(&format!("illegal use of delimiter {}", bare_name(op)))),
        "PREMTERM-ERR" => {
            |parser, op| Err(parser.error(&format!("premature termination of input at {}", bare_name(op))))
        }
        _ => return None,
    })
}

/// The rule with this name, for a token that follows an expression.
pub(super) fn led_rule(name: Symbol) -> Option<Led> {
    Some(match &*name.name() {
        "PARSE-CALL" => application,
        "PARSE-SUBSCRIPTS" => subscripts,
        "PARSE-SUM" => sum,
        "PARSE-NARY" => nary,
        "PARSE-INFIX" => |parser, op, left| Ok(phrase(op, list![parser.left_side(op, left)?, parser.operand(op)?])),
        "PARSE-POSTFIX" => |parser, op, left| Ok(phrase(op, list![parser.left_side(op, left)?])),
        "PARSE-DOUBLE-FACTORIAL" => double_factorial,
        "ERB-ERR" => |parser, op, _| Err(parser.error(&format!("too many {}'s", bare_name(op)))),
        _ => return None,
    })
}

fn speech(op: Symbol, key: Symbol) -> Symbol {
    op.get(key).and_then(|speech| speech.as_symbol()).unwrap_or(symbol!("$ANY"))
}

/// The application of the token `op` to `args`.
fn phrase(op: Symbol, args: Value) -> Phrase {
    let header = op.get(symbol!("MHEADER")).map_or_else(|| list![op], |header| header.iter().collect());
    Phrase(speech(op, symbol!("POS")), cons(header, args))
}

impl Parser {
    fn left_side(&self, op: Symbol, left: Phrase) -> Res {
        self.convert(left, speech(op, symbol!("LPOS")))
    }

    fn operand(&self, op: Symbol) -> Res {
        self.expression(speech(op, symbol!("RPOS")), right_power(op))
    }

    /// Reads expressions between commas, and then the token `close`.
    pub(super) fn sequence(&self, close: Symbol, speech: Symbol) -> Res {
        let mut items = ListBuilder::new();
        if !self.accept(close)? {
            items.push(self.expression(speech, COMMA_POWER)?);
            while self.accept(symbol!("$,"))? {
                items.push(self.expression(speech, COMMA_POWER)?);
            }
            self.expect(close)?;
        }
        Ok(items.finish())
    }
}

fn group(parser: &Parser, op: Symbol) -> Res<Phrase> {
    if parser.sees(symbol!("$)"))? {
        return Err(parser.error("empty parentheses"));
    }
    let items = parser.sequence(symbol!("$)"), symbol!("$ANY"))?;
    let is_local = |item: Value| item.is_symbol() || item.is_op(sym::MSETQ);
    if items.cdr().is_cons() && items.car().is_mlist() && items.car().args().all(is_local) {
        let advice = "warning: parser: I'll let it stand, but (...) doesn't recognize local variables.~%\
                      warning: parser: did you mean to say: block(~M, ...) ?~%";
        mtell(advice, &[items.car()])?;
    }
    Ok(if items.cdr().is_nil() { Phrase::any(items.car()) } else { phrase(op, items) })
}

fn matchfix(parser: &Parser, op: Symbol) -> Res<Phrase> {
    let close = op.get(symbol!("MATCH")).and_then(|close| close.as_symbol()).unwrap_or(op);
    Ok(phrase(op, parser.sequence(close, speech(op, symbol!("LPOS")))?))
}

/// The operator that `head` names, or `None` if it is a compound expression.
fn head_operator(parser: &Parser, head: &Value) -> Res<Option<Symbol>> {
    if head.is_number() {
        return Err(parser.error("a number cannot be called or subscripted; missing *?"));
    }
    Ok(amperchk(head).as_symbol())
}

fn application(parser: &Parser, _: Symbol, Phrase(_, head): Phrase) -> Res<Phrase> {
    let op = head_operator(parser, &head)?;
    let args = parser.sequence(symbol!("$)"), symbol!("$ANY"))?;
    Ok(Phrase::any(match op {
        Some(op) => form(op, args),
        None => form(sym::MQAPPLY, cons(head, args)),
    }))
}

fn subscripts(parser: &Parser, _: Symbol, Phrase(_, head): Phrase) -> Res<Phrase> {
    let op = head_operator(parser, &head)?;
    let indices = parser.sequence(symbol!("$]"), symbol!("$ANY"))?;
    if indices.is_nil() {
        return Err(parser.error("no subscripts given"));
    }
    Ok(Phrase::any(match op {
        Some(op) => subscripted(op, indices),
        None => subscripted(sym::MQAPPLY, cons(head, indices)),
    }))
}

fn sum(parser: &Parser, mut op: Symbol, left: Phrase) -> Res<Phrase> {
    let (plus, minus) = (symbol!("$+"), symbol!("$-"));
    let mut terms = ListBuilder::new();
    terms.push(parser.left_side(op, left)?);
    loop {
        let term = parser.expression(symbol!("$EXPR"), left_power(op))?;
        terms.push(if op == minus { form(sym::MMINUS, list![term]) } else { term });
        op = if parser.sees(minus)? { minus } else { plus };
        if !parser.accept(op)? {
            return Ok(phrase(plus, terms.finish()));
        }
    }
}

fn nary(parser: &Parser, op: Symbol, left: Phrase) -> Res<Phrase> {
    let mut args = ListBuilder::new();
    args.push(parser.left_side(op, left)?);
    loop {
        args.push(parser.expression(speech(op, symbol!("LPOS")), left_power(op))?);
        if !parser.accept(op)? {
            return Ok(phrase(op, args.finish()));
        }
    }
}

fn double_factorial(parser: &Parser, op: Symbol, left: Phrase) -> Res<Phrase> {
    let n = parser.left_side(op, left)?;
    let count = form(sym::MQUOTIENT, list![&n, 2]);
    Ok(Phrase(symbol!("$EXPR"), form(symbol!("$GENFACT"), list![n, count, 2])))
}

/// The call with `rename` applied to its operator, or to that of the call it applies.
fn renamed(call: &Value, rename: fn(Symbol) -> Symbol) -> Value {
    let rename_head = |call: &Value| match call.op() {
        Some(op) => cons(cons(rename(op).into(), call.car().cdr()), call.cdr()),
        None => call.clone(),
    };
    if call.is_op(sym::MQAPPLY) {
        list![call.car(), rename_head(&call.arg(0)); call.nthcdr(2)]
    } else {
        rename_head(call)
    }
}

fn quote(parser: &Parser, op: Symbol) -> Res<Phrase> {
    let is_grouped = parser.sees(symbol!("$("))?;
    let operand = parser.any(QUOTE_POWER)?;
    let has_noun = match operand.op() {
        None | Some(sym::MQUOTE | sym::MLIST | sym::SET | sym::MPROG | sym::MPROGN | sym::LAMBDA | sym::BIGFLOAT) => {
            false
        }
        Some(sym::MQAPPLY) => !operand.arg(0).is_op(sym::LAMBDA),
        Some(_) => true,
    };
    Ok(if has_noun && !is_grouped { Phrase::any(renamed(&operand, noun_of)) } else { phrase(op, list![operand]) })
}

fn quote_quote(parser: &Parser, _: Symbol) -> Res<Phrase> {
    let is_grouped = parser.sees(symbol!("$("))?;
    let operand = parser.any(QUOTE_POWER)?;
    let is_call = operand.is_cons() && !is_grouped;
    Ok(Phrase::any(if is_call { renamed(&operand, verb_of) } else { call(symbol!("MEVAL"), &[operand])? }))
}

fn conditional(parser: &Parser, op: Symbol) -> Res<Phrase> {
    let mut args = ListBuilder::new();
    loop {
        args.push(parser.operand(op)?);
        parser.expect(symbol!("$THEN"))?;
        args.push(parser.operand(symbol!("$THEN"))?);
        if !parser.accept(symbol!("$ELSEIF"))? {
            break;
        }
    }
    let has_else = parser.accept(symbol!("$ELSE"))?;
    let otherwise = if has_else { parser.operand(symbol!("$ELSE"))? } else { sym::MAXIMA_FALSE.into() };
    Ok(phrase(op, args.finish_with(list![T, otherwise])))
}

/// The place of a loop keyword's expression among the arguments of `MDO`.
fn loop_slot(keyword: &str) -> Option<usize> {
    Some(match keyword {
        "for" => 0,
        "from" | "in" => 1,
        "step" => 2,
        "next" => 3,
        "thru" => 4,
        "unless" | "while" => 5,
        "do" => 6,
        _ => return None,
    })
}

fn keywords_collide(first: &str, second: &str) -> bool {
    let steps = |keyword| matches!(keyword, "in" | "step" | "next");
    let is_test = matches!(first, "unless" | "while");
    let limits_elements = matches!((first, second), ("in", "thru") | ("thru", "in"));
    (loop_slot(first) == loop_slot(second) && !is_test) || limits_elements || (steps(first) && steps(second))
}

fn do_loop(parser: &Parser, mut op: Symbol) -> Res<Phrase> {
    let mut slots = [NIL; 7];
    let mut seen: Vec<String> = Vec::new();
    loop {
        let keyword = bare_name(op);
        let slot = loop_slot(&keyword).ok_or_else(|| parser.error("missing do"))?;
        if let Some(earlier) = seen.iter().find(|earlier| keywords_collide(earlier, &keyword)) {
            return Err(parser.error(&format!("a loop cannot have both {earlier} and {keyword}")));
        }
        let mut value = parser.operand(op)?;
        if keyword == "while" {
            value = form(sym::MNOT, list![value]);
        }
        let earlier = std::mem::take(&mut slots[slot]);
        slots[slot] = if earlier.is_nil() { value } else { form(sym::MOR, list![earlier, value]) };
        if keyword == "do" {
            let op = if seen.iter().any(|keyword| keyword == "in") { sym::MDOIN } else { sym::MDO };
            return Ok(Phrase::any(form(op, slots.into_iter().collect())));
        }
        seen.push(keyword);
        op = parser.take()?.as_symbol().ok_or_else(|| parser.error("missing do"))?;
        if op == symbol!("$:") {
            op = symbol!("$FROM");
        }
    }
}
