let rec just_rec ma =
  if Random.bool () then (true, ma)
  else (let b = Random.int 0 in let (inner, b') = just_rec b in (inner && ma = b', b'))
let main a =
  let (ok, _) = just_rec a in
  ok
let main_2 (a : int) = assert (main a)
