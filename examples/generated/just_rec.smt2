; Horn clauses for `main` in examples/just_rec.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-fun just_rec/returns (Bool) Bool)
(declare-fun main/returns (Bool) Bool)

(assert (forall ((stop.0 Bool))
  (=> stop.0
      (just_rec/returns true))))

(assert (forall ((inner.0 Bool) (stop.0 Bool))
  (=> (and (just_rec/returns inner.0)
           (not stop.0))
      (just_rec/returns inner.0))))

(assert (forall ((ok.0 Bool))
  (=> (just_rec/returns ok.0)
      (main/returns ok.0))))

(assert (forall ((v.0 Bool))
  (=> (and (main/returns v.0)
           (not v.0))
      false)))

(check-sat)
