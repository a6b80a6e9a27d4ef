(* Coq's primitive integers: 63 bits without a sign, which wrap around. *)

let () = assert (Sys.int_size = 63)
let of_int (n : int) : int = n
let add (a : int) (b : int) : int = a + b
let sub (a : int) (b : int) : int = a - b
let logand (a : int) (b : int) : int = a land b
let equal (a : int) (b : int) : bool = a = b
let less (a : int) (b : int) : bool = a lxor min_int < b lxor min_int
let at_most (a : int) (b : int) : bool = a lxor min_int <= b lxor min_int
let shift_left (a : int) (by : int) : int = if less by 63 then a lsl by else 0
let shift_right (a : int) (by : int) : int = if less by 63 then a lsr by else 0
