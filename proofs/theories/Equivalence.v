(** When two models are equivalent: strong bisimilarity as Park and Milner define it, and branching
    bisimilarity as van Glabbeek and Weijland do. *)

From Coq Require Import Relations Uint63.
From Mucert Require Import Specification.
Local Open Scope uint63_scope.

(** A transition system with an initial state, whose labels stand for actions. Its transitions are
    numbered, and those from [s] have the numbers from [first s] up to [first (s + 1)]. *)
Record process := {
  initial : state;
  first : state -> int;
  label_on : int -> label;
  target_of : int -> state;
  action_of : label -> int }.

Definition tau := 0.

(** [s] has a transition to [t] with the action [a]. *)
Definition does (P : process) (a : int) : relation state := fun s t =>
  exists i, (first P s <=? i) = true /\ (i <? first P (s + 1)) = true /\
    action_of P (label_on P i) = a /\ target_of P i = t.

Inductive bisimilarity := Strong | Branching.

(** In a pair of [R], the state of [Q] answers each transition from the state of [P]. *)
Definition simulation (kind : bisimilarity) (P Q : process) (R : relation state) : Prop :=
  forall s t a s', R s t -> does P a s s' ->
  match kind with
  | Strong => exists t', does Q a t t' /\ R s' t'
  | Branching =>
      (a = tau /\ R s' t) \/
      exists u t', clos_refl_trans state (does Q tau) t u /\ does Q a u t' /\ R s u /\ R s' t'
  end.

Definition bisimilar (kind : bisimilarity) (P Q : process) : Prop :=
  exists R, R (initial P) (initial Q) /\
    simulation kind P Q R /\ simulation kind Q P (transp state R).
