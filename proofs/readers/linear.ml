(* Formulas with path operators. They are read only if formula.ml alone cannot read the text. *)

open Proved
open Tokens

let is_letters (token : string) : bool = token <> "" && String.for_all (String.contains "XFG") token
let operators : string list = [ "U"; "R"; "V"; "W" ]

let rec has_at_top (test : path_formula -> bool) : path_formula -> bool = function
  | PathNot p -> has_at_top test p
  | PathBinary (_, p, q) -> has_at_top test p || has_at_top test q
  | p -> test p

let is_state (p : path_formula) : bool = not (has_at_top (function Now _ -> false | _ -> true) p)

let on_paths (q : quantifier) : path_formula -> formula = function
  | Until (a, b) when is_state a && is_state b -> CtlU (q, Formula.state_of a, Formula.state_of b)
  | p -> Paths (q, p)

(* Directly within the brackets of A or E, a U ends the expression. *)
let infix ~(is_outer : bool) (p : Formula.t) (least : int) (left : path_formula) =
  let is_next () = List.mem (ahead p.rest 0) operators && not (is_outer && ahead p.rest 0 = "U") in
  if least > 8 || not (is_next ()) then None
  else
    let token = advance p.rest in
    let right = Formula.state p 9 9 in
    require (not (is_next ()));
    match token with
    | "U" -> Some (Until (left, right))
    | "W" -> Some (WeakUntil (left, right))
    | _ -> Some (Release (left, right))

(* [bracketed] is the last formula that stood in round brackets. *)
let prefix (bracketed : path_formula ref) ({ names; rest; _ } as p : Formula.t) =
  let token = ahead rest 0 and next = ahead rest 1 in
  let inner ~is_outer = Formula.state { p with infix = infix ~is_outer } 4 4 in
  let braces count = skip rest count; Formula.action_of (before rest "}" (Formula.regular p 1)) in
  (* An operator before a name could be an action of the model, as in E(msg). *)
  let unlike_a_label () =
    let is_operator head = is_letters head || head = "A" || head = "E" in
    let looks_so = function head :: "(" :: _ -> is_operator head | _ -> false in
    require (not (Names.has_label names looks_so))
  in
  let is_ctl = List.mem token [ "AX"; "EX"; "AF"; "EF"; "AG"; "EG" ] in
  let is_word = List.mem token [ "true"; "false"; "mu"; "nu"; "val"; "forall"; "exists" ] in
  match (token, next) with
  | "(", _ -> skip rest 1; bracketed := before rest ")" (inner ~is_outer:false); Some !bracketed
  | ("A" | "E"), ("[" | "(") -> (
      let q = if token = "A" then All else Exists and is_loose = ref false in
      let operand () =
        let it = inner ~is_outer:true in
        (match it with
        | PathBinary _ | Release _ | WeakUntil _ | Now (Mu _ | Nu _) when it != !bracketed ->
            is_loose := true
        | _ -> ());
        it
      in
      skip rest 2;
      match before rest (if next = "[" then "]" else ")") (separated rest "U" operand) with
      | [ a; b ] ->
          require ((not !is_loose) || (next = "[" && is_state a && is_state b));
          Some (Now (on_paths q (Until (a, b))))
      | [ a ] -> unlike_a_label (); Some (Now (on_paths q a))
      | _ -> raise Not_plain)
  | "[", "]" | "<", ">" ->
      let operand = skip rest 2; Formula.state p 16 16 in
      require (not (List.mem (ahead rest 0) operators));
      Some (if token = "[" then Globally operand else Finally operand)
  | _ when is_letters token && Formula.starts_operand next ->
      let apply letter it =
        match letter with 'X' -> Next it | 'F' -> Finally it | _ -> Globally it
      in
      unlike_a_label ();
      skip rest 1;
      Some (String.fold_right apply token (Formula.state p 16 16))
  | "{", _ -> Some (Taken (braces 1))
  | "WF", "{" -> Some (WeaklyFair (braces 2))
  | "SF", "{" -> Some (StronglyFair (braces 2))
  | _ when is_quoted token || (token = "like" && is_quoted next) ->
      Some (Taken (Formula.action_of (Formula.regular p 16)))
  | _ when is_word || List.mem token p.variables || not (is_name token) -> None
  | _ when is_ctl && Formula.starts_operand next -> None
  | _ when Names.parameter names token <> None && next <> "(" ->
      require (not (Names.has_label names (( = ) [ token ])));
      None
  | _ ->
      (* A name that the model lacks may be a slip for an operator, as Fdone and not are. *)
      let is_odd = List.mem token [ "not"; "delay"; "yaled" ] || token < "a" in
      require (Names.has_label names (List.mem token) || not is_odd);
      Some (Taken (Named (Names.action names Bare_action [ Actions.applied rest ])))

(* A path operator or braces at the top put the formula in A[...]. *)
let read (names : Names.t) (text : string) : formula =
  let prefix = prefix (ref (Now (Constant true))) in
  let whole = Formula.whole ~prefix ~infix:(infix ~is_outer:false) names text in
  let is_operator = function
    | Now _ -> false
    | Taken (Named n) -> (match Hashtbl.find names.all n with kind, _, _ -> kind <> Bare_action)
    | _ -> true
  in
  if has_at_top is_operator whole then on_paths All whole else Formula.state_of whole
