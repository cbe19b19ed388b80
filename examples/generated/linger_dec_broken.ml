let rec stop () = stop ()
let choose ma ma' mb mb' =
  if Random.bool () then (if mb' <> mb then stop () else (ma, ma'))
  else (if ma' <> ma then stop () else (mb, mb'))
let rec linger_dec ma ma' =
  let less = ma - 1 in
  if Random.bool () then (if ma' <> less then stop () else true)
  else begin
    let b = Random.int 0 in
    let b' = Random.int 0 in
    let (mc, mc') = choose less ma' b b' in
    let inner = linger_dec mc mc' in
    inner && b > b'
  end
let main a =
  let a' = Random.int 0 in
  linger_dec a a'
let main_2 (a : int) = assert (main a)
