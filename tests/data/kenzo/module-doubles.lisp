;; A small add-on module: the double of a complex, C + C, as a class of its own.
(setf *homology-verbose* nil)

(defclass doubled-complex (chain-complex)
  ((half :type chain-complex :initarg :half :reader half)
   (searches :initform 0 :accessor searches)
   (betti :documentation "Filled on first use.")))

(defmethod print-object ((c doubled-complex) stream)
  (format stream "[Double of ~A]" (orgn (half c))))

(defun on-halves (map degree)
  "The function on generators that applies MAP on each side."
  (lambda (n generator)
    (destructuring-bind (side . cell) generator
      (make-cmbn :degr (+ n degree)
                 :list (mapcar (lambda (term) (term (cffc term) (cons side (gnrt term))))
                               (cmbn-list (? map n cell)))))))

(defun double (half)
  (let ((result
          (make-instance 'doubled-complex
            :half half :orgn (list 'double half)
            :cmpr (lambda (a b) (lexico (f-cmpr (car a) (car b)) (cmpr half (cdr a) (cdr b))))
            :basis (if (eq (basis half) :locally-effective)
                       :locally-effective
                       (lambda (n) (loop for side below 2
                                         append (mapcar (lambda (x) (cons side x)) (basis half n))))))))
    (setf (slot-value result 'dffr)
          (build-mrph :sorc result :trgt result :degr -1 :strt :gnrt
                      :intr (on-halves (dffr half) -1) :orgn (list 'double-dffr half)))
    (setf (slot-value result 'grmd) result)
    (push result *chcm-list*)
    result))

(defvar *doubles* (make-hash-table))
(defgeneric doubled (thing)
  (:documentation "Doubling is a functor.")
  (:method ((c chain-complex)) (or (gethash c *doubles*) (setf (gethash c *doubles*) (double c))))
  (:method ((m morphism))
    (build-mrph :sorc (doubled (sorc m)) :trgt (doubled (trgt m)) :degr (degr m) :strt :gnrt
                :intr (on-halves m (degr m)) :orgn (list 'doubled m))))
(defmethod doubled ((r reduction))
  (build-rdct :f (doubled (f r)) :g (doubled (g r)) :h (doubled (h r)) :orgn (list 'doubled r)))
(defmethod doubled ((e homotopy-equivalence))
  (build-hmeq :lrdct (doubled (lrdct e)) :rrdct (doubled (rrdct e)) :orgn (list 'doubled e)))

(defmethod search-efhm (c (origin (eql 'double)))
  (when (eq (basis c) :locally-effective)
    (doubled (efhm (half c)))))
(defmethod search-efhm :after ((c doubled-complex) origin)
  (declare (ignore origin))
  (incf (searches c)))

(defmethod slot-unbound (class (c doubled-complex) (slot (eql 'betti)))
  (declare (ignore class))
  (setf (slot-value c 'betti) (loop for n to 4 collect (length (basis (echcm c) n)))))

(defparameter loops (doubled (loop-space (moore 2 3))))
(print (list loops (type-of loops) (and (typep loops 'chain-complex) t) (typep loops 'simplicial-set)))
(print (list (slot-boundp loops 'efhm) (searches loops)))
(homology loops 2 5)
(with-slots (betti searches half) loops
  (print (list betti searches (first (orgn half)) (slot-boundp loops 'efhm))))

;; A construction of Kenzo finds the method too.
(homology (tnsr-prdc (doubled (k-z 2)) (moore 3 1)) 3)

;; With a basis, a method that gives NIL leaves the complex to itself.
(defparameter spheres (doubled (sphere 2)))
(homology spheres 2)
(print (list (searches spheres) (eq (echcm spheres) spheres)))

;; One of Kenzo's own objects gets a class and a slot more.
(defclass named-space (simplicial-set) ((name :initarg :name :initform "?" :accessor name)))
(defgeneric title (thing))
(defmethod title ((x chain-complex)) (list 'complex))
(defmethod title ((x simplicial-set)) (cons 'space (call-next-method)))
(defmethod title ((x named-space)) (cons (name x) (call-next-method)))
(defparameter plane (change-class (moore 2 1) 'named-space :name "RP2"))
(print (list (title plane) (title (k-z 1)) (title loops) (class-name (class-of plane))))
(homology (crts-prdc plane plane) 2)

(defparameter four (build-group :elements '(0 1 2 3) :cmpr #'f-cmpr :mult #'logxor :inv #'identity
                                :nullel 0 :orgn '(four)))
(print (class-name (class-of (change-class four 'ab-group))))
