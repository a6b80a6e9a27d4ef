(* Output, and the ways to end without a verdict. *)

(* An exit code, 2 or 3, with its message. *)
exception Failed of int * string

let error format = Printf.ksprintf (fun text -> raise (Failed (2, "error: " ^ text))) format

let reject (reason : string) format =
  Printf.ksprintf (fun text -> raise (Failed (3, "rejected (" ^ reason ^ "): " ^ text))) format

let failure : exn -> int * string = function
  | Failed (code, message) -> (code, message)
  | Stack_overflow -> (2, "error: past the limit of the stack: raise it with `ulimit -s`")
  | Out_of_memory -> (2, "error: out of memory")
  | Sys_error cause -> (2, "error: " ^ cause)
  | Unix.Unix_error (cause, call, name) ->
      (2, Printf.sprintf "error: %s %s: %s" call name (Unix.error_message cause))
  | other -> (2, "error: mucert-verified has a fault: " ^ Printexc.to_string other)

(* Controls, and the invisible characters that reorder text or break a line, are shown as bytes. *)
let escape (text : string) : string =
  let at i = if i < String.length text then text.[i] else ' ' in
  let hidden i =
    match (at i, at (i + 1), at (i + 2)) with
    | ('\000' .. '\031' | '\127'), _, _ | '\xc2', '\x80' .. '\xa0', _ | '\xef', '\xbb', '\xbf' -> true
    | '\xe2', '\x80', ('\x80' .. '\x8f' | '\xa8' .. '\xaf') | '\xe2', '\x81', '\x9f' .. '\xaf' -> true
    | _ -> false
  in
  let safe = Buffer.create 80 in
  String.iteri
    (fun i c -> if hidden i then Buffer.add_string safe (Char.escaped c) else Buffer.add_char safe c)
    text;
  Buffer.contents safe

(* Prints one line. No text in it can start another. A reader who has left changes no verdict. *)
let print (out : Unix.file_descr) (text : string) : unit =
  let line = escape text ^ "\n" in
  try ignore (Unix.write_substring out line 0 (String.length line))
  with Unix.Unix_error (EPIPE, _, _) -> ()

let say format = Printf.ksprintf (print Unix.stdout) format
