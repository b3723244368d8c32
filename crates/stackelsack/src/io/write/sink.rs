//! The buffer between a writer and its destination.

use std::io::{self, Write};

use crate::Number;

const CHUNK: usize = 32 << 10;

/// Text is built in `text`, and passed on in chunks, so that a long result needs neither a system call
/// for each item nor memory for all of them.
pub(super) struct Sink<'a> {
    pub text: String,
    out: &'a mut dyn Write,
    /// After a failure, the rest of the text is dropped.
    written: io::Result<()>,
}

impl<'a> Sink<'a> {
    pub fn fill(out: &'a mut dyn Write, write: impl FnOnce(&mut Self)) -> io::Result<()> {
        let mut sink = Self { text: String::with_capacity(CHUNK + 1024), out, written: Ok(()) };
        write(&mut sink);
        sink.written?;
        sink.out.write_all(sink.text.as_bytes())?;
        sink.out.flush()
    }

    #[inline]
    pub fn push(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    #[inline]
    pub fn exact(&mut self, number: &Number) -> &mut Self {
        number.push_exact(&mut self.text);
        self
    }

    #[inline]
    pub fn decimal(&mut self, number: &Number) -> &mut Self {
        number.push_decimal(&mut self.text);
        self
    }

    /// Call this between items.
    pub fn pass_on(&mut self) {
        if self.text.len() >= CHUNK {
            // Whole lines, or standard output would hold the rest back and write it in a call of its own.
            let end = self.text.rfind('\n').map_or(self.text.len(), |last| last + 1);
            if self.written.is_ok() {
                self.written = self.out.write_all(&self.text.as_bytes()[..end]);
            }
            self.text.drain(..end);
        }
    }
}

/// What `write` writes, as a string.
pub(super) fn to_string(write: impl FnOnce(&mut Sink)) -> String {
    let mut bytes = Vec::new();
    Sink::fill(&mut bytes, write).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the writers write text")
}
