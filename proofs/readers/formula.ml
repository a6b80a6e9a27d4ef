(* Formulas without data, by the grammar in docs/translation.md. [least] is the lowest level of an
   operator that an expression takes, and [reach] that of a binder's body at its start. *)

open Proved
open Tokens

type t = { names : Names.t; rest : Tokens.t }

let connectives = [ ("=>", (Implies, 5)); ("||", (Or, 6)); ("&&", (And, 7)) ]
let action_of : regular -> action = function Step a -> a | _ -> raise Not_plain

let rec path ({ names; rest } as p : t) (least : int) : regular =
  let rec extend left =
    let is_postfix = List.mem (ahead rest 1) [ "."; "+"; "*"; ")"; "]"; ">" ] in
    match List.assoc_opt (ahead rest 0) connectives with
    | Some (c, level) when least <= level ->
        ignore (advance rest);
        extend (Step (Combine (c, action_of left, action_of (path p level))))
    | _ when least <= 3 && eat rest "*" -> extend (Star left)
    | _ when least <= 3 && is_postfix && eat rest "+" -> extend (Plus left)
    | _ when least <= 2 && eat rest "." -> extend (Sequence (left, path p 2))
    | _ when least <= 1 && eat rest "+" -> extend (Choice (left, path p 1))
    | _ -> left
  in
  let like = is_quoted (ahead rest 1) && eat rest "like" in
  extend
    (match ahead rest 0 with
    | "(" -> expect rest "("; let inner = path p 1 in expect rest ")"; inner
    | "nil" -> expect rest "nil"; require (not (Names.has_label names (List.mem "nil"))); Nil
    | "true" | "false" -> Step (Every (advance rest = "true"))
    | "!" -> expect rest "!"; Step (Except (action_of (path p 16)))
    | "val" | "forall" | "exists" -> raise Not_plain
    | token when is_quoted token -> Step (Named (Names.quoted names ~like (advance rest)))
    | _ -> Step (Named (Names.action names ~bare:false (multi_action rest))))

(* Every formula is read as a path formula first. *)
let rec as_state : path_formula -> formula option = function
  | Now f -> Some f
  | PathNot p -> Option.map (fun f -> Not f) (as_state p)
  | PathBinary (c, p, q) -> Option.bind (as_state p) (fun f -> Option.map (fun g -> Binary (c, f, g)) (as_state q))
  | _ -> None

let state_of (p : path_formula) : formula = match as_state p with Some f -> f | None -> raise Not_plain

let rec has_at_top (test : path_formula -> bool) : path_formula -> bool = function
  | PathNot p -> has_at_top test p
  | PathBinary (_, p, q) -> has_at_top test p || has_at_top test q
  | p -> test p

let on_paths (q : quantifier) : path_formula -> formula = function
  | Until (a, b) when as_state a <> None && as_state b <> None -> CtlU (q, state_of a, state_of b)
  | p -> Paths (q, p)

let is_letters (token : string) : bool = token <> "" && String.for_all (String.contains "XFG") token
let binary_operators = [ "U"; "R"; "V"; "W" ]

(* [bound] lists the fixpoint variables in scope. Directly within the brackets of A or E, [outer]
   is there, a U ends the expression, and an infix operator or a binder sets [outer]. *)
let rec state (p : t) (bound : string list) (outer : bool ref option) (least : int) (reach : int) : path_formula =
  let rec extend left =
    let token = match ahead p.rest 0 with "&" -> "&&" | "|" -> "||" | token -> token in
    let is_temporal token = List.mem token binary_operators && (token <> "U" || outer = None) in
    let right least reach =
      Option.iter (fun loose -> loose := true) outer;
      ignore (advance p.rest);
      state p bound outer least reach
    in
    match List.assoc_opt token connectives with
    | Some (c, level) when least <= level -> extend (PathBinary (c, left, right level level))
    | _ when least <= 5 && List.mem token [ "->"; "<->" ] ->
        let right = right 6 5 in
        require (not (List.mem (ahead p.rest 0) [ "->"; "<->"; "=>" ]));
        PathBinary ((if token = "->" then Implies else Iff), left, right)
    | _ when least <= 8 && is_temporal token ->
        let right = right 9 9 in
        require (not (is_temporal (ahead p.rest 0)));
        extend (match token with "U" -> Until (left, right) | "W" -> WeakUntil (left, right) | _ -> Release (left, right))
    | _ -> left
  in
  extend (operand p bound outer reach)

and operand ({ names; rest } as p : t) (bound : string list) (outer : bool ref option) (reach : int) : path_formula =
  let token = ahead rest 0 and next = ahead rest 1 in
  let skip count = for _ = 1 to count do ignore (advance rest) done in
  let prefixed count = skip count; state p bound outer 16 16 in
  let closed close inner = expect rest close; inner in
  let is_prefix = List.mem next [ "("; "!"; "<"; "["; "{" ] || is_quoted next || (is_name next && next <> "U") in
  let q = if String.starts_with ~prefix:"A" token || token = "[" then All else Exists in
  let braces count = skip count; action_of (closed "}" (path p 1)) in
  (* An operator before a name could be an action of the model, as in E(msg). *)
  let not_a_label () =
    let looks_so = function head :: "(" :: _ -> is_letters head || head = "A" || head = "E" | _ -> false in
    require (not (Names.has_label names looks_so))
  in
  match (token, next) with
  | "(", _ -> skip 1; closed ")" (state p bound None 4 4)
  | ("A" | "E"), ("[" | "(") -> (
      let loose = ref false in
      skip 2;
      match closed (if next = "[" then "]" else ")") (separated rest "U" (fun () -> state p bound (Some loose) 4 4)) with
      | [ a; b ] when !loose -> require (next = "["); Now (CtlU (q, state_of a, state_of b))
      | [ a; b ] -> Now (on_paths q (Until (a, b)))
      | [ a ] -> not_a_label (); Now (on_paths q a)
      | _ -> raise Not_plain)
  | "[", "]" | "<", ">" ->
      let inner = prefixed 2 in
      require (not (List.mem (ahead rest 0) binary_operators));
      if token = "[" then Globally inner else Finally inner
  | _ when is_letters token && is_prefix ->
      let apply letter inner = match letter with 'X' -> Next inner | 'F' -> Finally inner | _ -> Globally inner in
      not_a_label ();
      String.fold_right apply token (prefixed 1)
  | "{", _ -> Taken (braces 1)
  | "WF", "{" -> WeaklyFair (braces 2)
  | "SF", "{" -> StronglyFair (braces 2)
  | _ when is_quoted token || (token = "like" && is_quoted next) -> Taken (action_of (path p 16))
  | ("true" | "false"), _ -> Now (Constant (advance rest = "true"))
  | "!", _ -> PathNot (prefixed 1)
  | ("[" | "<"), _ ->
      let r = skip 1; closed (if token = "[" then "]" else ">") (path p 1) in
      Now (Modality (q, r, state_of (prefixed 0)))
  | ("mu" | "nu"), _ ->
      require (is_name next && not (List.mem next [ "true"; "false"; "forall"; "exists" ]) && ahead rest 2 = ".");
      Option.iter (fun loose -> loose := !loose || reach < 16) outer;
      let body = skip 3; state_of (state p (next :: bound) outer reach reach) and x = Names.variable names next in
      Now (if token = "mu" then Mu (x, body) else Nu (x, body))
  | ("val" | "forall" | "exists" | "delay" | "yaled"), _ -> raise Not_plain
  | _ when List.mem token bound -> Now (Var (Names.variable names (advance rest)))
  | ("AX" | "EX"), _ when is_prefix -> Now (CtlX (q, state_of (prefixed 1)))
  | ("AF" | "EF"), _ when is_prefix -> Now (CtlF (q, state_of (prefixed 1)))
  | ("AG" | "EG"), _ when is_prefix -> Now (CtlG (q, state_of (prefixed 1)))
  | _ -> (
      match Names.parameter names token with
      | Some parameter when next <> "(" ->
          require (not (Names.has_label names (( = ) [ token ])));
          skip 1;
          Now (Proposition (Names.proposition names parameter))
      | _ ->
          (* A name that the model lacks may be a slip for an operator, as Fdone and not are. *)
          let may_be_operator = token = "not" || String.uncapitalize_ascii token <> token in
          require (Names.has_label names (List.mem token) || not may_be_operator);
          Taken (Named (Names.action names ~bare:true [ applied rest ])))

(* A path operator or braces at the top put the formula in A[...]. *)
let read (names : Names.t) (text : string) : formula =
  let rest = ref (split ~is_label:false text) in
  let whole = state { names; rest } [] None 4 4 in
  let is_operator = function Now _ -> false | Taken (Named n) -> not (Hashtbl.find names.all n).bare | _ -> true in
  require (!rest = []);
  if has_at_top is_operator whole then on_paths All whole else state_of whole
