// Boogie for `inc_max` in examples/inc_max.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

procedure {:inline 1} take_max(ma: int, ma': int, mb: int, mb': int) returns (result: int, result_2: int)
{
  if (ma >= mb) {
    assume mb' == mb;
    result, result_2 := ma, ma';
    return;
  } else {
    assume ma' == ma;
    result, result_2 := mb, mb';
    return;
  }
}

procedure {:inline 1} inc_max(a: int, b: int) returns (result: bool)
{
  var a': int, b': int, mc: int, mc': int;
  havoc a';
  havoc b';
  call mc, mc' := take_max(a, a', b, b');
  assume mc' == mc + 1;
  result := a' != b';
}

procedure main(a: int, b: int)
{
  var t: bool;
  call t := inc_max(a, b);
  assert t; // line 13: `inc_max` returned false
}
