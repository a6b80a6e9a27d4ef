(** What a claim means. The terms are those of Hofmann and Rueß, "Certification for mu-calculus
    with winning strategies" (2013). [Theorems.v] says what the checker establishes in them. *)

From Coq Require Import List Relations Uint63.

(** * Sets *)

Definition set (T : Type) := T -> Prop.
Definition subset {T} (U V : set T) := forall x, U x -> V x.

(** The fixpoints of Knaster and Tarski: the intersection of all sets that are closed under [F],
    and the union of all that [F] supports. *)
Definition least {T} (F : set T -> set T) : set T :=
  fun x => forall U, subset (F U) U -> U x.
Definition greatest {T} (F : set T -> set T) : set T :=
  fun x => exists U, subset U (F U) /\ U x.

(** * Transition systems *)

(** States, labels, and the names in a formula are numbered, with 63 bits and no sign. *)
Definition state := int.
Definition label := int.
Definition name := int.

Record system := {
  (** The transitions from a state. There may be none. *)
  transitions : state -> list (label * state);
  (** Whether an action of the formula, such as [send(1)], stands for a label. *)
  denotes : name -> label -> bool;
  (** Whether a proposition is true in a state. *)
  marks : name -> state -> bool }.

(** A path is infinite. In a state without transitions it stays, by steps that have no label. *)
Record path := { state_at : nat -> state; label_at : nat -> option label }.

Definition step (M : system) (s : state) (l : option label) (t : state) : Prop :=
  match l with
  | Some l => In (l, t) (transitions M s)
  | None => transitions M s = nil /\ t = s
  end.

Definition paths_from (M : system) (s : state) : set path := fun pi =>
  state_at pi 0 = s /\ forall i, step M (state_at pi i) (label_at pi i) (state_at pi (S i)).

(** * Formulas *)

Inductive connective := And | Or | Implies | Iff.
Inductive quantifier := All | Exists.

Inductive action :=
| Every (b : bool)                                    (* true, false *)
| Named (a : name)
| Except (a : action)                                 (* !a *)
| Combine (c : connective) (a b : action).            (* a && b, ... *)

Inductive regular :=
| Nil
| Step (a : action)
| Sequence (r s : regular)                            (* r.s *)
| Choice (r s : regular)                              (* r + s *)
| Star (r : regular)
| Plus (r : regular).

Inductive formula :=
| Constant (b : bool)
| Proposition (p : name)
| Var (x : name)
| Not (f : formula)
| Binary (c : connective) (f g : formula)
| Modality (q : quantifier) (r : regular) (f : formula)  (* [r]f for All, <r>f for Exists *)
| Mu (x : name) (f : formula)
| Nu (x : name) (f : formula)
| CtlX (q : quantifier) (f : formula)                 (* AX f, EX f *)
| CtlF (q : quantifier) (f : formula)
| CtlG (q : quantifier) (f : formula)
| CtlU (q : quantifier) (f g : formula)
| Paths (q : quantifier) (p : path_formula)           (* A[p], E[p] *)
with path_formula :=
| Now (f : formula)
| Taken (a : action)                                  (* {a} *)
| PathNot (p : path_formula)
| PathBinary (c : connective) (p q : path_formula)
| Next (p : path_formula)
| Finally (p : path_formula)
| Globally (p : path_formula)
| Until (p q : path_formula)
| Release (p q : path_formula)
| WeakUntil (p q : path_formula)
| WeaklyFair (a : action)                             (* WF{a} *)
| StronglyFair (a : action).                          (* SF{a} *)

(** * Their meaning *)

Definition connect (c : connective) (P Q : Prop) : Prop :=
  match c with And => P /\ Q | Or => P \/ Q | Implies => P -> Q | Iff => P <-> Q end.

Definition quantify {T} (q : quantifier) (domain P : set T) : Prop :=
  match q with
  | All => forall x, domain x -> P x
  | Exists => exists x, domain x /\ P x
  end.

(** Sets of moments on a path. *)
Definition always (P : set nat) : set nat := fun i => forall k, i <= k -> P k.
Definition eventually (P : set nat) : set nat := fun i => exists k, i <= k /\ P k.
Definition until (P Q : set nat) : set nat :=
  fun i => exists k, i <= k /\ Q k /\ forall j, i <= j < k -> P j.
Definition release (P Q : set nat) : set nat :=
  fun i => forall k, i <= k -> Q k \/ exists j, i <= j < k /\ P j.

Definition environment := name -> set state.
Definition bind (eta : environment) (x : name) (U : set state) : environment :=
  fun y => if (y =? x)%uint63 then U else eta y.

Section Semantics.
  Variable M : system.

  Fixpoint fits (a : action) (l : label) : bool :=
    match a with
    | Every b => b
    | Named a => denotes M a l
    | Except a => negb (fits a l)
    | Combine And a b => fits a l && fits b l
    | Combine Or a b => fits a l || fits b l
    | Combine Implies a b => implb (fits a l) (fits b l)
    | Combine Iff a b => Bool.eqb (fits a l) (fits b l)
    end.

  Fixpoint leads (r : regular) : relation state :=
    match r with
    | Nil => eq
    | Step a => fun s t => exists l, In (l, t) (transitions M s) /\ fits a l = true
    | Sequence r1 r2 => fun s u => exists t, leads r1 s t /\ leads r2 t u
    | Choice r1 r2 => fun s t => leads r1 s t \/ leads r2 s t
    | Star r => clos_refl_trans state (leads r)
    | Plus r => clos_trans state (leads r)
    end.

  Definition taken (pi : path) (a : action) : set nat :=
    fun i => exists l, label_at pi i = Some l /\ fits a l = true.
  Definition enabled (pi : path) (a : action) : set nat :=
    fun i => exists t, leads (Step a) (state_at pi i) t.
  Definition visits (pi : path) (U : set state) : set nat := fun i => U (state_at pi i).

  (** The states where a formula holds, and the moments of a path from which a path formula does.
      A variable must stand under an even number of negations, or the checker does not accept. *)
  Fixpoint sem (f : formula) (eta : environment) (s : state) : Prop :=
    match f with
    | Constant b => b = true
    | Proposition p => marks M p s = true
    | Var x => eta x s
    | Not f => ~ sem f eta s
    | Binary c f g => connect c (sem f eta s) (sem g eta s)
    | Modality q r f => quantify q (leads r s) (sem f eta)
    | Mu x f => least (fun U => sem f (bind eta x U)) s
    | Nu x f => greatest (fun U => sem f (bind eta x U)) s
    | CtlX q f => quantify q (leads (Step (Every true)) s) (sem f eta)
    | CtlF q f => quantify q (paths_from M s) (fun pi => eventually (visits pi (sem f eta)) 0)
    | CtlG q f => quantify q (paths_from M s) (fun pi => always (visits pi (sem f eta)) 0)
    | CtlU q f g => quantify q (paths_from M s)
        (fun pi => until (visits pi (sem f eta)) (visits pi (sem g eta)) 0)
    | Paths q p => quantify q (paths_from M s) (fun pi => along p eta pi 0)
    end
  with along (p : path_formula) (eta : environment) (pi : path) (i : nat) : Prop :=
    match p with
    | Now f => sem f eta (state_at pi i)
    | Taken a => taken pi a i
    | PathNot p => ~ along p eta pi i
    | PathBinary c p q => connect c (along p eta pi i) (along q eta pi i)
    | Next p => along p eta pi (S i)
    | Finally p => eventually (along p eta pi) i
    | Globally p => always (along p eta pi) i
    | Until p q => until (along p eta pi) (along q eta pi) i
    | Release p q => release (along p eta pi) (along q eta pi) i
    | WeakUntil p q => until (along p eta pi) (along q eta pi) i \/ always (along p eta pi) i
    | WeaklyFair a => always (eventually (fun k => enabled pi a k -> taken pi a k)) i
    | StronglyFair a =>
        always (eventually (enabled pi a)) i -> always (eventually (taken pi a)) i
    end.

  (** The checker accepts closed formulas only, so this environment is as good as any. *)
  Definition holds (f : formula) : set state := sem f (fun _ _ => False).
End Semantics.

(** * Parity games *)

Inductive player := Even | Odd.
Inductive parity := Max | Min.

Record game (position : Type) := {
  owner : position -> player;
  priority : position -> int;
  moves : position -> list position }.
Arguments owner {position}. Arguments priority {position}. Arguments moves {position}.

Definition player_of (p : int) : player := if is_even p then Even else Odd.

(** Whether priority [p] counts for no more than [q]. *)
Definition yields_to (rule : parity) (p q : int) : bool :=
  match rule with Max => (p <=? q)%uint63 | Min => (q <=? p)%uint63 end.

Section Winning.
  Context {position : Type} (G : game position) (rule : parity) (winner : player).

  (** The moves that remain when the winner keeps to a strategy. *)
  Definition allowed (strategy : position -> position) : relation position :=
    fun u v => In v (moves G u) /\ (owner G u = winner -> v = strategy u).

  (** Priority [p] recurs for ever, and in the end none counts for more. *)
  Definition decides (play : nat -> position) (p : int) : Prop :=
    always (eventually (fun i => priority G (play i) = p)) 0 /\
    eventually (always (fun i => yields_to rule (priority G (play i)) p = true)) 0.

  (** With some strategy the winner is never stuck, and wins every infinite play. *)
  Definition wins (start : position) : Prop :=
    exists strategy,
      (forall u, clos_refl_trans position (allowed strategy) start u ->
         owner G u = winner -> In (strategy u) (moves G u)) /\
      (forall play, play 0 = start -> (forall i, allowed strategy (play i) (play (S i))) ->
         forall p, decides play p -> player_of p = winner).
End Winning.
