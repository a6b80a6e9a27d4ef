(* The tokens of formulas and of labels, and the actions that they spell. *)

(* The text has data, or a fault, or may mean something else. [mucert-check] will know which. *)
exception Not_plain

let require (condition : bool) : unit = if not condition then raise Not_plain
let is_letter = function 'A' .. 'Z' | 'a' .. 'z' | '_' -> true | _ -> false
let is_name (token : string) : bool = token <> "" && is_letter token.[0]
let is_quoted (token : string) : bool = String.length token > 1 && token.[0] = '"'

let symbols : (string * string) list =
  [ ("<->", "<->"); ("<=>", "<->"); ("⇔", "<->"); ("↔", "<->"); ("=>", "=>"); ("⇒", "=>"); ("→", "=>");
    ("->", "->"); ("&&", "&&"); ("∧", "&&"); ("||", "||"); ("∨", "||"); ("¬", "!"); ("|>", "|>"); ("<|", "<|");
    ("μ", "mu"); ("\u{b5}", "mu"); ("ν", "nu"); ("⟨", "<"); ("\u{2329}", "<"); ("\u{3008}", "<");
    ("⟩", ">"); ("\u{232a}", ">"); ("\u{3009}", ">") ]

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
    let starts (symbol, _) = String.init (String.length symbol) (fun k -> at (i + k)) = symbol in
    match at i with
    | _ when i >= String.length text -> List.rev found
    | ' ' | '\t' .. '\r' -> from (i + 1) found
    | c when is_letter c -> up_to (run (fun c -> is_letter c || Input.is_digit c || c = '\'') i)
    | '0' .. '9' -> up_to (run Input.is_digit i)
    | _ when is_label -> up_to (i + 1)
    | '%' -> from (run (fun c -> c <> '\n' && c <> '\r') i) found
    | '"' -> up_to (quoted i)
    | _ -> (
        match List.find_opt starts symbols with
        | Some (symbol, token) -> from (i + String.length symbol) (token :: found)
        | None -> up_to (i + 1))
  in
  from 0 []

type t = string list ref

let ahead (rest : t) (count : int) : string = Option.value (List.nth_opt !rest count) ~default:""
let advance (rest : t) : string = match !rest with [] -> raise Not_plain | it :: more -> rest := more; it
let eat (rest : t) (token : string) : bool = ahead rest 0 = token && advance rest = token
let expect (rest : t) (token : string) : unit = require (eat rest token)

let rec separated (rest : t) (separator : string) (item : unit -> 'a) : 'a list =
  let first = item () in
  first :: (if eat rest separator then separated rest separator item else [])

let data_words : string list =
  String.split_on_char ' '
    "forall exists lambda if min max abs succ pred exp sqrt head tail rhead rtail count pick \
     Int2Nat Int2Pos Nat2Pos Pos2Nat Pos2Int Nat2Int Set2Bag Bag2Set"

(* A constant, in a spelling that each value has only one of. *)
let rec constant (rest : t) : string =
  let number () =
    let digits = advance rest in
    require (Input.is_digit digits.[0] && String.length digits <= 18);
    int_of_string digits
  in
  match ahead rest 0 with
  | "true" | "false" -> advance rest
  | "-" -> expect rest "-"; let n = number () in require (n > 0); string_of_int (-n)
  | "[" -> expect rest "["; if eat rest "]" then "[]" else "[" ^ constants rest "]"
  | token when is_name token -> require (not (List.mem token data_words)); applied rest
  | _ -> string_of_int (number ())

and constants (rest : t) (close : string) : string =
  let all = separated rest "," (fun () -> constant rest) in
  expect rest close;
  String.concat ", " all ^ close

and applied (rest : t) : string =
  let name = advance rest in
  require (is_name name);
  if eat rest "(" then name ^ "(" ^ constants rest ")" else name

let multi_action (rest : t) : string list = separated rest "|" (fun () -> applied rest)
