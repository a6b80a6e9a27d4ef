(* Formulas without data, by the grammar in docs/reference/translation.md. [least] is the lowest level of an
   operator that an expression takes, and [reach] that of a binder's body at its start. *)

open Proved
open Tokens

(* [prefix] and [infix] may read more operands and operators, as those of linear.ml do. *)
type t = {
  names : Names.t;
  rest : Tokens.t;
  variables : string list;
  prefix : t -> path_formula option;
  infix : t -> int -> path_formula -> path_formula option;
}

let connectives = [ ("=>", (Implies, 5)); ("||", (Or, 6)); ("&&", (And, 7)) ]
let action_of : regular -> action = function Step a -> a | _ -> raise Not_plain

let rec regular ({ names; rest; _ } as p : t) (least : int) : regular =
  let rec extend left =
    let is_postfix = List.mem (ahead rest 1) [ "."; "+"; "*"; ")"; "]"; ">" ] in
    match List.assoc_opt (ahead rest 0) connectives with
    | Some (c, level) when least <= level ->
        skip rest 1;
        extend (Step (Combine (c, action_of left, action_of (regular p level))))
    | _ when least <= 3 && eat rest "*" -> extend (Star left)
    | _ when least <= 3 && is_postfix && eat rest "+" -> extend (Plus left)
    | _ when least <= 2 && eat rest "." -> extend (Sequence (left, regular p 2))
    | _ when least <= 1 && eat rest "+" -> extend (Choice (left, regular p 1))
    | _ -> left
  in
  let like = is_quoted (ahead rest 1) && eat rest "like" in
  extend
    (match ahead rest 0 with
    | "(" -> skip rest 1; before rest ")" (regular p 1)
    | "nil" -> skip rest 1; require (not (Names.has_label names (List.mem "nil"))); Nil
    | "true" | "false" -> Step (Every (advance rest = "true"))
    | "!" -> skip rest 1; Step (Except (action_of (regular p 16)))
    | "val" | "forall" | "exists" -> raise Not_plain
    | token when is_quoted token -> Step (Named (Names.quoted names ~like (advance rest)))
    | _ -> Step (Named (Names.action names Action (Actions.multi_action rest))))

(* Every formula is read as a path formula first. *)
let rec state_of : path_formula -> formula = function
  | Now f -> f
  | PathNot p -> Not (state_of p)
  | PathBinary (c, p, q) -> Binary (c, state_of p, state_of q)
  | _ -> raise Not_plain

let starts_operand (token : string) : bool =
  List.mem token [ "("; "!"; "<"; "["; "{" ] || is_quoted token || (is_name token && token <> "U")

let rec state (p : t) (least : int) (reach : int) : path_formula =
  let rec extend left =
    let token = match ahead p.rest 0 with "&" -> "&&" | "|" -> "||" | token -> token in
    match List.assoc_opt token connectives with
    | Some (c, level) when least <= level ->
        skip p.rest 1;
        extend (PathBinary (c, left, state p level level))
    | _ when least <= 5 && List.mem token [ "->"; "<->" ] ->
        let right = skip p.rest 1; state p 6 5 in
        require (not (List.mem (ahead p.rest 0) [ "->"; "<->"; "=>" ]));
        PathBinary ((if token = "->" then Implies else Iff), left, right)
    | _ -> Option.fold ~none:left ~some:extend (p.infix p least left)
  in
  extend (match p.prefix p with Some it -> it | None -> operand p reach)

and operand ({ names; rest; _ } as p : t) (reach : int) : path_formula =
  let token = advance rest in
  let q = if String.contains "A[" token.[0] then All else Exists and next = ahead rest 0 in
  let tight () = state_of (state p 16 16) and up_to it = state_of (before rest it (state p 4 4)) in
  let variable name = Names.number names Variable name (fun _ -> false) in
  match (token, Names.parameter names token) with
  | "(", _ -> before rest ")" (state p 4 4)
  | "!", _ -> PathNot (state p 16 16)
  | ("true" | "false"), _ -> Now (Constant (token = "true"))
  | ("[" | "<"), _ ->
      let path = before rest (if q = All then "]" else ">") (regular p 1) in
      Now (Modality (q, path, tight ()))
  | ("mu" | "nu"), _ ->
      require (is_name next && not (List.mem next [ "true"; "false" ]) && ahead rest 1 = ".");
      let inner = skip rest 2; { p with variables = next :: p.variables } in
      let body = state_of (state inner reach reach) in
      Now (if token = "mu" then Mu (variable next, body) else Nu (variable next, body))
  | ("A" | "E"), _ when eat rest "[" -> let left = up_to "U" in Now (CtlU (q, left, up_to "]"))
  | ("val" | "forall" | "exists" | "delay" | "yaled"), _ -> raise Not_plain
  | _ when List.mem token p.variables -> Now (Var (variable token))
  | ("AX" | "EX"), _ when starts_operand next -> Now (CtlX (q, tight ()))
  | ("AF" | "EF"), _ when starts_operand next -> Now (CtlF (q, tight ()))
  | ("AG" | "EG"), _ when starts_operand next -> Now (CtlG (q, tight ()))
  | _, Some parameter -> Now (Proposition (Names.proposition names parameter))
  | _, None -> raise Not_plain

let whole ~prefix ~infix (names : Names.t) (text : string) : path_formula =
  let rest = ref (split ~is_label:false text @ [ "the end" ]) in
  before rest "the end" (state { names; rest; variables = []; prefix; infix } 4 4)

let read (names : Names.t) (text : string) : formula =
  state_of (whole ~prefix:(fun _ -> None) ~infix:(fun _ _ _ -> None) names text)
