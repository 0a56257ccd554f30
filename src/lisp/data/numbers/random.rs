//! Lisp's random numbers, from the SplitMix64 generator of Steele, Lea and Flood.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState as Entropy};

use rug::Integer;
use rug::integer::Order;

use super::super::parameter_type;
use super::Real::{self, Big, Double, Small};
use crate::lisp::{
    Foreign, Res, Symbol, T, Value, apply, builtin, defvar, on_startup, symbol, symbol_value, type_error,
};

struct RandomState(Cell<u64>);

parameter_type!(RandomState, "a random state");

impl Foreign for RandomState {
    fn type_name(&self) -> Symbol {
        symbol!("RANDOM-STATE")
    }
}

defvar! {
    /// The state that `random` uses by default.
    "*RANDOM-STATE*" = "nil";
}

on_startup!(seed_default_state);

fn seed_default_state() {
    symbol!("*RANDOM-STATE*").set_value(Value::foreign(RandomState(Cell::new(0))));
}

impl RandomState {
    fn next(&self) -> u64 {
        self.0.set(self.0.get().wrapping_add(0x9e37_79b9_7f4a_7c15));
        let z = self.0.get();
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }
}

/// A random number from zero up to, but not including, `limit`.
#[apply(builtin!)]
#[defun("RANDOM")]
fn random(limit: &Value, state: Option<&RandomState>) -> Res {
    let default = symbol_value(symbol!("*RANDOM-STATE*"))?;
    let state = state.or(default.downcast()).ok_or_else(|| type_error("random", "a random state", &default))?;
    match Real::of("random", limit)? {
        Small(n @ 1..) => {
            let bits = u128::from(state.next()) << 64 | u128::from(state.next());
            Ok(((bits % n as u128) as i64).into())
        }
        Big(n) if n.is_positive() => {
            let digits: Vec<u64> = (0..=n.significant_digits::<u64>()).map(|_| state.next()).collect();
            Ok((Integer::from_digits(&digits, Order::Lsf) % n).into())
        }
        Double(x) if x > 0.0 => Ok((x * ((state.next() >> 11) as f64 / (1u64 << 53) as f64)).into()),
        _ => Err(type_error("random", "a positive integer or float", limit)),
    }
}

/// A copy of a random state or of the current one, or for `t` an unpredictable one.
#[apply(builtin!)]
#[defun("MAKE-RANDOM-STATE")]
fn make_random_state(source: Option<Value>) -> Res {
    let source = source.filter(Value::is_true).map_or_else(|| symbol_value(symbol!("*RANDOM-STATE*")), Ok)?;
    let seed = match source.downcast::<RandomState>() {
        Some(state) => state.0.get(),
        None if source == T => Entropy::new().hash_one(0),
        None => return Err(type_error("make-random-state", "a random state, t or nil", &source)),
    };
    Ok(Value::foreign(RandomState(Cell::new(seed))))
}
