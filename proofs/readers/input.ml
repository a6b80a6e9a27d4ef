(* Files as text, and a cursor in their lines. *)

let is_utf_8 (text : string) : bool =
  let within i low high = i < String.length text && low <= text.[i] && text.[i] <= high in
  let rec from i =
    let next low high count =
      within (i + 1) low high && within (i + count) '\x80' '\xbf'
      && (count < 3 || within (i + 2) '\x80' '\xbf') && from (i + count + 1)
    in
    i = String.length text
    || match text.[i] with
       | '\x00' .. '\x7f' -> from (i + 1)
       | '\xc2' .. '\xdf' -> next '\x80' '\xbf' 1
       | '\xe0' -> next '\xa0' '\xbf' 2
       | '\xed' -> next '\x80' '\x9f' 2
       | '\xe1' .. '\xef' -> next '\x80' '\xbf' 2
       | '\xf0' -> next '\x90' '\xbf' 3
       | '\xf1' .. '\xf3' -> next '\x80' '\xbf' 3
       | '\xf4' -> next '\x80' '\x8f' 3
       | _ -> false
  in
  from 0

let of_utf_16 (name : string) (unit_at : int -> int) (first : int) (stop : int) : string =
  let out = Buffer.create stop in
  let rec from i =
    if i < stop then begin
      let paired = unit_at i lsr 10 = 0x36 && unit_at (i + 2) lsr 10 = 0x37 in
      let pair () = 0x10000 + ((unit_at i land 1023) lsl 10) + (unit_at (i + 2) land 1023) in
      Buffer.add_utf_8_uchar out (Uchar.of_int (if paired then pair () else unit_at i));
      from (i + if paired then 4 else 2)
    end
  in
  (try from first with Invalid_argument _ -> Report.error "%s: its UTF-16 is broken" name);
  Buffer.contents out

(* The bytes of a file as UTF-8, without a byte order mark. *)
let decode (name : string) (bytes : string) : string =
  let length = String.length bytes in
  let head = String.sub bytes 0 (min length 256) in
  match List.of_seq (String.to_seq head) with
  | '\xef' :: '\xbb' :: '\xbf' :: _ -> String.sub bytes 3 (length - 3)
  | '\xff' :: '\xfe' :: _ -> of_utf_16 name (String.get_uint16_le bytes) 2 length
  | '\xfe' :: '\xff' :: _ -> of_utf_16 name (String.get_uint16_be bytes) 2 length
  | '\t' .. '~' :: '\000' :: '\t' .. '~' :: '\000' :: _ -> of_utf_16 name (String.get_uint16_le bytes) 0 length
  | '\000' :: '\t' .. '~' :: '\000' :: '\t' .. '~' :: _ -> of_utf_16 name (String.get_uint16_be bytes) 0 length
  | _ when String.contains head '\000' ->
      Report.error "%s is not text: expand it if it is compressed, or are the arguments swapped?" name
  | _ -> bytes

(* [at] rests on something other than white space, or on [stop], where its line ends. *)
type cursor = { name : string; text : string; mutable at : int; mutable stop : int }

let fail (c : cursor) (message : string) : 'a =
  let line = ref 1 and start = ref 0 in
  for i = 0 to c.at - 1 do
    if c.text.[i] = '\r' || (c.text.[i] = '\n' && (i = 0 || c.text.[i - 1] <> '\r')) then incr line;
    if c.text.[i] = '\r' || c.text.[i] = '\n' then start := i + 1
  done;
  Report.error "%s:%d:%d: %s" c.name !line (c.at - !start + 1) message

let[@inline] is_space (c : char) : bool = c <= ' ' && (c = ' ' || c = '\t' || c = '\012')
let[@inline] is_digit (c : char) : bool = '0' <= c && c <= '9'
let[@inline] peek (c : cursor) : char = if c.at < c.stop then c.text.[c.at] else '\n'

let[@inline] move (c : cursor) (at : int) : unit =
  c.at <- at;
  while is_space (peek c) do c.at <- c.at + 1 done

(* The place of the first of two characters, or [stop]. *)
let rec find (text : string) (a : char) (b : char) (at : int) (stop : int) : int =
  if at >= stop || text.[at] = a || text.[at] = b then at else find text a b (at + 1) stop

(* Goes to the next line that is not blank, and says whether there is one. *)
let rec next_line (c : cursor) : bool =
  let start = c.stop + 1 in
  start < String.length c.text
  && begin
       c.stop <- find c.text '\n' '\r' start (String.length c.text);
       move c start;
       c.at < c.stop || next_line c
     end

let cursor (name : string) (bytes : string) : cursor =
  let c = { name; text = decode name bytes; at = 0; stop = -1 } in
  if next_line c then c else Report.error "%s is empty" name

let[@inline] eat (c : cursor) (char : char) : bool = peek c = char && (move c (c.at + 1); true)
let[@inline] expect (c : cursor) (char : char) : unit =
  if not (eat c char) then fail c (Printf.sprintf "expected `%c`" char)
let expect_end (c : cursor) : unit = if c.at < c.stop then fail c "expected the end of the line"

let eat_word (c : cursor) (word : string) : bool =
  let stop = c.at + String.length word in
  stop <= c.stop && peek c = word.[0] && String.sub c.text c.at (stop - c.at) = word && (move c stop; true)

let number (c : cursor) (most : int) : int =
  if not (is_digit (peek c)) then fail c "expected a number";
  let value = ref 0 in
  while is_digit (peek c) do
    value := (!value * 10) + Char.code (peek c) - Char.code '0';
    if !value > most then fail c (Printf.sprintf "past the limit of %d" most);
    c.at <- c.at + 1
  done;
  move c c.at;
  !value

(* Takes the text before [stop], without white space at its end. *)
let take (c : cursor) (stop : int) : string =
  let start = c.at and last = ref stop in
  while !last > start && is_space c.text.[!last - 1] do decr last done;
  move c stop;
  String.sub c.text start (!last - start)

let until (c : cursor) (char : char) : string = take c (find c.text char char c.at c.stop)
let utf_8 (c : cursor) (text : string) : string = if is_utf_8 text then text else fail c "this is not UTF-8"
