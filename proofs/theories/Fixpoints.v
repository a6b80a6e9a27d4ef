(** Stars and the operators of CTL are fixpoints. Nothing here is about the checker. *)

From Mucert Require Import Basics Translation Yields.

(** For a greatest fixpoint the witness is decidable, so following it needs no choice. *)
Definition fixed (q : quantifier) (F : set state -> set state) : set state :=
  match q with
  | Exists => least F
  | All => fun s => exists U : state -> bool,
             (forall t, U t = true -> F (fun t => U t = true) t) /\ U s = true
  end.

Definition signed_rule (sign : bool) (F : set state -> set state) (U : set state) : set state :=
  fun s => forall V, subset U (fun t => signed sign (V t)) -> signed sign (F V s).

Lemma signed_least sign F s :
  fixed (facing sign Exists) (signed_rule sign F) s -> signed sign (least F s).
Proof.
  destruct sign; cbn.
  - intros H U Closed. apply H. intros t Rule. now apply Closed, Rule.
  - intros (U & Supported & Here) Least. apply (Least (fun t => U t <> true)); [|easy].
    intros t Rule Ut. apply (Supported t Ut (fun t => U t <> true)); [|easy]. cbn. now intros ? ?.
Qed.

Lemma signed_greatest sign F s :
  fixed (facing sign All) (signed_rule sign F) s -> signed sign (greatest F s).
Proof.
  destruct sign; cbn.
  - intros (U & Supported & Here). exists (fun t => U t = true). split; [|easy].
    intros t Ut. now apply (Supported t Ut).
  - intros Least (V & Supported & Here). apply (Least (fun t => ~ V t)); [|easy].
    intros t Rule Vt. now apply (Rule V), Supported.
Qed.

Lemma sequence_quantifies M q r1 r2 (P : set state) s :
  quantify q (leads M r1 s) (fun t => quantify q (leads M r2 t) P) ->
  quantify q (leads M (Sequence r1 r2) s) P.
Proof. destruct q; cbn; [intros H u (t & ? & ?) | intros (t & ? & u & ? & ?)]; eauto. Qed.

Lemma choice_quantifies M q r1 r2 (P : set state) s :
  pick q (quantify q (leads M r1 s) P) (quantify q (leads M r2 s) P) ->
  quantify q (leads M (Choice r1 r2) s) P.
Proof. destruct q; cbn; [intros [] t [] | intros [(t & ? & ?)|(t & ? & ?)]]; eauto. Qed.

Lemma star_is_a_fixpoint q (R : relation state) (P : set state) s :
  fixed q (fun U t => pick q (P t) (quantify q (R t) U)) s ->
  quantify q (clos_refl_trans state R s) P.
Proof.
  destruct q; cbn.
  - intros (U & Supported & Here) t Reach. apply Supported.
    induction Reach as [u v| |]; auto. now apply (Supported u).
  - intros H. apply H. intros t [|(u & ? & v & ? & ?)]; [exists t | exists v];
      eauto using rt_refl, rt_step, rt_trans.
Qed.

Lemma plus_is_a_fixpoint q (R : relation state) (P : set state) s :
  fixed q (fun U t => quantify q (R t) (fun u => pick q (P u) (U u))) s ->
  quantify q (clos_trans state R s) P.
Proof.
  destruct q; cbn.
  - intros (U & Supported & Here) t Reach. enough (P t /\ U t = true) by easy.
    induction Reach as [u v|u v w _ First _ Second]; [now apply (Supported u)|].
    now apply Second, First.
  - intros H. apply H. intros t (u & ? & [|(v & ? & ?)]); [exists u | exists v];
      eauto using t_step, t_trans.
Qed.

Definition lasting (kind : quantifier) := match kind with All => release | Exists => until end.

Lemma signed_lasting sign kind (P Q : set nat) i :
  lasting (facing sign kind) (fun k => signed sign (P k)) (fun k => signed sign (Q k)) i ->
  signed sign (lasting kind P Q i).
Proof.
  destruct sign; [easy|]. destruct kind; cbn.
  - intros (k & ? & ? & Before) Holds. destruct (Holds k) as [|(j & ? & ?)]; try easy.
    now apply (Before j).
  - intros Holds (k & ? & ? & Before). destruct (Holds k) as [|(j & ? & ?)]; auto.
Qed.

Lemma true_until (P : set nat) i : until (fun _ => true = true) P i <-> eventually P i.
Proof. split; intros (k & ?); exists k; easy. Qed.

Lemma false_release (P : set nat) i : release (fun _ => false = true) P i <-> always P i.
Proof. split; intros H k ?; [now destruct (H k) as [|(? & _ & ?)] | auto]. Qed.

Lemma weak_until_is_a_release (P Q : set nat) i :
  release Q (fun k => P k \/ Q k) i <-> until P Q i \/ always P i.
