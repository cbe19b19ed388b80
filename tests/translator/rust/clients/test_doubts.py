"""Each doubt matters to a program that can tell the values apart, and not to its twin, which cannot."""

import pytest
from cor2x.translator.entries import Request
from cor2x.translator.rust.clients import doubts
from cor2x.translator.rust.clients.doubts import Doubt
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.lower import uses
from cor2x.translator.rust.lower.program import lower_program, new_worklist, share
from cor2x.translator.rust.lower.uses import Use
from cor2x.translator.rust.lower.worklist import Known
from cor2x.translator.rust.read.items import Instance
from cor2x.translator.rust.read.types import Ty
from cor2x.translator.rust.resolve.catalog import Catalog
from cor2x.translator.source import read_source
from support import needs

pytestmark = needs("rustc")

PRELUDE = """#![allow(warnings)]
use std::{any::Any, cell::Cell, collections::VecDeque, io, rc::Rc, sync::Arc};
pub trait Dial { fn turn(&self) -> u8; fn twice(&self) -> u8 { 2 } }
impl Dial for u8 { fn turn(&self) -> u8 { *self } }
pub trait Knob: Dial {}
impl Knob for u8 {}
pub struct Error;
impl Error { fn raw_os_error(&self) {} fn turn(&self) {} }
fn error() -> io::Error { io::ErrorKind::Other.into() }
"""
OS_ERROR, INSIDE, DEBUG, SOURCE = doubts.of_library(Ty("adt", "std::io::Error"))
[RC], [ARC] = (doubts.of_library(Ty("adt", name)) for name in ("std::rc::Rc", "std::sync::Arc"))


def about(what, trait):
    return doubts.of_object(Ty("dyn", trait), what)


def using(use):
    return Doubt((use,), "")


CASES = [
    (OS_ERROR, "error().raw_os_error()", "Error.raw_os_error()"),
    (INSIDE, "error().get_ref().is_some()", "error().kind()"),
    (INSIDE, "error().into_inner()", "Cell::new(1).into_inner()"),
    (DEBUG, 'format!("{:?}", error()).len()', 'format!("{:?}", 1).len()'),
    (SOURCE, "(&error() as &dyn std::error::Error).is::<io::Error>()", "(&1 as &dyn Any).is::<u8>()"),
    (RC, "Rc::strong_count(&Rc::new(1))", "Rc::new(1).clone()"),
    (RC, "Rc::weak_count(&Rc::new(1))", "*Rc::new(1)"),
    (ARC, "Arc::ptr_eq(&Arc::new(1), &Arc::new(1))", "Arc::new(1) == Arc::new(1)"),
    (ARC, "Arc::try_unwrap(Arc::new(1))", "*Arc::new(1)"),
    (using(uses.CAPACITY), "vec![1].capacity()", "vec![1].len()"),
    (using(uses.SEAM), "VecDeque::from([1]).as_slices().0.len()", "VecDeque::from([1]).pop_back()"),
    (using(Use(uses.OBJECT_DROP, "crate::Dial")), "Box::new(1u8) as Box<dyn Dial>", "&1u8 as &dyn Dial"),
    (using(uses.NEW_CELL), "Cell::new(1)", "vec![1; 2]"),
    (using(Use("turn", "crate::Dial")), "1u8.turn()", "Error.turn()"),
    (using(Use("twice", "crate::Dial")), "1u8.twice()", "1u8.turn()"),
    (using(Use(uses.ANY_MEMBER, "std::fmt::Display")), "error().to_string().len()", "error().kind()"),
    (about(uses.OBJECT_CALL, "crate::Dial"), "(&1u8 as &dyn Dial).turn()", "(&1u8 as &dyn Dial, 1u8.turn())"),
    (about(uses.OBJECT_CALL, "crate::Knob"), "(&1u8 as &dyn Knob as &dyn Dial).turn()", "(&1u8 as &dyn Dial).turn()"),
    (about(uses.OBJECT_CALL, "std::ops::Fn"), "(&(|| 1u8) as &dyn Fn() -> u8)()", "(|| 1)()"),
    (about(uses.DOWNCAST, "std::any::Any"), "(&1 as &dyn Any).downcast_ref::<u8>()", "&1 as &dyn Any"),
]


@pytest.fixture(scope="module")
def used_by(tmp_path_factory):
    numbers = {text: number for number, text in enumerate(dict.fromkeys(one for _, *pair in CASES for one in pair))}
    file = tmp_path_factory.mktemp("doubts") / "lib.rs"
    file.write_text(PRELUDE + "".join(f"pub fn f{number}() {{ {text}; }}\n" for text, number in numbers.items()))
    shared = share(Catalog(compile_file(read_source(str(file)), Request(kind="public"), ())))
    return lambda text: lower_program(new_worklist(shared), Instance(f"crate::f{numbers[text]}"), Known()).uses


@pytest.mark.parametrize(("doubt", "telling", "twin"), CASES, ids=[text for _, text, _ in CASES])
def test_a_doubt_matters_only_to_what_can_tell(doubt, telling, twin, used_by):
    assert doubt.matters(used_by(telling))
    assert not doubt.matters(used_by(twin))


def test_a_doubt_without_uses_matters_to_any_program():
    assert Doubt((), "").matters(frozenset())
