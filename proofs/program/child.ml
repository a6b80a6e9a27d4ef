(* Runs untrusted code in a process of its own. All that comes back is numbers, or a failure. *)

let send (out : out_channel) (t : Table.t) : unit =
  Printf.fprintf out "%d\n" t.length;
  output out t.bytes 0 (4 * t.length)

let rec receive (input : in_channel) (found : Table.t list) : Table.t list =
  match int_of_string (input_line input) with
  | exception End_of_file -> List.rev found
  | length ->
      let bytes = Bytes.create (4 * length) in
      really_input input bytes 0 (4 * length);
      receive input ({ bytes; length = Bytes.length bytes / 4 } :: found)

(* Starts the work, and returns a function that waits for its result. *)
let start (work : unit -> Table.t list) : unit -> Table.t list =
  let reading, writing = Unix.pipe ~cloexec:true () in
  match Unix.fork () with
  | 0 ->
      let out = Unix.out_channel_of_descr writing in
      Unix.close reading;
      Unix.dup2 Unix.stderr Unix.stdout;
      let code, tables =
        try (0, work ())
        with failure -> (Report.exit_code failure, [ Table.of_text (Report.cause failure) ])
      in
      Unix._exit (try List.iter (send out) tables; close_out out; code with Sys_error _ -> 1)
  | child -> (
      Unix.close writing;
      fun () ->
        let input = Unix.in_channel_of_descr reading in
        let tables = try receive input [] with End_of_file -> [] in
        close_in input;
        match (snd (Unix.waitpid [] child), tables) with
        | WEXITED 0, _ -> tables
        | WEXITED 2, [ cause ] -> raise (Report.Error (Table.to_text cause))
        | WEXITED 3, [ cause ] -> raise (Report.Rejected (Table.to_text cause))
        | _ -> Report.error "the process that makes hints was stopped: is there enough memory?")

let run (work : unit -> Table.t list) : Table.t list = start work ()
