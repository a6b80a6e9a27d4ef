(* Actions with constant arguments, in a spelling of which each has just one. *)

open Tokens

let data_words : string list =
  String.split_on_char ' '
    "forall exists lambda if min max abs succ pred exp sqrt head tail rhead rtail count pick \
     Int2Nat Int2Pos Nat2Pos Pos2Nat Pos2Int Nat2Int Set2Bag Bag2Set"

let rec constant (rest : Tokens.t) : string =
  match ahead rest 0 with
  | "true" | "false" -> advance rest
  | "[" -> skip rest 1; if eat rest "]" then "[]" else "[" ^ constants rest "]"
  | token when is_name token -> require (not (List.mem token data_words)); applied rest
  | _ ->
      let sign = if eat rest "-" then -1 else 1 in
      let digits = advance rest in
      require (Input.is_digit digits.[0] && String.length digits <= 18);
      string_of_int (sign * int_of_string digits)

and constants (rest : Tokens.t) (close : string) : string =
  String.concat ", " (before rest close (separated rest "," (fun () -> constant rest))) ^ close

and applied (rest : Tokens.t) : string =
  let name = advance rest in
  require (is_name name);
  if eat rest "(" then name ^ "(" ^ constants rest ")" else name

let multi_action (rest : Tokens.t) : string list = separated rest "|" (fun () -> applied rest)

(* The tokens of a label, and its sorted actions if it is such a multi-action. *)
let of_label (label : string) : string list * string list option =
  let tokens = split ~is_label:true label in
  let rest = ref tokens in
  let actions = try Some (List.sort compare (multi_action rest)) with Not_plain -> None in
  (tokens, if !rest = [] then actions else None)
