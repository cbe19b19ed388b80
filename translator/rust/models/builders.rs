//! `debug_struct` and its kin, and the shortcuts that `derive(Debug)` calls.

use crate::fmt::{piece, Builder, Debug, DebugList, DebugMap, DebugSet, DebugStruct, DebugTuple, Error};
use crate::fmt::{Formatter, Result};
use crate::prelude::*;
use crate::sequence::{element, length};
use crate::utf8::*;

drops_as_real!();

impl<'a, 'b> Builder<'a, 'b> {
    fn new(formatter: &'a mut Formatter<'b>, opening: &str) -> Self {
        let failed = piece(formatter, opening).is_err();
        Builder { formatter, failed, parts: 0 }
    }
    fn write(&mut self, text: &str) {
        self.failed = self.failed || piece(self.formatter, text).is_err()
    }
    fn show<T: Debug + ?Sized>(&mut self, value: &T) {
        self.failed = self.failed || T::fmt(value, self.formatter).is_err()
    }
    fn result(&self) -> Result {
        if self.failed { Err(Error) } else { Ok(()) }
    }
    /// Begins a part. The first one follows `opening`, or `tall_opening` in `{:#?}`.
    fn begin(&mut self, opening: &str, tall_opening: &str) {
        let tall = self.formatter.alternate();
        let (first, later) = if tall { (tall_opening, "") } else { (opening, ", ") };
        let separator = if self.parts == 0 { first } else { later };
        if size!(separator) > 0 {
            self.write(separator)
        }
        if tall {
            self.formatter.depth += 1;
            self.formatter.due += 1;
        }
    }
    fn outdent(&mut self) {
        self.formatter.depth -= 1;
        if self.formatter.due > 0 {
            self.formatter.due -= 1
        }
    }
    fn end(&mut self) {
        if self.formatter.alternate() {
            self.write(",\n");
            self.outdent();
        }
        self.parts += 1;
    }
    fn entry<T: Debug + ?Sized>(&mut self, value: &T) {
        self.begin("", "\n");
        self.show(value);
        self.end()
    }
    fn close_with_dots(&mut self, alone: &str, after_parts: &str, closing: &str) -> Result {
        if self.parts == 0 {
            self.write(alone)
        } else if self.formatter.alternate() {
            self.begin("", "");
            self.write("..\n");
            self.outdent();
            self.write(closing)
        } else {
            self.write(after_parts)
        }
        self.result()
    }
}

impl DebugStruct<'_, '_> {
    /// Hidden, like `item` and `pair` below: for the models' own impls, which need no trait object.
    pub fn member<T: Debug + ?Sized>(&mut self, name: &str, value: &T) -> &mut Self {
        self.0.begin(" { ", " {\n");
        self.0.write(name);
        self.0.write(": ");
        self.0.show(value);
        self.0.end();
        self
    }
    pub fn field(&mut self, name: &str, value: &dyn Debug) -> &mut Self {
        self.member(name, value)
    }
    pub fn finish(&mut self) -> Result {
        if self.0.parts > 0 {
            self.0.write(if self.0.formatter.alternate() { "}" } else { " }" })
        }
        self.0.result()
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.0.close_with_dots(" { .. }", ", .. }", "}")
    }
}

impl DebugTuple<'_, '_> {
    pub fn item<T: Debug + ?Sized>(&mut self, value: &T) -> &mut Self {
        self.0.begin("(", "(\n");
        self.0.show(value);
        self.0.end();
        self
    }
    pub fn field(&mut self, value: &dyn Debug) -> &mut Self {
        self.item(value)
    }
    pub fn finish(&mut self) -> Result {
        if self.0.parts == 1 && self.1 && !self.0.formatter.alternate() {
            self.0.write(",")
        }
        if self.0.parts > 0 {
            self.0.write(")")
        }
        self.0.result()
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.0.close_with_dots("(..)", ", ..)", ")")
    }
}

macro_rules! lists {
    ($($name:ident $closing:literal $alone:literal $after_parts:literal)*) => {$(
        impl $name<'_, '_> {
            pub fn item<T: Debug>(&mut self, value: &T) -> &mut Self {
                self.0.entry(value);
                self
            }
            pub fn entry(&mut self, value: &dyn Debug) -> &mut Self {
                self.0.entry(value);
                self
            }
            pub fn entries<D: Debug, I: IntoIterator<Item = D>>(&mut self, entries: I) -> &mut Self {
                let mut entries = entries.into_iter();
                while let Some(entry) = entries.next() {
                    self.0.entry(&entry);
                }
                self
            }
            pub fn finish(&mut self) -> Result {
                self.0.write($closing);
                self.0.result()
            }
            pub fn finish_non_exhaustive(&mut self) -> Result {
                self.0.close_with_dots($alone, $after_parts, $closing)
            }
        }
    )*};
}

