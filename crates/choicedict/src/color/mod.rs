//! The choice dictionary with colors.

mod fields;
#[cfg(feature = "serde")]
mod forms;
mod iter;
mod traits;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use iter::Colored;
use lazyblocks::plumbing::{or_panic, out_of_bounds};
use lightpath::Blocks;
use lightpath::blocks::{Buffer, Stretch};

use self::fields::{BLOCK_WORDS, Fields};
use crate::{ChoiceDict, Error};

/// Gives each element of `0..universe` one of 2 to 16 colors, at first 0, and finds an element of any
/// color without scanning.
///
/// With c colors, an element takes 1 bit (c = 2), 2 bits (c ≤ 4) or 4 bits. The heap beyond that is
/// at most c/4 percent and 4 KiB. Costs are worst cases. Dictionaries are equal if their elements
/// have the same colors, however many colors each allows.
///
/// ```
/// let [white, gray, black] = [0, 1, 2];
/// let mut nodes = choicedict::ColorDict::new(1_000_000, 3);
/// nodes.set_color(500, gray);
/// while let Some(node) = nodes.choice(gray) {
///     nodes.set_color(node, black);
/// }
/// assert_eq!((nodes.color(500), nodes.count(white)), (Some(black), 999_999));
/// ```
pub struct ColorDict {
    /// An absent block is all color 0.
    words: Blocks<u64, Buffer<u64>>,
    fields: Fields,
    classes: Box<[Class]>,
}

/// What is known of one color.
struct Class {
    /// The present blocks in which it occurs.
    blocks: ChoiceDict,
    count: usize,
}

impl ColorDict {
    /// Every element has color 0. O(c): c + 2 allocations, and no data is touched.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(universe: usize, colors: u8) -> Self {
        or_panic(Self::try_new(universe, colors))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If `colors` is not in `2..=16`, or the memory cannot be allocated.
    ///
    /// ```
    /// use choicedict::{ColorDict, Error};
    /// assert_eq!(ColorDict::try_new(9, 17), Err(Error::Colors { colors: 17 }));
    /// ```
    pub fn try_new(universe: usize, colors: u8) -> Result<Self, Error> {
        let fields = Self::fields(universe, colors)?;
        let refused = Error::Allocation { universe };
        let words = Blocks::new(Buffer::try_new(fields.words()).map_err(|_| refused)?);
        let mut classes = Vec::new();
        classes.try_reserve_exact(colors.into()).map_err(|_| refused)?;
        for color in 0..colors {
            let blocks =
                ChoiceDict::try_new(words.len().div_ceil(BLOCK_WORDS)).map_err(|_| refused)?;
            classes.push(Class { blocks, count: if color == 0 { universe } else { 0 } });
        }
        Ok(Self { words, fields, classes: classes.into() })
    }

    /// The number of elements. O(1).
    pub fn universe(&self) -> usize {
        self.fields.universe
    }

    /// The number of colors, c. O(1).
    pub fn colors(&self) -> u8 {
        self.classes.len() as u8
    }

    /// The color of `element`; `None` if it is outside the universe. O(log n).
    #[inline]
    pub fn color(&self, element: usize) -> Option<u8> {
        let (index, shift) = self.fields.place(element);
        let word = self.words.entry_or(index, &0).filter(|_| element < self.universe())?;
        Some(self.fields.get(*word, shift))
    }

    /// Gives `element` that `color`, and returns the one that it had. O(log n).
    ///
    /// # Panics
    /// If `element` or `color` is out of range. Nothing changes then.
    #[inline]
    #[track_caller]
    pub fn set_color(&mut self, element: usize, color: u8) -> u8 {
        self.class(color);
        let Some(old) = self.color(element) else { out_of_bounds(element, self.universe()) };
        if old == color {
            return old;
        }
        let (index, shift) = self.fields.place(element);
        let block = index / BLOCK_WORDS;
        let before = self.words.block(index).map(|block| {
            [old, color].map(|color| self.occurrences(block.start, block.entries, color))
        });
        *self.words.entry_or_fill(index, &0).expect("the words cover the universe") ^=
            u64::from(old ^ color) << shift;

        // The block leaves the list of a color that it has lost, and joins that of a new one. A
        // block that was absent keeps color 0 in its other elements.
        let alone_in_block = || self.fields.element(block * BLOCK_WORDS, 0) + 1 == self.universe();
        match before {
            None if !alone_in_block() => _ = self.classes[0].blocks.insert(block),
            Some([Occurs::Once, _]) => _ = self.classes[usize::from(old)].blocks.remove(block),
            _ => {}
        }
        if matches!(before, None | Some([_, Occurs::Never])) {
            self.classes[usize::from(color)].blocks.insert(block);
        }
        self.classes[usize::from(old)].count -= 1;
        self.classes[usize::from(color)].count += 1;
        old
    }

