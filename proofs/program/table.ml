(* A growing array of numbers below 2^32. Reading past its end gives 0. *)

type t = { mutable bytes : Bytes.t; mutable length : int }

let make (length : int) : t = { bytes = Bytes.make (4 * length) '\000'; length }

let[@inline] get (t : t) (i : int) : int =
  if i < 0 || i >= t.length then 0
  else Int32.to_int (Bytes.get_int32_ne t.bytes (4 * i)) land 0xFFFF_FFFF

let[@inline] set (t : t) (i : int) (value : int) : unit =
  Bytes.set_int32_ne t.bytes (4 * i) (Int32.of_int value)

let[@inline] push (t : t) (value : int) : unit =
  if 4 * t.length = Bytes.length t.bytes then t.bytes <- Bytes.extend t.bytes 0 (64 + (4 * t.length));
  set t t.length value;
  t.length <- t.length + 1

let init (length : int) (value : int -> int) : t =
  let t = make length in
  for i = 0 to length - 1 do set t i (value i) done;
  t

let of_text (text : string) : t = init (String.length text) (fun i -> Char.code text.[i])
let to_text (t : t) : string = String.init t.length (fun i -> Char.chr (get t i land 255))
