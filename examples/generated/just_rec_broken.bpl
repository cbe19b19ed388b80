// Boogie for `main` in examples/just_rec_broken.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

procedure just_rec(ma: int) returns (result: bool, result_2: int)
{
  var stop: bool, b: int, inner: bool, b': int;
  havoc stop;
  if (stop) {
    result, result_2 := true, ma;
    return;
  } else {
    havoc b;
    call inner, b' := just_rec(b);
    result, result_2 := inner && ma == b', b';
    return;
  }
}

procedure {:inline 1} main(a: int) returns (result: bool)
{
  var ok: bool, a': int;
  call ok, a' := just_rec(a);
  result := ok;
}

procedure main_2(a: int)
{
  var t: bool;
  call t := main(a);
  assert t; // line 23: `main` returned false
}
