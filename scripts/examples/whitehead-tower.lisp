;;; Homotopy groups of the 3-sphere, by killing one homology group after another.
;;; Run it with:  scripts/kenzopy run scripts/examples/whitehead-tower.lisp

;; By Hurewicz, the first homology group of a simply connected space is also a homotopy group.
(def x3 (sphere 3))
(format t "pi_3 = H_3 of the sphere = ~a~%" (homology-group x3 3))

;; The fundamental class gives a fibration with fibre K(Z,2), whose total space has no pi_3.
(def x4 (fibration-total (z-whitehead x3 (chml-clss x3 3))))
(format t "pi_4 = H_4 of its 3-connected cover = ~a~%" (homology-group x4 4))

;; The next groups are Z/2, so the next fibres are K(Z/2,3) and K(Z/2,4).
(def x5 (fibration-total (z2-whitehead x4 (chml-clss x4 4))))
(format t "pi_5 = H_5 of its 4-connected cover = ~a~%" (homology-group x5 5))

(def x6 (fibration-total (z2-whitehead x5 (chml-clss x5 5))))
(format t "pi_6 = H_6 of its 5-connected cover = ~a~%" (homology-group x6 6))

;; HOMOTOPY climbs the tower by itself.
(format t "~%The suspension of K(A4,1):~%")
(def suspended (suspension (k-g-1 (alternatinggroup 4))))
(loop for n from 2 to 4 do (homotopy suspended n))
