(* Output, and the ways to end without a verdict. *)

(* Exit code 2, and exit code 3 with the reason in brackets first. *)
exception Error of string
exception Rejected of string

let error format = Printf.ksprintf (fun text -> raise (Error text)) format

let reject (reason : string) format =
  Printf.ksprintf (fun text -> raise (Rejected ("(" ^ reason ^ "): " ^ text))) format

(* For a specification of a controller, a circuit, or a claim about them. *)
let no_synthesis (what : string) : 'a =
  error "%s, and mucert-verified has no proof for synthesis: use mucert-check" what

let no_nets (what : string) : 'a =
  error "%s, and mucert-verified has no proof for nets: use mucert-check, or prove the claim on the \
         .fsm that `mucert convert -o` lists" what

(* An error at a byte of a file. *)
let error_at (name : string) (text : string) (at : int) (message : string) : 'a =
  let line = ref 1 and start = ref 0 in
  for i = 0 to at - 1 do
    if text.[i] = '\r' || (text.[i] = '\n' && (i = 0 || text.[i - 1] <> '\r')) then incr line;
    if text.[i] = '\r' || text.[i] = '\n' then start := i + 1
  done;
  error "%s:%d:%d: %s" name !line (at - !start + 1) message

let cause : exn -> string = function
  | Error text | Rejected text | Sys_error text -> text
  | Stack_overflow -> "past the limit of the stack: raise it with `ulimit -s`"
  | Out_of_memory -> "out of memory"
  | Unix.Unix_error (cause, call, name) -> call ^ " " ^ name ^ ": " ^ Unix.error_message cause
  | other -> "mucert-verified has a fault: " ^ Printexc.to_string other

let exit_code : exn -> int = function Rejected _ -> 3 | _ -> 2

let message (failure : exn) : string =
  (if exit_code failure = 3 then "rejected " else "error: ") ^ cause failure

(* Escapes controls, and the characters that are invisible, reorder text or break a line. Each
   escape stands between two of [quote]. *)
let escape ?(quote : string = "") (text : string) : string =
  let safe = Buffer.create 80 and at i = if i < String.length text then text.[i] else ' ' in
  let low i = Char.code (at i) land 63 and code = Printf.sprintf "\\u{%x}" in
  let rec from i =
    let shown, length =
      match (at i, at (i + 1), at (i + 2)) with
      | (('\t' | '\n' | '\r') as c), _, _ -> (Char.escaped c, 1)
      | (('\000' .. '\031' | '\127') as c), _, _ -> (code (Char.code c), 1)
      | '\xc2', ('\x80' .. '\xa0' | '\xad'), _ | '\xcd', '\x8f', _ | '\xd8', '\x9c', _ ->
          (code ((64 * low i) + low (i + 1)), 2)
      | '\xe1', '\xa0', '\x8b' .. '\x8f'
      | '\xe2', '\x80', ('\x80' .. '\x8f' | '\xa8' .. '\xaf') | '\xe2', '\x81', '\x9f' .. '\xaf'
      | '\xe3', '\x80', '\x80' | '\xef', '\xb8', '\x80' .. '\x8f' | '\xef', '\xbb', '\xbf' ->
          (code ((4096 * (low i land 15)) + (64 * low (i + 1)) + low (i + 2)), 3)
      | '\xf3', '\xa0', _ -> (code (0xe0000 + (64 * low (i + 2)) + low (i + 3)), 4)
      | c, _, _ -> (String.make 1 c, 1)
    in
    let shown = if String.length shown > 1 then quote ^ shown ^ quote else shown in
    if i < String.length text then (Buffer.add_string safe shown; from (i + length))
  in
  from 0;
  Buffer.contents safe

(* Prints one line. No text in it can start another. A reader who has left changes no verdict. *)
let print (out : Unix.file_descr) (text : string) : unit =
  let line = escape text ^ "\n" in
  try ignore (Unix.write_substring out line 0 (String.length line))
  with Unix.Unix_error (EPIPE, _, _) -> ()

let say format = Printf.ksprintf (print Unix.stdout) format
