(* A growing array of numbers below 2^32. Reading past its end gives 0.
   [bytes] always has room for [length] numbers, so one comparison guards each access. *)

type t = { mutable bytes : Bytes.t; mutable length : int }

external load : Bytes.t -> int -> int32 = "%caml_bytes_get32u"
external store : Bytes.t -> int -> int32 -> unit = "%caml_bytes_set32u"

let make (length : int) : t = { bytes = Bytes.make (4 * length) '\000'; length }
let with_room (count : int) : t = { bytes = Bytes.create (4 * count); length = 0 }

let[@inline] get (t : t) (i : int) : int =
  if i < 0 || i >= t.length then 0 else Int32.to_int (load t.bytes (4 * i)) land 0xFFFF_FFFF

let[@inline] set (t : t) (i : int) (value : int) : unit =
  assert (0 <= i && i < t.length);
  store t.bytes (4 * i) (Int32.of_int value)

let[@inline] push (t : t) (value : int) : unit =
  let used = 4 * t.length in
  if used = Bytes.length t.bytes then t.bytes <- Bytes.extend t.bytes 0 (64 + used);
  store t.bytes used (Int32.of_int value);
  t.length <- t.length + 1

let init (length : int) (value : int -> int) : t =
  let t = with_room length in
  for i = 0 to length - 1 do push t (value i) done;
  t

let of_text (text : string) : t = init (String.length text) (fun i -> Char.code text.[i])
let to_text (t : t) : string = String.init t.length (fun i -> Char.chr (get t i land 255))
