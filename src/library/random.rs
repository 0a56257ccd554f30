//! Maxima's random numbers, from the Mersenne Twister MT19937 of Matsumoto and Nishimura.
//!
//! An integer below `n` is the remainder of as many 32-bit words as `n - 1` needs, the least
//! significant first. A float takes the low 52 bits of two words as its fraction.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState as Entropy};

use rand_mt::Mt;
use rug::Integer;
use rug::integer::Order;

use super::sets::elements_of_list_or_set;
use crate::expr::{merror, mlist};
use crate::lisp::{Foreign, Res, Symbol, T, Value, apply, builtin, symbol};

struct RandomState(Box<Mt>);

impl Foreign for RandomState {
    fn type_name(&self) -> Symbol {
        symbol!("MAXIMA-RANDOM-STATE")
    }
}

thread_local! {
    static GENERATOR: RefCell<Mt> = RefCell::new(Mt::new_unseeded());
}

/// The next integer below the positive `limit`.
fn below(generator: &mut Mt, limit: u64) -> u64 {
    let words = (u64::BITS - (limit - 1).leading_zeros()).div_ceil(32);
    (0..words).map(|place| u64::from(generator.next_u32()) << (32 * place)).sum::<u64>() % limit
}

fn below_bignum(generator: &mut Mt, limit: &Integer) -> Integer {
    let count = Integer::from(limit - 1).significant_digits::<u32>();
    let words: Vec<u32> = (0..count).map(|_| generator.next_u32()).collect();
    Integer::from_digits(&words, Order::Lsf) % limit
}

/// `random(limit)`
/// A pseudorandom number from 0 up to, but not including, `limit`: an integer if `limit` is one,
/// and a float if it is a float. Every session starts with the same sequence.
/// Example: (set_random_state(make_random_state(42)), [random(1000), random(6)]) => [542,5]
#[apply(builtin!)]
#[defun("$RANDOM")]
fn random(limit: &Value) -> Res {
    const FRACTIONS: u64 = 1 << 52;
    let drawn = GENERATOR.with_borrow_mut(|generator| {
        if let Some(n @ 1..) = limit.as_fixnum() {
            Some(Value::from(below(generator, n as u64) as i64))
        } else if let Some(n) = limit.as_bignum().filter(|n| n.is_positive()) {
            Some(below_bignum(generator, n).into())
        } else {
            let x = limit.as_float().filter(|&x| x > 0.0)?;
            Some((x * (below(generator, FRACTIONS) as f64 / FRACTIONS as f64)).into())
        }
    });
    drawn.ok_or_else(|| merror!("random: argument must be a positive integer or positive float; found: ~M", limit))
}

/// The generator that the argument `source` of the function `who` stands for.
fn generator_from(who: &str, source: &Value) -> Res<Mt> {
    if let Some(state) = source.downcast::<RandomState>() {
        Ok(Mt::clone(&state.0))
    } else if source.is_nil() {
        Ok(GENERATOR.with_borrow(Mt::clone))
    } else if *source == T {
        Ok(Mt::new(Entropy::new().hash_one(0) as u32))
    } else {
        Err(merror!("~A: argument must be a random state object, or true, or false; found: ~M", who, source))
    }
}

/// `make_random_state(source)`
/// A state for `set_random_state`. It is made from an integer seed, of which the low 32 bits count;
/// or it copies another state, or for false the current one; or for true it is unpredictable.
/// Example: (s: make_random_state(false), a: random(1.0), set_random_state(s), is(a = random(1.0))) => true
#[apply(builtin!)]
#[defun("$MAKE_RANDOM_STATE")]
fn make_random_state(source: &Value) -> Res {
    let generator = match source.as_integer() {
        Some(seed) => Mt::new(seed.to_u32_wrapping()),
        None => generator_from("make_random_state", source)?,
    };
    Ok(Value::foreign(RandomState(Box::new(generator))))
}

/// `set_random_state(state)`
/// Makes `random` go on from a copy of `state`, which comes from `make_random_state`.
/// Example: (set_random_state(make_random_state(0)), random(2^32)) => 2357136044
#[apply(builtin!)]
#[defun("$SET_RANDOM_STATE")]
fn set_random_state(state: &Value) -> Res {
    GENERATOR.set(generator_from("set_random_state", state)?);
    Ok(symbol!("$DONE").into())
}

/// `random_permutation(list)`
/// A list of the elements of a list or set in a pseudorandom order.
/// Example: (set_random_state(make_random_state(42)), random_permutation([a, b, c, d])) => [c,d,a,b]
#[apply(builtin!)]
#[defun("$RANDOM_PERMUTATION")]
fn random_permutation(e: &Value) -> Res {
    let mut items = elements_of_list_or_set(e, symbol!("$RANDOM_PERMUTATION"))?.to_vec();
    GENERATOR.with_borrow_mut(|generator| {
        for place in 0..items.len() {
            let offset = below(generator, (items.len() - place) as u64);
            items.swap(place, place + offset as usize);
        }
    });
    Ok(mlist(items))
}
