//! Whose item a row is.

use super::super::notes::listed;
use super::super::options::ReadOptions;
use super::super::sheet::Row;
use super::super::table::{Column, Table, normal};
use crate::error::quoted;
use crate::{Error, Owner};

const KEPT: usize = 100;

/// The owner, if the cell has our own word or letter for one.
pub(in crate::io::read) fn stated(text: &str) -> Option<Owner> {
    let is = |word: &str| text.eq_ignore_ascii_case(word) || text.eq_ignore_ascii_case(&word[..1]);
    Owner::ALL.iter().copied().find(|owner| is(owner.as_str()))
}

/// Whether the options name this owner as the leader.
pub(in crate::io::read) fn is_leader(text: &str, options: &ReadOptions) -> bool {
    let name = normal(text);
    options
        .leader_name()
        .is_some_and(|all| [all].into_iter().chain(all.split(',')).any(|one| normal(one) == name))
}

/// Reads a column of owners, who may have names of their own if the options name the leader.
pub(super) struct Owners<'o> {
    options: &'o ReadOptions,
    has_leader: bool,
    /// The first names that went to the follower.
    others: Vec<String>,
}

impl<'o> Owners<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self { options, has_leader: false, others: Vec::new() }
    }

    /// Without a column of owners, all items are the follower's so far.
    pub fn of_row<'s>(&mut self, table: &Table<'s>, row: Row<'s>) -> Result<Owner, Error> {
        let Some(owner) = table.get(row, Column::Owner) else {
            let fix = match self.options.leader_name() {
                _ if !table.has(Column::Owner) => return Ok(Owner::Follower),
                Some(leader) => format!("write whose item it is, such as {}", quoted(leader)),
                None => "write leader or follower".into(),
            };
            return Err(table.refuse(row, Column::Owner, format!("it is empty; {fix}, or delete the row")));
        };
        let read = self.read(owner.used().text);
        read.map_err(|error| table.doubting(Column::Owner, error.at(table.place(row, Column::Owner))))
    }

    pub fn read(&mut self, text: &str) -> Result<Owner, Error> {
        if self.options.leader_name().is_none() {
            return stated(text).ok_or_else(|| {
                let text = quoted(text);
                Error::Input(format!(
                    "{text} is not an owner; write leader or follower, or L or F, or say who leads, as --leader {text}"
                ))
            });
        }
        if is_leader(text, self.options) {
            self.has_leader = true;
            return Ok(Owner::Leader);
        }
        if let Some(owner) = stated(text).filter(|_| self.options.ignore_unused) {
            return Ok(owner);
        }
        if self.others.len() < KEPT && !self.others.iter().any(|other| other == text) {
            self.others.push(text.into());
        }
        Ok(Owner::Follower)
    }

    /// Says who became the follower.
    pub fn finish(self) -> Result<Option<String>, Error> {
        let Some(leader) = self.options.leader_name().filter(|_| !self.others.is_empty()) else {
            return Ok(None);
        };
        let (leader, others) = (quoted(leader), listed(&self.others));
        match self.has_leader {
            true => Ok(Some(format!("{leader} is the leader, and the items of {others} are the follower's"))),
            false => {
                Err(Error::Input(format!("no item is owned by {leader}; give --leader one of {others}")))
            }
        }
    }
}
