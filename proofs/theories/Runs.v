(** All paths satisfy a formula: the product of the model with the automaton for its negation has
    no fair run. The hints list the product's vertices, and number its components in each round of
    the Streett check, with the reason why a run cannot stay in them. *)

From Mucert Require Import Basics Steps Tableau TableauSound.

Record round := { component : int -> int; reason : int -> int }.
Record runs := { vertices_at : state -> list int; mode_of : int -> list int; rounds : list round }.

Section Runs.
  Variables (M : system) (C : core) (known : int -> state -> bool) (depth : nat).
  Variables (size : int) (H : runs).

  (** An edge descends to a lower component. Within one it postpones that one's release, or does
      not grant its pair; then it makes a request, or is ordered in the rounds that follow. *)
  Fixpoint ordered (rounds : list round) (s : state) (l : option label)
      (mode later : list int) (u v : int) : bool :=
    match rounds with
    | [] => false
    | r :: rounds =>
        (component r v <? component r u) ||
        (component r v =? component r u) && (reason r v =? reason r u) &&
        match pair C depth (reason r u) with
        | None => member (reason r u) later
        | Some parts =>
            member (reason r u) mode && negb (grants M C known depth s l parts) &&
            (negb (is_quiet M C known depth s l parts) || ordered rounds s l mode later u v)
        end
    end%uint63.

  Definition enters (t : state) (next : list int) (test : int -> bool) : bool :=
    (t <? size)%uint63 &&
      existsb (fun v => included (mode_of H v) next && test v) (vertices_at H t).

  Definition check_runs : bool :=
    all_below size (fun s => forallb (fun u =>
      let mode := mode_of H u in
      all_steps M s (fun l t => forallb (fun w =>
        enters t (fst w) (ordered (rounds H) s l mode (snd w) u))
      (mode_ways M C known depth s l mode))) (vertices_at H s)).

  Definition starts_run (root : int) (s : state) : bool := enters s [root] (fun _ => true).

  Section OnPath.
    Variable pi : path.
    Let obliged := obliged M C known depth pi.
    Let postponed := postponed M C known pi.

    (** From each pair of a moment and a vertex in [live], an ordered edge leads to another. *)
    Definition goes_on (rounds : list round) (live : nat -> int -> Prop) : Prop :=
      forall i u, live i u -> exists v mode later,
        live (S i) v /\ (forall n, In n mode -> obliged i n) /\
        (forall n, In n later -> postponed i n) /\
        ordered rounds (state_at pi i) (label_at pi i) mode later u v = true.

    Lemma ordered_runs_end rounds : forall live, goes_on rounds live -> forall i u, ~ live i u.
    Proof.
      induction rounds as [|r rounds Inner]; intros live On i u Live.
      { now destruct (On i u Live) as (? & ? & ? & _ & _ & _ & ?). }
      remember (component r u) as c eqn:Component. revert i u Live Component.
      induction c as [c Lower] using int_induction. intros i u Live ->.
      set (why := reason r u).
      set (within := fun j v => live j v /\ component r v = component r u /\ reason r v = why).
      assert (Stays : forall j v, within j v -> exists w mode later,
        within (S j) w /\ (forall n, In n mode -> obliged j n) /\
        (forall n, In n later -> postponed j n) /\
        let (s, l) := (state_at pi j, label_at pi j) in
        match pair C depth why with
        | None => member why later
        | Some parts =>
            member why mode && negb (grants M C known depth s l parts) &&
            (negb (is_quiet M C known depth s l parts) || ordered rounds s l mode later v w)
        end = true).
      { intros j v (Here & Same & Why).
        destruct (On j v Here) as (w & mode & later & There & ? & ? & Edge). cbn in Edge.
        rewrite Same, Why in Edge. apply orb_prop in Edge as [Down|Edge].
        - now destruct (Lower _ Down _ _ There).
        - apply andb_prop in Edge as [[?%eqb_correct ?%eqb_correct]%andb_prop ?].
          now exists w, mode, later. }
      assert (Ever : forall j, i <= j -> exists v, within j v).
      { induction 1 as [|j _ (v & (w & _ & _ & ? & _)%Stays)]; [now exists u | eauto]. }
      clear On Lower. clearbody within. cbn in Stays.
      destruct (pair C depth why) as [parts|] eqn:Pair.
      - destruct (Ever i) as (v & (w & mode & later & _ & Mode & _ & Edge)%Stays); [easy|].
        apply andb_prop in Edge as [[Member%member_in _]%andb_prop _]. specialize (Mode why Member).
        clear w later.
        unfold obliged, TableauSound.obliged in Mode. rewrite Pair in Mode.
        destruct (pair_is_fair M C known depth pi parts Mode) as [Grants|(k & Quiet)].
        + destruct (Grants i) as (j & (w & (? & ? & ? & _ & _ & _ & Edge)%Stays)%Ever & Grant).
          now rewrite Grant, andb_false_r in Edge.
        + destruct (Ever (max i k)) as (w & Within); [lia|].
          apply (Inner (fun j v => k <= j /\ within j v)) with (i := max i k) (u := w);
            [|split; [lia | easy]].
          intros j x (Late & (y & mode' & later & ? & ? & ? & [_ Edge]%andb_prop)%Stays).
          rewrite (Quiet j Late) in Edge. exists y, mode', later. auto 6.
      - assert (Always : forall j, i <= j -> postponed j why).
        { intros j (v & (? & ? & ? & _ & _ & ? & ?%member_in)%Stays)%Ever. auto. }
        destruct (nothing_is_postponed_for_ever M C known pi why i) as (k & ? & []);
          now apply Always.
    Qed.
  End OnPath.

  Theorem runs_cover_all_paths root s : check_runs = true -> starts_run root s = true ->
    quantify All (paths_from M s) (fun pi => least (path_rule M C known pi) (root, 0)).
  Proof.
    intros Checked Start pi [<- Path]. apply NNPP. intros Fails%(failure_obliges M C known depth).
    set (live := fun i u => (state_at pi i <? size)%uint63 = true /\
      In u (vertices_at H (state_at pi i)) /\
      forall n, In n (mode_of H u) -> obliged M C known depth pi i n).
    assert (Enters : forall i next test, enters (state_at pi i) next test = true ->
      (forall n, In n next -> obliged M C known depth pi i n) ->
        exists v, live i v /\ test v = true).
    { intros i next test [? (v & ? & [?%included_in ?]%andb_prop)%existsb_exists]%andb_prop ?.
      exists v. repeat split; auto. }
    apply Enters in Start as (u & Live & _); [|now intros n [<-|[]]].
    revert Live. apply (ordered_runs_end pi (rounds H)). clear u. intros i u (Size & Vertex & Mode).
    destruct (mode_has_a_way M C known depth pi i _ Mode) as (w & Way & Next & Later).
    pose proof (proj1 (forallb_forall _ _) (all_below_tests_each Checked _ Size) _ Vertex) as Edges.
    pose proof (proj1 (forallb_forall _ _) (all_steps_tests_each M Edges (Path i)) _ Way) as Edge.
    apply Enters in Edge as (v & ? & ?); [|easy]. now exists v, (mode_of H u), (snd w).
  Qed.
End Runs.

Fixpoint rounds_of (tables : list table) : list round :=
  match tables with
  | component :: reason :: rest => {| component := component; reason := reason |} :: rounds_of rest
  | _ => []
  end.

Definition runs_of (tables : list table) : runs :=
  let modes := table_at tables 2 in
  let members := row (table_at tables 3) (table_at tables 4) in
  {| vertices_at := row (table_at tables 0) (table_at tables 1);
     mode_of v := members (modes v);
     rounds := rounds_of (skipn 5 tables) |}.
