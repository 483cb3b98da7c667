;; A suspension and a loop contraction put together by hand, from the parts of a space.
(setf *homology-verbose* nil)
(defun my-suspension (space)
  (build-smst :cmpr (suspension-cmpr (cmpr space)) :basis (suspension-basis (basis space))
              :bspn :s-bsgn :face (suspension-face (face space))
              :intr-bndr (suspension-intr-dffr (dffr space)) :bndr-strt :cmbn
              :intr-dgnl #'suspension-intr-cprd :dgnl-strt :cmbn
              :orgn `(my-suspension ,space)))
(def raised (my-suspension (moore 2 1)))
(homology raised 0 4)
(homology (loop-space raised) 1 4)
(defun my-contraction (space)
  (let ((total (twisted-crts-prdc space)))
    (build-mrph :sorc total :trgt total :degr 1 :strt :gnrt :orgn `(my-contraction ,space)
                :intr (crts-contraction-intr (cmpr space) (bspn space) (face space) (cmpr total)))))
(def base (moore 2 2))
(def cell (crpr 0 'm2 0 (loop3 0 'n3 2 1 'm2 -1)))
(print (? (my-contraction base) 2 cell))
(def paths (twisted-crts-prdc base))
(print (? (add (cmps paths (my-contraction base)) (cmps (my-contraction base) paths)) 2 cell))
;; Kenzo applies a formula to whatever it can read.
(print (face (delta 3) 1 2 21))
(print (cmbn-list (? (soft-delta 3) 2 (d 21))))
(print (funcall (classifying-space-basis (basis (k-z2 1))) 4))
