//! JSON values that keep their digits and know their place in the file.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{closest, quoted};
use crate::game::{MAX_ITEMS, refuse_negative, too_many_items, within_limit};
use crate::io::{FORMAT_VERSION, keys};
use crate::{Error, Number};

const MAX_KEYS: usize = 1000;

/// A well-formed value, still as text. Nothing recurses into it, so no nesting is too deep.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    file: &'a str,
    raw: &'a str,
}

pub(super) struct Object<'a> {
    pub whole: Value<'a>,
    members: Vec<Member<'a>>,
}

pub(super) struct Member<'a> {
    pub key: Cow<'a, str>,
    pub value: Value<'a>,
}

impl<'a> Value<'a> {
    pub fn parse(file: &'a str) -> Result<Self, Error> {
        let error = match serde_json::from_str::<&RawValue>(file) {
            Ok(raw) => return Ok(Self { file, raw: raw.get() }),
            Err(error) => error,
        };
        let (line, column, said) = (error.line(), error.column().max(1), error.to_string());
        let said = said.split(" at line ").next().unwrap_or_default();
        let problem = match error.is_eof() {
            true => "the JSON ends too soon; the file is cut off, or a closing bracket is missing".into(),
            false => format!(
                "this is not valid JSON ({said}); write keys in double quotes, numbers as 12 or 0.5, \
                 commas only between values, and no comments or NaN"
            ),
        };
        Err(Error::Input(format!("line {line}, column {column}: {problem}")))
    }

    /// As `parse` and then `object`, but in one pass over a valid file.
    pub fn parse_object(file: &'a str) -> Result<Object<'a>, Error> {
        let unchecked = Self { file, raw: file.trim_matches([' ', '\t', '\n']) };
        if unchecked.is_object()
            && let Some(parts) = unchecked.parts()
        {
            return unchecked.members(&parts);
        }
        Self::parse(file)?.object()
    }

    /// Puts the line and column in front of an error.
    pub fn locate(self, error: Error) -> Error {
        let before = &self.file[..self.raw.as_ptr().addr() - self.file.as_ptr().addr()];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        error.at(format!("line {}, column {column}", before.matches('\n').count() + 1))
    }

    pub fn refuse(self, problem: impl Into<String>) -> Error {
        self.locate(Error::Input(problem.into()))
    }

    fn expected(self, what: &str) -> Error {
        let found = match self.raw.as_bytes()[0] {
            b'{' => "an object".into(),
            b'[' => "a list".into(),
            b'"' => format!("the text {}", quoted(&self.raw[1..self.raw.len() - 1])),
            _ => self.raw.chars().take(40).collect(),
        };
        self.refuse(format!("found {found}; write {what}"))
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub fn is_text(self) -> bool {
        self.raw.starts_with('"')
    }

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    /// A number of either sign. What no decimal can say is written as text, such as `"1/3"`.
    pub fn number(self) -> Result<Number, Error> {
        let digits: Cow<str> = match self.raw.as_bytes()[0] {
            b'-' | b'0'..=b'9' => self.raw.into(),
            b'"' if self.text()?.contains('/') => self.text()?,
            _ => return Err(self.expected("a number without quotes, such as 12 or 0.5")),
        };
        digits.parse().map_err(|error| self.locate(error))
    }

    /// A number of 0 or more.
    pub fn amount(self) -> Result<Number, Error> {
        let number = self.number()?;
        refuse_negative(&number).map_err(|error| self.locate(error))?;
        Ok(number)
    }

    /// A weight, a profit or a capacity.
    pub fn quantity(self) -> Result<Number, Error> {
        within_limit(self.amount()?).map_err(|error| self.locate(error))
    }

    pub fn count(self) -> Result<u64, Error> {
        let whole = self.amount()?.to_ratio().filter(|&(_, denominator)| denominator == 1);
        whole.and_then(|(whole, _)| whole.try_into().ok()).ok_or_else(|| self.expected("a whole number"))
    }

    pub fn flag(self) -> Result<bool, Error> {
        self.raw.parse().map_err(|_| self.expected("true or false"))
    }

    pub fn text(self) -> Result<Cow<'a, str>, Error> {
        if self.is_text() && !self.raw.contains('\\') {
            return Ok(self.raw[1..self.raw.len() - 1].into());
        }
        serde_json::from_str(self.raw)
            .map(Cow::Owned)
            .map_err(|_| self.expected("valid text in double quotes"))
    }

    /// Text that stands for a word or a number.
    pub fn parsed<T: std::str::FromStr<Err = Error>>(self) -> Result<T, Error> {
        self.text()?.parse().map_err(|error| self.locate(error))
    }

    /// The elements of a list with one for each item at most.
    pub fn list(self) -> Result<impl ExactSizeIterator<Item = Value<'a>>, Error> {
        if !self.is_list() {
            return Err(self.expected("a list, such as [9, 8, 5]"));
        }
        let inner = self.raw[1..self.raw.len() - 1].trim_ascii();
        // A list of bare numbers, as large games have, splits several times faster than it parses.
        let is_flat = !inner.is_empty() && !['"', '[', '{'].iter().any(|&opening| inner.contains(opening));
        let elements = match is_flat {
            true => split_at_commas(inner),
            false => self.parts(),
        };
        let elements = elements.ok_or_else(|| self.locate(too_many_items()))?;
        Ok(elements.into_iter().map(move |raw| Self { raw, ..self }))
    }

