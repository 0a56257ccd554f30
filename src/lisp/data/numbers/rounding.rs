//! Division with a rounded quotient and a remainder.

use rug::Integer;

use super::super::family;
use super::Real::{self, Double, Small};
use super::{divide, division_by_zero, multiply, subtract};
use crate::lisp::{Res, Value, values};

#[derive(Clone, Copy)]
enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    Nearest,
}
use Rounding::{Ceiling, Floor, Nearest, Truncate};

impl Rounding {
    #[inline]
    fn small(self, x: i64, y: i64) -> i64 {
        let (quotient, remainder) = (x / y, x % y);
        let direction = remainder.signum() * y.signum();
        let away = match self {
            Floor => direction < 0,
            Ceiling => direction > 0,
            Truncate => false,
            Nearest => 2 * remainder.abs() + (quotient & 1) > y.abs(),
        };
        if away { quotient + direction } else { quotient }
    }

    fn big(self, x: &Integer, y: &Integer) -> (Integer, Integer) {
        match self {
            Floor => x.div_rem_floor_ref(y).into(),
            Ceiling => x.div_rem_ceil_ref(y).into(),
            Truncate => x.div_rem_ref(y).into(),
            Nearest => {
                let (quotient, remainder) = Floor.big(x, y);
                let excess = Integer::from(&remainder << 1).cmp_abs(y);
                let up = excess.is_gt() || (excess.is_eq() && quotient.is_odd());
                if up { (quotient + 1, remainder - y) } else { (quotient, remainder) }
            }
        }
    }

    fn float(self, x: f64) -> f64 {
        match self {
            Floor => x.floor(),
            Ceiling => x.ceil(),
            Truncate => x.trunc(),
            Nearest => x.round_ties_even(),
        }
    }

    #[inline]
    fn divide(self, who: &str, a: &Value, b: &Value) -> Res<[Value; 2]> {
        match (Real::of(who, a)?, Real::of(who, b)?) {
            (_, y) if y.sign().is_eq() => Err(division_by_zero(who)),
            (Small(x), Small(y)) => {
                let quotient = self.small(x, y);
                Ok([quotient.into(), (x - quotient * y).into()])
            }
            _ => self.divide_general(who, a, b),
        }
    }

    fn divide_general(self, who: &str, a: &Value, b: &Value) -> Res<[Value; 2]> {
        if let (Some(x), Some(y)) = (a.as_integer(), b.as_integer()) {
            let (quotient, remainder) = self.big(&x, &y);
            return Ok([quotient.into(), remainder.into()]);
        }
        let quotient: Value = match Real::of(who, &divide(a, b)?)? {
            Double(x) if x.abs() < 1e18 => (self.float(x) as i64).into(),
            other => {
                let exact = other.exact()?;
                self.big(exact.numer(), exact.denom()).0.into()
            }
        };
        let remainder = subtract(a, &multiply(&quotient, b)?)?;
        Ok([quotient, remainder])
    }
}

family! { (x: &Value, divisor: Option<&Value>) -> Res;
    "The quotient rounded down, and the remainder." "FLOOR" floor =>
        Floor.divide("floor", x, divisor.unwrap_or(&1.into())).map(values);
    "The quotient rounded up, and the remainder." "CEILING" ceiling =>
        Ceiling.divide("ceiling", x, divisor.unwrap_or(&1.into())).map(values);
    "The quotient rounded towards zero, and the remainder." "TRUNCATE" truncate =>
        Truncate.divide("truncate", x, divisor.unwrap_or(&1.into())).map(values);
    "The nearest quotient, even in a tie, and the remainder." "ROUND" round =>
        Nearest.divide("round", x, divisor.unwrap_or(&1.into())).map(values);
}

family! { (x: &Value, divisor: &Value) -> Res;
    "The remainder of `floor`." "MOD" modulus => Floor.divide("mod", x, divisor).map(|[_, remainder]| remainder);
    "The remainder of `truncate`." "REM" remainder =>
        Truncate.divide("rem", x, divisor).map(|[_, remainder]| remainder);
}
