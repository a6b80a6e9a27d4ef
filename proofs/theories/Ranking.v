(** The cycle check, as the validation of a ranking.

    The hints list the positions that the strategy reaches, and rank them so that each strongly
    connected component, at every depth of the decomposition, has an interval of ranks. A move
    leads to a lower rank, or back to a position that heads an interval around its source. The
    priority of a head must count for more than each of the loser's in its interval. *)

From Mucert Require Import Basics Progress.
Local Open Scope uint63_scope.

Record ranking (position : Type) := {
  vertices : int;
  position_of : int -> position;
  vertex_of : position -> int;
  (** By vertex: its rank, and the vertex that the winner moves to. *)
  rank_of : table;
  choice_of : table;
  (** By rank: where its interval starts, and a bound on the levels of the loser's in that. *)
  ranks : int;
  low : table;
  cap : table }.

(** Priorities in the order in which they count. *)
Definition level (rule : parity) (p : int) : int :=
  match rule with Max => p | Min => if p <=? 4000000000 then 4000000000 - p else 0 end.

Definition same_player (a b : player) :=
  match a, b with Even, Even | Odd, Odd => true | _, _ => false end.

Section Ranking.
  Context {position : Type} (same : position -> position -> bool).
  Variables (G : game position) (rule : parity) (winner : player) (H : ranking position).

  Let low := low _ H.
  Let cap := cap _ H.
  Let rank_of := rank_of _ H.

  Definition listed_as (i : int) (v : position) : bool :=
    (i <? vertices _ H) && same (position_of _ H i) v.
  Definition listed (v : position) : bool := listed_as (vertex_of _ H v) v.

  Definition heads (v : position) (r : int) : bool := cap r <=? level rule (priority G v).

  Definition check_move (from : int) (v : position) : bool :=
    let i := vertex_of _ H v in
    let r := rank_of i in
    listed_as i v && ((r <? from) || (r <? ranks _ H) && (low r <=? from) && heads v r).

  Definition check_vertex (i : int) : bool :=
    let u := position_of _ H i in
    let r := rank_of i in
    let p := priority G u in
    (same_player (player_of p) winner || (level rule p <? cap r)) &&
    if same_player (owner G u) winner then
      let v := position_of _ H (choice_of _ H i) in
      existsb (same v) (moves G u) && check_move r v
    else forallb (check_move r) (moves G u).

  (** An interval is its last rank and at most two intervals before that. *)
  Definition check_interval (r : int) : bool :=
    (r <=? low r) ||
    (cap (r - 1) <=? cap r) &&
    let gap := low (r - 1) in
    (gap <=? low r) || (gap <? r) && (cap (gap - 1) <=? cap r) && (low (gap - 1) <=? low r).

  Definition check_ranking : bool :=
    all_below (ranks _ H) check_interval && all_below (vertices _ H) check_vertex.

  Hypothesis same_is_equal : forall u v, same u v = true -> u = v.
  Hypothesis Checked : check_ranking = true.

  Lemma cap_bounds_its_interval r : (r <? ranks _ H) = true ->
    forall j, (low r <=? j) = true -> (j <=? r) = true -> (cap j <=? cap r) = true.
  Proof.
    apply andb_prop in Checked as [Intervals _].
    induction r as [r IH] using int_induction. intros Rank j Low High.
    destruct (j =? r) eqn:Last; [apply eqb_correct in Last as ->; lia|].
    apply (all_below_tests_each Intervals) in Rank as Interval.
    apply orb_prop in Interval as [|[Previous Rest]%andb_prop]; [lia|].
    destruct (low (r - 1) <=? j) eqn:Gap.
    - enough ((cap j <=? cap (r - 1)) = true) by lia. apply IH; lia.
    - apply orb_prop in Rest as [|Rest]; [lia|]. split_tests.
      enough ((cap j <=? cap (low (r - 1) - 1)) = true) by lia. apply IH; lia.
  Qed.

  Let rank_at (v : position) := rank_of (vertex_of _ H v).
  Let chosen (v : position) := position_of _ H (choice_of _ H (vertex_of _ H v)).

  Lemma same_player_is_equal a b : reflect (a = b) (same_player a b).
  Proof. destruct a, b; now constructor. Qed.

  Lemma listed_is_checked u : listed u = true ->
    (player_of (priority G u) <> winner -> (level rule (priority G u) <? cap (rank_at u)) = true)
    /\ (owner G u = winner -> In (chosen u) (moves G u))
    /\ forall v, allowed G winner chosen u v -> check_move (rank_at u) v = true.
  Proof.
    apply andb_prop in Checked as [_ Vertices]. intros [Vertex Same%same_is_equal]%andb_prop.
    apply (all_below_tests_each Vertices) in Vertex. unfold check_vertex in Vertex.
    rewrite Same in Vertex. apply andb_prop in Vertex as [Capped Moves]. split.
    - now destruct (same_player_is_equal (player_of (priority G u)) winner).
    - destruct (same_player_is_equal (owner G u) winner) as [Own|].
      + apply andb_prop in Moves as [(v & Move & <-%same_is_equal)%existsb_exists Fine].
        split; [easy|]. now intros v [_ ->].
      + split; [easy|]. intros v [Move _]. now apply (proj1 (forallb_forall _ _) Moves).
  Qed.

  Lemma level_keeps_order p q : yields_to rule p q = true -> (level rule p <=? level rule q) = true.
  Proof.
    destruct rule; cbn; [easy|].
    destruct (p <=? 4000000000) eqn:?, (q <=? 4000000000) eqn:?; lia.
  Qed.

  Theorem ranking_gives_progress : exists P : progress G rule winner, inside P = listed.
  Proof.
    unshelve eexists
      {| inside := listed; strategy := chosen; rank v := Z.to_nat (to_Z (rank_at v)) |}.
    - intros u Hu. now apply listed_is_checked.
    - intros u v Hu Move. now apply listed_is_checked, andb_prop in Move.
    - intros u v x Hu Move Hx Losing Yields%level_keeps_order Rank.
      apply listed_is_checked, andb_prop in Move as [_ Move]; [|easy].
      apply listed_is_checked in Losing; [|easy]. fold (rank_at v) in Move. cbn beta in Rank.
      apply orb_prop in Move as [|Back]; [lia|]. unfold heads in Back. split_tests.
      destruct (rank_at x <=? rank_at v) eqn:Within; [exfalso | clear - Within; lia].
      apply cap_bounds_its_interval in Within; [lia | assumption | lia].
    - reflexivity.
  Qed.
End Ranking.

(** The tables of a ranking. A vertex is found by its two coordinates, in pages of 256. *)
Definition ranking_of {position} (make : int -> int -> position) (first second : position -> int)
    (tables : list table) : ranking position :=
  let sizes := table_at tables 0 in
  let rows := table_at tables 1 in
  let directory := table_at tables 2 in
  let pages := table_at tables 3 in
  let firsts := table_at tables 4 in
  let seconds := table_at tables 5 in
  {| vertices := sizes 0;
     position_of i := make (firsts i) (seconds i);
     vertex_of v :=
       let s := second v in pages (directory (rows (first v) + s >> 8) << 8 + s land 255) - 1;
     rank_of := table_at tables 6;
     choice_of := table_at tables 7;
     ranks := sizes 1;
     low := table_at tables 8;
     cap := table_at tables 9 |}.
