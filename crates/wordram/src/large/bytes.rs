//! A large word as bytes in either order, and as a `u128`.

use super::LargeWord;
use crate::Word;

impl<W: Word, const C: usize> LargeWord<W, C> {
    const BYTES: usize = size_of::<W>() * C;

    /// The number with these `bytes`, least significant first; `None` if it does not fit. There may
    /// be any number of them. O(1) for each.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::from_le_bytes(&[7, 0, 0]), Some(7.into()));
    /// assert_eq!(LargeWord::<u8, 2>::from_le_bytes(&[7, 0, 1]), None);
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Option<Self> {
        Self::from_ascending(bytes.iter().copied())
    }

    /// As [`from_le_bytes`](Self::from_le_bytes), with the most significant byte first.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::<u16, 4>::from_be_bytes(&[1, 2]), Some(0x0102.into()));
    /// ```
    pub fn from_be_bytes(bytes: &[u8]) -> Option<Self> {
        Self::from_ascending(bytes.iter().rev().copied())
    }

    /// The large word that equals `number`; `None` if it does not fit. O(C).
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!([65_535, 65_536].map(LargeWord::<u8, 2>::from_u128), [Some(LargeWord::MAX), None]);
    /// ```
    pub fn from_u128(number: u128) -> Option<Self> {
        Self::from_le_bytes(&number.to_le_bytes())
    }

    /// The same number as a `u128`; `None` if it does not fit. O(C).
    ///
    /// ```
    /// let one = wordram::LargeWord::<u64, 3>::ONE;
    /// assert_eq!([127, 128].map(|bits| (one << bits).to_u128()), [Some(1 << 127), None]);
    /// ```
    pub fn to_u128(self) -> Option<u128> {
        Some(LargeWord::<u128, 1>::from_ascending(self.le_bytes())?.0[0])
    }

    fn from_ascending(mut bytes: impl Iterator<Item = u8>) -> Option<Self> {
        let mut large = Self::ZERO;
        for (index, byte) in bytes.by_ref().take(Self::BYTES).enumerate() {
            let word = &mut large.0[index / size_of::<W>()];
            *word = *word | W::from(byte).shift_left(8 * (index % size_of::<W>()) as u32);
        }
        bytes.all(|byte| byte == 0).then_some(large)
    }

    /// All `BITS / 8` bytes, least significant first. O(1) for each.
    ///
    /// ```
    /// assert!(wordram::LargeWord::<u16, 2>::from(0x0102).le_bytes().eq([2, 1, 0, 0]));
    /// ```
    pub fn le_bytes(self) -> impl DoubleEndedIterator<Item = u8> + ExactSizeIterator + Clone {
        (0..Self::BYTES).map(move |index| self.bits_from(8 * index))
    }

    /// All `BITS / 8` bytes, most significant first. O(1) for each.
    ///
    /// ```
    /// assert!(wordram::LargeWord::<u16, 2>::from(0x0102).be_bytes().eq([0, 0, 1, 2]));
    /// ```
    pub fn be_bytes(self) -> impl DoubleEndedIterator<Item = u8> + ExactSizeIterator + Clone {
        self.le_bytes().rev()
    }

    /// Up to eight bits from that `position` on, as far as its word goes.
    #[inline]
    pub(super) fn bits_from(&self, position: usize) -> u8 {
        let (word, bit) = (position / W::BITS as usize, position % W::BITS as usize);
        self.0[word].shift_right(bit as u32).low_u64() as u8
    }
}