lists!(DebugList "]" "..]" ", ..]" DebugSet "}" "..}" ", ..}");

impl DebugMap<'_, '_> {
    fn add_key<T: Debug + ?Sized>(&mut self, key: &T) {
        if self.1 && !self.0.failed {
            panic!("attempted to begin a new map entry without completing the previous one")
        }
        self.0.begin("", "\n");
        self.0.show(key);
        self.0.write(": ");
        if self.0.formatter.alternate() {
            self.0.outdent()
        }
        self.1 = true;
    }
    fn add_value<T: Debug + ?Sized>(&mut self, value: &T) {
        if !self.1 && !self.0.failed {
            panic!("attempted to format a map value before its key")
        }
        if self.0.formatter.alternate() {
            self.0.formatter.depth += 1
        }
        self.0.show(value);
        self.0.end();
        self.1 = false;
    }
    fn require_whole(&self) {
        if self.1 && !self.0.failed {
            panic!("attempted to finish a map with a partial entry")
        }
    }
    pub fn pair<K: Debug + ?Sized, V: Debug + ?Sized>(&mut self, key: &K, value: &V) -> &mut Self {
        self.add_key(key);
        self.add_value(value);
        self
    }
    pub fn key(&mut self, key: &dyn Debug) -> &mut Self {
        self.add_key(key);
        self
    }
    pub fn value(&mut self, value: &dyn Debug) -> &mut Self {
        self.add_value(value);
        self
    }
    pub fn entry(&mut self, key: &dyn Debug, value: &dyn Debug) -> &mut Self {
        self.pair(key, value)
    }
    pub fn entries<K: Debug, V: Debug, I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) -> &mut Self {
        let mut entries = entries.into_iter();
        while let Some(entry) = entries.next() {
            let (key, value) = entry;
            self.pair(&key, &value);
        }
        self
    }
    pub fn finish(&mut self) -> Result {
        self.require_whole();
        self.0.write("}");
        self.0.result()
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.require_whole();
        self.0.close_with_dots("..}", ", ..}", "}")
    }
}

macro_rules! shortcuts {
    ($($struct:ident $tuple:ident: $($name:ident $value:ident)*;)*) => {$(
        pub fn $struct(&mut self, name: &str, $($name: &str, $value: &dyn Debug),*) -> Result {
            let mut builder = self.debug_struct(name);
            $(builder.member($name, $value);)*
            builder.finish()
        }
        pub fn $tuple(&mut self, name: &str, $($value: &dyn Debug),*) -> Result {
            let mut builder = self.debug_tuple(name);
            $(builder.item($value);)*
            builder.finish()
        }
    )*};
}

impl<'b> Formatter<'b> {
    pub fn debug_struct<'a>(&'a mut self, name: &str) -> DebugStruct<'a, 'b> {
        DebugStruct(Builder::new(self, name))
    }
    pub fn debug_tuple<'a>(&'a mut self, name: &str) -> DebugTuple<'a, 'b> {
        DebugTuple(Builder::new(self, name), size!(name) == 0)
    }
    pub fn debug_list<'a>(&'a mut self) -> DebugList<'a, 'b> {
        DebugList(Builder::new(self, "["))
    }
    pub fn debug_set<'a>(&'a mut self) -> DebugSet<'a, 'b> {
        DebugSet(Builder::new(self, "{"))
    }
    pub fn debug_map<'a>(&'a mut self) -> DebugMap<'a, 'b> {
        DebugMap(Builder::new(self, "{"), false)
    }

    shortcuts! {
        debug_struct_field1_finish debug_tuple_field1_finish: n1 v1;
        debug_struct_field2_finish debug_tuple_field2_finish: n1 v1 n2 v2;
        debug_struct_field3_finish debug_tuple_field3_finish: n1 v1 n2 v2 n3 v3;
        debug_struct_field4_finish debug_tuple_field4_finish: n1 v1 n2 v2 n3 v3 n4 v4;
        debug_struct_field5_finish debug_tuple_field5_finish: n1 v1 n2 v2 n3 v3 n4 v4 n5 v5;
    }
    pub fn debug_struct_fields_finish(&mut self, name: &str, names: &[&str], values: &[&dyn Debug]) -> Result {
        let (mut builder, mut index) = (self.debug_struct(name), 0);
        while index < exact(length(values)) {
            builder.member(*element(names, narrow(index)), *element(values, narrow(index)));
            index += 1;
        }
        builder.finish()
    }
    pub fn debug_tuple_fields_finish(&mut self, name: &str, values: &[&dyn Debug]) -> Result {
        let (mut builder, mut index) = (self.debug_tuple(name), 0);
        while index < exact(length(values)) {
            builder.item(*element(values, narrow(index)));
            index += 1;
        }
        builder.finish()
    }
}
