//! Picks the code for an array's shape.
//!
//! [`Forest`] has one `read` and one `write`. They are compiled for any shape, and again for the
//! constant shapes of t = 1, 2 and 3, which are all that an array with one extra bit needs in practice.

use super::Word;
use super::forest::Forest;
use super::geometry::{Geometry, Parameters};
use super::ram::{Ram, RamMut};

/// Each constant shape is one more copy of the engine. Firmware has room for only one, that of t = 1,
/// and its stack has none for nested frames.
pub(super) const IS_FIRMWARE: bool = cfg!(target_os = "none") || usize::BITS < 32;

/// What is done to a memory: a shared one is read, and an exclusive one is written.
pub(super) trait Access<W> {
    type Input;
    type Output;

    fn apply<const T: u32>(
        self,
        forest: Forest<W, T>,
        index: usize,
        input: Self::Input,
    ) -> Self::Output;
}

impl<R: Ram + ?Sized> Access<R::Word> for &R {
    type Input = ();
    type Output = R::Word;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn apply<const T: u32>(self, forest: Forest<R::Word, T>, index: usize, (): ()) -> R::Word {
        forest.read(self, index)
    }
}

impl<R: RamMut + ?Sized> Access<R::Word> for &mut R {
    type Input = R::Word;
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn apply<const T: u32>(self, forest: Forest<R::Word, T>, index: usize, value: R::Word) -> bool {
        forest.write(self, index, value)
    }
}

/// Entry `index`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(super) fn read<R: Ram + ?Sized>(ram: &R, index: usize) -> R::Word {
    let parameters = Parameters::load(ram);
    if IS_FIRMWARE {
        with_little_code(parameters, ram, index, ())
    } else {
        with_common_shape(parameters, ram, index, ())
    }
}

/// Sets entry `index`, and returns the flag. It has too much code for each caller to get a copy.
#[inline(never)]
#[track_caller]
pub(super) fn write<R: RamMut + ?Sized>(ram: &mut R, index: usize, value: R::Word) -> bool {
    let parameters = Parameters::load(ram);
    if IS_FIRMWARE {
        with_little_code(parameters, ram, index, value)
    } else {
        with_common_shape(parameters, ram, index, value)
    }
}

#[inline]
#[track_caller]
fn with_little_code<W: Word, A: Access<W>>(
    parameters: Parameters,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    match Geometry::<W, 1>::constant(parameters) {
        Some(geometry) => with_forest(&Forest::new(geometry), access, index, input),
        None => with_forest(&Forest::new(Geometry::decode(parameters)), access, index, input),
    }
}

/// The shapes with few roots and t up to 2 come first, and need no further call.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn with_common_shape<W: Word, A: Access<W>>(
    parameters: Parameters,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    if let Some(geometry) = Geometry::<W, 1>::constant(parameters)
        && geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    if let Some(geometry) = Geometry::<W, 2>::constant(parameters)
        && geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    with_other_shape(parameters, access, index, input)
}

#[inline(never)]
#[track_caller]
fn with_other_shape<W: Word, A: Access<W>>(
    parameters: Parameters,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    if let Some(geometry) = Geometry::<W, 1>::constant(parameters)
        && !geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    if let Some(geometry) = Geometry::<W, 2>::constant(parameters)
        && !geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    if let Some(geometry) = Geometry::<W, 3>::constant(parameters) {
        return access.apply(Forest::new(geometry), index, input);
    }
    with_forest(&Forest::new(Geometry::decode(parameters)), access, index, input)
}

/// The access as a function of its own. A caller that keeps the `forest` saves the work of decoding it.
#[inline(never)]
#[track_caller]
pub(super) fn with_forest<W: Word, A: Access<W>, const T: u32>(
    forest: &Forest<W, T>,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    access.apply(*forest, index, input)
}

/// Whether [`read`] and [`write`] have a constant shape for this geometry.
#[cfg(feature = "alloc")]
pub(super) fn has_constant_shape<W: Word>(geometry: Geometry<W>) -> bool {
    let (_, height) = geometry.degree_and_height();
    height == geometry.t() && height <= if IS_FIRMWARE { 1 } else { 3 }
}
