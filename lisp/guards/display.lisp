;;;; The display of guarded expressions: as a table of guards and terms in two dimensions and in TeX, and
;;;; abridged as `guard_output` asks. In one dimension a guarded expression is a call, which reads back.

(in-package :maxima)

(defprop $guard_output check-guard-output assign)

(defun check-guard-output (name mode)
  (unless (member mode '($matrix $generic_case $generic_term))
    (merror "assignment: ~M must be matrix, generic_case or generic_term; found: ~M" name mode)))

(defun displayable-guarded-p (e)
  "Whether E is a guarded expression with cases of the right shape."
  (and (call-of-p e '$guarded)
       (cddr e)
       (every (lambda (case) (and ($listp case) (= (length case) 3))) (cddr e))))

(defun abridged-guarded (e)
  "The part of the guarded expression E that `guard_output` asks for."
  (destructuring-bind (guard term) (cdr (third e))
    (case $guard_output
      ($generic_case (list (car e) nil (third e)))
      ($generic_term (unless guard
                       (mtell "guard: warning: contradictive situation~%"))
                     term)
      (t e))))

(defun with-guards-abridged (e)
  "E with each guarded expression in it abridged."
  (cond ((or (atom e) (mnump e) (specrepp e)) e)
        ((displayable-guarded-p e) (abridged-guarded e))
        (t (cons (car e) (mapcar #'with-guards-abridged (cdr e))))))

(defun guard-as-shown (formula)
  "FORMULA with = and # for `equal` and `notequal`."
  (case (and (consp formula) (caar formula))
    ((mand mor mnot) (cons (car formula) (mapcar #'guard-as-shown (cdr formula))))
    ($equal (cons '(mequal simp) (cdr formula)))
    ($notequal (cons '(mnotequal simp) (cdr formula)))
    (t formula)))

(defun guard-table-rows (e)
  "A list of the guard and the term for each case of E."
  (mapcar (lambda (case) (list (guard-as-shown (second case)) (third case))) (cddr e)))

(defun guard-table-cell (e)
  "A list of the display items of E, their width, their height and their depth."
  (let ((items (dimension e '() 'mparen 'mparen)))
    (cons items (measure-display-items items))))

(defun stacked-lines (e)
  "E as lines of text: one for each part of a conjunction, a disjunction or a list."
  (flet ((lines (opening joint closing)
           (maplist (lambda (parts)
                      (list '(mtext) (if (eq parts (cdr e)) opening "")
                            (if (call-of-p (car parts) 'mand 'mor) (list '(mprogn) (car parts)) (car parts))
                            (if (cdr parts) joint closing)))
                    (cdr e))))
    (case (and (consp e) (cdr e) (caar e))
      (mand (lines "" " and" ""))
      (mor (lines "" " or" ""))
      (mlist (lines "[" "," "]"))
      (t (list e)))))

(defun stacked-guard-table-cell (e)
  "Like `guard-table-cell`, but narrower: the parts of E stand one below the other."
  (let* ((cells (mapcar #'guard-table-cell (stacked-lines e)))
         (widest (reduce #'max cells :key #'second))
         (top (ceiling (reduce #'+ cells :key (lambda (cell) (+ (third cell) (fourth cell)))) 2))
         (column 0)
         (items '()))
    (dolist (cell cells)
      (destructuring-bind (line across above below) cell
        (push (list* (- column) (decf top above) line) items)
        (decf top below)
        (setq column across)))
    (push (list (- widest column) 0) items)
    (cons items (measure-display-items items))))

(defun guard-table-items (rows)
  "The display items of the table with ROWS of two cells. An empty line parts the rows, as in a matrix."
  (flet ((largest (key cells) (reduce #'max cells :key key)))
    (let* ((widths (list (largest #'cadar rows) (largest #'cadadr rows)))
           (total (1- (reduce #'+ rows :key (lambda (row) (+ (largest #'third row) (largest #'fourth row) 1)))))
           (below (floor total 2))
           (above (- total below))
           (items '())
           (column 0))
      (labels ((put (x y part width)
                 (push (list* (- x column) y part) items)
                 (setq column (+ x width)))
               (bar (x character) (put x 0 `((d-vbar ,above ,below ,character)) 1))
               (centred (cell x y width) (put (+ x (floor (- width (second cell)) 2)) y (first cell) (second cell))))
        (bar 0 #\[)
        (bar (+ (first widths) 3) #\|)
        (let ((top above))
          (dolist (row rows)
            (decf top (largest #'third row))
            (centred (first row) 2 top (first widths))
            (centred (second row) (+ (first widths) 5) top (second widths))
            (decf top (1+ (largest #'fourth row)))))
        (bar (+ (first widths) (second widths) 6) #\])
        items))))

(defconstant +guard-table-margin+ 8
  "The columns that are kept free beside a table, for a label.")

(defun fitting-guard-table (form cell-function)
  "The display items of the table for FORM with cells from CELL-FUNCTION, or NIL if it is too wide."
  (let ((items (guard-table-items (mapcar (lambda (row) (mapcar cell-function row)) (guard-table-rows form)))))
    (and (checkfit (+ (first (measure-display-items items)) +guard-table-margin+)) items)))

(defun dimension-guarded (form result)
  "Lays out FORM as a table, or as a call if no table fits on the line."
  (let ((items (and (displayable-guarded-p form)
                    (or (fitting-guard-table form #'guard-table-cell)
                        (fitting-guard-table form #'stacked-guard-table-cell)))))
    (cond (items (mapc #'set '(width height depth) (measure-display-items items))
                 (cons (list* 0 0 items) result))
          (t (dimension-function form result)))))

(defun tex-guarded (form left right)
  "A guarded expression as an array, for LaTeX."
  (let ((shown (and (displayable-guarded-p form) (abridged-guarded form))))
    (cond ((not (displayable-guarded-p form)) (tex-function form left right))
          ((eq $guard_output '$generic_term) (tex shown left right lop rop))
          (t (tex-join left right "\\left[\\begin{array}{c|c}"
                       (mapcan (lambda (row) (tex-list row nil (list "\\cr ") "&")) (guard-table-rows shown))
                       "\\end{array}\\right]")))))

(defprop $guarded dimension-guarded dimension)

(defprop $guarded tex-guarded tex)
