; Horn clauses for `main` in examples/just_rec_broken.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-fun just_rec/returns (Int Bool Int) Bool)
(declare-fun main/returns (Int Bool) Bool)

(assert (forall ((ma.0 Int) (stop.0 Bool))
  (=> stop.0
      (just_rec/returns ma.0 true ma.0))))

(assert (forall ((b.0 Int) (inner.0 Bool) (b!.0 Int) (ma.0 Int) (stop.0 Bool))
  (=> (and (just_rec/returns b.0 inner.0 b!.0)
           (not stop.0))
      (just_rec/returns ma.0 (and inner.0 (= ma.0 b!.0)) b!.0))))

(assert (forall ((a.0 Int) (ok.0 Bool) (a!.0 Int))
  (=> (just_rec/returns a.0 ok.0 a!.0)
      (main/returns a.0 ok.0))))

(assert (forall ((a.0 Int) (v.0 Bool))
  (=> (and (main/returns a.0 v.0)
           (not v.0))
      false)))

(check-sat)
