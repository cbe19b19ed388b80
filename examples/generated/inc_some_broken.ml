let rec stop () = stop ()
type list_t = Inj1 | Inj0 of int * list_t
let rec any_List () =
  if Random.bool () then begin
    let t = Random.int 0 in
    let t_2 = any_List () in
    Inj0 (t, t_2)
  end
  else Inj1
let rec sum xs =
  match xs with
  | Inj1 -> 0
  | Inj0 (cell_0, cell_1) -> (let others = sum cell_1 in cell_0 + others)
let rec take_some xs =
  match xs with
  | Inj1 -> stop ()
  | Inj0 (cell_0, cell_1) -> begin
    if Random.bool () then begin
      let xs_0' = Random.int 0 in
      (cell_0, xs_0', Inj0 (xs_0', cell_1))
    end
    else begin
      let (found, found', xs_1') = take_some cell_1 in
      (found, found', Inj0 (cell_0, xs_1'))
    end
  end
let inc_some xs =
  let before = sum xs in
  let (item, item', xs') = take_some xs in
  if item' <> item * 2 then stop () else
  let after = sum xs' in
  after = before + 1
let main () =
  let xs = any_List () in
  assert (inc_some xs)
