; Horn clauses for `inc_max` in examples/inc_max.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-fun take_max/returns (Int Int Int Int Int Int) Bool)
(declare-fun inc_max/returns (Int Int Bool) Bool)

(assert (forall ((ma.0 Int) (ma!.0 Int) (mb.0 Int) (mb!.0 Int))
  (=> (and (>= ma.0 mb.0)
           (= mb!.0 mb.0))
      (take_max/returns ma.0 ma!.0 mb.0 mb!.0 ma.0 ma!.0))))

(assert (forall ((ma.0 Int) (ma!.0 Int) (mb.0 Int) (mb!.0 Int))
  (=> (and (not (>= ma.0 mb.0))
           (= ma!.0 ma.0))
      (take_max/returns ma.0 ma!.0 mb.0 mb!.0 mb.0 mb!.0))))

(assert (forall ((a.0 Int) (a!.0 Int) (b.0 Int) (b!.0 Int) (mc.0 Int) (mc!.0 Int))
  (=> (and (take_max/returns a.0 a!.0 b.0 b!.0 mc.0 mc!.0)
           (= mc!.0 (+ mc.0 1)))
      (inc_max/returns a.0 b.0 (not (= a!.0 b!.0))))))

(assert (forall ((a.0 Int) (b.0 Int) (v.0 Bool))
  (=> (and (inc_max/returns a.0 b.0 v.0)
           (not v.0))
      false)))

(check-sat)
