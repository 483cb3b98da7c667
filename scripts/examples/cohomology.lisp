;;; Cup products and Steenrod squares tell apart spaces that have the same homology.
;;; Run it with:  scripts/kenzopy run scripts/examples/cohomology.lisp

(defun generator (space degree &optional (modulus 0))
  (first (cohomology-gnrts space degree :coefficients modulus)))

(format t "The torus:~%")
(cohomology-ring (crts-prdc (sphere 1) (sphere 1)) 2)
(format t "~%Two circles and a sphere with a point in common:~%")
(cohomology-ring (sphere-wedge 1 1 2) 2)

;; Both of these infinite spaces have Z in each even degree.
(format t "~%The square of the generator of degree 2, as a multiple of that of degree 4:~%")
(loop for (name space) in `(("K(Z,2)" ,(k-z 2)) ("loops on S^3" ,(loop-space (sphere 3))))
      for a = (generator space 2)
      do (format t "  ~a: ~d~%" name (abs (first (coordinates (cup a a))))))

;; On a suspension all products vanish, but the squares still see the products that were there.
(format t "~%Sq^2 of the class of degree 3, modulo 2:~%")
(loop for (name space) in `(("suspension of K(Z,2)" ,(suspension (k-z 2)))
                            ("S^3 v S^5" ,(sphere-wedge 3 5)))
      do (format t "  ~a: ~a~%" name (coordinates (sq 2 (generator space 3 2)))))

(format t "~%Sq^k y^n on infinite projective space is Pascal's triangle modulo 2:~%")
(loop for n from 1 to 5
      for power = (generator (r-proj-space) n 2)
      do (format t "  ~{~d~^ ~}~%" (loop for k to n append (coordinates (sq k power)))))
