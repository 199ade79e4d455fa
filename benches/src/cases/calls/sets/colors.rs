//! The calls of `ColorDict`, beside plain words with two bits for each color.

use std::hint::black_box;

use choicedict::ColorDict;

use super::{Contents, Family, hashed, looped};
use crate::rivals::COLOR_DICT;

const PACKED_COLORS: &str = "packed words";
const COLORS: u8 = 4;
const PER_WORD: usize = 32;
/// The lower bit of each color in a word.
const LOWS: u64 = u64::MAX / 3;

#[derive(PartialEq, Hash)]
struct PackedColors(Vec<u64>);

impl PackedColors {
    /// The `universe` fills its last word.
    fn new(universe: usize, _colors: u8) -> Self {
        Self(vec![0; universe / PER_WORD])
    }

    fn color(&self, element: usize) -> Option<u8> {
        Some((self.0.get(element / PER_WORD)? >> (2 * (element % PER_WORD)) & 3) as u8)
    }

    fn iter(&self, color: u8) -> impl Iterator<Item = usize> {
        let (mut words, mut found, mut index) = (self.0.iter().enumerate(), 0_u64, 0);
        std::iter::from_fn(move || {
            while found == 0 {
                let (next_index, word) = words.next()?;
                let differs = word ^ (LOWS * u64::from(color));
                found = !(differs | differs >> 1) & LOWS;
                index = next_index;
            }
            let field = found.trailing_zeros() as usize / 2;
            found &= found - 1;
            Some(index * PER_WORD + field)
        })
    }

    fn extend(&mut self, pairs: impl Iterator<Item = (usize, u8)>) {
        for (element, color) in pairs {
            let (word, shift) = (&mut self.0[element / PER_WORD], 2 * (element % PER_WORD));
            *word = *word & !(3 << shift) | u64::from(color) << shift;
        }
    }

    fn clear(&mut self) {
        self.0.fill(0);
    }
}

/// A derived `clone_from` would allocate.
impl Clone for PackedColors {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

/// Two equal dictionaries. With dense contents, each color has about a quarter of the elements.
struct Dicts<D> {
    dict: D,
    twin: D,
    pairs: Vec<(usize, u8)>,
}

macro_rules! color_rows {
    ($family:ident, $name:expr, $dict:ty) => {{
        let mut rows = $family.rows($name, |contents| {
            let colors = (0..COLORS).rev().cycle();
            let pairs = Vec::from_iter(contents.indices(1, 1).into_iter().zip(colors));
            let [mut dict, mut twin] = [(); 2].map(|()| <$dict>::new(contents.len, COLORS));
            dict.extend(pairs.iter().copied());
            twin.extend(pairs.iter().copied().rev());
            Dicts { dict, twin, pairs }
        });
        rows.time("iter", |s| looped(s.dict.iter(1)));
        rows.time("iter(0)", |s| looped(s.dict.iter(0)));
        rows.time("iter().nth()", |s| looped(s.dict.iter(1).nth(s.pairs.len() / 8)));
        rows.time("==", |s| (s.dict == s.twin).into());
        rows.time("hash", |s| hashed(&s.dict));
        rows.time("clone", |s| black_box(&s.dict.clone()).color(0).map_or(0, u64::from));
        rows.time("clone_from", |s| {
            s.twin.clone_from(&s.dict);
            black_box(&s.twin).color(0).map_or(0, u64::from)
        });
        rows.time("extend", |s| {
            s.twin.clear();
            s.twin.extend(s.pairs.iter().copied());
            black_box(&s.twin).color(0).map_or(0, u64::from)
        });
    }};
}

pub(super) fn family(contents: Contents) -> Family {
    let mut colors = Family::new("colors", PACKED_COLORS, contents);
    color_rows!(colors, PACKED_COLORS, PackedColors);
    color_rows!(colors, COLOR_DICT, ColorDict);
    colors
}
