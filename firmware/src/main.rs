//! Firmware that counts the hits on each pixel of a sensor, and finds the hot pixels of each frame.
//!
//! It has no allocator, and no frame pays for a `fill`. The memory is static and uninitialized, so it
//! lies in `.bss` and takes no flash. Only the small handles are made at start-up.
#![no_std]
#![no_main]
#![forbid(unsafe_code)]

use core::mem::MaybeUninit;

use choicedict::{ChoiceDict, words_needed};
use clearable::Clearable;
use clearable::parts::{InlineRoots, trees_needed};
use cortex_m_semihosting::{debug, hprintln};
use panic_semihosting as _;
use static_cell::ConstStaticCell;

const PIXELS: usize = 50_000;
const WORDS: usize = words_needed(PIXELS);
const HOT_FROM_HITS: u16 = 2;

type Memory<T, const LEN: usize> = ConstStaticCell<[MaybeUninit<T>; LEN]>;

static HITS: Memory<u16, PIXELS> = Memory::new([MaybeUninit::uninit(); PIXELS]);
static HOT: Memory<u64, WORDS> = Memory::new([MaybeUninit::uninit(); WORDS]);

/// Stands in for a sensor: 300 pixels are hit once, and three of them again.
fn read_sensor(frame: usize) -> impl Iterator<Item = usize> {
    (0..300).chain([250, 0, 99]).map(move |hit| frame + hit * 151)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let roots = InlineRoots::<{ trees_needed::<u16>(PIXELS) }>::new();
    let mut hits = Clearable::from_parts(HITS.take(), roots, 0);
    let mut hot = ChoiceDict::over(HOT.take(), PIXELS);

    for frame in 0..30 {
        hits.clear();
        hot.clear();
        for pixel in read_sensor(frame) {
            hits[pixel] += 1;
            if hits[pixel] == HOT_FROM_HITS {
                hot.insert(pixel);
            }
        }
        assert!(hot.iter().eq([0, 99, 250].map(|hit| frame + hit * 151)));
        assert_eq!(hits.changed().count(), 300);
    }

    hprintln!("Each of 30 frames had its three hot pixels.");
    loop {
        debug::exit(debug::EXIT_SUCCESS);
    }
}
