(* SHA-256, as FIPS 180-4 defines it. Only an archive rests on it. *)

type t = { state : int array; block : Bytes.t; words : Bytes.t; mutable length : int }

let primes : int array =
  let is_prime n = List.for_all (fun d -> n mod d <> 0) (List.init (n - 2) (( + ) 2)) in
  Array.of_list (List.filter is_prime (List.init 310 (( + ) 2)))

(* The first 32 bits of the fraction of a root. *)
let fraction (root : float) : int = int_of_float (Float.ldexp root 32) land 0xFFFF_FFFF
let constants : int array = Array.map (fun p -> fraction (Float.cbrt (float p))) primes

let create () : t =
  let state = Array.init 8 (fun i -> fraction (sqrt (float primes.(i)))) in
  { state; block = Bytes.create 64; words = Bytes.create 256; length = 0 }

(* Words are the low halves of 64-bit integers, which the compiler keeps in registers. *)
module Block = struct
  external ( + ) : int64 -> int64 -> int64 = "%int64_add"
  external ( land ) : int64 -> int64 -> int64 = "%int64_and"
  external ( lor ) : int64 -> int64 -> int64 = "%int64_or"
  external ( lxor ) : int64 -> int64 -> int64 = "%int64_xor"
  external ( lsl ) : int64 -> int -> int64 = "%int64_lsl"
  external ( lsr ) : int64 -> int -> int64 = "%int64_lsr"

  (* Of a word that stands twice, side by side, a rotation is a shift. *)
  let[@inline] rotations (x : int64) (i : int) (j : int) : int64 =
    let twice = x lor (x lsl 32) in
    (twice lsr i) lxor (twice lsr j)

  let[@inline] sigma (x : int64) (i : int) (j : int) (k : int) : int64 =
    rotations x i j lxor ((x lor (x lsl 32)) lsr k)

  let compress ({ state; block; words; _ } : t) : unit =
    let[@inline] word i = Int64.of_int32 (Table.load words (4 * i)) land 0xFFFF_FFFFL in
    for i = 0 to 15 do Table.store words (4 * i) (Bytes.get_int32_be block (4 * i)) done;
    for i = 16 to 63 do
      let x = word (i - 15) and y = word (i - 2) in
      let mixed = (rotations x 7 18 lxor (x lsr 3)) + (rotations y 17 19 lxor (y lsr 10)) in
      Table.store words (4 * i) (Int64.to_int32 (word (i - 16) + word (i - 7) + mixed))
    done;
    let[@inline] first k = Int64.of_int state.(k) in
    let a = ref (first 0) and b = ref (first 1) and c = ref (first 2) and d = ref (first 3) in
    let e = ref (first 4) and f = ref (first 5) and g = ref (first 6) and h = ref (first 7) in
    for i = 0 to 63 do
      let choice = !g lxor (!e land (!f lxor !g)) in
      let t1 = !h + sigma !e 6 11 25 + choice + Int64.of_int constants.(i) + word i in
      let t2 = sigma !a 2 13 22 + ((!a land !b) lor (!c land (!a lor !b))) in
      h := !g; g := !f; f := !e; e := (!d + t1) land 0xFFFF_FFFFL;
      d := !c; c := !b; b := !a; a := (t1 + t2) land 0xFFFF_FFFFL
    done;
    let[@inline] last k x = state.(k) <- Int64.to_int ((first k + x) land 0xFFFF_FFFFL) in
    last 0 !a; last 1 !b; last 2 !c; last 3 !d; last 4 !e; last 5 !f; last 6 !g; last 7 !h
end

let add (t : t) (text : string) : unit =
  let rec from at =
    let count = Int.min (64 - (t.length land 63)) (String.length text - at) in
    if count > 0 then begin
      Bytes.blit_string text at t.block (t.length land 63) count;
      t.length <- t.length + count;
      if t.length land 63 = 0 then Block.compress t;
      from (at + count)
    end
  in
  from 0

(* In lower-case hexadecimal digits. *)
let finish (t : t) : string =
  let size = Bytes.create 8 in
  Bytes.set_int64_be size 0 (Int64.of_int (8 * t.length));
  add t ("\x80" ^ String.make ((55 - t.length) land 63) '\000' ^ Bytes.to_string size);
  String.concat "" (List.map (Printf.sprintf "%08x") (Array.to_list t.state))

let of_text (text : string) : string =
  let t = create () in
  add t text;
  finish t
