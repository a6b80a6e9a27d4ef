(** The cycle check as the paper prints it is unsound.

    There, a strongly connected component is rejected only if all its priorities are the loser's.
    Otherwise the positions with the winner's largest priority are removed, and the rest is
    decomposed again. *)

From Mucert Require Import Basics.

Section Rule.
  Context {position : Type} (G : game position) (winner : player) (strategy : position -> position).

  (** The nontrivial component of [u] among the positions that are [left]. It may be empty. *)
  Definition component (left : set position) (u : position) : set position :=
    let reaches :=
      clos_trans position (fun a b => left a /\ left b /\ allowed G winner strategy a b) in
    fun v => reaches u v /\ reaches v u.

  Definition is_winners_largest (part : set position) (v : position) : Prop :=
    part v /\ player_of (priority G v) = winner /\
    forall w, part w -> player_of (priority G w) = winner ->
      yields_to Max (priority G w) (priority G v) = true.

  Inductive paper_accepts (left : set position) : Prop :=
  | Accepts :
      (forall u, component left u u -> exists top, is_winners_largest (component left u) top /\
         paper_accepts (fun v => component left u v /\ priority G v <> priority G top)) ->
      paper_accepts left.
End Rule.

(** Two positions with the priorities 3 and 2. The only play goes round both. *)
Definition loop : game bool := {|
  owner _ := Even; priority (v : bool) := if v then 3%uint63 else 2%uint63; moves v := [negb v] |}.

Theorem paper_rule_accepts_a_losing_strategy :
  paper_accepts loop Even negb (fun _ => True) /\ ~ wins loop Max Even true.
Proof.
  split.
  - constructor. intros u _. exists false. split.
    + split; [|split; [easy | now intros []]].
      destruct u; split; (apply t_step + apply t_trans with true); try apply t_step;
        now repeat split; left.
    + constructor. intros v [Cycle _]. exfalso. apply clos_trans_t1n in Cycle.
      assert (Alone : forall a b, priority loop a <> priority loop false ->
                priority loop b <> priority loop false -> ~ allowed loop Even negb a b)
        by (intros [] [] ? ? [[|[]] _]; easy).
      inversion Cycle as [w ([_ From] & [_ To] & Move) | w ? ([_ From] & [_ To] & Move)];
        exact (Alone _ _ From To Move).
  - intros (strategy & Moves & Plays).
    assert (Only : forall v, clos_refl_trans bool (allowed loop Even strategy) true v ->
                     allowed loop Even strategy v (negb v)).
    { intros v Reach. destruct (Moves v Reach eq_refl) as [|[]]. split; cbn; auto. }
    set (play := fun i => Nat.iter i negb true).
    assert (Reach : forall i, clos_refl_trans bool (allowed loop Even strategy) true (play i)).
    { induction i; [apply rt_refl | eapply rt_trans; [eassumption | now apply rt_step, Only]]. }
    enough (player_of 3 = Even) by easy.
    apply (Plays play); [easy | intros i; apply Only, Reach | split].
    + intros k _.
      destruct (play k) eqn:Here;
        [exists k | exists (S k); change (play (S k)) with (negb (play k))];
        rewrite Here; auto.
    + exists 0. split; [easy|]. intros k _. now destruct (play k).
Qed.
