(** A strategy with a progress measure wins. *)

From Mucert Require Import Basics.

Section Progress.
  Context {position : Type} (G : game position) (rule : parity) (winner : player).

  (** A region that the strategy does not leave, and a rank such that no play returns to the rank
      of a position with a priority of the loser's, until it meets a priority that counts more. *)
  Record progress := {
    inside : position -> bool;
    strategy : position -> position;
    rank : position -> nat;
    can_move u : inside u = true -> owner G u = winner -> In (strategy u) (moves G u);
    stays u v : inside u = true -> allowed G winner strategy u v -> inside v = true;
    descends u v x :
      inside u = true -> allowed G winner strategy u v ->
      inside x = true -> player_of (priority G x) <> winner ->
      yields_to rule (priority G v) (priority G x) = true ->
      rank u <= rank x -> rank v < rank x }.

  Theorem progress_wins (P : progress) start : inside P start = true -> wins G rule winner start.
  Proof.
    intros Start. exists (strategy P). split.
    - intros u Reach. apply can_move. induction Reach; eauto using stays.
    - intros play <- Play p [Recurs (calm & _ & Calm)]. apply NNPP. intros Losing.
      assert (Inside : forall i, inside P (play i) = true) by (induction i; eauto using stays).
      assert (Below : forall i j, calm <= i -> priority G (play i) = p -> i < j ->
                        rank P (play j) < rank P (play i)).
      { intros i j ? <- Later.
        induction Later; (eapply descends; [| apply Play | ..]); auto; try apply Calm; lia. }
      destruct (Recurs calm) as (i & Late & Hi); [lia|].
      induction i as [i IH] using
        (well_founded_induction (well_founded_ltof _ (fun i => rank P (play i)))).
      destruct (Recurs (S i)) as (j & ? & Hj); [lia|].
      apply (IH j); [apply Below | |]; auto; lia.
  Qed.
End Progress.

Arguments inside {position G rule winner}.
Arguments strategy {position G rule winner}.
Arguments rank {position G rule winner}.
