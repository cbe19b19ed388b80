let rec mc91 n = if n > 100 then n - 10 else (let s' = mc91 (n + 11) in mc91 s')
let main n = if n <= 101 then (let r' = mc91 n in r' = 91) else true
let main_2 (n : int) = assert (main n)
