//! The standard traits, by the elements' colors alone.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::ColorDict;

impl ColorDict {
    /// Each group of 64 elements that has a color other than 0: its number, and its planes.
    fn groups(&self) -> impl Iterator<Item = (usize, [u64; 4])> {
        let (fields, width) = (self.fields, self.fields.group_words());
        let groups = self.words.present().flat_map(move |block| {
            let planes = block.entries.chunks(width).map(move |words| fields.planes(words));
            (block.start / width..).zip(planes)
        });
        groups.filter(|(_, planes)| *planes != [0; 4])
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
        for (class, source) in self.classes.iter_mut().zip(&source.classes) {
            class.blocks.clone_from(&source.blocks);
            class.count = source.count;
        }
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
        (self.universe(), self.count(0)) == (other.universe(), other.count(0))
            && (self.count(0) == self.universe() || self.groups().eq(other.groups()))
    }
}

impl Eq for ColorDict {}

/// It costs what equality does.
impl Hash for ColorDict {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.universe(), self.count(0)).hash(state);
        for (number, planes) in self.groups() {
            let used = planes.iter().rposition(|&plane| plane != 0).map_or(0, |last| last + 1);
            state.write_usize(4 * number + used);
            u64::hash_slice(&planes[..used], state);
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
