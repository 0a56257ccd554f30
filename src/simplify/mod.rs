//! The simplifier: dispatch on operators, and the canonical forms of sums, products and powers.

mod arithmetic;
pub mod bigfloat;
pub mod certified;
mod dispatch;
mod expand;
pub mod inexact;
mod kernels;
pub mod math_function;
mod nested;
pub mod numbers;
mod numeric_power;
mod power;
mod predicates;
mod product;
#[cfg(test)]
mod properties;
pub mod rounding;
mod sum;

pub use arithmetic::{add, addn, div, is_standard, mul, muln, neg, power, sub};
pub use dispatch::{simplify, simplify_by_default, simplifya, take};
