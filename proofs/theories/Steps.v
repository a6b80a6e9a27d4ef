(** The steps of paths, and the nodes whose value one step settles. *)

From Mucert Require Import Basics.

Section Steps.
  Variables (M : system) (C : core) (known : int -> state -> bool).

  Definition all_steps (s : state) (test : option label -> state -> bool) : bool :=
    match transitions M s with
    | [] => test None s
    | all => forallb (fun '(l, t) => test (Some l) t) all
    end.

  Definition is_step (s : state) (l : option label) (t : state) : bool :=
    match l, transitions M s with
    | Some l, all => existsb (fun '(k, u) => (k =? l) && (u =? t))%uint63 all
    | None, [] => (t =? s)%uint63
    | None, _ => false
    end.

  (** The value of a node that has no operand in its path formula. *)
  Definition atom (n : int) (s : state) (l : option label) : bool :=
    match C n with
    | Test b p => Bool.eqb (marks M p s) b
    | Takes b a => Bool.eqb (match l with Some l => fits M a l | None => false end) b
    | Junction _ _ | Then _ | Temporal _ _ _ => false
    | _ => known n s
    end.

  Lemma all_steps_tests_each {s test l t} :
    all_steps s test = true -> step M s l t -> test l t = true.
  Proof.
    unfold all_steps. destruct l as [l|]; cbn.
    - intros H Step. destruct (transitions M s) as [|first rest]; [easy|].
      apply (proj1 (forallb_forall (fun '(l, t) => test (Some l) t) (first :: rest)) H _ Step).
    - now intros H [E ->]; rewrite E in H.
  Qed.

  Lemma is_step_is_right s l t : is_step s l t = true -> step M s l t.
  Proof.
    unfold is_step. destruct l as [l|]; cbn.
    - now intros ([k u] & ? & [<-%eqb_correct <-%eqb_correct]%andb_prop)%existsb_exists.
    - destruct (transitions M s); [|easy]. now intros ->%eqb_correct.
  Qed.

  Lemma atom_is_right pi R n i :
    atom n (state_at pi i) (label_at pi i) = true -> path_rule M C known pi R (n, i).
  Proof.
    unfold atom. cbn. destruct (C n) as [| | | | |b a| |]; try easy; intros E%eqb_prop; [easy|].
    unfold taken. destruct (label_at pi i) as [l|], b; try easy; eauto;
      intros (k & ? & ?); congruence.
  Qed.
End Steps.
