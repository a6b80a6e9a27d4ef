(* The tokens of formulas and of labels. *)

(* The text has data, or a fault, or may mean something else. mucert-check will know which. *)
exception Not_plain

let require (condition : bool) : unit = if not condition then raise Not_plain
let is_letter : char -> bool = function 'A' .. 'Z' | 'a' .. 'z' | '_' -> true | _ -> false
let is_name (token : string) : bool = token <> "" && is_letter token.[0]
let is_quoted (token : string) : bool = String.length token > 1 && token.[0] = '"'

(* Each list has a token, and then its other spellings. *)
let symbols : string list list =
  [ [ "<->"; "<=>"; "⇔"; "↔" ]; [ "=>"; "⇒"; "→" ]; [ "->" ]; [ "&&"; "∧" ]; [ "||"; "∨" ];
    [ "!"; "¬" ]; [ "mu"; "μ"; "\u{b5}" ]; [ "nu"; "ν" ];
    [ "<"; "⟨"; "\u{2329}"; "\u{3008}" ]; [ ">"; "⟩"; "\u{232a}"; "\u{3009}" ] ]

(* A label has no comments, quoted labels or symbols of several bytes. *)
let split ~(is_label : bool) (text : string) : string list =
  let at i = if i < String.length text then text.[i] else '\n' in
  let rec run test i = if test (at i) then run test (i + 1) else i in
  let rec quoted i =
    let close = run (fun c -> not (String.contains "\"\r\n" c)) (i + 1) in
    require (at close = '"');
    if at (close + 1) = '"' then quoted (close + 1) else close + 1
  in
  let rec from i found =
    let up_to stop = from stop (String.sub text i (stop - i) :: found) in
    let is_here symbol = String.mapi (fun k _ -> at (i + k)) symbol = symbol in
    match at i with
    | _ when i >= String.length text -> List.rev found
    | ' ' | '\t' .. '\r' -> from (i + 1) found
    | c when is_letter c -> up_to (run (fun c -> is_letter c || Input.is_digit c || c = '\'') i)
    | '0' .. '9' -> up_to (run Input.is_digit i)
    | '%' when not is_label -> from (run (fun c -> c <> '\n' && c <> '\r') i) found
    | '"' when not is_label -> up_to (quoted i)
    | _ when is_label || not (List.exists (List.exists is_here) symbols) -> up_to (i + 1)
    | _ ->
        let spellings = List.find (List.exists is_here) symbols in
        from (i + String.length (List.find is_here spellings)) (List.hd spellings :: found)
  in
  from 0 []

type t = string list ref

let ahead (rest : t) (count : int) : string = Option.value (List.nth_opt !rest count) ~default:""
let advance (rest : t) : string =
  match !rest with [] -> raise Not_plain | token :: more -> rest := more; token
let skip (rest : t) (count : int) : unit = for _ = 1 to count do ignore (advance rest) done
let eat (rest : t) (token : string) : bool = ahead rest 0 = token && advance rest = token

(* What was read just before a token that must come now. *)
let before (rest : t) (token : string) (inner : 'a) : 'a = require (eat rest token); inner

let rec separated (rest : t) (separator : string) (item : unit -> 'a) : 'a list =
  let first = item () in
  first :: (if eat rest separator then separated rest separator item else [])
