// Boogie for `inc_tree` in examples/inc_tree.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

type {:datatype} Tree;
function {:constructor} Tree.inj1(): Tree;
function {:constructor} Tree.inj0(f0: Tree, f1: int, f2: Tree): Tree;

procedure any_Tree() returns (result: Tree)
{
  var t: bool, t_2: Tree, t_3: int, t_4: Tree;
  havoc t;
  if (t) {
    call t_2 := any_Tree();
    havoc t_3;
    call t_4 := any_Tree();
    result := Tree.inj0(t_2, t_3, t_4);
    return;
  } else {
    result := Tree.inj1();
    return;
  }
}

procedure sum(tree: Tree) returns (result: int)
{
  var node_0: Tree, node_1_0: int, node_1_1: Tree, l: int, r: int;
  if (is#Tree.inj1(tree)) {
    result := 0;
    return;
  } else {
    node_0, node_1_0, node_1_1 := f0#Tree.inj0(tree), f1#Tree.inj0(tree), f2#Tree.inj0(tree);
    call l := sum(node_0);
    call r := sum(node_1_1);
    result := node_1_0 + (l + r);
    return;
  }
}

procedure take_some(tree: Tree) returns (result: int, result_2: int, result_3: Tree)
{
  var node_0: Tree, node_1_0: int, node_1_1: Tree, stop: bool, tree_1_0': int, coin: bool;
  var found: int, found': int, tree_0': Tree, found_2: int, found_2': int, tree_1_1': Tree;
  if (is#Tree.inj1(tree)) {
    assume false;
    return;
  } else {
    node_0, node_1_0, node_1_1 := f0#Tree.inj0(tree), f1#Tree.inj0(tree), f2#Tree.inj0(tree);
    havoc stop;
    if (stop) {
      havoc tree_1_0';
      result, result_2, result_3 := node_1_0, tree_1_0', Tree.inj0(node_0, tree_1_0', node_1_1);
      return;
    } else {
      havoc coin;
      if (coin) {
        call found, found', tree_0' := take_some(node_0);
        result, result_2, result_3 := found, found', Tree.inj0(tree_0', node_1_0, node_1_1);
        return;
      } else {
        call found_2, found_2', tree_1_1' := take_some(node_1_1);
        result, result_2, result_3 := found_2, found_2', Tree.inj0(node_0, node_1_0, tree_1_1');
        return;
      }
    }
  }
}

procedure {:inline 1} inc_tree(tree: Tree) returns (result: bool)
{
  var before: int, item: int, item': int, tree': Tree, after: int;
  call before := sum(tree);
  call item, item', tree' := take_some(tree);
  assume item' == item + 1;
  call after := sum(tree');
  result := after == before + 1;
}

procedure main()
{
  var tree: Tree, t: bool;
  call tree := any_Tree();
  call t := inc_tree(tree);
  assert t; // line 48: `inc_tree` returned false
}
