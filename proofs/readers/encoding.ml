(* From bytes to text. A file is UTF-8, or UTF-16 if a byte-order mark says so. OCaml 4.13 has no
   decoder for either. *)

(* Where the text ceases to be UTF-8, or else its length. ASCII is passed eight bytes at once. *)
let utf_8_length (text : string) : int =
  let length = String.length text in
  let within i low high = i < length && low <= text.[i] && text.[i] <= high in
  let rec from i =
    if i + 8 <= length && Int64.logand (String.get_int64_le text i) 0x8080808080808080L = 0L then
      from (i + 8)
    else if i = length then i
    else
      match text.[i] with
      | '\x00' .. '\x7f' -> from (i + 1)
      | '\xc2' .. '\xdf' -> character i '\x80' '\xbf' 2
      | '\xe0' -> character i '\xa0' '\xbf' 3
      | '\xed' -> character i '\x80' '\x9f' 3
      | '\xe1' .. '\xef' -> character i '\x80' '\xbf' 3
      | '\xf0' -> character i '\x90' '\xbf' 4
      | '\xf1' .. '\xf3' -> character i '\x80' '\xbf' 4
      | '\xf4' -> character i '\x80' '\x8f' 4
      | _ -> i
  (* The second byte is between [low] and [high]. *)
  and character i low high size =
    let goes_on k = k >= size || within (i + k) '\x80' '\xbf' in
    if within (i + 1) low high && goes_on 2 && goes_on 3 then from (i + size) else i
  in
  from 0

let is_utf_8 (text : string) : bool = utf_8_length text = String.length text

(* What is broken becomes a byte that is not UTF-8. *)
let of_utf_16 (get : string -> int -> int) (bytes : string) : string =
  let out = Buffer.create (String.length bytes) and unit i = get bytes i in
  let rec from i =
    if i < String.length bytes then
      if unit i lsr 10 = 0x36 && unit (i + 2) lsr 10 = 0x37 then
        add (0x10000 + ((unit i land 1023) lsl 10) + (unit (i + 2) land 1023)) (i + 4)
      else add (unit i) (i + 2)
  and add code next = Buffer.add_utf_8_uchar out (Uchar.of_int code); from next in
  (try from 2 with Invalid_argument _ -> Buffer.add_char out '\xff');
  Buffer.contents out

let decode (name : string) (bytes : string) : string =
  let fail text at cause =
    Report.error_at name text at
      (cause ^ ". For a file in an archive, see \"Converting an input\" in docs/reference/archives.md")
  in
  let head = String.sub bytes 0 (min 256 (String.length bytes)) in
  let is_marked prefix = String.starts_with ~prefix head in
  let text =
    match String.index_opt head '\000' with
    | _ when is_marked "\xff\xfe" -> of_utf_16 String.get_uint16_le bytes
    | _ when is_marked "\xfe\xff" -> of_utf_16 String.get_uint16_be bytes
    | Some zero ->
        fail bytes zero
          "text has no zero byte: is the file compressed, or are the arguments swapped? Convert \
           UTF-16 without a byte-order mark with `iconv -f utf-16le -t utf-8`"
    | None when is_marked "\xef\xbb\xbf" -> String.sub bytes 3 (String.length bytes - 3)
    | None -> bytes
  in
  if is_utf_8 text then text
  else
    fail text (utf_8_length text)
      "this is neither UTF-8 nor, after a byte-order mark, UTF-16: save the file as UTF-8, or \
       convert it, as with `iconv -f latin1 -t utf-8`"
