let rec assume b = if b then () else assume b
let choose (ma, ma') (mb, mb') =
  let coin = Random.bool () in
  if coin then (assume (mb' = mb); (ma, ma')) else (assume (ma' = ma); (mb, mb'))
let rec linger_dec (ma, ma') =
  let less = ma - 1 in
  let stop_2 = Random.bool () in
  if stop_2 then (assume (ma' = less); true)
  else begin
    let b = Random.int 0 in
    let b' = Random.int 0 in
    let (mc, mc') = choose (less, ma') (b, b') in
    let inner = linger_dec (mc, mc') in
    inner && b > b'
  end
let main a =
  let a' = Random.int 0 in
  linger_dec (a, a')
let main_2 (a : int) = assert (main a)
