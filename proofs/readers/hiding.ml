(* The action that each label stands for in a comparison, as docs/reference/certificate-format.md says. *)

(* What Unicode calls white space, beyond ASCII. *)
let wide_spaces : string list =
  [ "\u{85}"; "\u{a0}"; "\u{1680}"; "\u{2000}"; "\u{2001}"; "\u{2002}"; "\u{2003}"; "\u{2004}";
    "\u{2005}"; "\u{2006}"; "\u{2007}"; "\u{2008}"; "\u{2009}"; "\u{200a}"; "\u{2028}"; "\u{2029}";
    "\u{202f}"; "\u{205f}"; "\u{3000}" ]

(* The text with a blank for each byte of white space. *)
let blanked (text : string) : string =
  let bytes = Bytes.of_string text and length = String.length text in
  let blank i space =
    let count = String.length space in
    if i + count <= length && String.sub text i count = space then Bytes.fill bytes i count ' '
  in
  text |> String.iteri (fun i -> function
    | '\t' .. '\r' -> Bytes.set bytes i ' '
    | '\xc2' | '\xe1' .. '\xe3' -> List.iter (blank i) wide_spaces
    | _ -> ());
  Bytes.to_string bytes

(* An argument that is not evaluated here counts by its text. Another text may have its value. *)
type argument = Value of string | Unread of string

(* Whether a list has a value depends on its sort, and whether a deep term has on a limit. *)
let argument (text : string) : argument =
  let rest = ref (Tokens.split ~is_label:true text) in
  try
    Tokens.require (List.length !rest < 1000 && not (List.mem "[" !rest));
    let value = Actions.constant rest in
    if !rest = [] then Value value else Unread text
  with Tokens.Not_plain -> Unread text

(* The actions of a multi-action, and whether a time follows. Raises [Not_plain] for other text. *)
let multi_action (label : string) : (string * argument list) list * bool =
  let text = blanked label in
  let c : Input.t = { name = ""; text; at = 0; stop = String.length text } in
  let rec take stop =
    let start = c.at in
    if stop > start && text.[stop - 1] = ' ' then take (stop - 1)
    else (Input.move c stop; String.sub label start (stop - start))
  in
  let rec end_of_name i =
    let next = Input.char c i in
    if Tokens.is_letter next || Input.is_digit next || next = '\'' then end_of_name (i + 1) else i
  in
  let rec end_of_argument i depth =
    Tokens.require (i < c.stop && depth >= 0);
    match text.[i] with
    | (',' | ')') when depth = 0 -> i
    | '(' | '[' | '{' -> end_of_argument (i + 1) (depth + 1)
    | ')' | ']' | '}' -> end_of_argument (i + 1) (depth - 1)
    | _ -> end_of_argument (i + 1) depth
  in
  let rec arguments found =
    let found = argument (take (end_of_argument c.at 0)) :: found in
    if Input.eat c ',' then arguments found else (Input.expect c ')'; List.rev found)
  in
  let rec actions found =
    let name = take (end_of_name c.at) in
    Tokens.require (Tokens.is_name name);
    let found = (name, if Input.eat c '(' then arguments [] else []) :: found in
    if Input.eat c '|' then actions found else found
  in
  let found = Input.move c 0; actions [] in
  Tokens.require (c.at = c.stop || Input.peek c = '@');
  (found, c.at < c.stop)

type action = Silent | Terms of (string * argument list) list | Text of string

(* What is left of a label that is no multi-action. It has a part between each two bars outside round
   brackets, whose name is all that comes before a bracket. [None] if no such name is hidden. *)
let without_hidden (hidden : string list) (label : string) : string option =
  let parts = ref [] and start = ref 0 and depth = ref 0 in
  let cut stop =
    if stop > !start then parts := String.sub label !start (stop - !start) :: !parts;
    start := stop + 1
  in
  label |> String.iteri (fun i -> function
    | '(' -> incr depth
    | ')' -> depth := max 0 (!depth - 1)
    | '|' when !depth = 0 -> cut i
    | _ -> ());
  cut (String.length label);
  let is_hidden part = List.mem (List.hd (String.split_on_char '(' part)) hidden in
  match List.partition is_hidden (List.rev !parts) with
  | [], _ -> None
  | _, [] -> Some "tau"
  | _, left -> Some (String.concat "|" left)

let rec action (hidden : string list) (label : string) : action =
  let is_hidden (name, _) = List.mem name hidden in
  match multi_action label with
  | actions, false -> (
      match List.sort compare (List.filter (Fun.negate is_hidden) actions) with
      | [] | [ ("tau", []) ] -> Silent
      | rest -> Terms rest)
  | actions, true when List.exists (fun it -> is_hidden it || fst it = "tau") actions ->
      Report.error "the label `%s` has a time, so it cannot be silent or hidden" label
  | _, true -> if List.mem label hidden then Silent else Text label
  | exception Tokens.Not_plain -> (
      if List.mem label hidden then Silent
      else match without_hidden hidden label with Some left -> action hidden left | None -> Text label)

(* The number of each action so far, by its bytes: hashing would look at only a part of a tree. *)
type t = { hidden : string list; numbers : (string, int) Hashtbl.t; mutable unread : string option }

let create (hidden : string list) : t = { hidden; numbers = Hashtbl.create 64; unread = None }

let number (t : t) (label : string) : int =
  let has_unread (_, arguments) = List.exists (function Unread _ -> true | _ -> false) arguments in
  match action t.hidden label with
  | Silent -> Proved.tau
  | it ->
      let key = Marshal.to_string it [ No_sharing ] and fresh = Hashtbl.length t.numbers + 1 in
      (match it with Terms all when List.exists has_unread all -> t.unread <- Some label | _ -> ());
      try Hashtbl.find t.numbers key with Not_found -> Hashtbl.add t.numbers key fresh; fresh

let process (t : t) (m : Model.t) : Proved.process =
  let actions = Array.map (number t) m.labels in
  { initial = m.initial;
    first = (fun s -> Table.get m.starts s);
    label_on = (fun i -> Table.get m.pairs (2 * i));
    target_of = (fun i -> Table.get m.pairs ((2 * i) + 1));
    action_of = (fun label -> actions.(label)) }
