let rec assume b = if b then () else assume b
let rec mc91 n = if n > 100 then n - 10 else (let s' = mc91 (n + 11) in mc91 s')
let main n =
  assume (n <= 102);
  let r' = mc91 n in
  r' = 91
let main_2 (n : int) = assert (main n)
