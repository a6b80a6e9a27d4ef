(* A file, or standard input for `-`. It is read once, and whole. *)

type t = { path : string; bytes : string }

let name (file : t) : string = if file.path = "-" then "<stdin>" else file.path

let read (path : string) : t =
  let input = if path = "-" then stdin else open_in_bin path in
  let status = Unix.fstat (Unix.descr_of_in_channel input) in
  if status.st_kind = S_DIR then Report.error "%s is a directory: name a file in it" path;
  let known = if status.st_kind = S_REG then status.st_size - pos_in input else 0 in
  let first = really_input_string input known and rest = Buffer.create 0 in
  (try while true do Buffer.add_channel rest input 65_536 done with End_of_file -> ());
  if path <> "-" then close_in input;
  { path; bytes = (if Buffer.length rest = 0 then first else first ^ Buffer.contents rest) }

let text (file : t) : string = Encoding.decode (name file) file.bytes

(* A cursor on the first line that is not blank. *)
let cursor (file : t) : Input.t =
  let c : Input.t = { name = name file; text = text file; at = 0; stop = -1 } in
  if Input.next_line c then c else Report.error "%s is empty" c.name
