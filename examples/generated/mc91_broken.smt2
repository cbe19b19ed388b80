; Horn clauses for `main` in examples/mc91_broken.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-fun mc91/returns (Int Int) Bool)
(declare-fun main/returns (Int Bool) Bool)

(assert (forall ((n.0 Int))
  (=> (> n.0 100)
      (mc91/returns n.0 (- n.0 10)))))

(assert (forall ((n.0 Int) (s!.0 Int) (r!.0 Int))
  (=> (and (mc91/returns (+ n.0 11) s!.0)
           (mc91/returns s!.0 r!.0)
           (not (> n.0 100)))
      (mc91/returns n.0 r!.0))))

(assert (forall ((n.0 Int) (r!.0 Int))
  (=> (and (mc91/returns n.0 r!.0)
           (<= n.0 102))
      (main/returns n.0 (= r!.0 91)))))

(assert (forall ((n.0 Int))
  (=> (not (<= n.0 102))
      (main/returns n.0 true))))

(assert (forall ((n.0 Int) (v.0 Bool))
  (=> (and (main/returns n.0 v.0)
           (not v.0))
      false)))

(check-sat)
