//! Random numbers that are part of the interface: a seed must give the same game in every release, so
//! neither the generator (SplitMix64) nor the way of drawing from a range is left to a dependency.

pub(crate) struct Random {
    state: u64,
}

impl Random {
    /// A stream of its own for each list of words.
    pub fn seeded(words: impl IntoIterator<Item = u64>) -> Self {
        words.into_iter().fold(Self { state: 0 }, |mut random, word| Self { state: random.word() ^ word })
    }

    fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Both ends are included. No span here passes 2^85, so the remainder's bias is below 2^-43.
    pub fn between(&mut self, low: u128, high: u128) -> u128 {
        let bits = u128::from(self.word()) << 64 | u128::from(self.word());
        low + bits % (high - low + 1)
    }

    /// Below `count`. Quicker than [`Random::between`], for searches.
    pub fn index(&mut self, count: usize) -> usize {
        ((u128::from(self.word()) * count as u128) >> 64) as usize
    }

    pub fn draw(&mut self, count: usize, low: u128, high: u128) -> Vec<u128> {
        (0..count).map(|_| self.between(low, high)).collect()
    }

    /// From 0 to just below 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as u128 - 1) as usize]
    }

    pub fn shuffle(&mut self, numbers: &mut [u128]) {
        for last in 1..numbers.len() {
            numbers.swap(last, self.between(0, last as u128) as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_known_start_of_splitmix64() {
        let mut random = Random { state: 0 };
        assert_eq!([random.word(), random.word()], [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4]);
    }
}
