//! Writing has no effect and never fails. Values are formatted where they are handed over, by `formatting.py`.

use crate::prelude::*;
use crate::string::String;
use ::std::fmt::{Arguments, Debug};

pub struct Error;

pub type Result = crate::result::Result<(), Error>;

pub struct Formatter;
pub struct DebugStruct;
pub struct DebugTuple;

pub fn format(_arguments: Arguments<'_>) -> String {
    String(())
}

impl Formatter {
    pub fn write_fmt(&mut self, _arguments: Arguments<'_>) -> Result {
        Ok(())
    }
    pub fn write_str(&mut self, _text: &str) -> Result {
        Ok(())
    }
    pub fn pad(&mut self, _text: &str) -> Result {
        Ok(())
    }
    pub fn debug_struct(&mut self, _name: &str) -> DebugStruct {
        DebugStruct
    }
    pub fn debug_tuple(&mut self, _name: &str) -> DebugTuple {
        DebugTuple
    }
}

impl DebugStruct {
    pub fn field(&mut self, _name: &str, _value: &dyn Debug) -> &mut Self {
        self
    }
    pub fn finish(&mut self) -> Result {
        Ok(())
    }
}

impl DebugTuple {
    pub fn field(&mut self, _value: &dyn Debug) -> &mut Self {
        self
    }
    pub fn finish(&mut self) -> Result {
        Ok(())
    }
}
