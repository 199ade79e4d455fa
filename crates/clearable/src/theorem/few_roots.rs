//! The few-roots representation: a header that hides in the free space of the first large word.
//!
//! That large word must never hold data, so it is kept interchanged with its *partner*: the first
//! large word of the first nonblack tree, which holds a history or nothing.

use core::hint::select_unpredictable;

use lazyblocks::plumbing::rarely;
use lightpath::Color;
use wordram::LargeWord;

use super::Word;
use super::geometry::{Geometry, LARGE, PARAMETER_WORDS, Parameters, Place};
use super::ram::{Ram, RamMut};
use super::root_bits::{self, RootBits, RootCode};
use super::segment::Origin;

/// The colors of up to 2w roots.
pub(super) type Colors<W> = [W; 4];

/// The colors in the header.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn colors<W: Word>(ram: &(impl Ram<Word = W> + ?Sized)) -> &Colors<W> {
    ram.view(PARAMETER_WORDS)
}

#[inline]
pub(super) fn store_header<W: Word>(
    ram: &mut (impl RamMut<Word = W> + ?Sized),
    parameters: Parameters,
    colors: Colors<W>,
) {
    parameters.store(ram);
    ram.store_large(PARAMETER_WORDS, LargeWord::from_words(colors));
}

/// The color of `tree`, and where its first large word is.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn root<W: Word, const T: u32>(
    colors: &Colors<W>,
    geometry: Geometry<W, T>,
    tree: usize,
) -> (RootCode, Origin) {
    let start = geometry.first_entry(Place { tree, leaf: 0 });
    let (code, mut first) = (colors.code(tree), start);
    // Until tree 0 is black, the first large word is its own partner.
    if colors.code(0).is_black() {
        rarely();
        if tree == 0 || !code.is_black() {
            let partner = partner(colors, geometry).expect("damaged memory: every root is black");
            // Trees are hit in no order that a branch could learn.
            first ^= select_unpredictable((start == 0) | (start == partner), partner, 0);
        }
    }
    (code, Origin { start, first })
}

/// Records that the white `tree` is gray now. The header must be intact.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn turn_gray<W: Word>(ram: &mut (impl RamMut<Word = W> + ?Sized), tree: usize) {
    let address = PARAMETER_WORDS + root_bits::word_of::<W>(tree);
    let mut word = [ram.load(address)];
    word.set_color(tree % root_bits::per_word::<W>(), Color::Gray);
    ram.store(address, word[0]);
}

/// Ends a recoloring that gave `tree` that `color`, and may have overwritten the header, which had
/// these `colors`. Returns the flag.
#[cold]
#[inline(never)]
pub(super) fn restore_header<W: Word>(
    ram: &mut (impl RamMut<Word = W> + ?Sized),
    parameters: Parameters,
    mut colors: Colors<W>,
    tree: usize,
    color: Color,
) -> bool {
    let old = colors;
    colors.set_color(tree, color);
    if color == Color::Black {
        let geometry = Geometry::decode(parameters);
        let (before, after) = (partner(&old, geometry), partner(&colors, geometry));
        if before != after {
            // Undo one interchange and make the next: together, the paper's cyclic shift.
            [before, after].into_iter().flatten().for_each(|partner| interchange(ram, partner));
        }
        if after.is_none() {
            return false;
        }
    }
    store_header(ram, parameters, colors);
    true
}

fn interchange(ram: &mut (impl RamMut + ?Sized), partner: usize) {
    let (first, other) = (ram.load_large::<LARGE>(0), ram.load_large::<LARGE>(partner));
    ram.store_large(0, other);
    ram.store_large(partner, first);
}

/// Where the partner belongs; `None` if all trees are black.
#[cfg_attr(not(debug_assertions), inline(always))]
fn partner<W: Word, const T: u32>(colors: &Colors<W>, geometry: Geometry<W, T>) -> Option<usize> {
    let tree = colors.first_nonblack().filter(|&tree| tree < geometry.trees())?;
    Some(geometry.first_entry(Place { tree, leaf: 0 }))
}
