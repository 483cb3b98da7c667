;;; The Serre spectral sequence of K(Z,2) -> X -> S^3, where X is the 3-connected cover of S^3.
;;; Run it with:  scripts/kenzopy run scripts/examples/spectral-sequence.lisp

(def sphere (sphere 3))
(def fibration (z-whitehead sphere (chml-clss sphere 3)))
(def serre (serre-spectral-sequence-fibration fibration))

(format t "Page 3 is the homology of the base, across, times that of the fibre, upwards:~2%")
(spsq-chart serre 3 :p '(0 3) :q '(0 6))

(format t "~%The differentials, up to sign:~%")
(loop for q from 0 to 4 by 2
      do (format t "  from (3, ~d) to (0, ~d): times ~d~%"
                 q (+ q 2) (abs (caar (spectral-sequence-differential-matrix serre 3 3 q)))))

(format t "~%What is left is the homology of X:~2%")
(spsq-chart serre 4 :p '(0 3) :q '(0 6))

;; The same filtration has persistent homology, though X is infinite. The class of the fibre in
;; degree 6 is free until the base enters at stage 3.
(def cover (change-chcm-to-flcc (fibration-total fibration) crpr-flin))
(terpri)
(total-prst-hmlg-group cover 0 2 6)
(total-prst-hmlg-group cover 0 3 6)

(format t "~%The Eilenberg-Moore sequence for the loops on K(Z,2), which are a circle:~2%")
(def eilenberg-moore (eilenberg-moore-spectral-sequence (k-z 2)))
(dolist (page '(1 2))
  (spsq-chart eilenberg-moore page :p '(-3 0) :q '(0 6))
  (terpri))
