(* A test is a list of named functions. *)
exception Failed of string
exception Skipped
let assert_failure message = raise (Failed message)
let assert_bool message holds = if not holds then assert_failure message
let assert_string message = assert_bool message (message = "")
let todo message = assert_failure ("to do: " ^ message)
let skip_if holds _ = if holds then raise Skipped
let fail_with message why = assert_failure (String.concat ": " (Option.to_list message @ [why]))
let assert_equal _ equal printer _ message expected found =
  if not (Option.value equal ( = ) expected found) then
    fail_with message (match printer with
      | Some show -> "expected " ^ show expected ^ " but got " ^ show found
      | None -> "not equal")
let assert_raises message expected f =
  let wanted = "expected the exception " ^ Printexc.to_string expected in
  match f () with
  | _ -> fail_with message wanted
  | exception e -> if e <> expected then fail_with message (wanted ^ " but got " ^ Printexc.to_string e)
let cmp_float epsilon a b =
  abs_float (a -. b) <= Option.value epsilon 0.00001 *. max (abs_float a) (abs_float b)
let test_case _ f = [[], f]
let test_list tests = List.concat tests
let ( >: ) name test = List.map (fun (path, f) -> name :: path, f) test
let ( >:: ) name f = name >: test_case None f
let ( >::: ) name tests = name >: test_list tests
let run_test_tt_main leave test =
  let fails (path, f) =
    let say why = print_endline ("FAIL " ^ String.concat ":" path ^ ": " ^ why); true in
    try f (); false with Skipped -> false | Failed why -> say why | e -> say (Printexc.to_string e) in
  let failed = List.length (List.filter fails test) in
  Printf.printf "%d of %d tests passed\n" (List.length test - failed) (List.length test);
  if failed > 0 then Option.value leave exit 1
