//! The maps in `serde_sparse`.

use clearable::{SparseMap, scratch, serde_sparse};
use testkit::HeapUse;

use crate::contents::{LEN, serde_writes};
use crate::formats::{is_pinned, survives};

sparse_holders! {
    Kept(SparseMap<u16>) with "clearable::serde_sparse";
    Scratch(scratch::Map<u16>) with "clearable::serde_sparse";
    Units(SparseMap<()>) with "clearable::serde_sparse";
}

fn written<T: Extend<(usize, u16)>>(mut map: T) -> T {
    map.extend(serde_writes());
    map
}

#[test]
fn the_stored_files_open_with_their_universe_and_order() {
    let kept = Kept(written(SparseMap::new(LEN)));
    let lent = Scratch(written(scratch::Map::new(LEN)));
    is_pinned("map-1", "map", &kept);
    is_pinned("map-1", "map", &lent);

    // Equal maps may differ in both.
    assert!(!kept.0.keys().is_sorted());
    let Kept(read) = survives(&kept);
    assert!(read.universe() == LEN && read.iter().eq(kept.0.iter()));
    let Scratch(read) = survives(&lent);
    assert!(read.universe() == LEN && read.iter().eq(kept.0.iter()));
}

#[test]
fn a_borrowed_map_is_written_in_the_same_form() {
    let mut values = [0; LEN];
    let mut tables = [0_u16; 2 * LEN];
    let map = written(SparseMap::over(&mut values, &mut tables));
    let mut text = Vec::new();
    serde_sparse::serialize(&map, &mut serde_json::Serializer::new(&mut text)).unwrap();
    assert_eq!(text, crate::fixture("map-1", "map.json"));
}

#[test]
fn a_vast_universe_takes_few_bytes_and_pages() {
    let mut map = SparseMap::new(1 << 26);
    map.extend([((1 << 26) - 1, 1), (0, 2)]);
    let bytes = postcard::to_allocvec(&Kept(map)).unwrap();
    assert!(bytes.len() < 20);
    let ((), pages) = testkit::page_faults(|| {
        assert_eq!(postcard::from_bytes::<Kept>(&bytes).unwrap().0.universe(), 1 << 26);
        assert_eq!(postcard::from_bytes::<Scratch>(&bytes).unwrap().0.universe(), 1 << 26);
    });
    assert!(pages.is_none_or(|pages| pages < 1_000), "{pages:?} pages were touched");
}

#[test]
fn bad_keys_and_universes_are_refused() {
    for (universe, pairs, cause) in [
        (5, "[4,1],[5,1]", "key 5 is not below 5"),
        (0, "[0,1]", "key 0 is not below 0"),
        (5, "[3,1],[0,1],[3,1]", "key 3 is repeated"),
        (5, "[3]", "invalid length"),
        (usize::MAX, "", "cannot allocate"),
    ] {
        let text = format!(r#"{{"universe":{universe},"pairs":[{pairs}]}}"#);
        let kept = serde_json::from_str::<Kept>(&text).unwrap_err();
        let lent = serde_json::from_str::<Scratch>(&text).unwrap_err();
        assert!(kept.to_string().contains(cause), "{kept}");
        assert!(lent.to_string().contains(cause), "{lent}");
    }
}

#[test]
fn the_keys_are_checked_before_the_map_is_allocated() {
    for pairs in ["[100000000,1]", "[3,1],[0,1],[3,1]"] {
        let text = format!(r#"{{"universe":100000000,"pairs":[{pairs}]}}"#);
        let ((), heap) = HeapUse::of(|| {
            assert!(serde_json::from_str::<Kept>(&text).is_err());
            assert!(serde_json::from_str::<Scratch>(&text).is_err());
        });
        assert!(heap.largest < 1_000 && heap.held == 0, "{heap:?}");
    }
}

#[test]
fn countless_values_of_no_size_are_refused_at_the_end_of_the_input() {
    let (universe, count, key) = (9_u64, u64::MAX >> 1, 3_u64);
    let bytes = postcard::to_allocvec(&(universe, count, key)).unwrap();
    assert!(postcard::from_bytes::<Units>(&bytes).is_err());
    let bytes = bincode::serialize(&(universe, count, key)).unwrap();
    assert!(bincode::deserialize::<Units>(&bytes).is_err());

    let bytes = postcard::to_allocvec(&(universe, 1_u64, key)).unwrap();
    assert!(postcard::from_bytes::<Units>(&bytes).unwrap().0.keys().eq([3]));
}
