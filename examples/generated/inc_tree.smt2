; Horn clauses for `inc_tree` in examples/inc_tree.cor, written by cor2x.
; sat means safe, and unsat means that some run fails. A name with ! is a future.
(set-logic HORN)

(declare-datatypes ((Tree/type 0)) (
  ((Tree/inj1) (Tree/inj0 (Tree/inj0/0 Tree/type) (Tree/inj0/1 Int) (Tree/inj0/2 Tree/type)))))

(declare-fun any_Tree/returns (Tree/type) Bool)
(declare-fun sum/returns (Tree/type Int) Bool)
(declare-fun take_some/returns (Tree/type Int Int Tree/type) Bool)
(declare-fun inc_tree/returns (Tree/type Bool) Bool)

(assert (forall ((v.1 Tree/type) (v.3 Tree/type) (v.2 Int) (v.0 Bool))
  (=> (and (any_Tree/returns v.1)
           (any_Tree/returns v.3)
           v.0)
      (any_Tree/returns (Tree/inj0 v.1 v.2 v.3)))))

(assert (forall ((v.0 Bool))
  (=> (not v.0)
      (any_Tree/returns Tree/inj1))))

(assert (forall ((tree.0 Tree/type))
  (=> (= tree.0 Tree/inj1)
      (sum/returns tree.0 0))))

(assert (forall ((node_0.0 Tree/type) (l.0 Int) (node_1_1.0 Tree/type) (r.0 Int) (tree.0 Tree/type) (node_1_0.0 Int))
  (=> (and (sum/returns node_0.0 l.0)
           (sum/returns node_1_1.0 r.0)
           (= tree.0 (Tree/inj0 node_0.0 node_1_0.0 node_1_1.0)))
      (sum/returns tree.0 (+ node_1_0.0 (+ l.0 r.0))))))

(assert (forall ((tree.0 Tree/type) (node_1_0.0 Int) (tree_1_0!.0 Int) (node_0.0 Tree/type) (node_1_1.0 Tree/type) (stop.0 Bool))
  (=> (and (= tree.0 (Tree/inj0 node_0.0 node_1_0.0 node_1_1.0))
           stop.0)
      (take_some/returns tree.0 node_1_0.0 tree_1_0!.0 (Tree/inj0 node_0.0 tree_1_0!.0 node_1_1.0)))))

(assert (forall ((node_0.0 Tree/type) (found.0 Int) (found!.0 Int) (tree_0!.0 Tree/type) (tree.0 Tree/type) (node_1_0.0 Int) (node_1_1.0 Tree/type) (stop.0 Bool) (coin.0 Bool))
  (=> (and (take_some/returns node_0.0 found.0 found!.0 tree_0!.0)
           (= tree.0 (Tree/inj0 node_0.0 node_1_0.0 node_1_1.0))
           (not stop.0)
           coin.0)
      (take_some/returns tree.0 found.0 found!.0 (Tree/inj0 tree_0!.0 node_1_0.0 node_1_1.0)))))

(assert (forall ((node_1_1.0 Tree/type) (found.1 Int) (found!.1 Int) (tree_1_1!.0 Tree/type) (tree.0 Tree/type) (node_0.0 Tree/type) (node_1_0.0 Int) (stop.0 Bool) (coin.0 Bool))
  (=> (and (take_some/returns node_1_1.0 found.1 found!.1 tree_1_1!.0)
           (= tree.0 (Tree/inj0 node_0.0 node_1_0.0 node_1_1.0))
           (not stop.0)
           (not coin.0))
      (take_some/returns tree.0 found.1 found!.1 (Tree/inj0 node_0.0 node_1_0.0 tree_1_1!.0)))))

(assert (forall ((tree.0 Tree/type) (before.0 Int) (item.0 Int) (item!.0 Int) (tree!.0 Tree/type) (after.0 Int))
  (=> (and (sum/returns tree.0 before.0)
           (take_some/returns tree.0 item.0 item!.0 tree!.0)
           (sum/returns tree!.0 after.0)
           (= item!.0 (+ item.0 1)))
      (inc_tree/returns tree.0 (= after.0 (+ before.0 1))))))

(assert (forall ((tree.0 Tree/type) (v.0 Bool))
  (=> (and (any_Tree/returns tree.0)
           (inc_tree/returns tree.0 v.0)
           (not v.0))
      false)))

(check-sat)
