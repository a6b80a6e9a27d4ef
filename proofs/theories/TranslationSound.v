(** Where the root of a formula's translation is certified, the formula holds. *)

From Mucert Require Import Basics Progress Claims Translation Yields Fixpoints Plays.

Scheme formula_induction := Induction for formula Sort Prop
  with path_induction := Induction for path_formula Sort Prop.

Section Sound.
  Variables (M : system) (C : core) (verdict : bool).

  Definition warranted (known : int -> state -> bool) :=
    forall n s, known n s = true -> certified M C n s.

  Definition won (n : int) (s : state) : Prop :=
    exists known P, warranted known /\ reached M C known P [] n s.

  (** The connectives at the top of a closed formula may be settled in a game or on a path.
      [granted] covers both. *)
  Definition granting (N : set (int * state)) : set (int * state) := fun '(n, s) =>
    match C n with
    | Test b p => marks M p s = b
    | Junction q ms => quantify q (fun m => In m ms) (fun m => N (m, s))
    | Modal _ _ _ | Fix _ _ => won n s
    | OnPaths _ _ => certified M C n s
    | _ => True
    end.
  Definition granted (n : int) : set state := fun s => greatest granting (n, s).

  Lemma granting_is_monotone : monotone granting.
  Proof. intros U V Sub [n s]. cbn. destruct (C n); auto. apply quantify_weakens. auto. Qed.

  Lemma granted_unfolds n s : granted n s <-> granting (greatest granting) (n, s).
  Proof. split; [apply greatest_unfolds | apply greatest_folds]; apply granting_is_monotone. Qed.

  Lemma granted_follows_junctions : follows_junctions C granted.
  Proof. intros n q ms s Node H%granted_unfolds. cbn in H. now rewrite Node in H. Qed.

  Lemma won_is_granted n s : won n s -> granted n s.
  Proof.
    intros H. exists (fun x => won (fst x) (snd x)). split; [clear | easy].
    intros [n s] Won. pose proof Won as (known & P & Known & Here). cbn in *.
    destruct (C n) eqn:Node; try easy.
    - eapply reached_tests_are_true; eassumption.
    - apply (reached_follows_junctions _ _ _ _ _ _ _ _ _ Node) in Here. revert Here.
      apply quantify_weakens. intros m _ ?. now exists known, P.
    - eapply Known, reached_quantifiers_are_known; eassumption.
  Qed.

  Lemma certified_is_granted n s : certified M C n s -> granted n s.
  Proof.
    intros H. pose proof H as [known m t Known Why]. clear - Known Why. unfold justified in Why.
    destruct (C m) eqn:Node;
      try (destruct Why as (P & ?); apply won_is_granted; exists known, P; split;
           [easy | now apply andb_true_intro]).
    apply granted_unfolds. cbn. rewrite Node. apply (Justified _ _ known); [easy|].
    unfold justified. now rewrite Node.
  Qed.

  (** Code whose root is a modality or a fixpoint is granted only by a game. *)
  Definition is_played (c : code) : Prop := forall n, has C (defined (c n)) ->
    match C (root (c n)) with Modal _ _ _ | Fix _ _ => True | _ => False end.

  Lemma played_is_granted c Q : is_played c ->
    (forall known P, warranted known -> yields C (reached M C known P []) c Q) ->
      yields C granted c Q.
  Proof.
    intros Played H n Has s Granted%granted_unfolds. specialize (Played n Has). cbn in Granted.
    destruct (C (root (c n))); try easy; destruct Granted as (known & P & Known & ?);
      now apply (H known P Known n).
  Qed.

  Lemma fixpoint_is_played q bound body : is_played (fixpoint q bound body).
  Proof. intros n. unfold fixpoint. destruct (_ && _); [|easy]. cbn. now intros [-> _]. Qed.

  Lemma share_is_played c user : (forall k, is_played (user k)) -> is_played (share c user).
  Proof. intros H n. unfold share. destruct (_ <? _)%uint63; [easy|]. intros []. now apply H. Qed.

  Lemma ctl_is_played q kind bound sign a b : is_played (ctl q kind bound sign a b).
  Proof. do 2 (apply share_is_played; intros ?). apply fixpoint_is_played. Qed.

  Lemma repeat_to_is_granted q r bound : forall k Q, subset (granted k) Q ->
    yields C granted (repeat_to q r bound k) (fun s => quantify q (leads M r s) Q).
  Proof.
    assert (Played : forall r k Q, subset (granted k) Q -> is_played (repeat_to q r bound k) ->
      yields C granted (repeat_to q r bound k) (fun s => quantify q (leads M r s) Q)).
    { intros r' k Q Sub ?. apply played_is_granted; [easy|]. intros known P ?.
      apply repeat_to_yields; [easy|]. intros s ?. apply Sub, won_is_granted. now exists known, P. }
    induction r as [|a|r R s S|r R s S|r _|r _]; intros k Q Sub;
      try (apply Played; [easy | apply fixpoint_is_played]).
    - apply nil_yields, Sub.
    - apply Played; [easy|]. now intros n Node; cbn in *; rewrite Node.
    - eapply share_yields; [apply S, Sub|]. intros m Middle.
      eapply yields_weakens; [apply R, Middle | intros t; apply sequence_quantifies].
    - eapply yields_weakens; [|intros t; apply choice_quantifies].
      apply junction_yields; [apply granted_follows_junctions | apply R, Sub | apply S, Sub].
  Qed.

  Lemma modality_is_granted q r bound sign c (Q : set state) :
    yields C granted c (fun s => signed sign (Q s)) ->
    yields C granted (modality q r bound sign c)
      (fun s => signed sign (quantify q (leads M r s) Q)).
  Proof.
    intros H. apply (share_yields _ _ _ _ _ _ H). intros k Sub.
    eapply yields_weakens; [apply repeat_to_is_granted, Sub | intros s; apply signed_quantify].
  Qed.

  Section OnPath.
    Variables (known : int -> state -> bool) (pi : path).
    Hypothesis Known : warranted known.

    Definition on_path (n : int) : set nat := fun i => least (path_rule M C known pi) (n, i).
    Notation yields_on sign c P := (yields C on_path c (fun i => signed sign (P i))).

    Lemma on_path_unfolds {n i} :
      on_path n i -> path_rule M C known pi (least (path_rule M C known pi)) (n, i).
    Proof. apply least_unfolds, path_rule_is_monotone. Qed.

    Lemma on_path_follows_junctions : follows_junctions C on_path.
    Proof. intros n q ms i Node H%on_path_unfolds. cbn in H. now rewrite Node in H. Qed.

    Lemma now_yields c Q : yields C granted c Q -> yields C on_path c (visits pi Q).
    Proof.
      intros H n Has i Here. apply (H n Has).
      apply (Here (fun x => granted (fst x) (state_at pi (snd x)))). clear - Known.
      intros [n i] Rule. cbn in *.
      destruct (C n) eqn:Node; try (now apply certified_is_granted, Known);
        apply granted_unfolds; cbn; now rewrite Node.
    Qed.

    Lemma takes_yields sign a : yields_on sign (make [] (Takes sign a)) (taken M pi a).
    Proof.
      apply make_yields. intros n Node i H%on_path_unfolds. cbn in H. now rewrite Node in H.
    Qed.

    Lemma temporal_yields kind sign a b (A B : set nat) :
      yields_on sign a A -> yields_on sign b B ->
      yields_on sign (temporal kind sign a b) (lasting kind A B).
    Proof.
      intros Ha Hb. apply (share_yields _ _ _ _ _ _ Ha). intros i I.
      apply (share_yields _ _ _ _ _ _ Hb). intros j J. apply make_yields.
      intros n Node k H%on_path_unfolds. cbn in H. rewrite Node in H. apply signed_lasting.
      destruct (facing sign kind); [apply (release_weakens I J) | apply (until_weakens I J)]; easy.
    Qed.

    Lemma yields_equivalent sign c (A B : set nat) :
      yields_on sign c A -> (forall i, A i <-> B i) -> yields_on sign c B.
    Proof. intros H Same. apply (yields_weakens _ _ _ _ _ H). intros i. apply signed_iff, Same. Qed.

    Lemma finally_yields sign c A :
      yields_on sign c A -> yields_on sign (finally sign c) (eventually A).
    Proof.
      intros H. eapply yields_equivalent; [|apply true_until].
      apply (temporal_yields Exists); [apply constant_yields, on_path_follows_junctions | easy].
    Qed.

    Lemma globally_yields sign c A :
      yields_on sign c A -> yields_on sign (globally sign c) (always A).
    Proof.
      intros H. eapply yields_equivalent; [|apply false_release].
      apply (temporal_yields All); [apply constant_yields, on_path_follows_junctions | easy].
    Qed.

    Lemma disabled_yields a bound sign :
      yields_on sign (modality All (Step a) bound sign (constant false sign))
        (fun i => ~ enabled M pi a i).
    Proof.
      eapply yields_weakens.
      - apply now_yields, (modality_is_granted _ _ _ _ _ (fun _ => false = true)).
        apply constant_yields, granted_follows_junctions.
      - intros i. apply signed_iff. split; [intros H (t & ?%H); easy | intros H t ?].
        destruct H. now exists t.
    Qed.
  End OnPath.

  Definition agrees (shown : int -> set state) (variables : scope) (eta : environment) : Prop :=
    forall x k sign, lookup x variables = Some (k, sign) ->
      subset (shown k) (fun s => signed sign (eta x s)).

  Definition right_in_games (f : formula) : Prop :=
    forall known P open variables eta bound sign, warranted known -> bounded M C known open bound ->
      agrees (reached M C known P open) variables eta ->
      yields C (reached M C known P open) (translate verdict f variables bound sign)
        (fun s => signed sign (sem M f eta s)).

  Definition right_when_closed (f : formula) : Prop := forall eta bound sign,
    yields C granted (translate verdict f [] bound sign) (fun s => signed sign (sem M f eta s)).

  Definition right_on_paths (p : path_formula) : Prop := forall known pi eta bound sign,
    warranted known ->
    yields C (on_path known pi) (translate_path verdict p bound sign)
      (fun i => signed sign (along M p eta pi i)).

  Definition right (f : formula) : Prop := right_in_games f /\ right_when_closed f.

  Lemma played_is_right f : (forall bound sign, is_played (translate verdict f [] bound sign)) ->
    right_in_games f -> right f.
  Proof.
    intros Played H. split; [easy|]. intros eta bound sign. apply played_is_granted; [easy|].
    intros known P ?. now apply H.
  Qed.

  Lemma binder_yields x f known P open variables eta q bound sign : right_in_games f ->
    warranted known -> bounded M C known open bound ->
      agrees (reached M C known P open) variables eta ->
    yields C (reached M C known P open)
      (fixpoint q bound (fun p k => translate verdict f ((x, (k, sign)) :: variables) p sign))
      (fixed q (signed_rule sign (fun U => sem M f (bind eta x U)))).
  Proof.
    intros Right Known Bound Agrees. apply fixpoint_yields; [easy|].
    intros more p k U More Inner Sub n Has s Here V Signed. revert n Has s Here.
    apply Right; try easy. intros y j own. unfold bind. cbn. destruct (y =? x)%uint63.
    - intros [= <- <-] s ?. auto.
    - intros Found s ?%(reached_under_fewer _ _ _ _ _ More). now apply (Agrees y j).
  Qed.

  Lemma modality_is_right q r f : right f -> right (Modality q r f).
  Proof.
    intros [Games Closed]. split; red; intros.
    - apply modality_yields; [easy | now apply Games].
    - apply modality_is_granted, Closed.
  Qed.

  Lemma paths_are_right q p : right_on_paths p -> right (Paths q p).
  Proof.
    intros Right.
    assert (Closed : forall (shown : int -> set state) variables eta bound sign,
      (forall n q m s, C n = OnPaths q m -> shown n s -> certified M C n s) ->
      yields C shown (translate verdict (Paths q p) variables bound sign)
        (fun s => signed sign (sem M (Paths q p) eta s))).
    { intros shown variables eta bound sign Certified. apply share_passes. intros first Has.
      apply make_yields. intros n Node s H%(Certified _ _ _ _ Node).
      destruct H as [known n s Known Why].
      unfold justified, state_rule in Why. rewrite Node in Why. apply signed_quantify.
      revert Why. apply quantify_weakens. intros pi _. now apply (Right known pi eta bound sign). }
    split; red; intros; apply Closed; intros n q' m s Node Here.
    - eapply H, reached_quantifiers_are_known; eassumption.
    - apply granted_unfolds in Here. cbn in Here. now rewrite Node in Here.
  Qed.

  Theorem translation_is_right f : right f.
  Proof.
    pose proof granted_follows_junctions. pose proof (reached_follows_junctions M C).
    pose proof on_path_follows_junctions.
    induction f using formula_induction with (P0 := right_on_paths).
    - split; red; intros; now apply constant_yields.
    - split; red; intros; apply make_yields; intros n Node s Here.
      + cbn. rewrite (reached_tests_are_true _ _ _ _ _ _ _ _ _ Node Here). now destruct sign.
      + apply granted_unfolds in Here. cbn in *. rewrite Node in Here. rewrite Here.
        now destruct sign.
    - split; [|easy]. intros known P open variables eta bound sign _ _ Agrees n. cbn.
      destruct (lookup x variables) as [[k own]|] eqn:Found; [|easy].
      destruct (Bool.eqb own sign) eqn:Same; [|easy]. apply eqb_prop in Same as ->.
      intros _. now apply Agrees.
    - split; red; intros; (eapply yields_weakens; [|intros s; apply signed_not]); now apply IHf.
    - split; red; intros; apply binary_yields; trivial; intros; now (apply IHf1 || apply IHf2).
    - now apply modality_is_right.
    - apply played_is_right; [intros; apply fixpoint_is_played | red; intros].
      eapply yields_weakens;
        [apply binder_yields; [apply IHf | eassumption..] | intros s; apply signed_least].
    - apply played_is_right; [intros; apply fixpoint_is_played | red; intros].
      eapply yields_weakens;
        [apply binder_yields; [apply IHf | eassumption..] | intros s; apply signed_greatest].
    - exact (modality_is_right q (Step (Every true)) f IHf).
    - apply played_is_right; [intros; apply ctl_is_played | red; intros]. eapply yields_weakens.
      + apply (ctl_yields _ _ _ _ _ _ Exists _ _ _ _ (fun _ => true = true) (sem M f eta));
          [easy | now apply constant_yields | now apply IHf].
      + intros s. apply signed_iff, quantify_iff. intros pi. apply true_until.
    - apply played_is_right; [intros; apply ctl_is_played | red; intros]. eapply yields_weakens.
      + apply (ctl_yields _ _ _ _ _ _ All _ _ _ _ (fun _ => false = true) (sem M f eta));
          [easy | now apply constant_yields | now apply IHf].
      + intros s. apply signed_iff, quantify_iff. intros pi. apply false_release.
    - apply played_is_right; [intros; apply ctl_is_played | red; intros].
      apply (ctl_yields _ _ _ _ _ _ Exists); [easy | now apply IHf1 | now apply IHf2].
    - now apply paths_are_right.
    - red; intros.
      apply (now_yields known pi ltac:(easy) _ (fun s => signed sign (sem M f eta s))), IHf.
    - red; intros. apply takes_yields.
    - red; intros. eapply yields_weakens; [|intros i; apply signed_not]. now apply IHf.
    - red; intros. apply binary_yields; trivial; intros; now (apply IHf || apply IHf0).
    - red; intros. eapply share_yields; [now apply (IHf known pi eta)|]. intros m Sub.
      apply make_yields.
      intros n Node i Here%on_path_unfolds. cbn in Here. rewrite Node in Here. now apply Sub.
    - red; intros. now apply finally_yields, IHf.
    - red; intros. now apply globally_yields, IHf.
    - red; intros. apply (temporal_yields _ _ Exists); [now apply IHf | now apply IHf0].
    - red; intros. apply (temporal_yields _ _ All); [now apply IHf | now apply IHf0].
    - red; intros. eapply share_yields; [now apply (IHf0 known pi eta)|]. intros j Sub.
      eapply yields_equivalent; [|apply weak_until_is_a_release].
      apply (temporal_yields _ _ All); [|apply or_yields; [easy | now apply IHf |]];
        now apply goto_yields.
    - red; intros. eapply yields_equivalent; [|apply weak_fairness_as_written].
      apply globally_yields, finally_yields, or_yields;
        [easy | now apply disabled_yields | apply takes_yields].
    - red; intros. eapply yields_equivalent; [|intros i; apply strong_fairness_as_written].
      apply or_yields; [easy | |].
      + now apply finally_yields, globally_yields, disabled_yields.
      + apply globally_yields, finally_yields, takes_yields.
  Qed.

  Corollary certified_root_gives_verdict f s : has C (defined (translation verdict f)) ->
    certified M C (root (translation verdict f)) s -> holds M f s <-> verdict = true.
  Proof.
    intros Has Root%certified_is_granted.
    apply (proj2 (translation_is_right f) (fun _ _ => False) _ _ _ Has) in Root.
    unfold holds. now destruct verdict.
  Qed.
End Sound.
