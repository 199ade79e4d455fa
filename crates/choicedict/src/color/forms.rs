//! The two serde forms of a `ColorDict`.

use alloc::vec::Vec;
use core::iter;
use core::num::NonZero;

use lazyblocks::plumbing::{PlainForm, Run, nonzero_halves, scatter};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ColorDict;
use super::fields::Fields;
use crate::serde_sparse::sealed::{Read, Write};

const FORM: PlainForm<1> =
    PlainForm { name: "ColorDict", keys: &["universe", "colors", "words", "halves"] };

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseColors", deny_unknown_fields)]
struct SparseForm {
    universe: usize,
    colors: u8,
    #[serde(default)]
    runs: Vec<Run<u32>>,
}

impl ColorDict {
    /// The dictionary with those `words`, each with its index. They are checked before it is allocated.
    fn from_words<E: Error>(
        fields: Fields,
        colors: u8,
        words: impl Clone + Iterator<Item = (usize, u64)>,
    ) -> Result<Self, E> {
        let universe = fields.universe;
        let colored = words.flat_map(|(index, word)| colored_elements(fields, index, word));
        let is_stray = |&(element, color): &(usize, u8)| element >= universe || color >= colors;
        if let Some((element, color)) = colored.clone().find(is_stray) {
            return Err(E::custom(format_args!(
                "element {element} cannot have color {color}: there are {universe} elements and {colors} colors"
            )));
        }
        let mut dict = Self::try_new(universe, colors).map_err(E::custom)?;
        for (element, color) in colored {
            dict.set_color(element, color);
        }
        Ok(dict)
    }
}

/// The elements to which `word`, the one at `index`, gives a color other than 0, with that color.
fn colored_elements(
    fields: Fields,
    index: usize,
    word: u64,
) -> impl Clone + Iterator<Item = (usize, u8)> {
    let mut rest = word;
    iter::from_fn(move || {
        let element = fields.element(index, NonZero::new(rest)?.trailing_zeros());
        let (_, shift) = fields.place(element);
        let color = fields.get(word, shift);
        rest ^= u64::from(color) << shift;
        Some((element, color))
    })
}

/// It lists every word. An element has 1, 2 or 4 bits, and element 0 has the lowest bits of the first
/// word. For a form whose size follows what was written, see [`serde_sparse`](crate::serde_sparse).
impl Serialize for ColorDict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FORM.write(self.universe(), [self.colors()], &self.words, serializer)
    }
}

impl<'de> Deserialize<'de> for ColorDict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let contents = FORM.read(deserializer)?;
        let [colors] = contents.parameters;
        let fields = Self::fields(contents.universe, colors).map_err(D::Error::custom)?;
        let words = contents.into_words(fields.words())?;
        Self::from_words(fields, colors, words.iter().copied().enumerate())
    }
}

impl Write for ColorDict {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (universe, colors) = (self.universe(), self.colors());
        SparseForm { universe, colors, runs: nonzero_halves(&self.words) }.serialize(serializer)
    }
}

impl Read for ColorDict {
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SparseForm { universe, colors, runs } = SparseForm::deserialize(deserializer)?;
        let fields = Self::fields(universe, colors).map_err(D::Error::custom)?;
        let halves = scatter(&runs, 2 * fields.words())?;
        let words = halves.map(|(index, &half)| (index / 2, u64::from(half) << (32 * (index % 2))));
        Self::from_words(fields, colors, words)
    }
}
