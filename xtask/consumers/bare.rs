//! Every crate without `std` or an allocator. `cargo xtask consume` builds and runs this.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use clearable::parts::{InlineRoots, trees_needed};
use clearable::{Clearable, ClearableSlice, theorem};

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let mut memory = [MaybeUninit::uninit(); 1_000];
    let mut slice = ClearableSlice::new(&mut memory, 7_u64);
    slice[500] = 1;
    assert_eq!((slice[499], slice[500]), (7, 1));

    let roots = InlineRoots::<{ trees_needed::<u64>(1_000) }>::new();
    let mut array = Clearable::from_parts(&mut memory, roots, 8);
    array[500] += 1;
    assert!(array.changed().eq([(500, &9)]));

    let roots = InlineRoots::<{ trees_needed::<u64>(1_000) }>::new();
    let mut owner = Clearable::from_parts([MaybeUninit::uninit(); 1_000], roots, 0_u64);
    owner.copy_from_slice(500, &[1, 2]);
    let moved = core::hint::black_box(owner);
    assert!(moved.changed_sorted().eq([(500, &1), (501, &2)]));

    let mut plain = [0xBAD_u32; 1_000];
    let mut over = ClearableSlice::over(&mut plain, 0);
    over[500] = 1;
    assert_eq!(over.make_contiguous()[499..502], [0, 1, 0]);

    let mut set = choicedict::ChoiceDict::over(&mut memory, 64_000);
    set.insert(12_345);
    assert_eq!(set.pop(), Some(12_345));

    let mut words = [0xBAD_u16; 1_000];
    let mut flag = theorem::init(&mut words, 1_000, 2).unwrap();
    theorem::write(&mut words, &mut flag, 500, 1);
    assert_eq!([499, 500].map(|index| theorem::read(&words, flag, index)), [0, 1]);

    let (values, tables) = words.split_at_mut(100);
    assert_eq!(folklore::FolkloreArray::over(values, tables, 3)[99], 3);
    0
}

/// The prebuilt `core` names this, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
