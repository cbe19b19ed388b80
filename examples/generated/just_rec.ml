let rec just_rec () =
  if Random.bool () then true else (let _ = Random.int 0 in just_rec ())
let main () = just_rec ()
let main_2 (a : int) = assert (main ())
