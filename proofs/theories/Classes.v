(** The check of a comparison. Each model is checked on its own against one quotient: its states
    have no moves but those of their classes, and can answer all of those. Every hint is followed
    in constant time. *)

From Mucert Require Import Basics Equivalence.
Local Open Scope uint63_scope.

(** The moves are numbered, and class [c] has those from [first_move c] up to the next class's. *)
Record quotient := { first_move : table; move_action : table; move_class : table }.

(** Inert transitions lead from each state down the ranks to a centre, which has rank 0. From there
    they lead through a tree to a state for each move of the class. *)
Record evidence := {
  class : table;
  (** For a transition that is not inert, its move. *)
  move_of : table;
  (** For a state, its rank, and an inert transition to a lower one. *)
  rank : table; descent : table;
  (** For a state, the root of its tree; its parent, the transition from there, and its depth. *)
  tree : table; parent : table; entry : table; level : table;
  (** For a centre, where its answers start. An answer is a state and one of its transitions. *)
  first_answer : table; answer_state : table; answer_transition : table }.

Definition passes_tau (kind : bisimilarity) : bool :=
  match kind with Strong => false | Branching => true end.

Definition within (starts : table) (row i : int) : bool :=
  (starts row <=? i) && (i <? starts (row + 1)).

Definition all_within (starts : table) (row : int) (test : int -> bool) : bool :=
  all_between halvings test (starts row) (starts (row + 1)).

Lemma all_within_tests_each {starts row test i} :
  all_within starts row test = true -> within starts row i = true -> test i = true.
Proof.
  unfold all_within. generalize halvings. intros depth All [? ?]%andb_prop.
  eapply all_between_tests_each; eassumption.
Qed.

Global Opaque all_within.

Section OneModel.
  Variables (kind : bisimilarity) (Q : quotient) (P : process) (size : int) (H : evidence).

  Definition is_inert (s : state) (i : int) : bool :=
    passes_tau kind && (action_of P (label_on P i) =? tau) &&
    (class H (target_of P i) =? class H s).

  Definition makes (i move : int) : bool :=
    (action_of P (label_on P i) =? move_action Q move) &&
    (class H (target_of P i) =? move_class Q move).

  Definition check_transition (s : state) (i : int) : bool :=
    (target_of P i <? size) &&
    (is_inert s i || within (first_move Q) (class H s) (move_of H i) && makes i (move_of H i)).

  Definition check_descent (s : state) : bool :=
    let i := descent H s in
    within (first P) s i && is_inert s i && (rank H (target_of P i) <? rank H s).

  Definition check_parent (s : state) : bool :=
    let p := parent H s in
    let i := entry H s in
    (p <? size) && (tree H p =? tree H s) && (level H p <? level H s) &&
    within (first P) p i && is_inert p i && (target_of P i =? s).

  Definition check_answer (centre : state) (move : int) : bool :=
    let k := first_answer H centre + (move - first_move Q (class H centre)) in
    let s := answer_state H k in
    let i := answer_transition H k in
    (s <? size) && (tree H s =? centre) && within (first P) s i && makes i move.

  Definition check_state (s : state) : bool :=
    all_within (first P) s (check_transition s) && ((tree H s =? s) || check_parent s) &&
    if rank H s =? 0 then all_within (first_move Q) (class H s) (check_answer s)
    else check_descent s.

  Definition check_model : bool := (initial P <? size) && all_below size check_state.

  Hypothesis Checked : check_model = true.

  Definition in_class (c : int) (s : state) : Prop := (s <? size) = true /\ class H s = c.

  (** Where a state may go before it answers. *)
  Definition drifts : relation state :=
    match kind with Strong => eq | Branching => clos_refl_trans state (does P tau) end.

  Definition has_move (c a d : int) : Prop :=
    exists move, within (first_move Q) c move = true /\
      move_action Q move = a /\ move_class Q move = d.

  Lemma drifts_stays s : drifts s s.
  Proof. unfold drifts. destruct kind; [easy | apply rt_refl]. Qed.

  Lemma drifts_on s t u : drifts s t -> drifts t u -> drifts s u.
  Proof. unfold drifts. destruct kind; [congruence | apply rt_trans]. Qed.

  Lemma transition_does {s i} :
    within (first P) s i = true -> does P (action_of P (label_on P i)) s (target_of P i).
  Proof. intros [? ?]%andb_prop. now exists i. Qed.

  Lemma inert_drifts {s i} : within (first P) s i = true -> is_inert s i = true ->
    drifts s (target_of P i) /\ class H (target_of P i) = class H s.
  Proof.
    intros Does%transition_does [[Kind Tau%eqb_correct]%andb_prop ?%eqb_correct]%andb_prop.
    unfold drifts. rewrite Tau in Does. destruct kind; [easy | auto using rt_step].
  Qed.

  Lemma state_is_checked {s} : (s <? size) = true -> check_state s = true.
  Proof. apply all_below_tests_each. now apply andb_prop in Checked. Qed.

  Lemma transition_is_checked {s i} :
    (s <? size) = true -> within (first P) s i = true -> check_transition s i = true.
  Proof.
    intros [[All _]%andb_prop _]%state_is_checked%andb_prop. exact (all_within_tests_each All).
  Qed.

  Lemma target_is_a_state {s i} :
    (s <? size) = true -> within (first P) s i = true -> (target_of P i <? size) = true.
  Proof. intros Size Own. now destruct (andb_prop _ _ (transition_is_checked Size Own)). Qed.

  Lemma transition_is_inert_or_a_move {c s a t} : in_class c s -> does P a s t ->
    exists d, in_class d t /\ (kind = Branching /\ a = tau /\ d = c \/ has_move c a d).
  Proof.
    intros [Size <-] (i & Low & High & <- & <-). exists (class H (target_of P i)).
    assert (within (first P) s i = true) as Own by now apply andb_true_intro.
    destruct (andb_prop _ _ (transition_is_checked Size Own)) as [? [Inert|Move]%orb_prop];
      (split; [easy|]).
    - left. apply andb_prop in Inert as [[? ?%eqb_correct]%andb_prop ?%eqb_correct].
      now destruct kind.
    - right. apply andb_prop in Move as [? [?%eqb_correct ?%eqb_correct]%andb_prop].
      now exists (move_of H i).
  Qed.

  Lemma state_drifts_to_a_centre s : (s <? size) = true ->
    exists centre, drifts s centre /\ in_class (class H s) centre /\ (rank H centre =? 0) = true.
  Proof.
    remember (rank H s) as r eqn:Rank. revert s Rank.
    induction r as [r IH] using int_induction. intros s -> Size.
    destruct (andb_prop _ _ (state_is_checked Size)) as [_ Down].
    destruct (rank H s =? 0) eqn:Zero; [exists s; unfold in_class; auto using drifts_stays|].
    apply andb_prop in Down as [[Own Inert]%andb_prop Lower].
    destruct (inert_drifts Own Inert) as [? <-].
    destruct (IH _ Lower _ eq_refl (target_is_a_state Size Own)) as (centre & ? & ?).
    eauto using drifts_on.
  Qed.

  Lemma root_drifts_to_its_tree s :
    (s <? size) = true -> drifts (tree H s) s /\ class H s = class H (tree H s).
  Proof.
    remember (level H s) as l eqn:Level. revert s Level.
    induction l as [l IH] using int_induction. intros s -> Size.
    destruct (andb_prop _ _ (state_is_checked Size)) as [[_ Up]%andb_prop _].
    apply orb_prop in Up as [->%eqb_correct|Up]; [auto using drifts_stays|].
    apply andb_prop in Up as [[[Up Own]%andb_prop Inert]%andb_prop Target%eqb_correct].
    apply andb_prop in Up as [[Inside <-%eqb_correct]%andb_prop Lower].
    destruct (inert_drifts Own Inert) as [Step Same], (IH _ Lower _ eq_refl Inside).
    rewrite Target in Step, Same. split; [eauto using drifts_on | congruence].
  Qed.

  Lemma state_answers_each_move {c s a d} : in_class c s -> has_move c a d ->
    exists u t, drifts s u /\ does P a u t /\ in_class c u /\ in_class d t.
  Proof.
    intros [(centre & Down & [Size Class] & Zero)%state_drifts_to_a_centre <-].
    intros (move & Move & <- & <-). rewrite <- Class in *.
    destruct (andb_prop _ _ (state_is_checked Size)) as [_ All]. rewrite Zero in All.
    apply (all_within_tests_each All), andb_prop in Move as [[Answer Own]%andb_prop Makes].
    apply andb_prop in Answer as [Inside Tree%eqb_correct].
    apply andb_prop in Makes as [<-%eqb_correct <-%eqb_correct].
    destruct (root_drifts_to_its_tree _ Inside) as [Up Same]. rewrite Tree in Up, Same.
    eexists _, _. split; [exact (drifts_on _ _ _ Down Up)|].
    split; [exact (transition_does Own)|]. repeat split; eauto using target_is_a_state.
  Qed.
End OneModel.

Lemma classes_simulate kind Q P1 size1 H1 P2 size2 H2 (R : relation state) :
  check_model kind Q P1 size1 H1 = true -> check_model kind Q P2 size2 H2 = true ->
  (forall s t, R s t <-> exists c, in_class size1 H1 c s /\ in_class size2 H2 c t) ->
  simulation kind P1 P2 R.
Proof.
  intros One Two Related s t a s' (c & S & T)%Related Does.
  destruct (transition_is_inert_or_a_move _ _ _ _ _ One S Does)
    as (d & S' & [(-> & -> & ->)|Move]).
  - left. rewrite Related. eauto.
  - destruct (state_answers_each_move _ _ _ _ _ Two T Move) as (u & t' & Drifts & ? & ? & ?).
    destruct kind; [cbn in Drifts; subst u; exists t' | right; exists u, t'];
      rewrite !Related; repeat split; eauto.
Qed.

Lemma classes_give_bisimilarity kind Q P1 size1 H1 P2 size2 H2 :
  class H1 (initial P1) = class H2 (initial P2) ->
  check_model kind Q P1 size1 H1 = true -> check_model kind Q P2 size2 H2 = true ->
  bisimilar kind P1 P2.
Proof.
  intros Same One Two.
  exists (fun s t => exists c, in_class size1 H1 c s /\ in_class size2 H2 c t). repeat split.
  - apply andb_prop in One as [? _], Two as [? _]. now exists (class H1 (initial P1)).
  - now apply (classes_simulate _ _ _ _ _ _ _ _ _ One Two).
  - apply (classes_simulate _ _ _ _ _ _ _ _ _ Two One). split; intros (c & ? & ?); now exists c.
Qed.

Definition quotient_of (tables : list table) : quotient :=
  Build_quotient (table_at tables 0) (table_at tables 1) (table_at tables 2).

Definition evidence_of (tables : list table) : evidence :=
  let t := table_at tables in
  (Build_evidence (t 0) (t 1) (t 2) (t 3) (t 4) (t 5) (t 6) (t 7) (t 8) (t 9) (t 10))%nat.
