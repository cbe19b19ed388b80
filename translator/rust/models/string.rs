//! A `String` can be made, passed around and printed, but never looked at.

use crate::prelude::*;

pub struct String(pub ());

impl String {
    pub fn new() -> String {
        String(())
    }
}

impl From<&str> for String {
    fn from(_text: &str) -> String {
        String(())
    }
}

impl Clone for String {
    fn clone(&self) -> String {
        String(())
    }
}

impl Default for String {
    fn default() -> String {
        String(())
    }
}
