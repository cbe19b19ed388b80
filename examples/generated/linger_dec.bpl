// Boogie for `main` in examples/linger_dec.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

procedure {:inline 1} choose(ma: int, ma': int, mb: int, mb': int) returns (result: int, result_2: int)
{
  var coin: bool;
  havoc coin;
  if (coin) {
    assume mb' == mb;
    result, result_2 := ma, ma';
    return;
  } else {
    assume ma' == ma;
    result, result_2 := mb, mb';
    return;
  }
}

procedure linger_dec(ma: int, ma': int) returns (result: bool)
{
  var less: int, stop: bool, b: int, b': int, mc: int, mc': int;
  var inner: bool;
  less := ma - 1;
  havoc stop;
  if (stop) {
    assume ma' == less;
    result := true;
    return;
  } else {
    havoc b;
    havoc b';
    call mc, mc' := choose(less, ma', b, b');
    call inner := linger_dec(mc, mc');
    result := inner && b >= b';
    return;
  }
}

procedure {:inline 1} main(a: int) returns (result: bool)
{
  var a': int, ok: bool;
  havoc a';
  call ok := linger_dec(a, a');
  result := ok;
}

procedure main_2(a: int)
{
  var t: bool;
  call t := main(a);
  assert t; // line 36: `main` returned false
}
