//! Cuts the file into words and numbers.

use std::ops::RangeInclusive;

use crate::refusal::Fault;

#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    bytes: &'a [u8],
    /// The end of the last token that was read.
    at: usize,
}

fn is_blank(byte: &&u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

impl<'a> Tokens<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    /// Empty at the end of the file.
    pub fn next(&mut self) -> &'a [u8] {
        let start = self.at + self.bytes[self.at..].iter().take_while(is_blank).count();
        self.at = start + self.bytes[start..].iter().take_while(|byte| !is_blank(byte)).count();
        &self.bytes[start..self.at]
    }

    /// Goes to the last token. If none is left, stays.
    pub fn last(&mut self) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let rest = &rest[..rest.len() - rest.iter().rev().take_while(is_blank).count()];
        self.at += rest.len();
        &rest[rest.len() - rest.iter().rev().take_while(|byte| !is_blank(byte)).count()..]
    }

    pub fn word(&mut self, word: &str) -> Result<(), Fault> {
        if self.next() == word.as_bytes() { Ok(()) } else { Err(Fault::Expected(format!("`{word}`"))) }
    }

    pub fn number(&mut self, range: RangeInclusive<i128>) -> Result<i128, Fault> {
        let value = |digits: &[u8]| match digits {
            [b'1'..=b'9', rest @ ..] if rest.len() <= 30 && rest.iter().all(u8::is_ascii_digit) => {
                Some(digits.iter().fold(0, |value, digit| 10 * value + i128::from(digit - b'0')))
            }
            _ => None,
        };
        let number = match self.next() {
            b"0" => Some(0),
            [b'-', digits @ ..] => value(digits).map(|value| -value),
            digits => value(digits),
        };
        let expected = || Fault::Expected(format!("a number from {} to {}", range.start(), range.end()));
        number.filter(|number| range.contains(number)).ok_or_else(expected)
    }

    pub fn count(&mut self, least: usize, most: usize) -> Result<usize, Fault> {
        Ok(self.number(least as i128..=most as i128)? as usize)
    }

    /// The file counts items from 1, and the checker from 0.
    pub fn item(&mut self, items: usize) -> Result<usize, Fault> {
        Ok(self.count(1, items)? - 1)
    }

    /// The fault in words, with the line of the last token. Nothing of the file is quoted.
    pub fn locate(&self, fault: Fault) -> String {
        let line = 1 + self.bytes[..self.at].iter().filter(|&&byte| byte == b'\n').count();
        match fault {
            Fault::Expected(what) => format!("line {line}: expected {what}"),
            Fault::Broken(how) => format!("line {line}: {how}"),
            Fault::Stopped => format!("line {line}: stopped"),
        }
    }
}
