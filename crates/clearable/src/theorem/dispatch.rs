//! Picks the code for an array's shape.
//!
//! [`Forest`] has one `read` and one `write`. They are compiled for any shape, and again for the
//! constant shapes of t = 1, 2 and 3, which are all that an array with one extra bit needs in practice.

use super::Word;
use super::forest::Forest;
use super::geometry::{Geometry, Parameters};
use super::ram::{Ram, RamMut};

/// Each constant shape is one more copy of the engine. Firmware has room for that of t = 1 only.
const HAS_ROOM_FOR_CODE: bool = !cfg!(target_os = "none") && usize::BITS >= 32;

/// What is done to a memory: a shared one is read, and an exclusive one is written.
trait Access<W> {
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

/// Entry `index`. If the caller has `decoded` the `parameters` before, that is not done again.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(super) fn read<W: Word>(
    ram: &(impl Ram<Word = W> + ?Sized),
    decoded: Option<&Forest<W>>,
    index: usize,
) -> W {
    let parameters = parameters(ram, decoded);
    with_common_shape(parameters, decoded, ram, index, ())
}

/// Sets entry `index`, and returns the flag. `decoded` is as for [`read`].
///
/// It has too much code for every caller to get a copy.
#[inline(never)]
#[track_caller]
pub(super) fn write<W: Word>(
    ram: &mut (impl RamMut<Word = W> + ?Sized),
    decoded: Option<&Forest<W>>,
    index: usize,
    value: W,
) -> bool {
    let parameters = parameters(ram, decoded);
    with_common_shape(parameters, decoded, ram, index, value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn parameters<W: Word>(
    ram: &(impl Ram<Word = W> + ?Sized),
    decoded: Option<&Forest<W>>,
) -> Parameters {
    match decoded {
        Some(forest) => forest.geometry.parameters(),
        None => Parameters::load(ram),
    }
}

/// The shapes with few roots and t up to 2 come first, and need no further call.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn with_common_shape<W: Word, A: Access<W>>(
    parameters: Parameters,
    decoded: Option<&Forest<W>>,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    if let Some(geometry) = Geometry::<W, 1>::constant(parameters)
        && geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    if HAS_ROOM_FOR_CODE
        && let Some(geometry) = Geometry::<W, 2>::constant(parameters)
        && geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    with_other_shape(parameters, decoded, access, index, input)
}

#[inline(never)]
#[track_caller]
fn with_other_shape<W: Word, A: Access<W>>(
    parameters: Parameters,
    decoded: Option<&Forest<W>>,
    access: A,
    index: usize,
    input: A::Input,
) -> A::Output {
    if let Some(geometry) = Geometry::<W, 1>::constant(parameters)
        && !geometry.has_few_roots()
    {
        return access.apply(Forest::new(geometry), index, input);
    }
    if HAS_ROOM_FOR_CODE {
        if let Some(geometry) = Geometry::<W, 2>::constant(parameters)
            && !geometry.has_few_roots()
        {
            return access.apply(Forest::new(geometry), index, input);
        }
        if let Some(geometry) = Geometry::<W, 3>::constant(parameters) {
            return access.apply(Forest::new(geometry), index, input);
        }
    }
    let forest = match decoded {
        Some(&forest) => forest,
        None => Forest::new(Geometry::decode(parameters)),
    };
    access.apply(forest, index, input)
}
