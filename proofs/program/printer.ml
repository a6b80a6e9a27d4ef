(* A formula as it was read, in the canonical text of docs/reference/translation.md. Each function gives a
   text and its outermost infix operator or binder, or "" if it needs no brackets. *)

open Proved

let tight (text : string) : string * string = (text, "")
let operand ((text, top) : string * string) : string = if top = "" then text else "(" ^ text ^ ")"
let around opening inner closing : string * string = tight (opening ^ fst inner ^ closing)
let letter : quantifier -> string = function All -> "A" | Exists -> "E"

let infix (symbol : string) a b : string * string =
  let chains = List.mem symbol [ " && "; " || "; "."; " + " ] in
  let part it = if chains && snd it = symbol then fst it else operand it in
  (part a ^ symbol ^ part b, symbol)

let connect (c : connective) =
  infix (match c with And -> " && " | Or -> " || " | Implies -> " => " | Iff -> " <-> ")

let print (names : Names.t) (whole : formula) : string =
  let name n = match Hashtbl.find names.all n with _, text, _ -> text in
  let is_bare n = match Hashtbl.find names.all n with kind, _, _ -> kind = Bare_action in
  let rec action = function
    | Every b -> tight (string_of_bool b)
    | Named n -> tight (name n)
    | Except a -> tight ("!" ^ operand (action a))
    | Combine (c, a, b) -> connect c (action a) (action b)
  and repeated = function
    | Step (Except _) as r -> "(" ^ fst (regular r) ^ ")"
    | r -> operand (regular r)
  and regular = function
    | Nil -> tight "nil"
    | Step a -> action a
    | Sequence (r, s) -> infix "." (regular r) (regular s)
    | Choice (r, s) -> infix " + " (regular r) (regular s)
    | Star r -> tight (repeated r ^ "*")
    | Plus r -> tight (repeated r ^ "+")
  and state = function
    | Constant b -> tight (string_of_bool b)
    | Proposition n | Var n -> tight (name n)
    | Not f -> tight ("!" ^ operand (state f))
    | Binary (c, f, g) -> connect c (state f) (state g)
    | Modality (All, r, f) -> around "[" (regular r) ("]" ^ operand (state f))
    | Modality (Exists, r, f) -> around "<" (regular r) (">" ^ operand (state f))
    | Mu (x, f) -> ("mu " ^ name x ^ ". " ^ fst (state f), "mu")
    | Nu (x, f) -> ("nu " ^ name x ^ ". " ^ fst (state f), "nu")
    | CtlX (q, f) -> around (letter q ^ "X(") (state f) ")"
    | CtlF (q, f) -> around (letter q ^ "F(") (state f) ")"
    | CtlG (q, f) -> around (letter q ^ "G(") (state f) ")"
    | CtlU (q, f, g) -> around (letter q ^ "[") (infix " U " (state f) (state g)) "]"
    | Paths (q, Until (a, b)) -> around (letter q ^ "[") (infix " U " (path a) (path b)) "]"
    | Paths (q, p) -> around (letter q ^ "[") (path p) "]"
  and temporal symbol a b =
    (* A name such as G would take the operator for its operand. *)
    let text, top = path a in
    let is_letter = String.contains "XFG" text.[String.length text - 1] in
    infix symbol (text, if is_letter then "name" else top) (path b)
  and path = function
    | Now f -> state f
    | Taken (Named n) when is_bare n -> tight (name n)
    | Taken a -> around "{" (action a) "}"
    | PathNot p -> tight ("!" ^ operand (path p))
    | PathBinary (c, p, q) -> connect c (path p) (path q)
    | Next p -> around "X(" (path p) ")"
    | Finally p -> around "F(" (path p) ")"
    | Globally p -> around "G(" (path p) ")"
    | Until (p, q) -> temporal " U " p q
    | Release (p, q) -> temporal " R " p q
    | WeakUntil (p, q) -> temporal " W " p q
    | WeaklyFair a -> around "WF{" (action a) "}"
    | StronglyFair a -> around "SF{" (action a) "}"
  in
  fst (state whole)
