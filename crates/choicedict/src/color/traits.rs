//! The standard traits, by the elements' colors alone, and the serde form.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::ColorDict;

impl ColorDict {
    /// Each element whose color is not 0, with that color.
    fn colored(&self) -> impl Iterator<Item = (usize, u8)> {
        (1..self.colors()).flat_map(|color| self.iter(color).map(move |element| (element, color)))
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

/// O(log n) for each element whose color is not 0.
impl PartialEq for ColorDict {
    fn eq(&self, other: &Self) -> bool {
        (self.universe(), self.count(0)) == (other.universe(), other.count(0))
            && self.colored().eq(other.colored())
    }
}

impl Eq for ColorDict {}

impl Hash for ColorDict {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.universe(), self.count(0)).hash(state);
        self.colored().for_each(|pair| pair.hash(state));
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
        pairs.into_iter().for_each(|(element, color)| _ = self.set_color(element, color));
    }
}

#[cfg(feature = "serde")]
mod form {
    use alloc::vec::Vec;

    use serde::de::Error as _;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::ColorDict;
    use crate::serde_forms::{Words, check_len};

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "ColorDict", deny_unknown_fields)]
    struct Form<W> {
        universe: usize,
        colors: u8,
        words: W,
    }

    impl Serialize for ColorDict {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let (universe, colors) = (self.universe(), self.colors());
            Form { universe, colors, words: Words(&self.words) }.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for ColorDict {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Form::<Vec<u64>> { universe, colors, words } = Form::deserialize(deserializer)?;
            let fields = Self::fields(universe, colors).map_err(D::Error::custom)?;
            check_len(universe, fields.words(), words.len())?;
            let mut dict = Self::try_new(universe, colors).map_err(D::Error::custom)?;
            for (index, &word) in words.iter().enumerate() {
                for bit in wordram::ones(&[word]) {
                    let element = fields.element(index, bit as u32);
                    let color = fields.get(word, fields.place(element).1);
                    if element >= universe || color >= colors {
                        return Err(D::Error::custom(format_args!(
                            "element {element} cannot have color {color}: there are {universe} elements and {colors} colors"
                        )));
                    }
                    dict.set_color(element, color);
                }
            }
            Ok(dict)
        }
    }
}
