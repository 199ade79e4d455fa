//! The standard traits, by the elements' colors alone.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::ControlFlow::{Break, Continue};

use lazyblocks::blocks::overlay;

use super::ColorDict;
use super::fields::{BLOCK_WORDS, width_log2};

impl ColorDict {
    /// The logarithm of the width of the narrowest fields that hold the colors in use.
    fn least_width_log2(&self) -> u32 {
        let colors = (1..self.colors).rfind(|&color| self.count(color) > 0).map_or(2, |it| it + 1);
        width_log2(colors)
    }

    /// The blocks that the colors would take in the narrowest fields, each with its number, but
    /// without those that are all color 0. They do not depend on how many colors are allowed.
    fn narrowest_blocks(&self) -> impl Iterator<Item = (usize, [u64; BLOCK_WORDS])> {
        let (fields, width_log2) = (self.fields, self.least_width_log2());
        // This many of our words make one narrow word.
        let merged_log2 = fields.width_log2 - width_log2;
        let number_of = move |start: usize| (start / BLOCK_WORDS) >> merged_log2;
        let mut blocks = self.words.present().peekable();
        let narrowest = core::iter::from_fn(move || {
            let number = number_of(blocks.peek()?.start);
            let mut narrow = [0; BLOCK_WORDS];
            while let Some(block) = blocks.next_if(|block| number_of(block.start) == number) {
                for (index, &word) in (block.start..).zip(block.entries) {
                    let shift = index % (1 << merged_log2) * (64 >> merged_log2);
                    let narrowed = fields.narrowed(word, width_log2);
                    narrow[(index >> merged_log2) % BLOCK_WORDS] |= narrowed << shift;
                }
            }
            Some((number, narrow))
        });
        narrowest.filter(|(_, words)| *words != [0; BLOCK_WORDS])
    }

    /// Whether `other`, whose fields are as wide, has the same words wherever ours are present.
    fn words_agree(&self, other: &Self) -> bool {
        let outcome = overlay(&self.words, &other.words, |ours, theirs| {
            let agree = match theirs {
                Some(theirs) => ours == theirs,
                None => ours.iter().all(|&word| word == 0),
            };
            if agree { Continue(()) } else { Break(()) }
        });
        outcome.is_continue()
    }
}

/// Copies only the blocks that were written, so a sparse dictionary stays sparse.
impl Clone for ColorDict {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe(), self.colors());
        copy.clone_from(self);
        copy
    }

    /// It allocates only if the universes or the numbers of colors differ.
    fn clone_from(&mut self, source: &Self) {
        if (self.universe(), self.colors()) != (source.universe(), source.colors()) {
            *self = Self::new(source.universe(), source.colors());
        }
        self.words.copy_from(&source.words);
        self.lists.clone_from(&source.lists);
        self.counts = source.counts;
    }
}

/// No elements, and two colors.
impl Default for ColorDict {
    fn default() -> Self {
        Self::new(0, 2)
    }
}

/// It goes a word at a time through the blocks that were written since the last clear.
impl PartialEq for ColorDict {
    fn eq(&self, other: &Self) -> bool {
        // The counts add up to the universe.
        if self.counts != other.counts {
            return false;
        }
        if self.count(0) == self.universe() {
            return true;
        }
        if self.fields.width_log2 == other.fields.width_log2 {
            // Both have as many elements of other colors than 0, so `other` has none elsewhere.
            return self.words_agree(other);
        }
        self.narrowest_blocks().eq(other.narrowest_blocks())
    }
}

impl Eq for ColorDict {}

/// It costs what equality does.
impl Hash for ColorDict {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let width_log2 = self.least_width_log2();
        (self.universe(), self.count(0), width_log2).hash(state);
        let mut hash_block = |number: usize, words: &[u64]| {
            // One call for the number and the words is quicker than two.
            let mut numbered = [0; 1 + BLOCK_WORDS];
            numbered[0] = number as u64;
            match words.first_chunk::<BLOCK_WORDS>() {
                Some(whole) => numbered[1..].copy_from_slice(whole),
                None => numbered[1..=words.len()].copy_from_slice(words),
            }
            u64::hash_slice(&numbered, state);
        };
        if width_log2 < self.fields.width_log2 {
            return self.narrowest_blocks().for_each(|(number, words)| hash_block(number, &words));
        }
        for block in self.words.present() {
            if block.entries.iter().any(|&word| word != 0) {
                hash_block(block.start / BLOCK_WORDS, block.entries);
            }
        }
    }
}

/// Prints the color of every element, as a `Vec<u8>` would.
impl fmt::Debug for ColorDict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..).map_while(|element| self.color(element))).finish()
    }
}

/// Sets each element's color. Panics at the first element or color that is out of range.
impl Extend<(usize, u8)> for ColorDict {
    fn extend<I: IntoIterator<Item = (usize, u8)>>(&mut self, pairs: I) {
        for (element, color) in pairs {
            self.set_color(element, color);
        }
    }
}
