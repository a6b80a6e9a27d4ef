(* SHA-256, as FIPS 180-4 defines it. Only an archive rests on it. *)

type t = { state : int array; block : Bytes.t; words : int array; mutable length : int }

let mask = 0xFFFF_FFFF

let primes : int array =
  let is_prime n = List.for_all (fun d -> n mod d <> 0) (List.init (n - 2) (( + ) 2)) in
  Array.of_list (List.filter is_prime (List.init 310 (( + ) 2)))

(* The first 32 bits of the fraction of a root. *)
let fraction (root : float) : int = int_of_float (Float.ldexp root 32) land mask
let constants : int array = Array.map (fun p -> fraction (Float.cbrt (float p))) primes

let create () : t =
  let state = Array.init 8 (fun i -> fraction (sqrt (float primes.(i)))) in
  { state; block = Bytes.create 64; words = Array.make 64 0; length = 0 }

(* Of a word that stands twice, side by side, three rotations are three shifts. *)
let[@inline] twice (x : int) : int = x lor (x lsl 32)

let compress ({ state; block; words; _ } : t) : unit =
  for i = 0 to 15 do words.(i) <- Int32.to_int (Bytes.get_int32_be block (4 * i)) land mask done;
  for i = 16 to 63 do
    let x = words.(i - 15) and y = words.(i - 2) in
    let s0 = (twice x lsr 7) lxor (twice x lsr 18) lxor (x lsr 3) in
    let s1 = (twice y lsr 17) lxor (twice y lsr 19) lxor (y lsr 10) in
    words.(i) <- (words.(i - 16) + s0 + words.(i - 7) + s1) land mask
  done;
  let rec round i a b c d e f g h =
    if i = 64 then List.iteri (fun k x -> state.(k) <- (state.(k) + x) land mask) [ a; b; c; d; e; f; g; h ]
    else
      let s1 = (twice e lsr 6) lxor (twice e lsr 11) lxor (twice e lsr 25) in
      let s0 = (twice a lsr 2) lxor (twice a lsr 13) lxor (twice a lsr 22) in
      let t1 = h + s1 + (g lxor (e land (f lxor g))) + constants.(i) + words.(i) in
      let t2 = s0 + ((a land b) lor (c land (a lor b))) in
      round (i + 1) ((t1 + t2) land mask) a b c ((d + t1) land mask) e f g
  in
  round 0 state.(0) state.(1) state.(2) state.(3) state.(4) state.(5) state.(6) state.(7)

let add (t : t) (text : string) : unit =
  let rec from at =
    let count = Int.min (64 - (t.length land 63)) (String.length text - at) in
    if count > 0 then begin
      Bytes.blit_string text at t.block (t.length land 63) count;
      t.length <- t.length + count;
      if t.length land 63 = 0 then compress t;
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
