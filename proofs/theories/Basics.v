(** Loops, tables of hints, and facts about fixpoints. *)

From Coq Require Export Bool List Relations ZArith Lia Uint63 ZifyBool ZifyUint63 Classical.
From Mucert Require Export Specification CoreMeaning.
Export ListNotations.

(** Hints are tables of numbers. No lemma assumes anything of them. *)
Definition table := int -> int.
Definition table_at (tables : list table) (k : nat) : table := nth k tables (fun _ => 0%uint63).

(** Loops halve their range, so the stack holds at most 64 calls. *)
Fixpoint all_between (depth : nat) (test : int -> bool) (low high : int) : bool :=
  (if high <=? low then true
   else if high - low =? 1 then test low
   else match depth with
        | O => false
        | S depth =>
            let middle := low + (high - low) >> 1 in
            all_between depth test low middle && all_between depth test middle high
        end)%uint63.

Definition halvings := 64.
Definition all_below (count : int) (test : int -> bool) := all_between halvings test 0 count.

Lemma all_between_tests_each depth test : forall low high i,
  all_between depth test low high = true -> (low <=? i = true -> i <? high = true ->
  test i = true)%uint63.
Proof.
  induction depth as [|depth IH]; intros low high i; cbn [all_between];
    destruct (high <=? low)%uint63 eqn:Empty; try lia;
    destruct (high - low =? 1)%uint63 eqn:One; intros H Low High;
    try discriminate; try (replace i with low by lia; exact H).
  revert H. generalize (low + (high - low) >> 1)%uint63. intros middle [H1 H2]%andb_prop.
  destruct (i <? middle)%uint63 eqn:Side; [eapply IH in H1 | eapply IH in H2]; eauto; lia.
Qed.

Lemma all_below_tests_each {count test} :
  all_below count test = true -> forall i, (i <? count)%uint63 = true -> test i = true.
Proof.
  unfold all_below. generalize halvings. intros depth H i Hi.
  apply (all_between_tests_each depth test 0 count i H); lia.
Qed.

(** Unfolding a loop would make terms of size 2^64. *)
Global Opaque all_below halvings.

Fixpoint entries_between (depth : nat) (t : table) (low high : int) (rest : list int) :=
  (if high <=? low then rest
   else if high - low =? 1 then t low :: rest
   else match depth with
        | O => rest
        | S depth =>
            let middle := low + (high - low) >> 1 in
            entries_between depth t low middle (entries_between depth t middle high rest)
        end)%uint63.

(** List number [i] of those that lie end to end in [entries]. *)
Definition row (starts entries : table) (i : int) : list int :=
  entries_between halvings entries (starts i) (starts (i + 1)%uint63) [].

Fixpoint member (x : int) (xs : list int) : bool :=
  match xs with [] => false | y :: ys => (x =? y)%uint63 || member x ys end.
Fixpoint included (xs ys : list int) : bool :=
  match xs with [] => true | x :: xs => member x ys && included xs ys end.

Lemma member_in {x xs} : member x xs = true -> In x xs.
Proof. induction xs; cbn; [easy|]. intros [->%eqb_correct|]%orb_prop; auto. Qed.

Lemma included_in {xs ys} : included xs ys = true -> incl xs ys.
Proof.
  induction xs; cbn; [easy|]. intros [?%member_in ?]%andb_prop. apply incl_cons; auto.
Qed.

(** Splits each conjunction of tests among the hypotheses. *)
Ltac split_tests :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Lemma int_induction (P : int -> Prop) :
  (forall i, (forall j, (j <? i)%uint63 = true -> P j) -> P i) -> forall i, P i.
Proof.
  intros Step i. induction i as [i IH] using
    (well_founded_induction (well_founded_ltof _ (fun i => Z.to_nat (to_Z i)))).
  apply Step. intros j ?. apply IH. unfold ltof. lia.
Qed.

