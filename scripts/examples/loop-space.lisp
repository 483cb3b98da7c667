;;; The homology of loop spaces, which have infinitely many simplices in every dimension.
;;; Run it with:  scripts/kenzopy run scripts/examples/loop-space.lisp

(defun show-homology (title space top)
  (format t "~&~%~a~%" title)
  (loop for n to top do (format t "  H_~d = ~a~%" n (homology-group space n))))

(def loops (loop-space (sphere 3)))

;; A simplex is a word in the simplices of the sphere. No list of them exists, but faces do.
(format t "The basis of the loop space is ~s.~%" (basis loops))
(format t "The boundary of a word:~a" (? loops 3 (loop3 1 's3 1 2 's3 1)))

;; Its effective homology ties it to a complex of finite type, the cobar construction.
(explain loops :max-degree 6)
(format t "A cycle of the loop space itself that generates H_2:~a" (first (homology-gnrts loops 2)))

(show-homology "Double loops on the 3-sphere" (loop-space (sphere 3) 2) 8)

;; Constructions compose: glue a 3-cell to the loop space by a map of degree 2, and loop again.
(def flat (absm 3 +null-loop+))
(def glued (disk-pasting loops 3 'cell (list (loop3 0 's3 1) flat (loop3 0 's3 1) flat)))
(show-homology "Loops on the loop space with a cell attached" (loop-space glued) 5)
