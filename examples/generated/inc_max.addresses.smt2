; Horn clauses for `inc_max` in examples/inc_max.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. There are no futures: each `memory` is an array for one
; region of the heap, a pointer is an index into it, and `free` is the first address that is not yet taken.
(set-logic HORN)

(assert (forall ((a.0 Int) (b.0 Int) (mc.0 Int) (memory.1 (Array Int Int)) (memory.0 (Array Int Int)) (memory.2 (Array Int Int)))
  (=> (and (or (and (>= a.0 b.0) (= mc.0 1)) (and (not (>= a.0 b.0)) (= mc.0 2)))
           (= memory.1 (store (store memory.0 1 a.0) 2 b.0))
           (= memory.2 (store memory.1 mc.0 (+ (select memory.1 mc.0) 1)))
           (= (select memory.2 1) (select memory.2 2)))
      false)))

(check-sat)