Definition monotone {T} (F : set T -> set T) := forall U V, subset U V -> subset (F U) (F V).

Lemma least_is_closed {T} (F : set T -> set T) : monotone F -> subset (F (least F)) (least F).
Proof.
  intros Mono x H U Closed. apply Closed. revert x H. apply Mono. intros y Hy. now apply Hy.
Qed.

Lemma least_unfolds {T} (F : set T -> set T) : monotone F -> subset (least F) (F (least F)).
Proof. intros Mono x H. apply H, Mono, least_is_closed, Mono. Qed.

Lemma greatest_unfolds {T} (F : set T -> set T) :
  monotone F -> subset (greatest F) (F (greatest F)).
Proof. intros Mono x (U & Supported & H). apply (Mono U); [now exists U | auto]. Qed.

Lemma greatest_folds {T} (F : set T -> set T) : monotone F -> subset (F (greatest F)) (greatest F).
Proof.
  intros Mono x H. exists (F (greatest F)). split; [now apply Mono, greatest_unfolds | easy].
Qed.

Lemma quantify_iff {T} q (domain P Q : set T) :
  (forall x, P x <-> Q x) -> quantify q domain P <-> quantify q domain Q.
Proof. destruct q; firstorder. Qed.

Lemma quantify_weakens {T} q (domain P Q : set T) :
  (forall x, domain x -> P x -> Q x) -> quantify q domain P -> quantify q domain Q.
Proof. destruct q; firstorder. Qed.

Lemma until_weakens {P Q P' Q'} :
  subset P P' -> subset Q Q' -> subset (until P Q) (until P' Q').
Proof. intros HP HQ i (k & ? & ? & ?). exists k. auto. Qed.

Lemma release_weakens {P Q P' Q'} :
  subset P P' -> subset Q Q' -> subset (release P Q) (release P' Q').
Proof. intros HP HQ i H k Hk. destruct (H k Hk) as [|(j & ? & ?)]; eauto. Qed.

Lemma until_now (P Q : set nat) i : Q i -> until P Q i.
Proof. exists i. repeat split; auto. lia. Qed.

Lemma until_later (P Q : set nat) i : P i -> until P Q (S i) -> until P Q i.
Proof.
  intros Now (k & ? & ? & Before). exists k. repeat split; [lia | easy |].
  intros j ?. destruct (Nat.eq_dec j i) as [->|]; [easy | apply Before; lia].
Qed.

Lemma release_now (P Q : set nat) i : P i -> Q i -> release P Q i.
Proof.
  intros ? ? k ?. destruct (Nat.eq_dec k i) as [->|]; [auto | right]. exists i. split; [lia | easy].
Qed.

Lemma release_later (P Q : set nat) i : Q i -> release P Q (S i) -> release P Q i.
Proof.
  intros ? Later k ?. destruct (Nat.eq_dec k i) as [->|]; [auto|].
  destruct (Later k) as [|(j & ? & ?)]; [lia | auto | right]. exists j. split; [lia | easy].
Qed.

Lemma release_by_invariant (P Q I : set nat) :
  (forall i, I i -> Q i /\ (P i \/ I (S i))) -> subset I (release P Q).
Proof.
  intros Keeps i Hi k Hk.
  assert (I k \/ exists j, i <= j < k /\ P j) as [Ik|]; [| left; apply Keeps, Ik | auto].
  induction Hk as [|k ? [Ik|(j & ? & ?)]]; [auto | | right; exists j; split; [lia | easy]].
  destruct (Keeps k Ik) as [_ [|]]; [right; exists k; split; [lia | easy] | auto].
Qed.

Lemma path_rule_is_monotone M C known pi : monotone (path_rule M C known pi).
Proof.
  intros U V Sub [n i]. cbn. destruct (C n) as [| | | | | | |[]]; auto.
  - apply quantify_weakens. auto.
  - apply release_weakens; intros ?; apply Sub.
  - apply until_weakens; intros ?; apply Sub.
Qed.
