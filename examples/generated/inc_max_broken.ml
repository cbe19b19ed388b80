let rec stop () = stop ()
let take_max ma ma' mb mb' =
  if ma <= mb then (if mb' <> mb then stop () else (ma, ma'))
  else (if ma' <> ma then stop () else (mb, mb'))
let inc_max a b =
  let a' = Random.int 0 in
  let b' = Random.int 0 in
  let (mc, mc') = take_max a a' b b' in
  if mc' <> mc + 1 then stop () else
  a' <> b'
let main (a : int) (b : int) = assert (inc_max a b)
