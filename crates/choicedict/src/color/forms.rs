//! The two serde forms of a `ColorDict`.

use alloc::vec::Vec;

use lazyblocks::plumbing::{PlainForm, Run, nonzero_halves, scatter};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ColorDict;
use crate::serde_sparse::sealed::{Read, Write};

const FORM: PlainForm = PlainForm { name: "ColorDict", has_colors: true };

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseColors", deny_unknown_fields)]
struct SparseForm {
    universe: usize,
    colors: u8,
    runs: Vec<Run<u32>>,
}

impl ColorDict {
    /// Sets the colors other than 0 that `word`, the one at `index`, gives its elements.
    fn read_word<E: Error>(&mut self, index: usize, word: u64) -> Result<(), E> {
        let (fields, universe, colors) = (self.fields, self.universe(), self.colors());
        for bit in wordram::ones(&[word]) {
            let element = fields.element(index, bit as u32);
            let color = fields.get(word, fields.place(element).1);
            if element >= universe || color >= colors {
                return Err(E::custom(format_args!(
                    "element {element} cannot have color {color}: there are {universe} elements and {colors} colors"
                )));
            }
            self.set_color(element, color);
        }
        Ok(())
    }
}

impl Serialize for ColorDict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FORM.write(self.universe(), self.colors(), &self.words, serializer)
    }
}

impl<'de> Deserialize<'de> for ColorDict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let contents = FORM.read(deserializer)?;
        let (universe, colors) = (contents.universe, contents.colors);
        let fields = Self::fields(universe, colors).map_err(D::Error::custom)?;
        let words = contents.into_words(fields.words())?;
        let mut dict = Self::try_new(universe, colors).map_err(D::Error::custom)?;
        for (index, &word) in words.iter().enumerate() {
            dict.read_word(index, word)?;
        }
        Ok(dict)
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
        let mut dict = Self::try_new(universe, colors).map_err(D::Error::custom)?;
        for (index, &half) in halves {
            dict.read_word(index / 2, u64::from(half) << (32 * (index % 2)))?;
        }
        Ok(dict)
    }
}
