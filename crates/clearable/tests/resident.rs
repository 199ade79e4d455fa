//! Resident memory is a count for the whole process, so this file has one test.

use choicedict::{ChoiceDict, ColorDict};
use clearable::{BitSet, ClearableArray, PackedArray, SparseArray, SparseBitSet, scratch};

const BYTES: usize = 40 << 20;

/// `huge_round` writes about `BYTES` and clears them.
#[track_caller]
fn gives_back<C>(mut container: C, huge_round: fn(&mut C), shrink: fn(&mut C)) {
    let before = testkit::resident_bytes().expect("this test needs /proc/self/smaps_rollup");
    let grown = || (testkit::resident_bytes().unwrap() - before).max(0) as usize;
    huge_round(&mut container);
    assert!(grown() > BYTES / 2);
    shrink(&mut container);
    assert!(grown() < BYTES / 10, "{} bytes stay resident", grown());
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it reads resident memory from Linux's /proc")]
fn shrinking_gives_back_the_pages_of_a_huge_round() {
    macro_rules! check {
        ($($new:expr),* => |$it:ident| $round:block $kept:expr) => {$(
            gives_back($new, |$it| $round, |$it| {
                $it.shrink_to_fit();
                assert!($kept);
            });
        )*};
    }
    let words = BYTES / 8;
    check!(
        SparseArray::new(words, 0_u64), ClearableArray::new(words, 0), scratch::Array::new(words, 0)
        => |array| {
            array.fill_range(.., 1_u64);
            array.clear();
            array[70] = 2;
        } array.changed().eq([(70, &2)])
    );
    check!(
        SparseBitSet::new(8 * BYTES), BitSet::new(8 * BYTES), scratch::Set::new(8 * BYTES),
        ChoiceDict::new(8 * BYTES)
        => |set| {
            // The lines stay written, though they lose their members.
            set.extend((0..8 * BYTES).step_by(512));
            set.retain(|member| member == 512);
        } set.iter().eq([512])
    );
    check!(ColorDict::new(8 * BYTES, 2) => |dict| {
        dict.extend((0..8 * BYTES).step_by(1 << 15).map(|element| (element, 1)));
        dict.clear();
        dict.set_color(70, 1);
    } dict.iter(1).eq([70]));
    check!(PackedArray::new(BYTES, 8), clearable::WordArray::<u64>::new(words, 2) => |array| {
        let (len, pages) = (array.len(), BYTES / 4_096);
        (0..len).step_by(len / pages).for_each(|index| array.set(index, 1));
        array.clear();
        array.set(70, 2);
    } array.get(70) == Some(2));
    check!(folklore::FolkloreArray::new(words, 0_u64) => |array| {
        (0..array.len()).step_by(512).for_each(|index| array[index] = 1);
        array.clear();
        array[70] = 2;
    } array.written().eq([(70, &2)]));
}
