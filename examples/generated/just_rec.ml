let rec just_rec () =
  let stop_2 = Random.bool () in
  if stop_2 then true else (let _ = Random.int 0 in just_rec ())
let main () = just_rec ()
let main_2 (a : int) = assert (main ())
