// Boogie for `main` in examples/just_rec.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

procedure just_rec() returns (result: bool)
{
  var stop: bool, b: int, inner: bool;
  havoc stop;
  if (stop) {
    result := true;
    return;
  } else {
    havoc b;
    call inner := just_rec();
    result := inner;
    return;
  }
}

procedure {:inline 1} main() returns (result: bool)
{
  var ok: bool;
  call ok := just_rec();
  result := ok;
}

procedure main_2(a: int)
{
  var t: bool;
  call t := main();
  assert t; // line 22: `main` returned false
}
