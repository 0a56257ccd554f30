;;;; Where the indices of a subscripted name are displayed.

(in-package :maxima)

(defmspec $declare_index_properties (form)
  "`declare_index_properties(a, [p1, p2, ...])`
Displays index k of the name `a`, or of each name in a list, at the corner `pk`: `postsubscript`, `postsuperscript`,
`presubscript` or `presuperscript`. `put(a, s, display_index_separator)` sets what stands between two indices.
Example: (declare_index_properties(T, [presubscript]), get_index_properties(T)) => [presubscript]"
  (unless (= (length form) 3) (wna-err form 2))
  (destructuring-bind (names corners) (cdr form)
    (let ((symbols (if (list-expression-p names) (cdr names) (list names)))
          (known '($presubscript $presuperscript $postsubscript $postsuperscript)))
      (unless (every #'symbolp symbols)
        (merror "declare_index_properties: first argument must be a symbol or a list of symbols; found: ~M" names))
      (unless (and (list-expression-p corners) (subsetp (cdr corners) known))
        (merror "declare_index_properties: second argument must be a list of items from ~M; found: ~M"
                (cons '(mlist) known) corners))
      (dolist (name symbols '$done)
        (mputprop name (cdr corners) 'display-indices)
        (add2lnc name $props)))))

(defmfun $get_index_properties (name)
  "`get_index_properties(a)`
The list of the corners that `declare_index_properties` gave to the indices of `a`.
Example: get_index_properties(plain) => []"
  (cons '(mlist simp) (mget name 'display-indices)))

(defmspec $remove_index_properties (form)
  "`remove_index_properties(a, b, ...)`
Makes all indices of these names subscripts again.
Example: (declare_index_properties(T, [presubscript]), remove_index_properties(T), get_index_properties(T)) => []"
  (dolist (name (cdr form) '$done)
    (unless (symbolp name) (improper-arg-err name '$remove_index_properties))
    (mremprop name 'display-indices)))

(defun index-separator (name)
  "The text between two indices of NAME that share a corner."
  (message-text "~:M" (or ($get name '$display_index_separator) ", ")))
