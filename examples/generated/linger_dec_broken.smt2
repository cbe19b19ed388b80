; Horn clauses for `main` in examples/linger_dec_broken.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-fun choose/returns (Int Int Int Int Int Int) Bool)
(declare-fun linger_dec/returns (Int Int Bool) Bool)
(declare-fun main/returns (Int Bool) Bool)

(assert (forall ((ma.0 Int) (ma!.0 Int) (mb.0 Int) (mb!.0 Int) (coin.0 Bool))
  (=> (and coin.0
           (= mb!.0 mb.0))
      (choose/returns ma.0 ma!.0 mb.0 mb!.0 ma.0 ma!.0))))

(assert (forall ((ma.0 Int) (ma!.0 Int) (mb.0 Int) (mb!.0 Int) (coin.0 Bool))
  (=> (and (not coin.0)
           (= ma!.0 ma.0))
      (choose/returns ma.0 ma!.0 mb.0 mb!.0 mb.0 mb!.0))))

(assert (forall ((ma.0 Int) (ma!.0 Int) (less.0 Int) (stop.0 Bool))
  (=> (and (= less.0 (- ma.0 1))
           stop.0
           (= ma!.0 less.0))
      (linger_dec/returns ma.0 ma!.0 true))))

(assert (forall ((less.0 Int) (ma!.0 Int) (b.0 Int) (b!.0 Int) (mc.0 Int) (mc!.0 Int) (inner.0 Bool) (ma.0 Int) (stop.0 Bool))
  (=> (and (choose/returns less.0 ma!.0 b.0 b!.0 mc.0 mc!.0)
           (linger_dec/returns mc.0 mc!.0 inner.0)
           (= less.0 (- ma.0 1))
           (not stop.0))
      (linger_dec/returns ma.0 ma!.0 (and inner.0 (> b.0 b!.0))))))

(assert (forall ((a.0 Int) (a!.0 Int) (ok.0 Bool))
  (=> (linger_dec/returns a.0 a!.0 ok.0)
      (main/returns a.0 ok.0))))

(assert (forall ((a.0 Int) (v.0 Bool))
  (=> (and (main/returns a.0 v.0)
           (not v.0))
      false)))

(check-sat)
