;;;; Whether a coefficient is zero in disguise.
;;;;
;;;; A rational function of plain symbols is decided exactly. Anything else is evaluated in ball arithmetic at two
;;;; samples of its parameters: that proves it nonzero, or finds it zero to thousands of digits.

(in-package :maxima)

(defvar *sampled-kernels* nil
  "The parameters that have been given a sample so far, the latest first.")

(defun has-relations-p (e)
  "Whether E has a kernel that is no plain symbol, so that it may vanish although its rational form does not."
  (cond ((atom e) (member e '($%i $%phi)))
        ((call-of-p e 'mplus 'mtimes 'rat) (some #'has-relations-p (cdr e)))
        ((mexptp e) (or (not (integerp (caddr e))) (has-relations-p (cadr e))))
        (t (not (subscripted-form-p e)))))

(defun sample-of-kernel (kernel direction)
  "An unremarkable fraction for KERNEL. Its sign is the one assumed, else DIRECTION."
  (let ((index (length (or (member kernel *sampled-kernels* :test #'alike1) (push kernel *sampled-kernels*))))
        (sign (case ($sign kernel) (($neg $nz) -1) (($pos $pz) 1) (t direction))))
    (from-lisp-rational (/ (* sign (+ 50021 (mod (* 7919 (expt (+ index 2) 5)) 99991))) 65537))))

(defun at-sample-point (e direction)
  "E with a sample for each parameter and undefined function."
  (let ((known (make-hash-table :test #'eq)))
    (labels ((walk (e)
               (if (or (mnump e) (member e '($%i $%pi $%e $%phi $%gamma)))
                   e
                   (or (gethash e known) (setf (gethash e known) (sampled e)))))
             (sampled (e)
               (if (and (consp e) (not (subscripted-form-p e)) (symbolp (caar e)) (get (caar e) 'operators)
                        (not (call-of-p e '%derivative '%integrate '%sum '%product '%at '%limit)))
                   (simplifya (with-other-arguments e (mapcar #'walk (cdr e))) t)
                   (sample-of-kernel e direction))))
      (walk e))))

(defun coefficient-vanishes-p (e)
  "Whether E is zero for all values of its parameters."
  (cond ((mnump e) (zerop1 e))
        ((eql (and (not (has-nested-cube-root-p e)) ($ratsimp e)) 0) t)
        ((has-relations-p e)
         (every (lambda (direction) (equal (constant-parts (at-sample-point e direction) 24) '(0 0)))
                (if ($constantp e) '(1) '(1 -1))))))
