(** What a core formula means. This is part of the specification only for a formula with data,
    where the theorem starts at the text that [mucert-check --core] prints. *)

From Coq Require Import List Uint63.
From Mucert Require Import Specification.
Import ListNotations.

(** Operands are the numbers of nodes. A variable is an edge back to its fixpoint. *)
Inductive node :=
| Test (expected : bool) (p : name)                   (* a proposition, or its negation *)
| Junction (q : quantifier) (operands : list int)     (* and, or; with none: true, false *)
| Modal (q : quantifier) (a : action) (operand : int) (* box, diamond *)
| Fix (priority : int) (body : int)                   (* nu if the priority is even, else mu *)
| OnPaths (q : quantifier) (operand : int)
| Takes (expected : bool) (a : action)                (* the next step fits [a], or does not *)
| Then (operand : int)
| Temporal (q : quantifier) (left right : int).       (* release for All, until for Exists *)

Definition core := int -> node.

Definition opposite (q : quantifier) := match q with All => Exists | Exists => All end.

(** "Fails" is "holds" of the formula in which each node is replaced by its dual. *)
Definition dual (C : core) : core := fun n =>
  match C n with
  | Test b p => Test (negb b) p
  | Junction q ms => Junction (opposite q) ms
  | Modal q a m => Modal (opposite q) a m
  | Fix p m => Fix (p + 1) m
  | OnPaths q m => OnPaths (opposite q) m
  | Takes b a => Takes (negb b) a
  | Then m => Then m
  | Temporal q a b => Temporal (opposite q) a b
  end.

Section Meaning.
  Variables (M : system) (C : core).

  Section Assuming.
    (** Pairs of a node and a state that are taken to hold. *)
    Variable known : int -> state -> bool.

    (** The paper's game, on pairs of a node and a state. Who cannot move has lost. *)
    Definition core_game : game (int * state) := {|
      owner := fun '(n, s) =>
        match C n with
        | Test b p => if Bool.eqb (marks M p s) b then Odd else Even
        | Junction All _ | Modal All _ _ => Odd
        | Junction Exists _ | Modal Exists _ _ | Fix _ _ => Even
        | _ => if known n s then Odd else Even
        end;
      priority := fun '(n, _) => match C n with Fix p _ => p | _ => 0%uint63 end;
      moves := fun '(n, s) =>
        match C n with
        | Junction _ ms => fold_left (fun others m => (m, s) :: others) ms []
        | Modal _ a m =>
            fold_left (fun others '(l, t) => if fits M a l then (m, t) :: others else others)
              (transitions M s) []
        | Fix _ m => [(m, s)]
        | _ => []
        end |}.

    (** When a node holds at a moment of a path, if [R] says so for its operands. *)
    Definition path_rule (pi : path) (R : set (int * nat)) : set (int * nat) := fun '(n, i) =>
      match C n with
      | Test b p => marks M p (state_at pi i) = b
      | Junction q ms => quantify q (fun m => In m ms) (fun m => R (m, i))
      | Takes b a => if b then taken M pi a i else ~ taken M pi a i
      | Then m => R (m, S i)
      | Temporal All a b => release (fun k => R (a, k)) (fun k => R (b, k)) i
      | Temporal Exists a b => until (fun k => R (a, k)) (fun k => R (b, k)) i
      | _ => known n (state_at pi i) = true
      end.

    Definition state_rule (n : int) (s : state) : Prop :=
      match C n with
      | OnPaths q m => quantify q (paths_from M s) (fun pi => least (path_rule pi) (m, 0))
      | _ => wins core_game Max Even (n, s)
      end.
  End Assuming.

  (** A node holds in a state if that follows from what holds already. Without path operators,
      this says that Even wins the game. *)
  Inductive core_holds : int -> state -> Prop :=
  | Follows known n s :
      (forall m t, known m t = true -> core_holds m t) -> state_rule known n s -> core_holds n s.
End Meaning.
