(** From a formula to the core formula, by the rules of docs/reference/translation.md. Constants are not
    folded and each connective has two operands, so a certificate's choices do not apply to this
    graph as they are: the untrusted code carries them over. *)

From Mucert Require Import Basics Ranking.
Local Open Scope uint63_scope.

(** [merged] tells the untrusted code which operands continue a chain, as in [a && b && c]. *)
Inductive definitions :=
| Nothing
| Refused
| Define (n : int) (d : node) (merged : list bool)
| Join (first second : definitions).

Record piece := { root : int; unused : int; defined : definitions }.

(** Given the first unused number, the nodes of a subformula. *)
Definition code := int -> piece.

Definition goto (k : int) : code := fun n => {| root := k; unused := n; defined := Nothing |}.
Definition refuse : code := fun n => {| root := 0; unused := n; defined := Refused |}.
Definition make (merged : list bool) (d : node) : code :=
  fun n => {| root := n; unused := n + 1; defined := Define n d merged |}.

(** Each [<->] doubles its operands, so there is a limit. *)
Definition most_nodes := 4000000.

Definition share (c : code) (user : int -> code) : code := fun n =>
  if most_nodes <? n then refuse n else
  let first := c n in
  let second := user (root first) (unused first) in
  {| root := root second; unused := unused second;
     defined := Join (defined first) (defined second) |}.

(** Throughout, [sign] is false to translate the negation. *)
Definition facing (sign : bool) (q : quantifier) := if sign then q else opposite q.

Definition constant (b sign : bool) : code :=
  make [] (Junction (facing sign (if b then All else Exists)) []).

Definition junction (q : quantifier) (merged : list bool) (a b : code) : code :=
  share a (fun i => share b (fun j => make merged (Junction q [i; j]))).

(** The priority is the largest of its parity within [bound], and bounds those in the body. So the
    outermost fixpoint on a cycle has its largest priority. *)
Definition fixpoint (q : quantifier) (bound : int) (body : int -> int -> code) : code := fun n =>
  let fits p := same_player (player_of p) (match q with All => Even | Exists => Odd end) in
  let p := if fits bound then bound else bound - 1 in
  if (p <=? bound) && fits p then
    let inner := body p n (n + 1) in
    {| root := n; unused := unused inner;
       defined := Join (Define n (Fix p (root inner)) []) (defined inner) |}
  else refuse n.

Definition is_choice (r : regular) := match r with Choice _ _ => true | _ => false end.

Fixpoint repeat_to (q : quantifier) (r : regular) (bound k : int) : code :=
  match r with
  | Nil => goto k
  | Step a => make [] (Modal q a k)
  | Sequence r s => share (repeat_to q s bound k) (repeat_to q r bound)
  | Choice r s =>
      junction q [is_choice r; is_choice s] (repeat_to q r bound k) (repeat_to q s bound k)
  | Star r => fixpoint q bound (fun p x => junction q [] (goto k) (repeat_to q r p x))
  | Plus r =>
      fixpoint q bound (fun p x => share (junction q [] (goto k) (goto x)) (repeat_to q r p))
  end.

Definition modality (q : quantifier) (r : regular) (bound : int) (sign : bool) (c : code) : code :=
  share c (repeat_to (facing sign q) r bound).

(** One step of CTL towards [x]. A path may end in a deadlock, which fulfils no until. *)
Definition onward (q kind : quantifier) (x : int) : code :=
  let step q k := make [] (Modal q (Every true) k) in
  match q, kind with
  | All, Exists => junction All [] (step All x) (share (constant true true) (step Exists))
  | Exists, All => junction Exists [] (step Exists x) (share (constant false true) (step All))
  | _, _ => step q x
  end.

Definition ctl (q kind : quantifier) (bound : int) (sign : bool) (a b : code) : code :=
  let q := facing sign q in
  let kind := facing sign kind in
  let merged := match q, kind with All, Exists | Exists, All => true | _, _ => false end in
  share a (fun i => share b (fun j => fixpoint kind bound (fun _ x =>
    junction kind [] (goto j)
      (junction (opposite kind) [false; merged] (goto i) (onward q kind x))))).

Definition temporal (kind : quantifier) (sign : bool) (a b : code) : code :=
  share a (fun i => share b (fun j => make [] (Temporal (facing sign kind) i j))).
