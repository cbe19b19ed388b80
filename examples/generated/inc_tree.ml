let rec stop () = stop ()
type tree = Inj1 | Inj0 of tree * int * tree
let rec any_Tree () =
  if Random.bool () then begin
    let t = any_Tree () in
    let t_2 = Random.int 0 in
    let t_3 = any_Tree () in
    Inj0 (t, t_2, t_3)
  end
  else Inj1
let rec sum tree =
  match tree with
  | Inj1 -> 0
  | Inj0 (node_0, node_1_0, node_1_1) -> begin
    let l = sum node_0 in
    let r = sum node_1_1 in
    node_1_0 + (l + r)
  end
let rec take_some tree =
  match tree with
  | Inj1 -> stop ()
  | Inj0 (node_0, node_1_0, node_1_1) -> begin
    if Random.bool () then begin
      let tree_1_0' = Random.int 0 in
      (node_1_0, tree_1_0', Inj0 (node_0, tree_1_0', node_1_1))
    end
    else begin
      if Random.bool () then begin
        let (found, found', tree_0') = take_some node_0 in
        (found, found', Inj0 (tree_0', node_1_0, node_1_1))
      end
      else begin
        let (found_2, found_2', tree_1_1') = take_some node_1_1 in
        (found_2, found_2', Inj0 (node_0, node_1_0, tree_1_1'))
      end
    end
  end
let inc_tree tree =
  let before = sum tree in
  let (item, item', tree') = take_some tree in
  if item' <> item + 1 then stop () else
  let after = sum tree' in
  after = before + 1
let main () =
  let tree = any_Tree () in
  assert (inc_tree tree)
