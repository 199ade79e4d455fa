//! Data in format 1 opens, and takes more writes. Never write these fixtures again:
//! a new format gets a folder of its own.
//!
//! `NAME.json` and `NAME.bincode` are serde forms. `NAME.words` is `theorem` memory, as
//! little-endian `u16`s. `contents.rs` says what each holds. `sparse-1` has the same contents in the
//! form of `serde_sparse`, and `halves-1` has them in the text form of the sets and of `ColorDict`.
//! `map-1` has them as a map. `strings-1` has numbers above 2^53, and `bare-1` has the same numbers
//! in the texts of version 0.2.0.

mod contents;

use clearable::theorem::{Representation, Word, check, read, representation, write, written};

use self::contents::{ALL_BLACK, FEW_ROOTS, MANY_ROOTS, Recipe, TALL_TREE, digest, writes};

fn fixture(form: &str, file: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/stored/{form}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn goes_on<W: Word + From<u16>>(mut memory: Vec<W>, recipe: Recipe, stored: Representation) {
    let mut flag = stored != Representation::AllBlack;
    assert_eq!(representation(&memory, flag), stored);
    let mut model = vec![W::ZERO; recipe.n];
    recipe.writes().for_each(|(index, value)| model[index] = value.into());
    for (seed, count) in [(2, 0), (3, 200), (4, recipe.n / 2)] {
        for (index, value) in writes(recipe.n, seed).take(count) {
            write(&mut memory, &mut flag, index, value.into());
            model[index] = value.into();
        }
        assert_eq!(check(&memory, flag), Ok(()));
        assert!((0..recipe.n).all(|index| read(&memory, flag, index) == model[index]));
        let listed = written(&memory, flag, recipe.n).filter(|&index| model[index] != W::ZERO);
        assert_eq!(listed.count(), model.iter().filter(|&&word| word != W::ZERO).count());
    }
}

#[test]
fn small_theorem_memories_go_on() {
    for (file, recipe, stored) in [
        ("few_roots.words", FEW_ROOTS, Representation::FewRoots),
        ("tall_tree.words", TALL_TREE, Representation::FewRoots),
        ("all_black.words", ALL_BLACK, Representation::AllBlack),
    ] {
        let bytes = fixture("format-1", file);
        let memory = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
        goes_on(memory, recipe, stored);
    }
}

/// It takes 1.6 MB, so it is built again, and the digest shows that every word is the same.
#[test]
fn the_large_theorem_memory_goes_on() {
    let (memory, _) = MANY_ROOTS.build();
    let stored = fixture("format-1", "many_roots.digest");
    assert_eq!(format!("{:016x}\n", digest(&memory)).as_bytes(), stored);
    goes_on(memory, MANY_ROOTS, Representation::ManyRoots);
}

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[cfg(feature = "serde")]
#[macro_use]
mod formats;
#[cfg(feature = "serde")]
mod large_numbers;
#[cfg(feature = "serde")]
mod laws;
#[cfg(feature = "serde")]
mod map_form;
#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "serde")]
mod sparse_form;
#[cfg(feature = "serde")]
mod text_form;
