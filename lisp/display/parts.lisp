;;;; Replacing, marking and summarising the parts of an expression. Selecting them is done in Rust.

(in-package :maxima)

(defmfun $operatorp (expression operators)
  "`operatorp(e, op)`
Whether the main operator of `e` is `op`, or one of the operators in the list `op`.
Example: [operatorp(a + b, \"+\"), operatorp(f(x), [g, h])] => [true, false]"
  (let ((operator ($op expression)))
    (and (member operator (if (list-expression-p operators) (cdr operators) (list operators)) :test #'alike1)
         t)))

(defun list-expression-p (expression)
  "Whether EXPRESSION is a Maxima list."
  (headed-by-p expression '(mlist)))

(defun headed-by-p (expression operators)
  "Whether EXPRESSION is a call of one of OPERATORS."
  (and (consp expression) (consp (car expression)) (member (caar expression) operators) t))

(defun partless-p (expression)
  "Whether EXPRESSION, in the general representation, has no parts."
  (or (atom expression) (headed-by-p expression '(bigfloat))))

(defun monomial-count (variables degree)
  "The number of monomials of total DEGREE in so many VARIABLES."
  (let ((count 1)
        (top (+ variables degree -1)))
    (dotimes (index (min degree (1- variables)) count)
      (setq count (/ (* count (- top index)) (1+ index))))))

;;; Replacing parts

(defun call-operands (call)
  "The operands of CALL. Those of f[i](x) do not include f[i]."
  (if (eq (caar call) 'mqapply) (cddr call) (cdr call)))

(defun call-with-operands (call operands)
  "CALL with other OPERANDS, unsimplified."
  (let ((header (cons (if (eq (caar call) 'rat) 'mquotient (caar call))
                      (and (member 'array (cdar call)) '(array)))))
    (if (eq (caar call) 'mqapply)
        (list* header (second call) operands)
        (cons header operands))))

(defun call-with-operator (who call operator)
  "The operands of CALL under OPERATOR, unsimplified."
  (let ((flags (and (member 'array (cdar call)) '(array)))
        (operator (if (stringp operator) (amperchk operator) operator)))
    (cond ((symbolp operator) (cons (cons operator flags) (call-operands call)))
          ((mnump operator) (merror "~:M: argument cannot be a number; found ~M" who operator))
          (t (list* (cons 'mqapply flags) operator (call-operands call))))))

(defun part-off-the-end (who)
  "Gives up on a part that does not exist."
  (if $partswitch
      (throw 'part-off-the-end (setq $piece '$end))
      (merror "~:M: fell off the end." who)))

(defun replace-part (who expression path change &key singly)
  "EXPRESSION with the part that the indices PATH lead to replaced by what the function CHANGE makes of it.
Operands that a list selects are changed as one expression, or SINGLY. WHO names the caller in errors."
  (labels ((changed (part)
             (funcall change (setq $piece (simplify part))))
           (walk (expression path)
             (if (null path)
                 (changed expression)
                 (let ((call (format1 expression)))
                   (when (partless-p call) (part-off-the-end who))
                   (simplify (descend call (specrepcheck (first path)) (rest path))))))
           (descend (call index path)
             (cond ((eql index 0)
                    (if (and singly (null path))
                        (changed call)
                        (call-with-operator who call (walk (call-operator call) path))))
                   ((and (integerp index) (plusp index))
                    (let* ((operands (copy-list (call-operands call)))
                           (place (and (<= index (length operands)) (nthcdr (1- index) operands))))
                      (unless place (part-off-the-end who))
                      (setf (car place) (walk (car place) path))
                      (call-with-operands call operands)))
                   ((not (or (integerp index) (headed-by-p index '(mlist $allbut))))
                    (merror "~:M: argument must be an integer; found ~M" who index))
                   ((or path (integerp index)) (improper-arg-err index who))
                   (t (replace-operands who call index #'changed singly)))))
    (when (and path (not $partswitch) (partless-p (format1 expression)))
      (merror "~:M: argument must be a non-atomic expression; found ~M" who expression))
    (catch 'part-off-the-end (walk expression path))))

(defun call-operator (call)
  "The operator of CALL as `op' gives it."
  (if (eq (caar call) 'mqapply) (second call) (getop (caar call))))

(defun replace-operands (who call selector change singly)
  "CALL with the operands that SELECTOR lists passed through CHANGE: SINGLY, or else as one expression,
which takes the place of the one that is listed last."
  (let* ((operands (call-operands call))
         (positions (selected-positions who selector (length operands))))
    (unless positions (improper-arg-err selector who))
    (when (> (reduce #'max positions) (length operands)) (part-off-the-end who))
    (let ((joint (unless singly
                   (funcall change (call-with-operands call (loop for position in positions
                                                                  collect (nth (1- position) operands))))))
          (place (car (last positions))))
      (call-with-operands call (loop for operand in operands
                                     for position from 1
                                     unless (member position positions) collect operand
                                     else if singly collect (funcall change operand)
                                     else if (= position place) collect joint)))))

(defun substitute-part (who form internal)
  "Evaluates the call FORM of `substpart' or `substinpart'. The replacement is evaluated once `piece' is set."
  (when (< (length form) 3) (wna-err (caar form)))
  (let* ((expression (meval (third form)))
         (path (mapcar #'meval (cdddr form)))
         (user-inflag $inflag)
         ($inflag (or internal $inflag)))
    (replace-part who expression path
                  (lambda (part)
                    (declare (ignore part))
                    (let (($inflag user-inflag)) (meval (second form)))))))

(defmspec $substpart (form)
  "`substpart(x, e, i, j, ...)`
`e` with `part(e, i, j, ...)` replaced by `x`, in which `piece` stands for that part. Index 0 replaces an operator.
Example: substpart(piece^2, f(a, b), 2) => f(a, b^2)
Example: substpart(\"*\", a + b, 0) => a*b"
  (substitute-part "substpart" form nil))

(defmspec $substinpart (form)
  "`substinpart(x, e, i, j, ...)`
Like `substpart`, but on the internal form of `e`.
Example: substinpart(z, x/y, 2, 1) => x/z"
  (substitute-part "substinpart" form t))

;;; Boxes

(defmfun $box (expression &optional (label nil labelled))
  "`box(e, label)`
`e` in a frame, which is displayed with the label if one is given. The simplifier does not look through it.
Example: rembox(box(x, here) + 1) => x + 1"
  (if labelled
      (list '(mlabox simp) expression label)
      (list '(mbox simp) expression)))

(defprop mbox $box reversealias)

(defprop mlabox $box reversealias)

(defmfun $rembox (expression &optional (label nil selective))
  "`rembox(e, label)`
`e` without its boxes: all of them, those with the given label, or for `unlabelled` those that have none.
Example: rembox(box(a) + box(b, k), k) => b + box(a)"
  (labels ((removed-p (part)
             (case (caar part)
               (mbox (or (not selective) (member label '($unlabelled $unlabeled))))
               (mlabox (or (not selective) (alike1 label (third part))))))
           (strip (part)
             (cond ((or (partless-p part) (headed-by-p part '(rat))) part)
                   ((specrepp part) (strip (specdisrep part)))
                   ((removed-p part) (strip (second part)))
                   (t (simplify (cons (remove 'simp (car part)) (mapcar #'strip (cdr part))))))))
    (strip expression)))

(defmfun $dpart (expression &rest path)
  "`dpart(e, i, j, ...)`
`e` with a box around `part(e, i, j, ...)`.
Example: dpart(f(a, b), 2) => f(a, box(b))"
  (replace-part "dpart" expression path #'$box :singly t))

(defmfun $lpart (label expression &rest path)
  "`lpart(label, e, i, j, ...)`
Like `dpart`, but the box has a label.
Example: lpart(k, f(a, b), 2) => f(a, box(b, k))"
  (replace-part "lpart" expression path (lambda (part) ($box part label)) :singly t))

;;; Summaries

(defun held-as-displayed (call operands)
  "The displayed form CALL with OPERANDS, marked as simplified so that it is displayed in that order."
  (let ((operator (caar call)))
    (cons (list* operator 'simp (remove 'simp (cdar call)))
          (if (and (eq operator 'mplus) (not $powerdisp) (not (member 'trunc (cdar call))))
              (reverse operands)
              operands))))

(defmfun $dispform (expression &optional (depth nil deep))
  "`dispform(e)`, `dispform(e, all)`
`e` with its top level, or with `all` every level, held as it is displayed: as a quotient, a negation, a square root.
Example: inpart(dispform(x/y), 0) => \"/\""
  (when (and deep (not (eq depth '$all)))
    (merror "dispform: second argument, if present, must be 'all'; found ~M" depth))
  (let ((shown (if deep (nformat-all expression) (nformat expression))))
    (if (or (atom expression) (partless-p shown))
        expression
        (held-as-displayed shown (cdr shown)))))

(defun part-summary (call)
  "A word for what the displayed form CALL is."
  (flet ((counted (name) (list (list name 'simp) (length (cdr call)))))
    (case (caar call)
      (mplus (counted '|$Sum|))
      (mtimes (counted '|$Product|))
      (mlist (counted '|$List|))
      (mexpt '|$Expt|)
      ((mquotient rat) '|$Quotient|)
      (mminus '|$Negterm|)
      (t (call-operator call)))))

(defmfun $reveal (expression depth)
  "`reveal(e, depth)`
`e` with the parts at the given depth replaced by summaries, such as `Sum(3)`, `Product(2)`, `Quotient` or `Expt`.
Example: reveal(f(a + b + c, x^2), 2) => f(Sum(3), Expt)"
  (unless (and (integerp depth) (plusp depth))
    (merror "reveal: second argument must be a positive integer; found: ~M" depth))
  (labels ((outline (part depth)
             (let ((call (format1 part)))
               (cond ((or (atom part) (partless-p call)) part)
                     ((= depth 1) (part-summary call))
                     (t (let ((whole (call-with-operands
                                      call (loop for operand in (call-operands call)
                                                 collect (outline operand (1- depth))))))
                          (held-as-displayed whole (cdr whole))))))))
    (outline expression depth)))

(defmfun $pickapart (expression depth)
  "`pickapart(e, depth)`
Gives an intermediate label to each part of `e` at the given depth, shows them, and returns `e` in terms of the labels.
Example: pickapart(a + b, 1) => b + a"
  (unless (and (integerp depth) (>= depth 0))
    (merror "pickapart: second argument must be a nonnegative integer; found: ~M" depth))
  (let ((labelled '()))
    (labels ((label-of (part)
               (or (cdr (assoc part labelled :test #'alike1))
                   (progn (terpri)
                          (cdar (push (cons part (display-labelled part)) labelled)))))
             (pick (part depth)
               (let ((call (format1 part)))
                 (cond ((or (atom part) (partless-p call)) part)
                       ((and (eq (caar call) 'mminus) (atom (second call))) part)
                       ((zerop depth) (label-of (simplify part)))
                       (t (simplify (call-with-operands call (loop for operand in (call-operands call)
                                                                   collect (pick operand (1- depth))))))))))
      (pick expression depth))))

(defmfun $dispterms (expression)
  "`dispterms(e)`
Shows the operator of `e`, and then each operand on lines of its own.
Example: dispterms(a + b) => done"
  (let ((call (specrepcheck expression)))
    (cond ((partless-p call) (displa call))
          (t (terpri)
             (displa (call-operator call))
             (dolist (operand (if (and (eq (caar call) 'mplus) (not $powerdisp))
                                  (reverse (cdr call))
                                  (call-operands call)))
               (terpri)
               (displa operand)
               (terpri))
             (terpri))))
  '$done)
