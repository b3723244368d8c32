//! The text of a certificate as it grows.

use stackelsack_check::limits::BYTES;

use crate::budget::{Meter, Reservation, Stop};

pub(super) struct Text<'a> {
    text: String,
    memory: Reservation<'a>,
}

impl<'a> Text<'a> {
    pub fn new(start: String, meter: &Meter<'a>) -> Result<Self, Stop> {
        Ok(Self { memory: meter.reserve::<u8>(start.len())?, text: start })
    }

    /// Starts a line.
    pub fn line(&mut self, word: &str) -> &mut Self {
        self.text.extend(["\n", word]);
        self
    }

    pub fn word(&mut self, word: &str) -> &mut Self {
        self.text.push(' ');
        self.text.push_str(word);
        self
    }

    pub fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.word(itoa::Buffer::new().format(number))
    }

    /// The file counts items from 1.
    pub fn item(&mut self, index: usize) -> &mut Self {
        self.number(index + 1)
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
    }

    /// Counts the text against the memory limit, and against the checker's.
    pub fn reserve(&mut self) -> Result<(), Stop> {
        if self.len() >= BYTES { Err(Stop::Memory) } else { self.memory.resize(2 * self.len()) }
    }

    pub fn finish(mut self) -> Result<String, Stop> {
        self.line("end").reserve()?;
        Ok(self.text + "\n")
    }
}
