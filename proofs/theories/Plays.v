(** Where Even has a progress measure, the code for modalities and fixpoints is right. *)

From Mucert Require Import Basics Progress Ranking Translation Yields Fixpoints.

Section Plays.
  Variables (M : system) (C : core) (known : int -> state -> bool).
  Let G := core_game M C known.
  Variable P : progress G Max Even.

  (** [open] lists the positions at which the least fixpoints around a subformula were entered.
      Each next visit to one of them has a lower rank, which is the induction. *)
  Definition is_below (v x : int * state) : bool :=
    negb (inside P x && negb (is_even (priority G x)) && (priority G v <=? priority G x)%uint63)
    || (rank P v <? rank P x).
  Definition is_reached (open : list (int * state)) (v : int * state) : bool :=
    inside P v && forallb (is_below v) open.
  Definition reached (open : list (int * state)) (n : int) : set state :=
    fun s => is_reached open (n, s) = true.

  Definition bounded (open : list (int * state)) (bound : int) : Prop :=
    forall x, In x open -> (bound <=? priority G x)%uint63 = true.

  Lemma reached_under_fewer {open more} n :
    incl open more -> subset (reached more n) (reached open n).
  Proof.
    intros Sub s [Inside Below]%andb_prop. apply andb_true_intro. split; [easy|].
    rewrite forallb_forall in *. auto.
  Qed.

  Lemma move_is_below u v x : inside P u = true -> allowed G Even (strategy P) u v ->
    (inside P x = true -> is_even (priority G x) = false -> rank P u <= rank P x) ->
    is_below v x = true.
  Proof.
    intros Inside Move Rank. unfold is_below. destruct (_ && _) eqn:E; [|easy].
    apply andb_prop in E as [[? Odd%negb_true_iff]%andb_prop ?]. apply Nat.ltb_lt.
    apply (descends _ _ _ P u); auto. unfold player_of. now rewrite Odd.
  Qed.

  Lemma moves_are_reached open u v : is_reached open u = true -> bounded open (priority G u) ->
    allowed G Even (strategy P) u v -> is_reached open v = true.
  Proof.
    intros [Inside Below]%andb_prop Bound Move. apply andb_true_intro.
    split; [now apply (stays _ _ _ P u)|]. rewrite forallb_forall in *. intros x Hx.
    apply (move_is_below u); try easy. intros In Odd. specialize (Below x Hx).
    unfold is_below in Below. rewrite In, Odd, (Bound x Hx) in Below. apply Nat.ltb_lt in Below.
    lia.
  Qed.

  Lemma owner_quantifies open q u : is_reached open u = true -> priority G u = 0%uint63 ->
    owner G u = match q with All => Odd | Exists => Even end ->
    quantify q (fun v => In v (moves G u)) (fun v => is_reached open v = true).
  Proof.
    intros Here Zero Owner. assert (bounded open (priority G u)) by (rewrite Zero; intros ? _; lia).
    destruct q.
    - intros v ?. apply (moves_are_reached _ u); try easy. split; [easy | congruence].
    - assert (In (strategy P u) (moves G u))
        by (apply can_move; [now apply andb_prop in Here | easy]).
      exists (strategy P u). split; [easy|]. now apply (moves_are_reached _ u).
  Qed.

  Lemma leaves_are_won open u : is_reached open u = true -> moves G u = [] -> owner G u = Odd.
  Proof.
    intros [Inside _]%andb_prop Leaf. destruct (owner G u) eqn:Owner; [|easy].
    apply (can_move _ _ _ P) in Owner; [now rewrite Leaf in Owner | easy].
  Qed.

  Lemma reached_follows_junctions open : follows_junctions C (reached open).
  Proof.
    intros n q ms s Node Here%(owner_quantifies _ q); cbn; rewrite ?Node; try easy.
    cbn in Here. rewrite Node, <- fold_left_rev_right in Here.
    change (fold_right _ _ ?all) with (map (fun m => (m, s)) all) in Here.
    destruct q.
    - intros m ?%in_rev. apply Here, in_map_iff. now exists m.
    - destruct Here as (v & (m & <- & ?%in_rev)%in_map_iff & ?). now exists m.
  Qed.

  Lemma reached_tests_are_true open n b p s : C n = Test b p -> reached open n s -> marks M p s = b.
  Proof.
    intros Node Here%leaves_are_won; cbn in *; rewrite Node in *; [|easy].
    now destruct (marks M p s), b.
  Qed.

  Lemma reached_quantifiers_are_known open n q m s :
    C n = OnPaths q m -> reached open n s -> known n s = true.
  Proof.
    intros Node Here%leaves_are_won; cbn in *; rewrite Node in *; [|easy]. now destruct (known n s).
  Qed.

  Lemma modal_moves n q a m s v : C n = Modal q a m ->
    In v (moves G (n, s)) <-> exists t, v = (m, t) /\ leads M (Step a) s t.
  Proof.
    intros Node. cbn. rewrite Node, <- fold_left_rev_right.
    setoid_rewrite (in_rev (transitions M s)).
    induction (rev (transitions M s)) as [|[l t] rest IH]; cbn.
    { split; [easy | now intros (? & _ & ? & [] & _)]. }
    destruct (fits M a l) eqn:Fits; cbn; rewrite IH; split.
    - intros [<-|(u & ? & k & ? & ?)]; eauto 7.
    - intros (u & -> & k & [[= <- <-]|] & ?); eauto 7.
    - intros (u & ? & k & ? & ?); eauto 7.
    - intros (u & -> & k & [[= <- <-]|] & ?); [congruence | eauto 7].
  Qed.

  Notation yields open := (yields C (reached open)).

  Lemma modal_yields open q a k Q : subset (reached open k) Q ->
    yields open (make [] (Modal q a k)) (fun s => quantify q (leads M (Step a) s) Q).
  Proof.
    intros Sub. apply make_yields. intros n Node s Here%(owner_quantifies _ q);
      try now cbn; rewrite Node.
    destruct q.
    - intros t ?. apply Sub, Here, (modal_moves _ _ _ _ _ _ Node). now exists t.
    - destruct Here as (v & (t & -> & ?)%(modal_moves _ _ _ _ _ _ Node) & ?). exists t. auto.
  Qed.

  Lemma fixpoint_yields open q bound body F : bounded open bound ->
    (forall more p x U, incl open more -> bounded more p -> subset (reached more x) U ->
       yields more (body p x) (F U)) ->
    yields open (fixpoint q bound body) (fixed q F).
  Proof.
    intros Bound Body n. unfold fixpoint.
    generalize (if same_player (player_of bound) match q with All => Even | Exists => Odd end
                then bound else (bound - 1)%uint63). intros p.
    destruct (_ && _) eqn:Fits; [|easy]. apply andb_prop in Fits as [Within Parity].
    intros [Node Has]. cbn in Node. cbn [root]. set (m := root _) in Node.
    assert (Priority : forall s, priority G (n, s) = p) by (intros; cbn; now rewrite Node).
    assert (Inner : bounded open p) by (intros x ?%Bound; lia).
    assert (Move : forall s, reached open n s -> allowed G Even (strategy P) (n, s) (m, s)).
    { intros s [Inside _]%andb_prop. pose proof (can_move _ _ _ P _ Inside) as Only.
      unfold allowed. cbn in *. rewrite Node in *. destruct Only as [->|[]]; cbn; auto. }
    assert (Enter : subset (reached open n) (reached open m)).
    { intros s Here. apply (moves_are_reached _ (n, s)); auto. now rewrite Priority. }
    intros s Here. destruct q.
    - exists (fun t => is_reached open (n, t)). split; [|easy]. intros t ?%Enter.
      now apply (Body open p n _ (incl_refl _) Inner (fun _ H => H) _ Has).
    - assert (Odd : is_even p = false) by (unfold player_of in Parity; now destruct (is_even p)).
      intros U Closed. induction s as [s IH] using
        (well_founded_induction (well_founded_ltof _ (fun s => rank P (n, s)))).
      pose proof Here as [Inside _]%andb_prop. apply Closed.
      refine (Body ((n, s) :: open) p n U (incl_tl _ (incl_refl _)) _ _ _ Has s _).
      + intros x [<-|]; [rewrite Priority; lia | auto].
      + intros t There. apply IH; [|revert There; apply reached_under_fewer, incl_tl, incl_refl].
        apply andb_prop in There as [_ [Below _]%andb_prop]. unfold is_below in Below.
        rewrite !Priority, Inside, Odd in Below. unfold ltof. lia.
      + pose proof (Enter s Here) as [? ?]%andb_prop.
        repeat (apply andb_true_intro; split); try easy.
        apply (move_is_below (n, s)); auto.
  Qed.

  Lemma repeat_to_yields q r : forall open bound k Q, bounded open bound ->
    subset (reached open k) Q ->
    yields open (repeat_to q r bound k) (fun s => quantify q (leads M r s) Q).
  Proof.
    pose proof reached_follows_junctions as Junctions.
    induction r as [|a|r R s S|r R s S|r R|r R]; intros open bound k Q Bound Sub; cbn [repeat_to].
    - now apply nil_yields.
    - now apply modal_yields.
    - eapply share_yields; [apply S; eassumption|]. intros m Middle.
      eapply yields_weakens; [apply R; eassumption | intros t; apply sequence_quantifies].
    - eapply yields_weakens; [|intros t; apply choice_quantifies].
      apply junction_yields; [easy | now apply R | now apply S].
    - eapply yields_weakens; [apply fixpoint_yields; [easy|] | intros s; apply star_is_a_fixpoint].
      intros more p x U More ? ?. apply junction_yields; [easy | | now apply R].
      apply goto_yields. now intros s ?%(reached_under_fewer _ More)%Sub.
    - eapply yields_weakens; [apply fixpoint_yields; [easy|] | intros s; apply plus_is_a_fixpoint].
      intros more p x U More ? ?.
      eapply share_yields; [|intros m Middle; now apply R; [|apply Middle]].
      apply junction_yields; [easy | | now apply goto_yields].
      apply goto_yields. now intros s ?%(reached_under_fewer _ More)%Sub.
  Qed.

  Lemma modality_yields open q r bound sign c (Q : set state) : bounded open bound ->
    yields open c (fun s => signed sign (Q s)) ->
    yields open (modality q r bound sign c) (fun s => signed sign (quantify q (leads M r s) Q)).
  Proof.
    intros Bound H. apply (share_yields _ _ _ _ _ _ H). intros k Sub.
    eapply yields_weakens; [apply repeat_to_yields; eassumption | intros s; apply signed_quantify].
  Qed.

  Lemma onward_yields open q kind x U :
    subset (reached open x) U -> yields open (onward q kind x) (goes_onward M q kind U).
  Proof.
    intros Sub. pose proof (reached_follows_junctions open) as Junctions.
    assert (Any : forall q b,
      yields open (share (constant b true) (fun k => make [] (Modal q (Every true) k)))
                    (fun s => quantify q (leads M (Step (Every true)) s) (fun _ => b = true))).
    { intros. eapply share_yields; [now apply constant_yields | intros; now apply modal_yields]. }
    destruct q, kind; (eapply yields_weakens;
      [try apply junction_yields; try apply Any; try apply modal_yields; eassumption|]); intros s;
        cbn.
    - intros H t ([l|] & Step); [eauto | right; now destruct Step].
    - intros [H (u & (k & Some & _) & _)] t ([l|] & Step); [eauto|].
      destruct Step as [None _]. now rewrite None in Some.
    - intros [(t & (l & ? & _) & ?)|H]; [exists t; split; [now exists (Some l) | auto]|].
      exists s. split; [exists None; split | auto]; [|easy].
      destruct (transitions M s) as [|[l t]]; [easy|]. discriminate (H t). exists l. cbn. auto.
    - intros (t & (l & ? & _) & ?). exists t. split; [now exists (Some l) | auto].
  Qed.

  Lemma ctl_yields open q kind bound sign a b (A B : set state) : bounded open bound ->
    yields open a (fun s => signed sign (A s)) -> yields open b (fun s => signed sign (B s)) ->
    yields open (ctl q kind bound sign a b) (fun s => signed sign
      (quantify q (paths_from M s) (fun pi => lasting kind (visits pi A) (visits pi B) 0))).
  Proof.
    intros Bound Ha Hb. pose proof reached_follows_junctions as Junctions.
    apply (share_yields _ _ _ _ _ _ Ha). intros i I. apply (share_yields _ _ _ _ _ _ Hb).
    intros j J.
    eapply yields_weakens; [apply fixpoint_yields; [easy|]|].
    2: { intros s H%(ctl_is_a_fixpoint M (facing sign q) (facing sign kind)
                       (fun s => signed sign (A s)) (fun s => signed sign (B s))).
         apply signed_quantify. revert H. apply quantify_weakens. intros pi _.
         apply signed_lasting. }
    intros more p x U More _ Sub.
    apply junction_yields; [easy | | apply junction_yields; [easy | |]].
    - apply goto_yields. now intros s ?%(reached_under_fewer _ More)%J.
    - apply goto_yields. now intros s ?%(reached_under_fewer _ More)%I.
    - now apply onward_yields.
  Qed.
End Plays.