    /// The least element of that `color`, if there is one. O(log n), for color 0 too.
    ///
    /// # Panics
    /// If `color` is out of range.
    #[track_caller]
    pub fn choice(&self, color: u8) -> Option<usize> {
        self.iter(color).next()
    }

    /// The number of elements of that `color`. O(1).
    ///
    /// # Panics
    /// If `color` is out of range.
    #[track_caller]
    pub fn count(&self, color: u8) -> usize {
        self.class(color).count
    }

    /// Gives every element color 0 again. O(c), and no data is touched.
    ///
    /// ```
    /// let mut dict = choicedict::ColorDict::new(10, 2);
    /// dict.set_color(3, 1);
    /// dict.clear();
    /// assert_eq!((dict.choice(1), dict.count(0)), (None, 10));
    /// ```
    pub fn clear(&mut self) {
        self.words.clear();
        for class in &mut self.classes {
            class.blocks.clear();
            class.count = 0;
        }
        self.classes[0].count = self.universe();
    }

    /// Gives back the pages that earlier rounds made resident, by moving the written blocks to new
    /// memory. It costs what `clone` does, and does nothing if that memory cannot be allocated.
    ///
    /// ```
    /// let mut dict = choicedict::ColorDict::new(1 << 20, 3);
    /// dict.set_color(7, 2);
    /// dict.shrink_to_fit();
    /// assert_eq!(dict.choice(2), Some(7));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(mut fresh) = Self::try_new(self.universe(), self.colors()) {
            fresh.clone_from(self);
            *self = fresh;
        }
    }

    /// The bytes of heap that the dictionary holds. O(c).
    ///
    /// ```
    /// assert!(choicedict::ColorDict::new(4_000_000, 4).allocation_size() <= 1_010_000 + 4_096);
    /// ```
    pub fn allocation_size(&self) -> usize {
        let summaries: usize =
            self.classes.iter().map(|class| class.blocks.allocation_size()).sum();
        self.words.memory().allocation_size() + size_of_val(&*self.classes) + summaries
    }

    fn fields(universe: usize, colors: u8) -> Result<Fields, Error> {
        if !(2..=16).contains(&colors) {
            return Err(Error::Colors { colors });
        }
        Ok(Fields::new(universe, colors))
    }

    #[inline]
    #[track_caller]
    fn class(&self, color: u8) -> &Class {
        let Some(class) = self.classes.get(usize::from(color)) else {
            panic!(
                "color out of range: there are {} colors but the color is {color}",
                self.colors()
            )
        };
        class
    }

    /// How often `color` occurs in the `words` from `start` on.
    #[inline]
    fn occurrences(&self, start: usize, words: &[u64], color: u8) -> Occurs {
        let mut found =
            (start..).zip(words).map(|(index, &word)| self.fields.matches(index, word, color));
        match found.find(|&bits| bits != 0) {
            None => Occurs::Never,
            Some(bits) if bits.is_power_of_two() && found.all(|bits| bits == 0) => Occurs::Once,
            Some(_) => Occurs::Often,
        }
    }

    /// The words of the block at `start`.
    fn block_words(&self, start: usize) -> &[u64] {
        let len = BLOCK_WORDS.min(self.words.len() - start);
        match self.words.stretch(start) {
            Stretch::Present(words) => &words[..len],
            Stretch::Absent(_) => &[0; BLOCK_WORDS][..len],
        }
    }
}

#[derive(Clone, Copy)]
enum Occurs {
    Never,
    Once,
    Often,
}

/// A block that stayed listed would change no answer, but `choice` would scan it.
#[test]
fn a_color_lists_no_block_that_it_has_left() {
    // A block holds 256 elements of two bits, so the last one may be alone in its block.
    for universe in [1, 257, 300, 513] {
        let mut dict = ColorDict::new(universe, 3);
        for color in [1, 2] {
            for element in 0..universe {
                dict.set_color(element, color);
            }
            assert!(dict.class(color - 1).blocks.is_empty());
            assert_eq!(dict.iter(color).count(), universe);
        }
    }
}
