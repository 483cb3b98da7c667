;;; A sweep of a ridge pattern, as the paper does with a fingerprint.
;;; Run it with:  scripts/kenzopy run scripts/examples/ridges.lisp

(defun ridge-p (row column)
  "Whether a pixel lies on a ridge: arches above the core, and closed loops around it."
  (let* ((across (/ (- column 60) 0.8))
         (down (- row 70))
         (radius (sqrt (+ (* across across) (* down down)))))
    (and (< (mod radius 10) 4)
         (< 5 radius 66)
         ;; A scar cuts the outer ridges at the lower left.
         (not (and (> radius 38) (> down 0) (< (abs (+ across down)) 5))))))

(def pattern
  (loop for row below 140
        collect (loop for column below 120 collect (if (ridge-p row column) 1 0))))

;; Ten bands of rows enter from the top. Each pixel is two triangles, as in the paper.
(def by-rows (image pattern :filtration :rows :steps 10 :cells :simplicial))
(def by-columns (image pattern :filtration :columns :steps 10 :cells :simplicial))

(format t "Swept by rows. A loop is born when the sweep closes it:~%~a~2%" (barcode by-rows))
(format t "Swept by columns. The scar makes pieces that join later:~%~a~2%" (barcode by-columns))

(format t "The loops that exist at stage 7 and are still there at stage 10:~%")
(prst-hmlg-group by-rows 7 10 1)

(format t "~&~%Where each loop closes:~%")
(dolist (bar (bars (barcode by-rows) :degree 1))
  (destructuring-bind (row column) (first (bar-pixels bar))
    (format t "  stage ~d, row ~d, column ~d~%" (bar-birth bar) row column)))

;; To see the loops on the pattern:  (plot by-rows "ridges.png" :kind :cycles)
