//! What the fixtures hold.

use clearable::theorem::{Word, init, words_needed, write};

/// The entries in each serde fixture.
pub const LEN: usize = 300;

/// A `theorem` array: its parameters, and how many seeded writes it has had.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub n: usize,
    pub t: usize,
    /// So many entries at the front are written first, which blackens whole trees.
    pub front: usize,
    pub scattered: usize,
}

/// Its first tree is black, so its first large word is interchanged.
pub const FEW_ROOTS: Recipe = Recipe { n: 6_000, t: 1, front: 2_816, scattered: 60 };
pub const TALL_TREE: Recipe = Recipe { n: 3_000, t: 8, front: 0, scattered: 40 };
pub const ALL_BLACK: Recipe = Recipe { n: 500, t: 2, front: 500, scattered: 10 };
pub const MANY_ROOTS: Recipe = Recipe { n: 400_000, t: 1, front: 6_000, scattered: 3_000 };

/// Indices below `len`, with values. The generator is spelled out, so that it never changes.
pub fn writes(len: usize, mut seed: u64) -> impl Iterator<Item = (usize, u16)> {
    std::iter::repeat_with(move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((seed >> 33) % len as u64) as usize, (seed >> 17) as u16)
    })
}

/// The writes that each serde fixture has had.
pub fn serde_writes() -> impl Iterator<Item = (usize, u16)> {
    writes(LEN, 1).take(20)
}

impl Recipe {
    pub fn writes(self) -> impl Iterator<Item = (usize, u16)> {
        let front = (0..self.front).map(|index| (index, index as u16));
        front.chain(writes(self.n, 1).take(self.scattered))
    }

    /// The memory and the flag.
    pub fn build<W: Word + From<u16>>(self) -> (Vec<W>, bool) {
        let mut memory = vec![W::from(0xBAD_u16); words_needed::<W>(self.n, self.t).unwrap()];
        let mut flag = init(&mut memory, self.n, self.t).unwrap();
        self.writes().for_each(|(index, value)| write(&mut memory, &mut flag, index, value.into()));
        (memory, flag)
    }
}

/// FNV-1a over the words.
pub fn digest(memory: &[u32]) -> u64 {
    let step = |digest: u64, &word: &u32| (digest ^ u64::from(word)).wrapping_mul(0x100_0000_01B3);
    memory.iter().fold(0xCBF2_9CE4_8422_2325, step)
}
