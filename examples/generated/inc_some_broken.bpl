// Boogie for `inc_some` in examples/inc_some_broken.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

type {:datatype} List;
function {:constructor} List.inj1(): List;
function {:constructor} List.inj0(f0: int, f1: List): List;

procedure any_List() returns (result: List)
{
  var t: bool, t_2: int, t_3: List;
  havoc t;
  if (t) {
    havoc t_2;
    call t_3 := any_List();
    result := List.inj0(t_2, t_3);
    return;
  } else {
    result := List.inj1();
    return;
  }
}

procedure sum(xs: List) returns (result: int)
{
  var cell_0: int, cell_1: List, others: int;
  if (is#List.inj1(xs)) {
    result := 0;
    return;
  } else {
    cell_0, cell_1 := f0#List.inj0(xs), f1#List.inj0(xs);
    call others := sum(cell_1);
    result := cell_0 + others;
    return;
  }
}

procedure take_some(xs: List) returns (result: int, result_2: int, result_3: List)
{
  var cell_0: int, cell_1: List, coin: bool, xs_0': int, found: int, found': int;
  var xs_1': List;
  if (is#List.inj1(xs)) {
    assume false;
    return;
  } else {
    cell_0, cell_1 := f0#List.inj0(xs), f1#List.inj0(xs);
    havoc coin;
    if (coin) {
      havoc xs_0';
      result, result_2, result_3 := cell_0, xs_0', List.inj0(xs_0', cell_1);
      return;
    } else {
      call found, found', xs_1' := take_some(cell_1);
      result, result_2, result_3 := found, found', List.inj0(cell_0, xs_1');
      return;
    }
  }
}

procedure {:inline 1} inc_some(xs: List) returns (result: bool)
{
  var before: int, item: int, item': int, xs': List, after: int;
  call before := sum(xs);
  call item, item', xs' := take_some(xs);
  assume item' == item * 2;
  call after := sum(xs');
  result := after == before + 1;
}

procedure main()
{
  var xs: List, t: bool;
  call xs := any_List();
  call t := inc_some(xs);
  assert t; // line 37: `inc_some` returned false
}