    pub fn object(self) -> Result<Object<'a>, Error> {
        if !self.is_object() {
            return Err(self.expected("an object in braces"));
        }
        self.members(
            &self.parts().ok_or_else(|| self.expected(&format!("one with at most {MAX_KEYS} keys")))?,
        )
    }

    /// The members of an object that may have one for each item, and a key more than once.
    pub fn entries(self) -> Result<Vec<Member<'a>>, Error> {
        let parts = self.parts_up_to(MAX_ITEMS).ok_or_else(|| self.locate(too_many_items()))?;
        let member = |pair: &[&'a str]| {
            Ok(Member { key: Self { raw: pair[0], ..self }.text()?, value: Self { raw: pair[1], ..self } })
        };
        parts.chunks_exact(2).map(member).collect()
    }

    fn parts(self) -> Option<Vec<&'a str>> {
        self.parts_up_to(MAX_KEYS)
    }

    /// The elements of a list, or an object's keys and values in turn. `None` past the limits.
    fn parts_up_to(self, most_keys: usize) -> Option<Vec<&'a str>> {
        let mut reader = serde_json::Deserializer::from_str(self.raw);
        let parts = reader.deserialize_any(Parts { most_keys }).ok()?;
        reader.end().ok().map(|()| parts)
    }

    fn members(self, parts: &[&'a str]) -> Result<Object<'a>, Error> {
        let mut object = Object { whole: self, members: Vec::with_capacity(parts.len() / 2) };
        for pair in parts.chunks_exact(2) {
            let (key, value) = (Self { raw: pair[0], ..self }.text()?, Self { raw: pair[1], ..self });
            if object.get(&key).is_some() {
                return Err(value.refuse(format!("the key {} stands twice; keep one", quoted(&key))));
            }
            object.members.push(Member { key, value });
        }
        Ok(object)
    }
}

impl<'a> Object<'a> {
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.members.iter().find(|member| member.key == key).map(|member| member.value)
    }

    /// As `get`, with `null` for a value that is left out.
    pub fn given(&self, key: &str) -> Option<Value<'a>> {
        self.get(key).filter(|value| !value.is_null())
    }

    /// The exact form of the number under `key`.
    pub fn twin(&self, key: &str) -> Option<Value<'a>> {
        let is_twin = |member: &&Member| member.key.strip_prefix(key) == Some(keys::EXACT);
        self.members.iter().find(is_twin).map(|member| member.value)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.key.as_ref())
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>, Error> {
        self.get(key).ok_or_else(|| {
            let slip = self.keys().find(|written| closest(written, [key]).is_some());
            let fix = slip.map_or("add it".into(), |slip| format!("is {} a slip for it?", quoted(slip)));
            self.whole.refuse(format!("the key \"{key}\" is missing; {fix}"))
        })
    }

    /// Refuses other keys, since a misspelt one would silently change the game.
    pub fn allow_only(&self, known: &[&str]) -> Result<(), Error> {
        let Some(Member { key, value }) =
            self.members.iter().find(|member| !known.contains(&member.key.as_ref()))
        else {
            return Ok(());
        };
        let fix = match closest(key, known.iter().copied()) {
            Some(meant) => format!("did you mean \"{meant}\"?"),
            None => format!("the keys here are {}", known.join(", ")),
        };
        Err(value.refuse(format!("unknown key {}; {fix}", quoted(key))))
    }

    pub fn refuse_later_format(&self) -> Result<(), Error> {
        match self.get(keys::FORMAT) {
            Some(format)
                if !format
                    .number()?
                    .to_count()
                    .is_some_and(|n| (1..=FORMAT_VERSION as usize).contains(&n)) =>
            {
                Err(format
                    .refuse(format!("this release reads up to format {FORMAT_VERSION}; upgrade stackelsack")))
            }
            _ => Ok(()),
        }
    }
}

fn split_at_commas(list: &str) -> Option<Vec<&str>> {
    let count = list.bytes().filter(|&byte| byte == b',').count() + 1;
    let mut parts = Vec::with_capacity((count <= MAX_ITEMS).then_some(count)?);
    let mut start = 0;
    for length in list.as_bytes().split(|&byte| byte == b',').map(<[u8]>::len) {
        parts.push(list[start..start + length].trim_ascii());
        start += length + 1;
    }
    Some(parts)
}

struct Parts {
    most_keys: usize,
}

impl<'a> Visitor<'a> for Parts {
    type Value = Vec<&'a str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some(element) = list.next_element::<&RawValue>()? {
            if parts.len() == MAX_ITEMS {
                return Err(de::Error::custom("too many elements"));
            }
            parts.push(element.get());
        }
        Ok(parts)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::with_capacity(20);
        while let Some((key, value)) = object.next_entry::<&RawValue, &RawValue>()? {
            if parts.len() == 2 * self.most_keys {
                return Err(de::Error::custom("too many keys"));
            }
            parts.extend([key.get(), value.get()]);
        }
        Ok(parts)
    }
}
