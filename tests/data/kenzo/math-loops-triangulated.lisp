;; Loops on triangulated spaces. The loops on CP^2 are S^1 times the loops on S^5.
;; The 9-vertex CP^2 is Kuehnel and Banchoff's, numbered as in SageMath.
(setf *print-length* nil)
(defun groups (space top)
  (print (loop for n from 0 to top collect (group-orders (homology-group space n)))))
(defun hollow (n)
  "The boundary of the (n+1)-simplex."
  (simplicial-complex
    (loop for i from 0 to (1+ n) collect (loop for v from 0 to (1+ n) unless (= v i) collect v))))
(def cp2 (simplicial-complex '(
  (0 1 2 6 7) (0 1 2 6 8) (0 1 2 7 8) (0 1 3 4 5) (0 1 3 4 8) (0 1 3 5 6) (0 1 3 6 8) (0 1 4 5 7)
  (0 1 4 7 8) (0 1 5 6 7) (0 2 3 4 5) (0 2 3 4 6) (0 2 3 5 7) (0 2 3 6 7) (0 2 4 5 8) (0 2 4 6 8)
  (0 2 5 7 8) (0 3 4 6 8) (0 3 5 6 7) (0 4 5 7 8) (1 2 3 4 5) (1 2 3 4 7) (1 2 3 5 8) (1 2 3 7 8)
  (1 2 4 5 6) (1 2 4 6 7) (1 2 5 6 8) (1 3 4 7 8) (1 3 5 6 8) (1 4 5 6 7) (2 3 4 6 7) (2 3 5 7 8)
  (2 4 5 6 8) (3 4 6 7 8) (3 5 6 7 8) (4 5 6 7 8))))
(groups (loop-space cp2) 5)
(groups (loop-space (hollow 3)) 12)
