(** What is proved, in the terms of [Specification.v].

    The program calls one of the first three functions for each verdict or player, with the states
    or vertices that are [claimed] for it. The theorems hold whatever the other arguments are. *)

From Mucert Require Import Basics Progress Ranking Claims TranslationSound Equivalence Classes.
From Mucert Require Import Checker.

(** If the checker accepts, the formula has the verdict in each claimed state. *)
Theorem formula_checker_is_sound : forall M f verdict size claimed layout depth hints,
  check_formula M f verdict size claimed layout depth hints = true ->
  forall s, (s <? size)%uint63 = true -> claimed s = true ->
  holds M f s <-> verdict = true.
Proof.
  intros * [Has%contains_has Root]%andb_prop s ? ?.
  eapply certified_root_gives_verdict, checked_root_is_certified; eassumption.
Qed.

(** If it accepts for a game, the player wins from each claimed vertex. *)
Theorem game_checker_is_sound : forall G rule winner size claimed hints,
  check_game G rule winner size claimed hints = true ->
  forall v, (v <? size)%uint63 = true -> claimed v = true ->
  wins G rule winner v.
Proof.
  intros * [Covers (P & Inside)%(ranking_gives_progress _ _ _ _ _ eqb_correct)]%andb_prop.
  intros v Listed%(all_below_tests_each Covers) Claimed. rewrite Claimed in Listed.
  apply (progress_wins _ _ _ P). now rewrite Inside.
Qed.

(** For a formula with data: node 0 of the core formula, or of its dual, holds in each claimed
    state, in the terms of [CoreMeaning.v]. *)
Theorem core_checker_is_sound : forall M C verdict size claimed depth hints,
  check_core M C verdict size claimed depth hints = true ->
  forall s, (s <? size)%uint63 = true -> claimed s = true ->
  core_holds M (if verdict then C else dual C) 0 s.
Proof. intros. eapply certified_holds, checked_root_is_certified; eassumption. Qed.

(** If it accepts for two models, they are bisimilar, in the terms of [Equivalence.v]. *)
Theorem comparison_checker_is_sound : forall kind P1 P2 size1 size2 moves hints1 hints2,
  check_comparison kind P1 P2 size1 size2 moves hints1 hints2 = true ->
  bisimilar kind P1 P2.
Proof.
  intros * [[Same%eqb_correct One]%andb_prop Two]%andb_prop.
  eapply classes_give_bisimilarity; eassumption.
Qed.
