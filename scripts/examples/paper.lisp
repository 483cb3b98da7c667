;;; A walk through Romero, Rubio and Sergeraert, "Effective persistent homology of digital images".
;;; Run it with:  scripts/kenzopy run scripts/examples/paper.lisp

(setf *dialect* :paper *print-length* nil)

(defun heading (text) (format t "~&~%== ~a ==~%" text))
(defun sizes (complex) (loop for n to 2 collect (length (basis complex n))))

(heading "Vector fields for one matrix")

(def m '(( 0  0 -1 -1  0)
         ( 0 -1  0  0  1)
         ( 0  0  0  1  1)
         ( 0 -1  1  0 -1)
         (-1  1 -1  0  0)))

;; A vector is a row and a column whose entry is 1 or -1. Cancelling a field leaves a smaller matrix.
(dolist (strategy '(:fixed-order :greedy))
  (format t "~(~a~): vectors ~a leave ~a~%"
          strategy (matrix-vector-field m :strategy strategy) (reduce-matrix m :strategy strategy)))

(heading "The ring")

(def ring (image '((1 1 1)
                   (1 0 1)
                   (1 1 1))))
(def field (vector-field ring :strategy :greedy))
(def reduction (vf-reduction ring field))

(format t "The field has ~d vectors.~%" (loop for n to 1 sum (length (vf-vectors field n))))
(explain reduction)
(verify reduction)
(homology (bcc reduction) 0 2)

;; g carries the critical edge back to a cycle around the hole. A cell is named by twice its centre.
(format t "The cycle:~a" (g reduction 1 (first (critical-cells reduction 1))))

(heading "A picture in four stages")

;; Each entry is the stage at which its pixel enters, or 0 for never.
(def figure
  (image '((1 1 1 3 0 3 4 0 0 1 1 0 0 0 3)
           (1 0 0 3 0 0 4 0 0 3 0 0 0 0 4)
           (1 2 1 3 0 0 4 0 0 3 0 0 0 0 1)
           (1 3 1 1 0 0 0 0 0 1 1 1 0 1 1)
           (0 0 0 2 1 0 0 0 0 0 0 1 2 2 1)
           (1 1 0 2 1 4 4 2 2 0 0 1 0 2 0)
           (0 1 0 0 1 0 0 0 0 0 0 1 0 1 1)
           (0 1 0 0 1 0 0 0 1 0 0 1 1 1 1)
           (0 4 0 0 1 0 0 0 1 1 1 2 2 0 0)
           (0 4 4 1 1 4 0 0 2 0 3 0 1 1 1)
           (0 0 0 0 0 0 0 0 1 1 2 1 1 0 0)
           (1 0 0 0 0 0 4 0 2 0 0 0 0 0 0)
           (1 1 4 4 0 0 4 0 0 0 1 1 1 1 1)
           (0 0 0 1 1 0 0 0 0 0 1 4 1 0 1)
           (0 0 0 0 0 0 2 2 0 0 2 2 1 0 0))
         :filtration :stages :cells :simplicial :strategy :greedy))

(format t "Cells ~a reduce to ~a.~%" (sizes figure) (sizes (echcm figure)))
(homology figure 0 2)
(prst-hmlg-group figure 1 4 0)
(prst-hmlg-group figure 2 4 1)
(format t "Its generators are cycles of the stages ~a.~%"
        (mapcar (lambda (cycle) (flin figure cycle)) (prst-hmlg-gnrts figure 2 4 1)))
(format t "~a~%" (barcode figure))

(heading "Torsion: the bars do not determine the groups")

;; One vertex; loops a and b at stages 1 and 2; and disks along 4a, SECOND and 2a at stages 2 to 4.
(defun disks (second)
  (chain-complex-from-matrices `(((0 0))
                                 ((4 ,(first second) 2)
                                  (0 ,(second second) 0)))
                               :stages '((1) (1 2) (2 3 4))))

(def twisted (disks '(-1 2)))
(def split (disks '(0 2)))

(dolist (complex (list twisted split))
  (format t "~a~%" (barcode complex))
  (prst-hmlg-group complex 3 3 1))

(format t "The classes born at stage 1 that die at 4, and those that never die:~%")
(bd-group twisted 1 4 1)
(bd-group twisted 1 :infinity 1)
