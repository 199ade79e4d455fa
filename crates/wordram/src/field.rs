//! Bit fields that may cross word boundaries.

use core::iter::FusedIterator;

use crate::{Error, Word};

/// A run of 1 to 64 bits in a sequence of words.
///
/// Reading or writing it costs O(1) for each word that it touches: at most two, unless the field
/// is wider than a word.
///
/// ```
/// let mut words = [u64::MAX; 2];
/// let field = wordram::Field::new(60, 8);
/// field.write(&mut words, 0x5A);
/// assert_eq!(field.read(&words), 0x5A);
/// assert_eq!(words, [0xAFFF_FFFF_FFFF_FFFF, 0xFFFF_FFFF_FFFF_FFF5]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    offset: u64,
    width: u32,
}

impl Field {
    /// The `width` bits from bit `offset` on.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[inline]
    #[track_caller]
    pub fn new(offset: u64, width: u32) -> Self {
        match Self::try_new(offset, width) {
            Ok(field) => field,
            Err(error) => panic!("{error}"),
        }
    }

    /// The `width` bits from bit `offset` on.
    ///
    /// # Errors
    /// If `width` is not in `1..=64` or the end of the field overflows.
    #[inline]
    pub fn try_new(offset: u64, width: u32) -> Result<Self, Error> {
        if !(1..=64).contains(&width) {
            return Err(Error::Width { width });
        }
        offset.checked_add(width.into()).ok_or(Error::Offset { offset, width })?;
        Ok(Self { offset, width })
    }

    /// The value of the field.
    ///
    /// # Panics
    /// If the field ends past `words`.
    #[inline]
    #[track_caller]
    pub fn read<W: Word>(self, words: &[W]) -> u64 {
        self.assert_within(words);
        if W::BITS < u64::BITS && self.width > W::BITS {
            let pieces = self.pieces(W::BITS);
            return pieces.fold(0, |value, piece| value | piece.extract(words[piece.word()]));
        }
        // No branch asks whether the two words are one. If so, the mask cuts off the second copy.
        let first = words[(self.offset / u64::from(W::BITS)) as usize];
        let last = words[self.last_word::<W>() as usize];
        let skipped = (self.offset % u64::from(W::BITS)) as u32;
        let joined = first.shift_right(skipped) | last.shift_left((W::BITS - skipped) % W::BITS);
        joined.low_u64() & u64::MAX >> (u64::BITS - self.width)
    }

    /// Stores `value` in the field and leaves all other bits alone.
    ///
    /// # Panics
    /// If the field ends past `words` or `value` is too wide. Nothing is written then.
    #[inline]
    #[track_caller]
    pub fn write<W: Word>(self, words: &mut [W], value: u64) {
        self.assert_within(words);
        let width = self.width;
        assert!(value <= u64::low_mask(width), "value {value} does not fit in {width} bits");
        for piece in self.pieces(W::BITS) {
            words[piece.word()] = piece.deposit(words[piece.word()], value);
        }
    }

    /// The field cut at the boundaries of `word_bits`-bit words, for words that are not in a slice.
    ///
    /// # Panics
    /// If `word_bits` is zero.
    ///
    /// ```
    /// let word_at = |index: usize| [0xC0_u8, 0x02][index];
    /// let pieces = wordram::Field::new(6, 4).pieces(8);
    /// assert_eq!(pieces.map(|piece| piece.extract(word_at(piece.word()))).sum::<u64>(), 0b1011);
    /// ```
    #[inline]
    #[track_caller]
    pub fn pieces(self, word_bits: u32) -> Pieces {
        assert!(word_bits > 0, "a word has at least one bit");
        Pieces {
            word: usize::try_from(self.offset / u64::from(word_bits)).unwrap_or(usize::MAX),
            in_word: (self.offset % u64::from(word_bits)) as u32,
            in_field: 0,
            field_bits: self.width,
            word_bits,
        }
    }

    #[inline]
    fn last_word<W: Word>(self) -> u64 {
        (self.offset + u64::from(self.width - 1)) / u64::from(W::BITS)
    }

    #[inline]
    #[track_caller]
    fn assert_within<W: Word>(self, words: &[W]) {
        if self.last_word::<W>() >= words.len() as u64 {
            self.too_few(self.last_word::<W>() + 1, words.len());
        }
    }

    #[cold]
    #[track_caller]
    fn too_few(self, needed: u64, len: usize) -> ! {
        panic!("{} bits at bit {} need {needed} words, not {len}", self.width, self.offset)
    }
}

/// The part of a [`Field`] that lies in one word; see [`Field::pieces`]. Every method is O(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    word: usize,
    in_word: u32,
    in_field: u32,
    width: u32,
}

impl Piece {
    /// The index of the word.
    #[inline]
    pub fn word(self) -> usize {
        self.word
    }

    /// This piece's bits of `word`, moved to their place in the field's value.
    #[inline]
    pub fn extract<W: Word>(self, word: W) -> u64 {
        (word.shift_right(self.in_word).low_u64() & u64::low_mask(self.width)) << self.in_field
    }

    /// `word` with this piece replaced by its share of the field's `value`.
    #[inline]
    pub fn deposit<W: Word>(self, word: W, value: u64) -> W {
        let mask = W::low_mask(self.width).shift_left(self.in_word);
        let share = W::truncate(value >> self.in_field).shift_left(self.in_word);
        (word & !mask) | (share & mask)
    }
}

/// The iterator that [`Field::pieces`] returns.
#[derive(Clone, Debug)]
pub struct Pieces {
    word: usize,
    in_word: u32,
    in_field: u32,
    field_bits: u32,
    word_bits: u32,
}

impl Iterator for Pieces {
    type Item = Piece;

    #[inline]
    fn next(&mut self) -> Option<Piece> {
        let Self { word, in_word, in_field, field_bits, word_bits } = *self;
        let width = (field_bits - in_field).min(word_bits - in_word);
        if width == 0 {
            return None;
        }
        self.word = word.saturating_add(1);
        self.in_word = 0;
        self.in_field += width;
        Some(Piece { word, in_word, in_field, width })
    }
}

impl FusedIterator for Pieces {}
