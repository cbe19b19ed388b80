; Horn clauses for `inc_some` in examples/inc_some.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-datatypes ((List/type 0)) (
  ((List/inj1) (List/inj0 (List/inj0/0 Int) (List/inj0/1 List/type)))))

(declare-fun any_List/returns (List/type) Bool)
(declare-fun sum/returns (List/type Int) Bool)
(declare-fun take_some/returns (List/type Int Int List/type) Bool)
(declare-fun inc_some/returns (List/type Bool) Bool)

(assert (forall ((v.2 List/type) (v.1 Int) (v.0 Bool))
  (=> (and (any_List/returns v.2)
           v.0)
      (any_List/returns (List/inj0 v.1 v.2)))))

(assert (forall ((v.0 Bool))
  (=> (not v.0)
      (any_List/returns List/inj1))))

(assert (forall ((xs.0 List/type))
  (=> (= xs.0 List/inj1)
      (sum/returns xs.0 0))))

(assert (forall ((cell_1.0 List/type) (others.0 Int) (xs.0 List/type) (cell_0.0 Int))
  (=> (and (sum/returns cell_1.0 others.0)
           (= xs.0 (List/inj0 cell_0.0 cell_1.0)))
      (sum/returns xs.0 (+ cell_0.0 others.0)))))

(assert (forall ((xs.0 List/type) (cell_0.0 Int) (xs_0!.0 Int) (cell_1.0 List/type) (coin.0 Bool))
  (=> (and (= xs.0 (List/inj0 cell_0.0 cell_1.0))
           coin.0)
      (take_some/returns xs.0 cell_0.0 xs_0!.0 (List/inj0 xs_0!.0 cell_1.0)))))

(assert (forall ((cell_1.0 List/type) (found.0 Int) (found!.0 Int) (xs_1!.0 List/type) (xs.0 List/type) (cell_0.0 Int) (coin.0 Bool))
  (=> (and (take_some/returns cell_1.0 found.0 found!.0 xs_1!.0)
           (= xs.0 (List/inj0 cell_0.0 cell_1.0))
           (not coin.0))
      (take_some/returns xs.0 found.0 found!.0 (List/inj0 cell_0.0 xs_1!.0)))))

(assert (forall ((xs.0 List/type) (before.0 Int) (item.0 Int) (item!.0 Int) (xs!.0 List/type) (after.0 Int))
  (=> (and (sum/returns xs.0 before.0)
           (take_some/returns xs.0 item.0 item!.0 xs!.0)
           (sum/returns xs!.0 after.0)
           (= item!.0 (+ item.0 1)))
      (inc_some/returns xs.0 (= after.0 (+ before.0 1))))))

(assert (forall ((xs.0 List/type) (v.0 Bool))
  (=> (and (any_List/returns xs.0)
           (inc_some/returns xs.0 v.0)
           (not v.0))
      false)))

(check-sat)
