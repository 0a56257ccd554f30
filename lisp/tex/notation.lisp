;;;; The TeX notation of built-in names and operators, and the TeX form of atoms.
;;;; A symbol's own properties (`tex`, `texsym`, `texword`, `tex-lbp`, `tex-rbp`) come before these tables.

(in-package :maxima)

(defparameter *tex-words*
  '(($%pi . "\\pi") ($%e . "e") ($%i . "i") ($%gamma . "\\gamma") ($inf . "\\infty ") ($minf . " -\\infty ")
    (t . "\\mathbf{true}") (nil . "\\mathbf{false}") ($true . "\\mathbf{true}") ($false . "\\mathbf{false}")
    (mprog . "\\mathbf{block}\\;") ($gamma_incomplete . "\\Gamma") ($gamma_incomplete_generalized . "\\Gamma")
    ($gamma_incomplete_lower . "\\gamma") ($gamma_incomplete_regularized . "Q")
    ($erf . "\\mathrm{erf}") ($laplace . "\\mathcal{L}"))
  "The TeX form of names that are not written as they are spelt.")

(defparameter *tex-greek-letters*
  '("alpha" "beta" "gamma" "delta" ("epsilon" . "\\varepsilon") "zeta" "eta" ("theta" . "\\vartheta") "iota"
    "kappa" "lambda" "mu" "nu" "xi" ("omicron" . " o") "pi" "rho" "sigma" "tau" "upsilon" ("phi" . "\\varphi")
    "chi" "psi" "omega" "Gamma" "Delta" "Theta" "Lambda" "Xi" "Pi" "Sigma" "Upsilon" "Phi" "Psi" "Omega"
    ("Alpha" . "{\\rm A}") ("Beta" . "{\\rm B}") ("Epsilon" . "{\\rm E}") ("Zeta" . "{\\rm Z}")
    ("Eta" . "{\\rm H}") ("Iota" . "{\\rm I}") ("Kappa" . "{\\rm K}") ("Mu" . "{\\rm M}") ("Nu" . "{\\rm N}")
    ("Omicron" . "{\\rm O}") ("Rho" . "{\\rm P}") ("Tau" . "{\\rm T}") ("Chi" . "{\\rm X}"))
  "The names of Greek letters, each with its TeX form if that is not the command of the same name.")

(defvar *tex-mexpt-trig-like-fns* (list nil)
  "Where extensions list their prefix functions whose powers are written on their names.
It is never empty, so that they can extend it in place.")

(defparameter *tex-operators*
  '((mplus tex-mplus) (mminus tex-mminus ("-")) (mtimes tex-nary ("\\,")) (mnctimes tex-nary ("\\cdot "))
    (mquotient tex-mquotient) (rat tex-mquotient) (mexpt tex-mexpt) (mncexpt tex-mexpt)
    (mequal tex-infix ("=")) (mnotequal tex-infix ("\\neq "))
    (mlessp tex-infix ("<")) (mleqp tex-infix ("\\leq ")) (mgreaterp tex-infix (">")) (mgeqp tex-infix ("\\geq "))
    (mand tex-nary ("\\land ")) (mor tex-nary ("\\lor ")) (mnot tex-prefix ("\\neg "))
    ($bool_xor tex-nary ("\\oplus ") 58 58) ($bool_implies tex-nonassociative ("\\Rightarrow ") 55 55)
    ($bool_equiv tex-nonassociative ("\\Leftrightarrow ") 52 52)
    (msetq tex-infix (":")) (mset tex-infix ("::")) (mdefine tex-infix (":=")) (mdefmacro tex-infix ("::="))
    (marrow tex-infix ("\\rightarrow ")) (mquote tex-prefix ("\\mbox{{}'{}}")) ($@ tex-infix ("@"))
    (mlist tex-matchfix (("\\left[ ") " \\right] ")) ($set tex-matchfix (("\\left \\{") " \\right \\}"))
    (mprogn tex-matchfix (("\\left(") "\\right)")) (mparen tex-matchfix (("\\left(") "\\right)"))
    (%sqrt tex-matchfix (("\\sqrt{") "}")) (mbox tex-matchfix (("\\boxed{") "}"))
    (%exp tex-prefix ("\\exp ") nil 130)
    (%determinant tex-prefix ("\\det ") nil 130) (%del tex-prefix ("d"))
    (mqapply tex-mqapply) (mlabox tex-mlabox) ($matrix tex-matrix)
    (%derivative tex-derivative) (%integrate tex-int) (%limit tex-limit)
    (%sum tex-sum) (%lsum tex-sum) (%product tex-sum) (%at tex-at)
    (mcond tex-mcond) (%mcond tex-mcond) (mdo tex-mdo) (%mdo tex-mdo) (mdoin tex-mdo) (%mdoin tex-mdo)
    (mtext tex-mtext) (mlabel tex-mlabel))
  "For each operator: its `tex`, `texsym`, `tex-lbp` and `tex-rbp`.")

