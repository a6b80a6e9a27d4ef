(* A sparse table by node and state, laid out as [ranking_of] in Ranking.v reads it. The first row
   of the directory and the first page stay empty. *)

type t = { rows : Table.t; directory : Table.t; pages : Table.t; width : int }

let create ~(nodes : int) ~(states : int) : t =
  let width = (states + 255) / 256 in
  { rows = Table.make nodes; directory = Table.make width; pages = Table.make 256; width }

let extend (t : Table.t) (count : int) : int =
  for _ = 1 to count do Table.push t 0 done;
  if t.length > 0xFFFF_FFFF then Report.error "past the limit of positions";
  t.length - count

let[@inline] find (t : t) (n : int) (s : int) : int =
  Table.get t.pages ((Table.get t.directory (Table.get t.rows n + (s lsr 8)) lsl 8) + (s land 255))

let store (t : t) (n : int) (s : int) (value : int) : unit =
  if Table.get t.rows n = 0 then Table.set t.rows n (extend t.directory t.width);
  let entry = Table.get t.rows n + (s lsr 8) in
  if Table.get t.directory entry = 0 then Table.set t.directory entry (extend t.pages 256 / 256);
  Table.set t.pages ((Table.get t.directory entry lsl 8) + (s land 255)) value
