;;;; Setting the parts of an expression that are free of some variables apart from the rest.

(in-package :maxima)

(defmvar $exptisolate nil
  "When true, `isolate` also looks into the exponents of atoms such as `%e`; at first false.
Example: exptisolate => false")

(defmvar $isolate_wrt_times nil
  "When true, `isolate` gives labels to products as well as to sums; at first false.
Example: isolate_wrt_times => false")

(defmvar $expandwrt_denom nil
  "When true, `expandwrt` expands denominators too; at first false.
Example: block([expandwrt_denom: true], expandwrt(1/(x + 1)^2, x)) => 1/(x^2+2*x+1)")

(defmfun $partition (expression variable)
  "`partition(expr, x)`
Splits a sum, a product or a list in two: what is free of `x`, and the rest.
Example: partition(2*a*x*sin(x), x) => [2*a,x*sin(x)]"
  (let ((e (specrepcheck expression)))
    (unless (call-of-p e 'mplus 'mtimes 'mlist)
      (merror "partition: first argument must be a list or '+' or '*' expression; found ~M" e))
    (multiple-value-bind (free others) (split-by-occurrence (list (specrepcheck variable)) (cdr e))
      (list '(mlist simp) (simplify `((,(caar e)) ,@free)) (simplify `((,(caar e)) ,@others))))))

(defun replace-free-parts (replace enter variables e)
  "E with REPLACE applied to each largest part that is free of VARIABLES. The free terms of a sum, and the
free factors of a product, count as one part. ENTER gets the function that does this to a part,
and any other call; it gives what takes that call's place."
  (flet ((walk (part) (replace-free-parts replace enter variables part)))
    (cond ((leaf-expression-p e) e)
          ((and (not (mbagp e)) (every (lambda (variable) (freeof variable e)) variables)) (funcall replace e))
          ((member e variables :test #'alike1) e)
          ((call-of-p e 'mplus 'mtimes)
           (multiple-value-bind (free others) (split-by-occurrence variables (cdr e))
             (simplify `((,(caar e)) ,@(mapcar #'walk others) ,(walk (simplify `((,(caar e)) ,@free)))))))
          (t (funcall enter #'walk e)))))

(defun holds-sum-p (e)
  (and (not (leaf-expression-p e)) (or (mplusp e) (some #'holds-sum-p (cdr e)))))

(defun intermediate-label-for (e)
  "An intermediate label whose value is E. If there is none yet, it is made and shown."
  (or (find-if (lambda (label) (and (boundp label) (alike1 (symbol-value label) e))) (cdr ($labels $linechar)))
      (display-labelled e)))

(defun isolate-in-exponent (walk variables e)
  "The power E with a label for its factor that is free of VARIABLES, and WALK applied to the other exponent."
  (destructuring-bind (base exponent) (cdr e)
    (multiple-value-bind (free others) (split-by-occurrence variables (summands-of exponent))
      (if (and free (not (member base variables)))
          (mul (intermediate-label-for (power base (addn free t))) (power base (funcall walk (addn others t))))
          (map-arguments walk e)))))

(defmfun $disolate (expression &rest variables)
  "`disolate(expr, x_1, ..., x_n)`
Like `isolate`, for the parts that are free of all the `x_i`.
Example: length(disolate(a + b + x + y, x, y)) => 3"
  (replace-free-parts (lambda (part)
                        (if (and (not ($mapatom part)) (or $isolate_wrt_times (holds-sum-p part)))
                            (intermediate-label-for part)
                            part))
                      (lambda (walk call)
                        (cond ((not (and (mexptp call) (atom (cadr call)))) (map-arguments walk call))
                              ($exptisolate (isolate-in-exponent walk variables call))
                              (t call)))
                      (mapcar #'specrepcheck variables)
                      (specrepcheck expression)))

(defmfun $isolate (expression variable)
  "`isolate(expr, x)`
Replaces the sums in `expr` that are free of `x` by intermediate labels, which it shows. Evaluating the
result puts them back. See `isolate_wrt_times` and `exptisolate`.
Example: length(isolate(a + b + x, x)) => 2"
  ($disolate expression variable))

(defmfun $expandwrt (expression &rest variables)
  "`expandwrt(expr, x_1, ..., x_n)`
Expands `expr` with respect to the `x_i`, and leaves the parts that are free of them whole. See `expandwrt_denom`.
Example: expandwrt((a + b)*(x + c + d), x) => (b+a)*x+(b+a)*(d+c)"
  (let ((hidden '()))
    (flet ((hide (part)
             (if (holds-sum-p part)
                 (cadr (or (find part hidden :key #'caddr :test #'alike1)
                           (car (push `((mequal) ,(gensym) ,part) hidden))))
                 part)))
      (let* ((masked (replace-free-parts #'hide #'map-arguments variables (specrepcheck expression)))
             (expanded ($expand masked $maxposex (if $expandwrt_denom $maxnegex 0))))
        ($psubstitute (cons '(mlist) hidden) expanded)))))

(defmfun $expandwrt_factored (expression &rest variables)
  "`expandwrt_factored(expr, x_1, ..., x_n)`
Like `expandwrt`, but the factors of `expr` that are free of the `x_i` stay in front.
Example: expandwrt_factored((a + b)*x*(x + 1), x) => (b+a)*(x^2+x)"
  (multiple-value-bind (free others) (split-by-occurrence variables (multiplicands-of (specrepcheck expression)))
    (muln (cons (apply #'$expandwrt (muln others t) variables) free) t)))
