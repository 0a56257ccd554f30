;;;; The limits and the precision of floats, which Maxima keeps in its package `floatproperties`.

(in-package :maxima)

(defmvar $largest_float most-positive-double-float
  "The greatest float.
Example: is(largest_float > 1e308) => true")

(defmvar $largest_negative_float most-negative-double-float
  "The negative float that is furthest from zero.
Example: is(largest_negative_float = -largest_float) => true")

(defmvar $least_positive_float least-positive-double-float
  "The positive float that is nearest to zero.
Example: is(least_positive_float < 1e-320) => true")

(defmvar $least_negative_float least-negative-double-float
  "The negative float that is nearest to zero.
Example: is(least_negative_float = -least_positive_float) => true")

(defmvar $least_positive_normalized_float least-positive-normalized-double-float
  "The least positive float that has full precision.
Example: is(least_positive_normalized_float = 2.0^-1022) => true")

(defmvar $least_negative_normalized_float least-negative-normalized-double-float
  "The negative float with full precision that is nearest to zero.
Example: is(least_negative_normalized_float = -2.0^-1022) => true")

(defmfun $float_eps ()
  "`float_eps()`
The least float that changes 1.0 when it is added to it.
Example: is(1.0 + float_eps() > 1.0) => true"
  double-float-epsilon)

(defmfun $bigfloat_eps ()
  "`bigfloat_eps()`
Half of the gap between 1 and the next bigfloat, at the present `fpprec`.
Example: is(bigfloat_eps() < 1b-16) => true"
  ($bfloat (div 1 (expt 2 (third (car ($bfloat 1)))))))

(defmfun $float_bits ()
  "`float_bits()`
The number of binary digits in a float.
Example: float_bits() => 53"
  (float-digits 1d0))
