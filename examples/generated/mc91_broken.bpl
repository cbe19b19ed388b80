// Boogie for `main` in examples/mc91_broken.cor, written by cor2x.
// A name with ' is a future: `havoc` guesses it, and `assume` settles it where the borrow ends.
// To prove that no run fails, give contracts to the procedures that are not inline, and invariants to the loops.

procedure mc91(n: int) returns (result: int)
{
  var s': int, r': int;
  if (n > 100) {
    result := n - 10;
    return;
  } else {
    call s' := mc91(n + 11);
    call r' := mc91(s');
    result := r';
    return;
  }
}

procedure {:inline 1} main(n: int) returns (result: bool)
{
  var r': int;
  if (n <= 102) {
    call r' := mc91(n);
    result := r' == 91;
    return;
  } else {
    result := true;
    return;
  }
}

procedure main_2(n: int)
{
  var t: bool;
  call t := main(n);
  assert t; // line 22: `main` returned false
}
