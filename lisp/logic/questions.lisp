;;;; `asksign` and `askinteger`, which ask the user what the facts leave open. An answer holds until
;;;; the toplevel calls `clearsign` after the statement. Inside `guard` a question is a case split.

(in-package :maxima)

(defvar *answered-facts* '()
  "The facts that answers have added to the global context.")

(defvar *integer-answers* '()
  "A list (EXPRESSION FEATURE ANSWER) for each answer to `askinteger`.")

(defparameter *advice-on-signs* "Use assume or declare to say which, or guard(...) to get every case.")

(defun clearsign ()
  "Forgets the answers to the questions of this statement."
  (when *answered-facts*
    (mapc #'remove-fact *answered-facts*))
  (setq *answered-facts* '()
        *integer-answers* '()))

(defun ask-until-understood (question answers reminder)
  "Asks QUESTION, a list of texts and expressions, until the reply is in ANSWERS: lists (MEANING REPLY ...)."
  (case *questions*
    (:restart (throw 'question-to-split nil))
    (:error (merror "The computation needs an answer to: ~A~%~A" (apply #'$sconcat question) *advice-on-signs*)))
  (loop (let* ((reply (let ((*question-advice* *advice-on-signs*)) (retrieve (cons '(mtext) question) nil)))
               (entry (find-if (lambda (entry) (member reply (cdr entry))) answers)))
          (when entry
            (return (car entry)))
          (mtell "Acceptable answers are ~A.~%" reminder))))

(defparameter *sign-questions*
  '(($pnz " positive, negative or zero?" ($pos $p $pos $positive) ($neg $n $neg $negative) ($zero $z $zero 0))
    ($pn " positive or negative?" ($pos $p $pos $positive) ($neg $n $neg $negative))
    ($pz " positive or zero?" ($pos $p $pos $positive $nz $nonzero) ($zero $z $zero 0))
    ($nz " zero or negative?" ($neg $n $neg $negative $nz $nonzero) ($zero $z $zero 0))
    (nonzero " zero or nonzero?" ($pn $n $nz $nonzero $pn $p $pos $positive $neg $negative) ($zero $z $zero 0)))
  "For each open sign, the end of its question and the replies that it takes.")

(defun sign-relation (subject sign)
  "The relation, as it is stored, which says that SUBJECT has SIGN."
  (standard-relation
   (list (list (ecase sign ($pos 'mgreaterp) ($neg 'mlessp) ($zero '$equal) ($pn '$notequal))) subject 0)))

(defun ask-about-sign (subject open)
  "Asks the question for the sign OPEN about SUBJECT, and assumes the answer."
  (destructuring-bind (text . answers) (cdr (assoc open *sign-questions*))
    (let ((answer (if *splitting-cases*
                      (split-on-sign subject (mapcar #'car answers))
                      (ask-until-understood (list "Is " subject text) answers
                                            "the words of the question, or their initials"))))
      (push (add-fact (sign-relation subject answer) '$global) *answered-facts*)
      answer)))

(defun ask-sign-of-open-part (expression)
  "Asks one question about the factors of EXPRESSION whose signs are open."
  (let* ((factors (remove-if (lambda (factor) (definite-sign-p ($sign factor))) (multiplicands-of expression)))
         (even (remove-if-not (lambda (factor) (and (mexptp factor) (eq (evod (caddr factor)) '$even))) factors))
         (others (sign-kernel (muln (remove-if (lambda (factor) (member factor even)) factors) t))))
    (cond (even (ask-about-sign (muln (mapcar #'cadr even) t) 'nonzero))
          ((definite-sign-p ($sign others)) (ask-about-sign expression ($sign expression)))
          (t (ask-about-sign others ($sign others))))))

(defmfun $asksign (expression)
  "`asksign(expr)`
The sign of `expr`: `pos`, `neg` or `zero`. Asks what the facts leave open, and assumes the answer
for the rest of the statement.
Example: asksign(%pi - 3) => pos"
  (let ((expression (specrepcheck expression)))
    (loop repeat 2
          until (definite-sign-p ($sign expression))
          do (ask-sign-of-open-part expression))
    (let ((sign ($sign expression)))
      (if (definite-sign-p sign) sign (ask-about-sign expression sign)))))

(defun asksign (expression)
  ($asksign expression))

(defun nonintegerp (expression)
  "Whether EXPRESSION is known not to be an integer."
  (cond ((mnump expression) (not (integerp expression)))
        ((kindp expression '$noninteger) t)
        ((maxima-integerp expression) nil)
        ((numeric-constant-p expression)
         (or (complex-literal-p expression)
             (and (ordered-value-p expression) (eq (mgrp expression (take '($floor) expression)) t))))
        ((mplusp expression)
         (let ((open (remove-if #'maxima-integerp (cdr expression))))
           (and (null (cdr open)) (nonintegerp (car open)))))
        ((and (mtimesp expression) (eq (evod (mul 2 expression)) '$odd)) t)
        (t (let ((value (substitute-assumed-equations expression)))
             (and (numeric-constant-p value) (nonintegerp value))))))

(defun known-integer-answer (expression feature)
  "$YES or $NO if the facts say whether EXPRESSION has FEATURE: $INTEGER, $EVEN or $ODD."
  (let ((parity (evod expression)))
    (cond (parity (if (member feature (list '$integer parity)) '$yes '$no))
          ((and (eq feature '$integer) (maxima-integerp expression)) '$yes)
          ((nonintegerp expression) '$no)
          (t (third (find-if (lambda (answer) (and (alike1 (first answer) expression) (eq (second answer) feature)))
                             *integer-answers*))))))

(defmfun $askinteger (expression &optional (feature '$integer))
  "`askinteger(expr)`, `askinteger(expr, even)`, `askinteger(expr, odd)`
Whether `expr` is an integer, or an even or odd one: `yes` or `no`. Asks if the facts do not say, and
declares a variable for which the answer is yes.
Example: (declare(n, integer), [askinteger(2*n + 1, odd), askinteger(n + 1/2)]) => [yes,no]"
  (unless (member feature '($integer $even $odd))
    (merror "askinteger: second argument must be integer, even or odd; found ~M" feature))
  (let ((expression (specrepcheck expression)))
    (or (known-integer-answer expression feature)
        (and *splitting-cases* (split-on-integer expression feature))
        (let ((answer (ask-until-understood
                       (list "Is " expression
                             (ecase feature ($integer " an integer?") ($even " an even number?") ($odd " an odd number?")))
                       '(($yes $y $yes |$y| |$yes|) ($no $n $no |$n| |$no|) ($unknown $uk $unknown))
                       "yes, y, no, n, unknown, uk")))
          (if (and (eq answer '$yes) (symbolp expression))
              (declare-property expression feature)
              (push (list expression feature answer) *integer-answers*))
          answer))))

(defun ask-integer (expression feature)
  ($askinteger expression feature))
