(* The bytes of a file as UTF-8, without a byte order mark. *)

let of_utf_16 (name : string) (get : string -> int -> int) (bytes : string) : string =
  let out = Buffer.create (String.length bytes) and unit i = get bytes i in
  let rec from i =
    if i < String.length bytes then
      if unit i lsr 10 = 0x36 && unit (i + 2) lsr 10 = 0x37 then
        add (0x10000 + ((unit i land 1023) lsl 10) + (unit (i + 2) land 1023)) (i + 4)
      else add (unit i) (i + 2)
  and add code next = Buffer.add_utf_8_uchar out (Uchar.of_int code); from next in
  (try from (if unit 0 = 0xFEFF then 2 else 0)
   with Invalid_argument _ -> Report.error "%s: its UTF-16 is broken" name);
  Buffer.contents out

let decode (name : string) (bytes : string) : string =
  match List.init (min 256 (String.length bytes)) (String.get bytes) with
  | '\xef' :: '\xbb' :: '\xbf' :: _ -> String.sub bytes 3 (String.length bytes - 3)
  | '\xff' :: '\xfe' :: _ | '\t' .. '~' :: '\000' :: '\t' .. '~' :: '\000' :: _ ->
      of_utf_16 name String.get_uint16_le bytes
  | '\xfe' :: '\xff' :: _ | '\000' :: '\t' .. '~' :: '\000' :: '\t' .. '~' :: _ ->
      of_utf_16 name String.get_uint16_be bytes
  | head when List.mem '\000' head ->
      Report.error "%s is not text: is it compressed, or are the arguments swapped?" name
  | _ -> bytes
