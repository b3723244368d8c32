//! Accounts for tables and lists before they are allocated, so that running out is a result and not an abort.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::status::Stop;
use super::system;
use crate::Error;

/// Up to here the system is not asked, as reading its files takes longer than a small search.
const TAKEN_FOR_GRANTED: usize = 8 << 20;
/// What stays free for threads, the result and all that is too small to reserve.
const HEADROOM: usize = 32 << 20;

/// Refuses work that would take about `bytes` outside any reservation, unless the system has that much left. `work`
/// completes "too little memory left to".
pub(crate) fn refuse_without_room(bytes: usize, work: &str) -> Result<(), Error> {
    if bytes <= TAKEN_FOR_GRANTED || system::has_room_for(bytes) {
        return Ok(());
    }
    Err(Error::Input(format!(
        "the system has too little memory left to {work}, which takes about {} MB; \
         allow the process more, or use a smaller game",
        bytes.div_ceil(1_000_000)
    )))
}

pub(super) struct Memory {
    pub limit: usize,
    held: AtomicUsize,
    /// The system had room for this much when it was last asked.
    granted: AtomicUsize,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        Self { limit: limit.min(isize::MAX as usize / 2), held: 0.into(), granted: TAKEN_FOR_GRANTED.into() }
    }

    pub fn left(&self) -> usize {
        self.limit - self.held.load(Relaxed)
    }

    pub fn reserve(&self, bytes: usize) -> Result<Reservation<'_>, Stop> {
        let mut reservation = Reservation { memory: self, bytes: 0 };
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    fn system_has_room(&self, held: usize, total: usize) -> bool {
        if total <= self.granted.load(Relaxed) {
            return true;
        }
        // An eighth more, so that a growing list does not ask at every step; and as much again for the
        // allocator's waste.
        let has_room = system::has_room_for(total.saturating_sub(held) + total / 4 + HEADROOM);
        if has_room {
            self.granted.store(total + total / 8, Relaxed);
        }
        has_room
    }
}

/// Memory that counts against the limit until this is dropped.
pub(crate) struct Reservation<'a> {
    memory: &'a Memory,
    bytes: usize,
}

impl Reservation<'_> {
    /// Makes the claim `bytes` in all, or leaves it as it is.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        let memory = self.memory;
        let resized = |held: usize| {
            let total = (held - self.bytes).checked_add(bytes)?;
            (total <= held || total <= memory.limit && memory.system_has_room(held, total)).then_some(total)
        };
        memory.held.fetch_update(Relaxed, Relaxed, resized).map_err(|_| Stop::Memory)?;
        self.bytes = bytes;
        Ok(())
    }

    /// Lets the claim stand until the budget ends, for a table that is kept as long.
    pub fn keep(self) {
        std::mem::forget(self);
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.memory.held.fetch_sub(self.bytes, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_comes_back_when_a_reservation_ends() {
        let memory = Memory::new(100);
        let first = memory.reserve(60).unwrap();
        assert_eq!(memory.reserve(41).err(), Some(Stop::Memory));
        drop(first);
        assert!(memory.reserve(100).is_ok());
    }

    #[test]
    fn work_that_the_system_has_no_room_for_is_refused() {
        assert!(refuse_without_room(2 * TAKEN_FOR_GRANTED, "read it").is_ok());
        let refusal = refuse_without_room(usize::MAX / 8, "read it").unwrap_err();
        assert!(refusal.to_string().contains("too little memory left to read it"));
    }

    #[test]
    fn no_limit_grants_more_than_the_system_has() {
        assert_eq!(Memory::new(usize::MAX).reserve(usize::MAX / 8).err(), Some(Stop::Memory));
    }
}
