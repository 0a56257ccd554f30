;;;; The lattice of conditions, and what it says about one term.
;;;;
;;;; A condition or a comparison is read as a claim about SCALE*TERM + OFFSET, with rational SCALE and
;;;; OFFSET. The claims about one term cut the complex plane into finitely many classes of values, and a
;;;; specimen stands for each class. What holds at every specimen holds always.

(in-package :maxima)

(defparameter *condition-lattice*
  '(($is_complex     nil          :any      t)
    ($is_zero        $is_complex  :zero     t   :shift $equal)
    ($is_nonzero     $is_complex  :zero     nil :shift $notequal)
    ($is_real        $is_complex  :real     t)
    ($is_imaginary   $is_complex  :real     nil)
    ($is_positive    $is_real     :positive t   :shift mgreaterp)
    ($is_nonpositive $is_real     :positive nil :shift mleqp)
    ($is_negative    $is_real     :negative t   :shift mlessp)
    ($is_nonnegative $is_real     :negative nil :shift mgeqp)
    ($is_rational    $is_real     :rational t)
    ($is_irrational  $is_real     :rational nil)
    ($is_integer     $is_rational :integer  t   :modulus $is_even)
    ($is_fraction    $is_rational :integer  nil :modulus $is_odd)
    ($is_even        $is_integer  :multiple t)
    ($is_odd         $is_integer  :multiple nil)
    ($is_prime       $is_integer  :prime    t)
    ($is_composite   $is_integer  :prime    nil))
  "Rows (NAME PARENT TEST OUTCOME [PARAMETER PARTNER]): NAME holds where PARENT does and TEST has that OUTCOME.
The partner of a condition with a shift is the comparison that says the same. A condition with a modulus
says what its partner does, with that modulus in place of 2.")

