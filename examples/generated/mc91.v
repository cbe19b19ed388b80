(* Coq for `main` in examples/mc91.cor, written by cor2x.
   A name with ' is a future: `guess` chooses it, and `assume` settles it where the borrow ends. *)

Require Import Bool ZArith Lia ZifyBool.
Local Open Scope Z_scope.
Local Open Scope bool_scope.

(** * Programs and their runs. This part is the same in every output. *)

(* `F A` is the type of the calls that go through `call`, with a result in `A`. *)
Inductive program (F : Set -> Type) : Set -> Type :=
| ret {A : Set} (value : A) : program F A
| bind {A B : Set} (first : program F A) (rest : A -> program F B) : program F B
| guess (A : Set) : program F A
| assume (P : Prop) : program F unit
| assert (P : Prop) : program F unit
| stop {A : Set} : program F A
| call {A : Set} (c : F A) : program F A.
Arguments ret {F A}. Arguments bind {F A B}. Arguments guess {F}. Arguments assume {F}.
Arguments assert {F}. Arguments stop {F A}. Arguments call {F A}.

Notation "x <- p ;; q" := (bind p (fun x => q)) (at level 61, p at next level, q at level 200, right associativity).
Notation "' x <- p ;; q" := (bind p (fun x => q))
  (at level 61, x pattern, p at next level, q at level 200, right associativity).
Notation "p ;; q" := (bind p (fun _ => q)) (at level 61, q at level 200, right associativity).

Inductive outcome (A : Set) : Set :=
| Returns (value : A)
| Fails.
Arguments Returns {A}. Arguments Fails {A}.

Definition bodies (F : Set -> Type) := forall A, F A -> program F A.

(* A run that meets `stop` or a false assumption, or that never ends, has no outcome. *)
Inductive run {F} (body : bodies F) : forall {A}, program F A -> outcome A -> Prop :=
| run_ret (A : Set) (a : A) : run body (ret a) (Returns a)
| run_bind (A B : Set) p (k : A -> program F B) a o : run body p (Returns a) -> run body (k a) o -> run body (bind p k) o
| run_early (A B : Set) p (k : A -> program F B) : run body p Fails -> run body (bind p k) Fails
| run_guess (A : Set) (a : A) : run body (guess A) (Returns a)
| run_assume (P : Prop) : P -> run body (assume P) (Returns tt)
| run_assert (P : Prop) : P -> run body (assert P) (Returns tt)
| run_fail (P : Prop) : ~ P -> run body (assert P) Fails
| run_call A (c : F A) o : run body (body A c) o -> run body (call c) o.

Definition div_euclid (a b : Z) := Z.sgn b * (a / Z.abs b).
Definition rem_euclid (a b : Z) := a mod Z.abs b.

(* A sequence is its length, and a function from indices for each part of an element. *)
Definition fill {A : Set} (v : A) : Z -> A := fun _ => v.
Definition write {A : Set} (a : Z -> A) (i : Z) (v : A) : Z -> A := fun k => if k =? i then v else a k.
Definition splice {A : Set} (a : Z -> A) (i n : Z) (b : Z -> A) (j : Z) : Z -> A :=
  fun k => if (i <=? k) && (k <? i + n) then b (k - i + j) else a k.
Fixpoint all_below (test : Z -> bool) (n : nat) : bool :=
  match n with O => true | S m => test (Z.of_nat m) && all_below test m end.
Definition same {A : Set} (equal : A -> A -> bool) (a : Z -> A) (i n : Z) (b : Z -> A) (j : Z) : bool :=
  all_below (fun k => equal (a (i + k)) (b (j + k))) (Z.to_nat n).

(** * A rule for proofs, which the statement below does not depend on. *)

(* Which calls may be taken not to fail, and what may then be assumed of the result. *)
Definition contracts (F : Set -> Type) := forall A : Set, F A -> (A -> Prop) -> Prop.

(* The weakest precondition. `cbn` turns it into a plain formula. *)
Fixpoint wp {F} (C : contracts F) {A} (p : program F A) : (A -> Prop) -> Prop :=
  match p with
  | ret a => fun Q => Q a
  | bind p k => fun Q => wp C p (fun a => wp C (k a) Q)
  | guess _ => fun Q => forall a, Q a
  | assume P => fun Q => P -> Q tt
  | assert P => fun Q => P /\ Q tt
  | stop => fun _ => True
  | call c => fun Q => exists R, C _ c R /\ forall a, R a -> Q a
  end.

Lemma by_contracts {F} (body : bodies F) (C : contracts F) :
  (forall A c Q, C A c Q -> wp C (body A c) Q) -> forall A (p : program F A) Q, wp C p Q -> ~ run body p Fails.
Proof.
  intro kept.
  enough (E : forall A (p : program F A) o, run body p o ->
    forall Q, wp C p Q -> match o with Returns a => Q a | Fails => False end).
  { intros A p Q W R. exact (E A p Fails R Q W). }
  induction 1 as [| ? ? ? ? ? ? _ first _ rest | ? ? ? ? _ first | | | | | ? ? o _ inner]; cbn; intros Q W; try tauto.
  - exact (rest _ (first _ W)).
  - exact (first _ W).
  - apply W.
  - destruct W as (R & given & weaker). specialize (inner R (kept _ _ _ given)). destruct o; auto.
Qed.

(** * The program *)

(* The recursive functions and the loops *)
Inductive function : Set -> Type :=
| Mc91 (n : Z) : function Z.

Definition mc91 (n : Z) : program function Z :=
  if n >? 100 then
    ret (n - 10)
  else
    s' <- call (Mc91 (n + 11));;
    r' <- call (Mc91 s');;
    ret r'.

Definition main (n : Z) : program function bool :=
  if n <=? 101 then
    r' <- call (Mc91 n);;
    ret (r' =? 91)
  else
    ret true.

Definition main_2 (n : Z) : program function unit :=
  t <- main n;;
  assert (t = true);; (* line 22: `main` returned false *)
  ret tt.

Definition body : bodies function := fun A c =>
  match c in function A return program function A with
  | Mc91 n => mc91 n
  end.

(** * The statement. To prove it, define contracts and apply `by_contracts`. *)

Definition no_run_fails : Prop := forall (n : Z), ~ run body (main_2 n) Fails.
