;;;; `sign` against evaluation. Each round picks a point, assumes random relations that hold there,
;;;; and checks that the sign claimed for random expressions admits their value at the point.

(in-package :maxima)

(defvar *seed* 20240607)

(defun draw (count)
  (setq *seed* (mod (+ (* *seed* 1103515245) 12345) 2147483648))
  (mod (floor *seed* 256) count))

(defun draw-from (&rest choices)
  (nth (draw (length choices)) choices))

(defun draw-number ()
  (div (- (draw 9) 4) (draw-from 1 1 1 2 3)))

(defun draw-tree (depth)
  "An unsimplified expression in x, y and z."
  (flet ((part () (draw-tree (1- depth))))
    (if (zerop depth)
        (draw-from '$x '$y '$z '$x '$y (draw-number))
        (ecase (draw 12)
          ((0 1) `((mplus) ,(part) ((mtimes) ,(draw-number) ,(part)) ,(draw-number)))
          (2 `((mplus) ,(part) ((mtimes) -1 ,(part))))
          ((3 4) `((mtimes) ,(part) ,(part)))
          (5 `((mexpt) ,(part) ,(draw-from 2 2 3 -1 -2)))
          (6 (let ((v (part))) `((mplus) ((mexpt) ,v 2) ((mtimes) ,(draw-number) ,v) ,(part))))
          (7 `((,(draw-from '$max '$min)) ,(part) ,(part)))
          (8 `((,(draw-from 'mabs 'mabs '$floor '$ceiling '%signum)) ,(part)))
          (9 `((,(draw-from '%sin '%cos '%atan '%tanh)) ,(part)))
          (10 (draw-from `((mexpt) $%e ,(part)) `((mexpt) ((mabs) ,(part)) ((rat) 1 2)) `((%log) ((mabs) ,(part)))))
          (11 (draw-tree 0))))))

(defun sign-at (tree point)
  "The sign of TREE at POINT; NIL where it is undefined, or too near zero for floats to tell."
  (let ((value (ignore-errors (simplify (sublis point tree)))))
    (cond ((null value) nil)
          ((ratnump value) (quick-sign value))
          (t (let ((float (ignore-errors ($float value))))
               (and (floatp float) (> (abs float) 1d-6) (quick-sign float)))))))

(defun true-relation (tree sign)
  "A relation between TREE and zero that holds where it has SIGN."
  (list (list (ecase sign
                ($pos (draw-from 'mgreaterp 'mgreaterp 'mgeqp '$notequal))
                ($neg (draw-from 'mlessp 'mlessp 'mleqp '$notequal))
                ($zero (draw-from '$equal 'mgeqp 'mleqp))))
        (simplify tree) 0))

(defun sign-round ()
  "The wrong claims of one round, and the number of claims that said something."
  (let ((point (mapcar (lambda (name) (cons name (draw-number))) '($x $y $z)))
        (wrong '())
        (informative 0))
    (with-new-context ()
      (dotimes (i (draw 6))
        (let* ((tree (draw-tree (draw 3)))
               (sign (sign-at tree point)))
          (when (and sign (eq (assume (true-relation tree sign)) '$inconsistent))
            (push (list :refused tree point ($facts)) wrong))))
      (dotimes (i 8)
        (let* ((tree (draw-tree (1+ (draw 3))))
               (actual (sign-at tree point))
               (claimed (and actual ($sign (simplify tree)))))
          (cond ((member claimed '(nil $pnz)))
                ((member actual (sign-cases claimed)) (incf informative))
                (t (push (list claimed tree point ($facts)) wrong))))))
    (values wrong informative)))

(defun sign-rounds (count)
  (let ((all-wrong '()) (total 0))
    (dotimes (i count (list all-wrong (> total (* 2 count))))
      (multiple-value-bind (wrong informative) (sign-round)
        (setq all-wrong (append wrong all-wrong))
        (incf total informative)))))

(expect (sign-rounds 150) (nil t))
