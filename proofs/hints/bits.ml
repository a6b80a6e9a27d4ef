(* Strings of bits, and the choices in them. *)

type t = { bytes : string; length : int; mutable next : int }

let empty () : t = { bytes = ""; length = 0; next = 0 }

let of_block (bytes : string) : t =
  let last = String.length bytes - 1 in
  if last < 0 || bytes.[last] = '\000' then
    Fault.reject "Damaged" "a string of bits has no end mark";
  let rec mark byte = if byte = 1 then 0 else 1 + mark (byte lsr 1) in
  { bytes; length = (8 * last) + mark (Char.code bytes.[last]); next = 0 }

let bit (t : t) : int =
  if t.next = t.length then Fault.reject "ChoiceMissing" "the choices end before the plays do";
  t.next <- t.next + 1;
  (Char.code t.bytes.[(t.next - 1) lsr 3] lsr ((t.next - 1) land 7)) land 1

let choice (t : t) (count : int) : int =
  let value = ref 0 and place = ref 1 in
  while !place < count do
    value := !value + (bit t * !place);
    place := 2 * !place
  done;
  if !value >= count then
    Fault.reject "NoSuchMove" "move %d does not exist: there are %d" !value count;
  !value

let finish (t : t) : unit =
  if t.next < t.length then
    Fault.reject "ChoicesLeftOver" "%d bits of choices are left over" (t.length - t.next)

(* A set of states, as runs that are left out and listed in turn. *)
let states (t : t) (count : int) : Table.t =
  let set = Table.make count in
  let rec from start listed =
    if start < count then begin
      let rec power p = if p <= count + 1 && bit t = 0 then power (2 * p) else p in
      let power = power 1 in
      let stop = start + power + choice t power - 1 in
      if stop > count then Fault.reject "NoSuchMove" "a set of states runs past the last state";
      if listed then for s = start to stop - 1 do Table.set set s 1 done;
      from stop (not listed)
    end
  in
  from 0 false;
  set
