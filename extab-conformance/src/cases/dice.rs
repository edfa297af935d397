//! Random numbers that are the same on every machine and in every release, which no crate promises.

/// Steele, Lea and Flood's SplitMix64, which gives unrelated numbers for neighbouring seeds.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// Dice whose numbers are unrelated to these.
    pub fn split(&mut self) -> Self {
        Self(self.next())
    }

    pub fn below(&mut self, sides: usize) -> usize {
        (self.next() % sides as u64) as usize
    }

    pub fn pick<T>(&mut self, mut choices: impl Iterator<Item = T> + Clone) -> Option<T> {
        let count = choices.clone().count();
        if count == 0 { None } else { choices.nth(self.below(count)) }
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    }

    /// Returns `true` this many `times` out of so many.
    pub fn chance(&mut self, times: usize, out_of: usize) -> bool {
        self.below(out_of) < times
    }

    /// Returns the position of one of the weights, with odds in proportion to them.
    pub fn weighted(&mut self, weights: &[usize]) -> usize {
        let (mut roll, mut position) = (self.below(weights.iter().sum()), 0);
        while roll >= weights[position] {
            roll -= weights[position];
            position += 1;
        }
        position
    }
}
