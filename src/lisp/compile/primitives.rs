//! Inline code for the commonest functions of Common Lisp. Each settles the usual case, and calls
//! the function itself for the others.

use super::machine::{Code, Frame};
use super::tree::{Node, Place};
use crate::lisp::{ListBuilder, NIL, Package, Res, Symbol, Value, call, cons, eql, equal, sym, symbol};

fn unary(name: Symbol, operand: Code, fast: impl Fn(&Value) -> Option<Value> + 'static) -> Code {
    let apply = move |x: &Value| fast(x).map_or_else(|| call(name, std::slice::from_ref(x)), Ok);
    match operand {
        Code::Slot(slot) => Code::new(move |frame| apply(&frame.slots[slot])),
        _ => Code::new(move |frame| apply(&operand.run(frame)?)),
    }
}

fn binary(name: Symbol, left: Code, right: Code, fast: impl Fn(&Value, &Value) -> Option<Value> + 'static) -> Code {
    let apply = move |x: &Value, y: &Value| fast(x, y).map_or_else(|| call(name, &[x.clone(), y.clone()]), Ok);
    match (&left, &right) {
        (&Code::Slot(x), &Code::Slot(y)) => Code::new(move |frame| apply(&frame.slots[x], &frame.slots[y])),
        (&Code::Slot(x), Code::Constant(y)) => {
            let y = y.clone();
            Code::new(move |frame| apply(&frame.slots[x], &y))
        }
        _ => Code::new(move |frame| apply(&left.run(frame)?, &right.run(frame)?)),
    }
}

/// Follows a path through conses, given from the last step to the first as in the name `cadr`.
#[inline(always)]
fn follow(path: &[u8], mut list: &Value) -> Option<Value> {
    for step in path.iter().rev() {
        match list.peek() {
            Some((car, cdr)) => list = if *step == b'A' { car } else { cdr },
            None => return list.is_nil().then_some(NIL),
        }
    }
    Some(list.clone())
}

#[inline(always)]
fn arithmetic(x: &Value, y: &Value, exact: fn(i64, i64) -> Option<i64>, float: fn(f64, f64) -> f64) -> Option<Value> {
    if let (Some(x), Some(y)) = (x.as_fixnum(), y.as_fixnum()) {
        return Value::fixnum(exact(x, y)?);
    }
    let result = float(x.as_float()?, y.as_float()?);
    result.is_finite().then(|| result.into())
}

#[inline(always)]
fn comparison(x: &Value, y: &Value, holds: fn(std::cmp::Ordering) -> bool) -> Option<Value> {
    let order = match (x.as_fixnum(), y.as_fixnum()) {
        (Some(x), Some(y)) => x.cmp(&y),
        _ => x.as_float()?.partial_cmp(&y.as_float()?)?,
    };
    Some(holds(order).into())
}

fn inline_unary(name: Symbol, x: Code) -> Result<Code, Code> {
    Ok(match &*name.name() {
        "CAR" | "FIRST" => unary(name, x, |x| follow(b"A", x)),
        "CDR" | "REST" => unary(name, x, |x| follow(b"D", x)),
        "CAAR" => unary(name, x, |x| follow(b"AA", x)),
        "CADR" | "SECOND" => unary(name, x, |x| follow(b"AD", x)),
        "CDAR" => unary(name, x, |x| follow(b"DA", x)),
        "CDDR" => unary(name, x, |x| follow(b"DD", x)),
        "CADDR" | "THIRD" => unary(name, x, |x| follow(b"ADD", x)),
        "NOT" | "NULL" => unary(name, x, |x| Some(x.is_nil().into())),
        "ENDP" => unary(name, x, |x| x.is_list().then(|| x.is_nil().into())),
        "ATOM" => unary(name, x, |x| Some((!x.is_cons()).into())),
        "CONSP" => unary(name, x, |x| Some(x.is_cons().into())),
        "SYMBOLP" => unary(name, x, |x| Some(x.is_symbol().into())),
        "INTEGERP" => unary(name, x, |x| Some(x.is_integer().into())),
        "ZEROP" => unary(name, x, |x| Some((x.as_fixnum()? == 0).into())),
        "1+" => unary(name, x, |x| Value::fixnum(x.as_fixnum()? + 1)),
        "1-" => unary(name, x, |x| Value::fixnum(x.as_fixnum()? - 1)),
        _ => return Err(x),
    })
}