Proof.
  split.
  - intros H. destruct (classic (until P Q i)) as [|Never]; [auto | right]. intros k.
    induction k as [k IH] using lt_wf_ind. intros ?.
    assert (Not_yet : forall j, i <= j <= k -> ~ Q j).
    { intros j ? ?. apply Never. exists j. repeat split; try easy. intros. apply IH; lia. }
    destruct (H k) as [[|]|(j & ? & ?)]; try easy; [destruct (Not_yet k) | destruct (Not_yet j)];
      easy || lia.
  - intros [(j & ? & ? & Before)|Always] k ?; [|auto].
    destruct (lt_eq_lt_dec k j) as [[| ->]|]; auto. right. now exists j.
Qed.

Lemma weak_fairness_as_written (E T : set nat) i :
  always (eventually (fun k => ~ E k \/ T k)) i <-> always (eventually (fun k => E k -> T k)) i.
Proof. split; intros H k Hk; destruct (H k Hk) as (j & ? & ?); exists j; tauto. Qed.

Lemma strong_fairness_as_written (E : set nat) (T : Prop) i :
  eventually (always (fun k => ~ E k)) i \/ T <-> (always (eventually E) i -> T).
Proof.
  split.
  - intros [(k & Hk & Never)|] Often; [|easy]. destruct (Often k Hk) as (j & ? & ?).
    now destruct (Never j).
  - intros H. apply NNPP. intros [Often No]%not_or_and. apply No, H. intros k ?.
    apply NNPP. contradict Often. exists k. split; [easy|]. intros j ? ?. apply Often. now exists j.
Qed.

Section Ctl.
  Variable M : system.

  Definition steps_to (s : state) : set state := fun t => exists l, step M s l t.

  (** A step into [U] if there is one, and otherwise any. *)
  Definition towards (U : state -> bool) (s : state) : option label * state :=
    match find (fun it => U (snd it)) (transitions M s), transitions M s with
    | Some (l, t), _ | None, (l, t) :: _ => (Some l, t)
    | None, [] => (None, s)
    end.

  Lemma towards_is_a_step U s : step M s (fst (towards U s)) (snd (towards U s)).
  Proof.
    unfold towards. destruct (find _ _) as [[l t]|] eqn:Found; [now apply find_some in Found|].
    destruct (transitions M s) as [|[l t]] eqn:E; cbn; rewrite E; cbn; auto.
  Qed.

  Lemma towards_arrives U s t : steps_to s t -> U t = true -> U (snd (towards U s)) = true.
  Proof.
    unfold towards. intros ([l|] & Step) Ut; [|now destruct Step as [-> ->]].
    destruct (find _ _) as [[]|] eqn:Found; [now apply find_some in Found|].
    apply (find_none _ _ Found) in Step. cbn in Step. congruence.
  Qed.

  Definition following (U : state -> bool) (s : state) : path :=
    let states i := Nat.iter i (fun t => snd (towards U t)) s in
    {| state_at := states; label_at i := fst (towards U (states i)) |}.

  Lemma following_is_a_path U s : paths_from M s (following U s).
  Proof. split; [easy|]. intros i. apply towards_is_a_step. Qed.

  Definition goes_onward (q kind : quantifier) (U : set state) : set state :=
    fun s => quantify q (steps_to s) (fun t => U t \/ kind = All /\ t = s).

  Lemma ctl_is_a_fixpoint q kind (P Q : set state) s :
    fixed kind
      (fun U t => pick kind (Q t) (pick (opposite kind) (P t) (goes_onward q kind U t))) s ->
    quantify q (paths_from M s) (fun pi => lasting kind (visits pi P) (visits pi Q) 0).
  Proof.
    destruct kind, q; cbn.
    - intros (U & Supported & Here) pi [<- Path].
      apply (release_by_invariant _ _ (fun i => U (state_at pi i) = true)); [|easy].
      intros i Ui. destruct (Supported _ Ui) as [? [|On]]; [auto|].
      destruct (On (state_at pi (S i))) as [|[_ ->]]; auto. eexists. apply Path.
    - intros (U & Supported & Here). exists (following U s). split; [apply following_is_a_path|].
      apply (release_by_invariant _ _ (fun i => U (state_at (following U s) i) = true)); [|easy].
      intros i Ui. destruct (Supported _ Ui) as [? [|(t & Step & On)]]; [auto|].
      split; [easy | right]. apply (towards_arrives _ _ t Step). now destruct On as [|[_ ->]].
    - intros H pi [Start Path]. revert Start. generalize 0.
      apply (H (fun t => forall i, state_at pi i = t -> until (visits pi P) (visits pi Q) i)).
      intros t [|[? On]] i <-; [now apply until_now | apply until_later; [easy|]].
      destruct (On (state_at pi (S i))) as [|[]]; [eexists; apply Path | auto | easy].
    - intros H. apply H. clear s H.
      intros s [|(? & t & (l & Step) & [(pi & [<- Path] & k & _ & ? & Before)|[]])]; [| |easy].
      + exists (following (fun _ => true) s).
        split; [apply following_is_a_path | now apply until_now].
      + exists {| state_at i := match i with O => s | S i => state_at pi i end;
                  label_at i := match i with O => l | S i => label_at pi i end |}.
        split; [split; [easy | now intros []; cbn]|].
        exists (S k). repeat split; [lia | easy |]. intros [|j] ?; [easy | apply Before; lia].
  Qed.
End Ctl.
