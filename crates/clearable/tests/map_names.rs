//! A program that depends on `clearable` alone can name and convert what a map gives.

use clearable::map::{self, Allocator, Borrowed, Key, Memory, Owned};
use clearable::{Entry, Error, Map, SparseMap};

fn count<S>(counts: &mut Map<u32, impl Memory<u32>, S>, keys: &[impl Key]) {
    counts.accumulate_at(keys, 0, |count, _| *count += 1);
}

#[test]
fn iterators_and_entries_have_names() -> Result<(), Error> {
    let mut counts: Map<u32, Owned<u32>, Allocator> = SparseMap::try_new(9)?;
    count(&mut counts, &[7_u8, 2, 7]);
    let pairs: map::Written<'_, u32, Owned<u32>> = counts.iter();
    assert!(pairs.eq([(7, &2), (2, &1)]));
    let entry: Entry<'_, u32, Owned<u32>> = counts.entry(3);
    assert_eq!(*entry.or_default(), 0);

    let (mut values, mut tables) = ([0; 9], [0_u8; 18]);
    let mut counts = SparseMap::try_over(&mut values, &mut tables)?;
    count(&mut counts, &[7_u64, 2, 7]);
    let pairs: map::DrainSorted<'_, u32, Borrowed<'_, u32, u8>> = counts.drain_sorted();
    assert!(pairs.eq([(2, 1), (7, 2)]));
    Ok(())
}

#[test]
fn an_error_keeps_its_cause() {
    let refusal = SparseMap::<u16>::try_new(usize::MAX).unwrap_err();
    assert_eq!(Error::from(refusal), Error::Allocation { len: usize::MAX, entry_bits: 16 });
    for table_words in [599, 600] {
        let refusal = SparseMap::try_over(&mut [0; 300], &mut vec![0_u8; table_words]).unwrap_err();
        assert_eq!(Error::from(refusal).to_string(), refusal.to_string());
    }
}