fn inline_binary(name: Symbol, x: Code, y: Code) -> Result<Code, [Code; 2]> {
    use std::cmp::Ordering;
    Ok(match name {
        sym::CONS => Code::new(move |frame| Ok(cons(x.run(frame)?, y.run(frame)?))),
        sym::EQ => binary(name, x, y, |x, y| Some((x == y).into())),
        sym::EQL => binary(name, x, y, |x, y| Some(eql(x, y).into())),
        sym::EQUAL => binary(name, x, y, |x, y| Some(equal(x, y).into())),
        sym::PLUS => binary(name, x, y, |x, y| arithmetic(x, y, i64::checked_add, |x, y| x + y)),
        sym::MINUS => binary(name, x, y, |x, y| arithmetic(x, y, i64::checked_sub, |x, y| x - y)),
        sym::TIMES => binary(name, x, y, |x, y| arithmetic(x, y, i64::checked_mul, |x, y| x * y)),
        sym::NUMBER_EQUAL => binary(name, x, y, |x, y| comparison(x, y, Ordering::is_eq)),
        sym::LESS => binary(name, x, y, |x, y| comparison(x, y, Ordering::is_lt)),
        sym::GREATER => binary(name, x, y, |x, y| comparison(x, y, Ordering::is_gt)),
        sym::LESS_OR_EQUAL => binary(name, x, y, |x, y| comparison(x, y, Ordering::is_le)),
        sym::GREATER_OR_EQUAL => binary(name, x, y, |x, y| comparison(x, y, Ordering::is_ge)),
        _ if name == symbol!("MOD") => binary(name, x, y, |x, y| {
            Value::fixnum(x.as_fixnum()?.rem_euclid(y.as_fixnum().filter(|&divisor| divisor > 0)?))
        }),
        _ => return Err([x, y]),
    })
}

/// The code for a call of `name`, or the arguments back if it is an ordinary call.
pub fn inline(name: Symbol, arguments: Vec<Code>) -> Result<Code, Vec<Code>> {
    if name.package() != Some(Package::COMMON_LISP) {
        return Err(arguments);
    }
    if name == sym::LIST {
        return Ok(Code::new(move |frame| {
            let mut list = ListBuilder::new();
            for code in &arguments {
                list.push(code.run(frame)?);
            }
            Ok(list.finish())
        }));
    }
    match <[Code; 1]>::try_from(arguments).map_err(<[Code; 2]>::try_from) {
        Ok([x]) => inline_unary(name, x).map_err(|x| vec![x]),
        Err(Ok([x, y])) => inline_binary(name, x, y).map_err(Vec::from),
        Err(Err(arguments)) => Err(arguments),
    }
}

/// A variable in a slot, or a constant.
pub enum Leaf {
    Slot(usize),
    Constant(Value),
}

impl Leaf {
    fn of(node: &Node) -> Option<Leaf> {
        match node {
            Node::Lexical(variable, Place::Slot(slot)) if !variable.is_boxed() => Some(Leaf::Slot(*slot)),
            Node::Constant(value) => Some(Leaf::Constant(value.clone())),
            _ => None,
        }
    }

    #[inline(always)]
    fn get<'a>(&'a self, frame: &'a Frame) -> &'a Value {
        match self {
            Leaf::Slot(slot) => &frame.slots[*slot],
            Leaf::Constant(value) => value,
        }
    }
}

/// A condition. A comparison of two leaves that are fixnums needs no call.
pub struct Test {
    /// The leaves, and the truth of the comparison if the first is less, equal and greater.
    comparison: Option<(Leaf, Leaf, [bool; 3])>,
    general: Code,
}

impl Test {
    pub fn new(node: Node, emit: impl FnOnce(Node) -> Code) -> Test {
        let comparison = || {
            let Node::Call(name, arguments) = &node else { return None };
            let [left, right] = arguments.as_slice() else { return None };
            let truths = match name.as_symbol()? {
                sym::LESS => [true, false, false],
                sym::LESS_OR_EQUAL => [true, true, false],
                sym::NUMBER_EQUAL => [false, true, false],
                sym::GREATER_OR_EQUAL => [false, true, true],
                sym::GREATER => [false, false, true],
                _ => return None,
            };
            Some((Leaf::of(left)?, Leaf::of(right)?, truths))
        };
        Test { comparison: comparison(), general: emit(node) }
    }

    #[inline(always)]
    pub fn holds(&self, frame: &mut Frame) -> Res<bool> {
        if let Some((left, right, truths)) = &self.comparison
            && let (Some(x), Some(y)) = (left.get(frame).as_fixnum(), right.get(frame).as_fixnum())
        {
            return Ok(truths[usize::from(x >= y) + usize::from(x > y)]);
        }
        Ok(self.general.run(frame)?.is_true())
    }
}