(defun tex-property (operator key)
  "The property KEY of OPERATOR: its own, or else the built-in one."
  (or (get operator key)
      (nth (position key '(tex texsym tex-lbp tex-rbp)) (cdr (assoc operator *tex-operators*)))))

(defun tex-lbp (operator)
  "How tightly OPERATOR holds what is on its left in TeX."
  (or (tex-property operator 'tex-lbp) (lbp operator)))

(defun tex-rbp (operator)
  "How tightly OPERATOR holds what is on its right in TeX."
  (or (tex-property operator 'tex-rbp) (rbp operator)))

(defun texsym (operator)
  "The strings that stand for OPERATOR."
  (let ((symbol (or (tex-property operator 'texsym) (texword operator))))
    (if (listp symbol) symbol (list symbol))))

(defun tex-notation (operator)
  "The `tex` function, the strings and the two binding powers of OPERATOR, and whether its powers go on its name."
  (let ((style (tex-property operator 'tex)))
    (list style (and style (texsym operator)) (tex-lbp operator) (tex-rbp operator)
          (and (eq style 'tex-prefix)
               (or (get operator 'tex-carries-exponent) (member operator *tex-mexpt-trig-like-fns*))))))

(defun texword (symbol)
  "The TeX form of the name SYMBOL."
  (or (get symbol 'texword) (cdr (assoc (or (get symbol 'noun) symbol) *tex-words*)) (tex-stripdollar symbol)))

(defun tex-escape (text)
  "TEXT with a backslash before each character that TeX would take as markup."
  (with-output-to-string (out)
    (loop for char across text
          do (when (find char "$%&_#") (write-char #\\ out))
             (write-char char out))))

(defun tex-plain-name (name)
  "The TeX form of the string NAME, which has no subscript."
  (let ((greek (find name *tex-greek-letters* :test #'string= :key (lambda (row) (if (consp row) (car row) row)))))
    (cond ((consp greek) (cdr greek))
          (greek (concatenate 'string "\\" greek))
          ((= (length name) 1) (tex-escape name))
          (t (concatenate 'string "{\\it " (tex-escape name) "}")))))

(defun tex-split-indices (name)
  "The stem of the string NAME, and the numbers at its end: \"x_1_2\" gives \"x\" and (1 2)."
  (let* ((last (position-if-not #'digit-char-p name :from-end t))
         (stem (and last (string-right-trim "_" (subseq name 0 (1+ last))))))
    (if (or (zerop (length stem)) (= (1+ last) (length name)))
        (values name nil)
        (multiple-value-bind (root indices) (tex-split-indices stem)
          (values root (append indices (list (parse-integer name :start (1+ last)))))))))

(defun tex-stripdollar (symbol)
  "The TeX form of the spelling of SYMBOL. Numbers at its end become subscripts."
  (multiple-value-bind (stem indices) (tex-split-indices (let (($lispdisp nil)) (atom-text symbol)))
    (if indices
        (format nil "~A_{~{~D~^,~}}"
                (or (get (implode (cons #\$ (coerce stem 'list))) 'texword) (tex-plain-name stem)) indices)
        (tex-plain-name stem))))

(defun tex-number (number)
  "The TeX form of an integer, a float or a bigfloat."
  (let* ((text (atom-text number))
         (marker (and (not (integerp number)) (position-if (lambda (char) (find char "Eb")) text))))
    (if marker
        (format nil "~A~:[~;_B~] \\times 10^{~A}" (subseq text 0 marker) (consp number) (subseq text (1+ marker)))
        text)))

(defun tex-string (text)
  "The TeX form of the string TEXT. One that starts with a backslash is TeX already."
  (cond ((or (string= text "") (char= (char text 0) #\\)) text)
        (t (concatenate 'string "\\mbox{ " (tex-escape text) " }"))))

(defun tex-atom (atom left right)
  "The TeX strings of ATOM, which may be a bigfloat, between the lists LEFT and RIGHT."
  (append left
          (list (cond ((symbolp atom) (texword atom))
                      ((stringp atom) (tex-string atom))
                      ((or (numberp atom) (consp atom)) (tex-number atom))
                      (t (tex-string (linear-text atom)))))
          right))