(defun condition-call-p (form)
  (and (consp form) (assoc (caar form) *condition-lattice*) (not (member 'array (cdar form)))
       (not (user-defined-condition-p (caar form)))))

(defun comparison-condition (form)
  "The name of the condition that says the same as FORM, if that is a comparison of numbers."
  (when (and (consp form) (= (length form) 3) (every #'possible-number-p (cdr form)))
    (let ((operator (case (caar form) (mequal '$equal) (mnotequal '$notequal) (t (caar form)))))
      (car (find-if (lambda (row) (and (eq (fifth row) :shift) (eq (sixth row) operator))) *condition-lattice*)))))

(defun possible-number-p (expression)
  "Whether EXPRESSION can stand for a complex number."
  (not (or (structured-value-p expression)
           (member expression '(t nil $true $false $inf $minf $infinity $und $ind))
           (op-equalp expression 'mand 'mor 'mnot)
           (condition-call-p expression))))

(defun number-as-ratio (number)
  "The exact value of the Maxima NUMBER, as a Lisp rational."
  (cond ((numberp number) (rational number))
        ((ratnump number) (/ (cadr number) (caddr number)))
        (t (number-as-ratio ($rationalize number)))))

(defun ratio-as-number (ratio)
  (div (numerator ratio) (denominator ratio)))

(defun affine-parts (expression)
  "TERM, SCALE and OFFSET with EXPRESSION = SCALE*TERM + OFFSET. The coefficients in TERM are coprime
integers, of which the last is positive. The term of a number is 0."
  (let ((offset 0) (parts '()))
    (labels ((collect (expression factor)
               (dolist (summand (summands-of expression))
                 (let ((coefficient (* factor (number-as-ratio (numeric-coefficient summand))))
                       (rest (without-coefficient summand)))
                   (cond ((mnump summand) (incf offset coefficient))
                         ((mplusp rest) (collect rest coefficient))
                         (t (push (mul (ratio-as-number coefficient) rest) parts)))))))
      (collect expression 1))
    (let ((sum (addn parts t)))
      (if (mnump sum)
          (values 0 1 offset)
          (let* ((coefficients (mapcar (lambda (part) (number-as-ratio (numeric-coefficient part))) (summands-of sum)))
                 (scale (* (signum (car (last coefficients)))
                           (/ (reduce #'gcd (mapcar #'numerator coefficients) :initial-value 0)
                              (reduce #'lcm (mapcar #'denominator coefficients))))))
            (values (addn (mapcar (lambda (part) (div part (ratio-as-number scale))) (summands-of sum)) t)
                    scale offset))))))

(defun claim-about (name expression &optional (modulus 2))
  "The claim (TERM NAME SCALE OFFSET MODULUS) that EXPRESSION meets the condition NAME."
  (multiple-value-bind (term scale offset) (affine-parts expression)
    (list term name scale offset modulus)))

(defun claim-term (claim) (first claim))

(defun claim-name (claim) (second claim))

(defun claim-scale (claim) (third claim))

(defun claim-offset (claim) (fourth claim))

(defun claim-modulus (claim) (fifth claim))

(defun claim-test (claim)
  (third (assoc (claim-name claim) *condition-lattice*)))

(defun claim-value (claim value)
  "The number that CLAIM speaks of, where its term has VALUE."
  (+ (* (claim-scale claim) value) (claim-offset claim)))

(defun claim-preimage (claim value)
  "The value of the term at which CLAIM speaks of VALUE."
  (/ (- value (claim-offset claim)) (claim-scale claim)))

(defun claim-of (form)
  "The claim that the condition or comparison FORM makes; NIL for anything else, or a symbolic modulus."
  (if (condition-call-p form)
      (destructuring-bind (subject &optional parameter) (cdr form)
        (let ((row (assoc (caar form) *condition-lattice*)))
          (cond ((notevery #'possible-number-p (cdr form)) nil)
                ((null parameter) (claim-about (car row) subject))
                ((eq (fifth row) :shift) (claim-about (car row) (sub subject parameter)))
                ((integerp parameter) (claim-about (if (eql parameter 1) (car row) (sixth row)) subject parameter)))))
      (let ((name (comparison-condition form)))
        (and name (claim-about name (sub (specrepcheck (cadr form)) (specrepcheck (caddr form))))))))

(defun claim-expression (claim)
  "The expression that CLAIM speaks of."
  (let ((scale (ratio-as-number (claim-scale claim))))
    (addn (cons (ratio-as-number (claim-offset claim))
                (mapcar (lambda (part) (mul scale part)) (summands-of (claim-term claim))))
          t)))

;;; A specimen is (KIND VALUE . CHOSEN). The rational VALUE gives its place on the real line. KIND is
;;;   :exact       VALUE itself
;;;   :periodic    a number with the remainders of VALUE; CHOSEN lists the claims that find a prime there
;;;   :on-grid     a number that is an integer for the same claims as VALUE; CHOSEN lists those that find a multiple
;;;   :off-grid    a rational number that is an integer for no claim
;;;   :rational    any rational number
;;;   :irrational, :imaginary

(defun test-at-specimen (test claim specimen)
  "The outcome of TEST for the number that CLAIM speaks of: T, NIL or :EITHER."
  (destructuring-bind (kind position . chosen) specimen
    (let ((value (claim-value claim position)))
      (ecase test
        (:any t)
        (:real (not (eq kind :imaginary)))
        (:zero (and (not (eq kind :imaginary)) (zerop value)))
        (:positive (plusp value))
        (:negative (minusp value))
        (:rational (not (eq kind :irrational)))
        (:integer (case kind (:off-grid nil) (:rational :either) (t (integerp value))))
        (:multiple (case kind
                     (:rational :either)
                     (:on-grid (multiple-follows-p claim chosen))
                     (t (zerop (mod value (claim-modulus claim))))))
        (:prime (case kind
                  (:exact (and (> value 1) ($primep value) t))
                  (:periodic (and (member claim chosen :test #'same-subject-p) t))
                  (t (and (> value 1) :either))))))))

(defun same-subject-p (a b)
  (and (= (claim-scale a) (claim-scale b)) (= (claim-offset a) (claim-offset b))))

(defun multiple-follows-p (claim chosen)
  "Whether the subject of CLAIM is a multiple of its modulus because the CHOSEN claims find multiples."
  (zerop (mod (reduce #'lcm (mapcar #'claim-modulus (remove claim chosen :test-not #'same-subject-p)) :initial-value 1)
              (claim-modulus claim))))

(defun claim-at-specimen (claim specimen &optional (name (claim-name claim)))
  "Whether CLAIM holds at SPECIMEN: T, NIL or :EITHER."
  (destructuring-bind (parent test wanted &rest options) (cdr (assoc name *condition-lattice*))
    (declare (ignore options))
    (let ((inherited (or (null parent) (claim-at-specimen claim specimen parent))))
      (and inherited
           (let ((outcome (test-at-specimen test claim specimen)))
             (cond ((eq outcome :either) :either)
                   ((eq outcome wanted) inherited)))))))

(defparameter *longest-specimen-period* 2520
  "The most remainders that the lattice tells apart. Beyond that it knows only which moduli divide which.")

(defun claim-period (claim)
  "The distance between values of the term at which the arithmetic CLAIM repeats; a prime repeats parity."
  (abs (/ (if (eq (claim-test claim) :integer) 1 (claim-modulus claim)) (claim-scale claim))))

(defun claim-grid (claims)
  "The number of grid points in a unit, such that the arithmetic CLAIMS find integers only on the grid."
  (reduce #'lcm (mapcan (lambda (claim)
                          (list (denominator (/ (claim-scale claim))) (denominator (claim-preimage claim 0))))
                        claims)
          :initial-value 1))

(defun grid-period (distances grid)
  "The number of points of the GRID after which all the DISTANCES repeat."
  (reduce #'lcm (mapcar (lambda (distance) (* distance grid)) distances) :initial-value 1))

(defun claim-choices (claims position period)
  "Each set of CLAIMS that may pass their tests at a value that is POSITION plus a multiple of PERIOD."
  (let ((choices (list '())))
    (dolist (claim claims choices)
      (let ((value (claim-value claim position)))
        (when (and (integerp value)
                   (or (eq (claim-test claim) :multiple)
                       (and (> value 1) (= (gcd value (* period (claim-scale claim))) 1))))
          (setq choices (append choices (mapcar (lambda (choice) (cons claim choice)) choices))))))))

(defun prime-thresholds (claim period)
  "The values at which the prime CLAIM needs specimens of their own: 1, and the primes that divide its step."
  (let ((step (abs (* period (claim-scale claim)))))
    (mapcar (lambda (value) (claim-preimage claim value))
            (list* 1 2 (and (<= step (expt *longest-specimen-period* 2))
                            (mapcar #'cadr (cdr ($ifactors step))))))))

(defun grid-specimens (low high grid period kind open)
  "Specimens for the points of the GRID strictly between LOW and HIGH, of which one may be NIL for no bound.
OPEN lists the claims that the remainder of a point does not settle."
  (let* ((first (and low (1+ (floor (* low grid)))))
         (last (and high (1- (ceiling (* high grid)))))
         (few (and first last (< (- last first) (+ period (if open 100 0)))))
         (start (or first (- last period -1)))
         (specimens '()))
    (dotimes (step (if few (- last first -1) period) specimens)
      (let ((position (/ (+ start step) grid)))
        (if few
            (push (list :exact position) specimens)
            (dolist (choice (claim-choices open position (/ period grid)))
              (push (list* kind position choice) specimens)))))))

(defun claim-specimens (claims)
  "A specimen for each class of values that CLAIMS, which are about one term, can tell apart."
  (flet ((with-test (&rest tests) (remove-if-not (lambda (claim) (member (claim-test claim) tests)) claims)))
    (let* ((arithmetic (with-test :integer :multiple :prime))
           (primes (remove-duplicates (with-test :prime) :test #'same-subject-p))
           (grid (claim-grid arithmetic))
           (full (grid-period (mapcar #'claim-period arithmetic) grid))
           (kind (if (and (<= (* full (expt 2 (length primes))) *longest-specimen-period*)
                          (every (lambda (claim) (<= (abs (claim-scale claim)) *longest-specimen-period*)) primes))
                     :periodic
                     :on-grid))
           (period (if (eq kind :periodic)
                       full
                       (grid-period (mapcar (lambda (claim) (abs (/ (claim-scale claim)))) arithmetic) grid)))
           (open (if (eq kind :periodic) primes (remove-duplicates (with-test :multiple) :test #'equal)))
           (coarse (> (* period (expt 2 (length open))) *longest-specimen-period*))
           (thresholds (append (mapcar (lambda (claim) (claim-preimage claim 0)) (with-test :zero :positive :negative))
                               (mapcan (lambda (claim) (prime-thresholds claim (/ period grid))) primes)))
           (specimens (list (list :imaginary 0)))
           (low nil))
      (dolist (high (append (sort (remove-duplicates (or thresholds (list 0))) #'<) '(nil)) specimens)
        (let ((inside (cond ((null low) (1- high)) ((null high) (1+ low)) (t (/ (+ low high) 2)))))
          (push (list :irrational inside) specimens)
          (push (list (if coarse :rational :off-grid) inside) specimens)
          (when (and arithmetic (not coarse))
            (setq specimens (nconc (grid-specimens low high grid period kind open) specimens)))
          (when high
            (push (list :exact high) specimens))
          (setq low high))))))

(defun possible-specimens (claims literals)
  "The specimens for CLAIMS at which the LITERALS, pairs (CLAIM . TRUTH) about the same term, may all hold."
  (remove-if (lambda (specimen)
               (some (lambda (literal) (eq (claim-at-specimen (car literal) specimen) (not (cdr literal)))) literals))
             (claim-specimens (append claims (mapcar #'car literals)))))

(defun claim-verdict (claim literals)
  "T if the LITERALS about its term imply CLAIM, NIL if they exclude it, else $UNKNOWN."
  (if (eql (claim-term claim) 0)
      (claim-at-specimen claim '(:exact 0))
      (let ((outcomes (mapcar (lambda (specimen) (claim-at-specimen claim specimen))
                              (possible-specimens (list claim) literals))))
        (cond ((every #'null outcomes) nil)
              ((every (lambda (outcome) (eq outcome t)) outcomes) t)
              (t '$unknown)))))
