//! A queue of bytes whose `head` wraps one step too late. It takes several calls to get there.

pub struct Ring {
    slots: [u8; 4],
    head: usize,
    len: usize,
}

impl Ring {
    pub fn new() -> Ring {
        Ring { slots: [0; 4], head: 0, len: 0 }
    }

    pub fn put(&mut self, byte: u8) -> bool {
        if self.len == self.slots.len() {
            return false;
        }
        let end = self.head + self.len;
        self.slots[if end < 4 { end } else { end - 4 }] = byte;
        self.len += 1;
        true
    }

    pub fn take(&mut self) -> Option<u8> {
        if self.len == 0 {
            return None;
        }
        let byte = self.slots[self.head];
        self.head = if self.head < 4 { self.head + 1 } else { 0 };
        self.len -= 1;
        Some(byte)
    }
}
