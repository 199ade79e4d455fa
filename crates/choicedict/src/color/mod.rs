//! The choice dictionary with colors.

mod fields;
#[cfg(feature = "serde")]
mod forms;
mod iter;
mod traits;

pub use iter::Colored;
use lazyblocks::blocks::BlockStore;
use lazyblocks::plumbing::{or_panic, out_of_bounds};
use lightpath::Blocks;
use lightpath::blocks::Buffer;

use self::fields::{BLOCK_WORDS, Fields};
use crate::{ChoiceDict, Error};

const MOST_COLORS: usize = 16;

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
    colors: u8,
    /// For each color in turn, the present blocks in which it occurs; see `listing`.
    lists: ChoiceDict,
    /// The number of elements of each color.
    counts: [usize; MOST_COLORS],
}

impl ColorDict {
    /// Every element has color 0. Two allocations, none of which is touched, and O(1) more.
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
        let listings = usize::from(colors) * words.len().div_ceil(BLOCK_WORDS);
        let lists = ChoiceDict::try_new(listings).map_err(|_| refused)?;
        let mut counts = [0; MOST_COLORS];
        counts[0] = universe;
        Ok(Self { words, fields, colors, lists, counts })
    }

    /// The number of elements. O(1).
    pub fn universe(&self) -> usize {
        self.fields.universe
    }

    /// The number of colors, c. O(1).
    pub fn colors(&self) -> u8 {
        self.colors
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
        self.assert_color(color);
        let fields = self.fields;
        if element >= fields.universe {
            out_of_bounds(element, fields.universe)
        }
        let (index, shift) = fields.place(element);
        let Some([word, ..]) = self.words.stretch_mut(index) else {
            if color != 0 {
                self.open_block(element, color);
            }
            return 0;
        };
        let (before, old) = (*word, fields.get(*word, shift));
        let after = before ^ u64::from(old ^ color) << shift;
        *word = after;
        self.recount(old, color);
        // The block's lists can change only if the word has lost a color or gained one.
        if !fields.occurs_in_word(index, after, old) {
            self.unlist_if_gone(old, index / BLOCK_WORDS);
        }
        if !fields.occurs_in_word(index, before, color) {
            self.lists.0.insert(self.listing(color, index / BLOCK_WORDS));
        }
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
        self.assert_color(color);
        self.counts[usize::from(color)]
    }

    /// Gives every element color 0 again. O(1), and no data is touched.
    ///
    /// ```
    /// let mut dict = choicedict::ColorDict::new(10, 2);
    /// dict.set_color(3, 1);
    /// dict.clear();
    /// assert_eq!((dict.choice(1), dict.count(0)), (None, 10));
    /// ```
    pub fn clear(&mut self) {
        self.words.clear();
        self.lists.clear();
        self.counts = [0; MOST_COLORS];
        self.counts[0] = self.universe();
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

    /// The bytes of heap that the dictionary holds. O(1).
    ///
    /// ```
    /// assert!(choicedict::ColorDict::new(4_000_000, 4).allocation_size() <= 1_010_000 + 4_096);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.words.memory().allocation_size() + self.lists.allocation_size()
    }

    fn fields(universe: usize, colors: u8) -> Result<Fields, Error> {
        if !(2..=MOST_COLORS).contains(&colors.into()) {
            return Err(Error::Colors { colors });
        }
        Ok(Fields::new(universe, colors))
    }

    #[inline]
    #[track_caller]
    fn assert_color(&self, color: u8) {
        let colors = self.colors;
        assert!(
            color < colors,
            "color out of range: there are {colors} colors but the color is {color}"
        );
    }

    #[inline]
    fn blocks(&self) -> usize {
        self.words.len().div_ceil(BLOCK_WORDS)
    }

    /// The member of `lists` which says that `color` occurs in `block`.
    #[inline]
    fn listing(&self, color: u8, block: usize) -> usize {
        usize::from(color) * self.blocks() + block
    }

    /// Counts an element that had the color `old` as one of the color `new`.
    #[inline]
    fn recount(&mut self, old: u8, new: u8) {
        self.counts[usize::from(old)] -= 1;
        self.counts[usize::from(new)] += 1;
    }

    /// Makes the absent block of `element` present, and gives the element a `color` other than 0.
    fn open_block(&mut self, element: usize, color: u8) {
        let (index, shift) = self.fields.place(element);
        let word = self.words.entry_or_fill(index, &0).expect("the words cover the universe");
        *word = u64::from(color) << shift;
        self.recount(0, color);
        let block = index / BLOCK_WORDS;
        self.lists.0.insert(self.listing(color, block));
        let is_alone = self.fields.element(block * BLOCK_WORDS, 0) + 1 == self.universe();
        if !is_alone {
            self.lists.0.insert(self.listing(0, block));
        }
    }

    /// Takes the present `block` off the list of `color`, unless the color still occurs there.
    fn unlist_if_gone(&mut self, color: u8, block: usize) {
        let present = self.words.block(block * BLOCK_WORDS).expect("the block is present");
        if !self.fields.occurs(present.start, present.entries, color) {
            self.lists.remove(self.listing(color, block));
        }
    }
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
            assert!(dict.lists.iter().eq(dict.listing(color, 0)..dict.listing(color + 1, 0)));
            assert_eq!(dict.iter(color).count(), universe);
        }
    }
}
