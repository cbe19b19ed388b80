let rec assume b = if b then () else assume b
let take_max (ma, ma') (mb, mb') =
  if ma <= mb then (assume (mb' = mb); (ma, ma'))
  else (assume (ma' = ma); (mb, mb'))
let inc_max a b =
  let a' = Random.int 0 in
  let b' = Random.int 0 in
  let (mc, mc') = take_max (a, a') (b, b') in
  assume (mc' = mc + 1);
  a' <> b'
let main (a : int) (b : int) = assert (inc_max a b)
