; Horn clauses for `inc_some` in examples/inc_some.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. There are no futures: each `memory` is an array for one
; region of the heap, a pointer is an index into it, and `free` is the first address that is not yet taken.
(set-logic HORN)

(declare-fun any_List/returns ((Array Int Int) (Array Int Int) (Array Int Int) Int Int Int Int (Array Int Int) (Array Int Int) (Array Int Int) Int) Bool)
(declare-fun sum/returns (Int (Array Int Int) (Array Int Int) (Array Int Int) Int) Bool)
(declare-fun take_some/returns (Int (Array Int Int) (Array Int Int) Int) Bool)

(assert (forall ((memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (memory.2 (Array Int Int)) (free.0 Int) (v.2 Int) (v.3 Int) (v.4 Int) (memory.3 (Array Int Int)) (memory.4 (Array Int Int)) (memory.5 (Array Int Int)) (free.1 Int) (v.0 Int) (v.1 Int))
  (=> (and (any_List/returns memory.0 memory.1 memory.2 (+ free.0 3) v.2 v.3 v.4 memory.3 memory.4 memory.5 free.1)
           (>= v.0 0)
           (<= v.0 1)
           (= v.0 0))
      (any_List/returns memory.0 memory.1 memory.2 free.0 v.0 v.1 free.0 (store memory.3 free.0 v.2) (store memory.4 (+ free.0 1) v.3) (store memory.5 (+ free.0 2) v.4) free.1))))

(assert (forall ((memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (memory.2 (Array Int Int)) (free.0 Int) (v.0 Int))
  (=> (and (>= v.0 0)
           (<= v.0 1)
           (not (= v.0 0)))
      (any_List/returns memory.0 memory.1 memory.2 free.0 v.0 0 0 memory.0 memory.1 memory.2 free.0))))

(assert (forall ((memory.2 (Array Int Int)) (cell.0 Int) (memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (others.0 Int) (xs.0 Int))
  (=> (and (sum/returns (select memory.2 (+ cell.0 1)) memory.0 memory.1 memory.2 others.0)
           (= (select memory.0 xs.0) 0)
           (= cell.0 (+ xs.0 1)))
      (sum/returns xs.0 memory.0 memory.1 memory.2 (+ (select memory.1 cell.0) others.0)))))

(assert (forall ((xs.0 Int) (memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (memory.2 (Array Int Int)))
  (=> (not (= (select memory.0 xs.0) 0))
      (sum/returns xs.0 memory.0 memory.1 memory.2 0))))

(assert (forall ((xs.0 Int) (memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (cell.0 Int) (coin.0 Bool))
  (=> (and (= (select memory.0 xs.0) 0)
           (= cell.0 (+ xs.0 1))
           coin.0)
      (take_some/returns xs.0 memory.0 memory.1 cell.0))))

(assert (forall ((memory.1 (Array Int Int)) (cell.0 Int) (memory.0 (Array Int Int)) (found.0 Int) (xs.0 Int) (coin.0 Bool))
  (=> (and (take_some/returns (select memory.1 (+ cell.0 1)) memory.0 memory.1 found.0)
           (= (select memory.0 xs.0) 0)
           (= cell.0 (+ xs.0 1))
           (not coin.0))
      (take_some/returns xs.0 memory.0 memory.1 found.0))))

(assert (forall ((memory.0 (Array Int Int)) (memory.1 (Array Int Int)) (memory.2 (Array Int Int)) (xs_0.0 Int) (xs_1.0 Int) (xs_2.0 Int) (memory.3 (Array Int Int)) (memory.4 (Array Int Int)) (memory.5 (Array Int Int)) (free.0 Int) (memory.6 (Array Int Int)) (memory.7 (Array Int Int)) (memory.8 (Array Int Int)) (before.0 Int) (item.0 Int) (after.0 Int))
  (=> (and (any_List/returns memory.0 memory.1 memory.2 1 xs_0.0 xs_1.0 xs_2.0 memory.3 memory.4 memory.5 free.0)
           (sum/returns free.0 memory.6 memory.7 memory.8 before.0)
           (take_some/returns free.0 memory.6 memory.8 item.0)
           (sum/returns free.0 memory.6 (store memory.7 item.0 (+ (select memory.7 item.0) 1)) memory.8 after.0)
           (= memory.6 (store memory.3 free.0 xs_0.0))
           (= memory.7 (store memory.4 (+ free.0 1) xs_1.0))
           (= memory.8 (store memory.5 (+ free.0 2) xs_2.0))
           (not (= after.0 (+ before.0 1))))
      false)))

(check-sat)
