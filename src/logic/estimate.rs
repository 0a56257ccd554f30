//! What is known about the value of an expression, and arithmetic on such knowledge.

use super::range::Range;
use crate::lisp::{Symbol, sym};

/// A set that contains every value an expression can have.
#[derive(Clone)]
pub enum Estimate {
    Real(Range),
    /// `%i` times a member of the range.
    Imaginary(Range),
    Complex {
        nonzero: bool,
    },
    /// `inf` or `minf`, which outweigh every finite term.
    Infinite {
        positive: bool,
    },
}

use Estimate::{Complex, Imaginary, Infinite, Real};

impl Estimate {
    pub const ANY_REAL: Estimate = Real(Range::ALL);
    pub const ANYTHING: Estimate = Complex { nonzero: false };

    /// The meaning of one of Maxima's sign names.
    pub fn from_sign(sign: Symbol) -> Estimate {
        let signs = |negative, zero, positive| Real(Range::with_signs(negative, zero, positive));
        match sign {
            sym::POS => signs(false, false, true),
            sym::NEG => signs(true, false, false),
            sym::ZERO => signs(false, true, false),
            sym::PZ => signs(false, true, true),
            sym::NZ => signs(true, true, false),
            sym::PN => signs(true, false, true),
            sym::IMAGINARY => Imaginary(Range::ALL),
            sym::COMPLEX => Estimate::ANYTHING,
            _ => Estimate::ANY_REAL,
        }
    }

    pub fn sign(&self) -> Symbol {
        match self {
            Real(range) => match (range.may_be_negative(), range.may_be_zero(), range.may_be_positive()) {
                (false, false, true) => sym::POS,
                (true, false, false) => sym::NEG,
                (false, _, false) => sym::ZERO,
                (false, true, true) => sym::PZ,
                (true, true, false) => sym::NZ,
                (true, false, true) => sym::PN,
                (true, true, true) => sym::PNZ,
            },
            Imaginary(_) => sym::IMAGINARY,
            Complex { .. } => sym::COMPLEX,
            Infinite { positive: true } => sym::POS,
            Infinite { positive: false } => sym::NEG,
        }
    }

    /// The range of a value that is real and finite.
    pub fn real(self) -> Option<Range> {
        if let Real(range) = self { Some(range) } else { None }
    }

    /// This estimate with only the sign of an infinity left.
    pub fn finite(self) -> Estimate {
        if let Infinite { positive } = self { Real(Range::with_signs(!positive, false, positive)) } else { self }
    }

    pub fn is_nonzero(&self) -> bool {
        match self {
            Real(range) | Imaginary(range) => !range.may_be_zero(),
            Complex { nonzero } => *nonzero,
            Infinite { .. } => true,
        }
    }

    /// Whether more reasoning could not change the sign.
    pub fn is_settled(&self) -> bool {
        if let Real(range) = self { range.is_settled() } else { self.is_nonzero() }
    }

    /// Adds what the facts say. A value that they bound is real.
    pub fn narrowed(self, known: &Range) -> Estimate {
        match self {
            Real(range) => Real(range.narrowed(known)),
            Infinite { .. } => self,
            _ if known.has_bound() => Real(known.clone()),
            Imaginary(range) => Imaginary(range.without_zero_if(!known.may_be_zero())),
            Complex { nonzero } => Complex { nonzero: nonzero || !known.may_be_zero() },
        }
    }

    pub fn sum(terms: impl IntoIterator<Item = Estimate>) -> Estimate {
        let (mut real, mut imaginary) = (None, None);
        let (mut complex, mut above, mut below) = (false, false, false);
        let add = |total: Option<Range>, term: Range| Some(total.map(|total| total.plus(&term)).unwrap_or(term));
        for term in terms {
            match term {
                Real(range) => real = add(real, range),
                Imaginary(range) => imaginary = add(imaginary, range),
                Complex { .. } => complex = true,
                Infinite { positive: true } => above = true,
                Infinite { positive: false } => below = true,
            }
        }
        let real = real.unwrap_or_else(|| Range::point(0));
        match imaginary.filter(|range| !range.is_zero()) {
            _ if complex => Estimate::ANYTHING,
            Some(imaginary) if above || below => Complex { nonzero: !imaginary.may_be_zero() },
            Some(imaginary) if real.is_zero() => Imaginary(imaginary),
            Some(imaginary) => Complex { nonzero: !real.may_be_zero() || !imaginary.may_be_zero() },
            None if above && below => Estimate::ANY_REAL,
            None if above || below => Infinite { positive: above },
            None => Real(real),
        }
    }

    pub fn times(self, other: Estimate) -> Estimate {
        match (self, other) {
            (Real(a), Real(b)) => Real(a.times(&b)),
            (Infinite { positive: a }, Infinite { positive: b }) => Infinite { positive: a == b },
            (Infinite { positive }, factor) | (factor, Infinite { positive }) => match factor {
                Real(range) if range.is_positive() => Infinite { positive },
                Real(range) if range.is_negative() => Infinite { positive: !positive },
                _ => factor.times(Infinite { positive }.finite()),
            },
            (Real(zero), _) | (_, Real(zero)) if zero.is_zero() => Real(zero),
            (Real(a), Imaginary(b)) | (Imaginary(a), Real(b)) => Imaginary(a.times(&b)),
            (Imaginary(a), Imaginary(b)) => Real(a.times(&b).negated()),
            (a, b) => Complex { nonzero: a.is_nonzero() && b.is_nonzero() },
        }
    }
}