Definition finally (sign : bool) := temporal Exists sign (constant true sign).
Definition globally (sign : bool) := temporal All sign (constant false sign).

(** For each variable, its node and the sign of its fixpoint. *)
Definition scope := list (name * (int * bool)).

Fixpoint lookup (x : name) (bound : scope) : option (int * bool) :=
  match bound with [] => None | (y, it) :: rest => if x =? y then Some it else lookup x rest end.

Definition chains (c d : connective) :=
  match c, d with And, And | Or, Or => true | _, _ => false end.
Definition continues (c : connective) (f : formula) :=
  match f with Binary d _ _ => chains c d | _ => false end.
Definition continues_path (c : connective) (p : path_formula) :=
  match p with PathBinary d _ _ => chains c d | _ => false end.

Section Translation.
  (** For "fails", the graph is the dual of that for "holds". Only [<->] has to know. *)
  Variable verdict : bool.

  Definition binary (c : connective) (merged : list bool) (sign : bool) (a b : bool -> code)
      : code :=
    match c with
    | And => junction (facing sign All) merged (a sign) (b sign)
    | Or => junction (facing sign Exists) merged (a sign) (b sign)
    | Implies => junction (facing sign Exists) [] (a (negb sign)) (b sign)
    | Iff =>
        junction (facing verdict Exists) []
          (junction (facing verdict All) [] (a verdict) (b sign))
          (junction (facing verdict All) [] (a (negb verdict)) (b (negb sign)))
    end.

  Fixpoint translate (f : formula) (variables : scope) (bound : int) (sign : bool) (n : int)
      : piece :=
    let operand g := translate g variables bound in
    let binder q x g := fixpoint (facing sign q) bound (fun p k =>
                          translate g ((x, (k, sign)) :: variables) p sign) in
    match f with
    | Constant b => constant b sign n
    | Proposition p => make [] (Test sign p) n
    | Var x =>
        match lookup x variables with
        | Some (k, own) => if Bool.eqb own sign then goto k n else refuse n
        | None => refuse n
        end
    | Not g => operand g (negb sign) n
    | Binary c g h => binary c [continues c g; continues c h] sign (operand g) (operand h) n
    | Modality q r g => modality q r bound sign (operand g sign) n
    | Mu x g => binder Exists x g n
    | Nu x g => binder All x g n
    | CtlX q g => modality q (Step (Every true)) bound sign (operand g sign) n
    | CtlF q g => ctl q Exists bound sign (constant true sign) (operand g sign) n
    | CtlG q g => ctl q All bound sign (constant false sign) (operand g sign) n
    | CtlU q g h => ctl q Exists bound sign (operand g sign) (operand h sign) n
    | Paths q p =>
        share (translate_path p bound sign) (fun m => make [] (OnPaths (facing sign q) m)) n
    end
  with translate_path (p : path_formula) (bound : int) (sign : bool) (n : int) : piece :=
    let operand q := translate_path q bound in
    let takes a := make [] (Takes sign a) in
    let disabled a := modality All (Step a) bound sign (constant false sign) in
    let or := junction (facing sign Exists) [] in
    match p with
    | Now f => translate f [] bound sign n
    | Taken a => takes a n
    | PathNot p => operand p (negb sign) n
    | PathBinary c p q =>
        binary c [continues_path c p; continues_path c q] sign (operand p) (operand q) n
    | Next p => share (operand p sign) (fun m => make [] (Then m)) n
    | Finally p => finally sign (operand p sign) n
    | Globally p => globally sign (operand p sign) n
    | Until p q => temporal Exists sign (operand p sign) (operand q sign) n
    | Release p q => temporal All sign (operand p sign) (operand q sign) n
    | WeakUntil p q =>
        share (operand q sign)
          (fun j => temporal All sign (goto j) (or (operand p sign) (goto j))) n
    | WeaklyFair a => globally sign (finally sign (or (disabled a) (takes a))) n
    | StronglyFair a =>
        or (finally sign (globally sign (disabled a))) (globally sign (finally sign (takes a))) n
    end.

  Definition translation (f : formula) : piece := translate f [] most_nodes verdict 0.
End Translation.
