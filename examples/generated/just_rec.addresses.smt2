; Horn clauses for `main` in examples/just_rec.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. There are no futures: each `memory` is an array for one
; region of the heap, a pointer is an index into it, and `free` is the first address that is not yet taken.
(set-logic HORN)

(declare-fun just_rec/returns (Int (Array Int Int) Int Bool (Array Int Int)) Bool)

(assert (forall ((ma.0 Int) (memory.0 (Array Int Int)) (free.0 Int) (stop.0 Bool))
  (=> stop.0
      (just_rec/returns ma.0 memory.0 free.0 true memory.0))))

(assert (forall ((free.0 Int) (memory.0 (Array Int Int)) (v.0 Int) (inner.0 Bool) (memory.1 (Array Int Int)) (ma.0 Int) (stop.0 Bool))
  (=> (and (just_rec/returns free.0 (store memory.0 free.0 v.0) (+ free.0 1) inner.0 memory.1)
           (not stop.0))
      (just_rec/returns ma.0 memory.0 free.0 (and inner.0 (= (select memory.0 ma.0) (select memory.1 ma.0))) memory.1))))

(assert (forall ((memory.0 (Array Int Int)) (a.0 Int) (ok.0 Bool) (memory.1 (Array Int Int)))
  (=> (and (just_rec/returns 1 (store memory.0 1 a.0) 2 ok.0 memory.1)
           (not ok.0))
      false)))

(check-sat)
