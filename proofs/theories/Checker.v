(** The four functions that the program calls. *)

From Mucert Require Import Basics Progress Ranking Claims Translation Yields TranslationSound.
From Mucert Require Import Equivalence Classes.

Definition node_equality (a b : node) : {a = b} + {a <> b}.
Proof. pose proof eqs. repeat (assumption || decide equality || trivial). Defined.

Fixpoint contains (C : core) (all : definitions) : bool :=
  match all with
  | Nothing => true
  | Refused => false
  | Define n d _ => if node_equality (C n) d then true else false
  | Join a b => contains C a && contains C b
  end.

Lemma contains_has C all : contains C all = true -> has C all.
Proof.
  induction all; cbn; try easy; [now destruct (node_equality _ _) | intros []%andb_prop; auto].
Qed.

(** The states below [size] for which [wanted] is true have a claim about [root]. *)
Definition check_root (M : system) (C : core) (size : int) (wanted : state -> bool) (root : int)
    (depth : nat) (hints : claims) : bool :=
  all_below size (fun s => negb (wanted s) || claimed size hints root s) &&
  check_claims M C size depth hints.

Lemma checked_root_is_certified M C size wanted root depth hints s :
  check_root M C size wanted root depth hints = true ->
  (s <? size)%uint63 = true -> wanted s = true -> certified M C root s.
Proof.
  intros [Covers Checked]%andb_prop Size%(all_below_tests_each Covers) Wanted.
  rewrite Wanted in Size. eapply checked_claims_are_certified; eassumption.
Qed.

(** [layout] stores the translation so that a node is found at once. It is checked like a hint. *)
Definition check_formula (M : system) (f : formula) (verdict : bool) (size : int)
    (wanted : state -> bool) (layout : core) (depth : nat) (hints : claims) : bool :=
  let whole := translation verdict f in
  contains layout (defined whole) && check_root M layout size wanted (root whole) depth hints.

Definition check_core (M : system) (C : core) (verdict : bool) (size : int)
    (wanted : state -> bool) (depth : nat) (hints : claims) : bool :=
  check_root M (if verdict then C else dual C) size wanted 0 depth hints.

Definition check_game (G : game int) (rule : parity) (winner : player) (size : int)
    (wanted : int -> bool) (hints : list table) : bool :=
  let H := ranking_of (fun _ v => v) (fun _ => 0%uint63) (fun v => v) hints in
  all_below size (fun v => negb (wanted v) || listed PrimInt63.eqb H v) &&
  check_ranking PrimInt63.eqb G rule winner H.

(** Each size bounds the states that can be reached in its model. It is checked like a hint. *)
Definition check_comparison (kind : bisimilarity) (P1 P2 : process) (size1 size2 : int)
    (moves hints1 hints2 : list table) : bool :=
  let Q := quotient_of moves in
  let H1 := evidence_of hints1 in
  let H2 := evidence_of hints2 in
  (class H1 (initial P1) =? class H2 (initial P2))%uint63 &&
  check_model kind Q P1 size1 H1 && check_model kind Q P2 size2 H2.
