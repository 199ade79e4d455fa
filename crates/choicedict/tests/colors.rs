//! `ColorDict`: random operations against the oracle, its costs and its serde form.

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

use choicedict::{ColorDict, Colored, Error};
use testkit::{HeapUse, assert_send_sync, page_faults, panic_message};

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_operations_match_a_vec() {
    testkit::property("colors", 200, &["no element of color 0"], testkit::oracles::colors::run);
}

#[test]
fn the_heap_keeps_its_bound() {
    for (colors, bits) in [(2, 1), (3, 2), (4, 2), (5, 4), (16, 4)] {
        for universe in [0, 1, 1_000, 1 << 26] {
            let (mut dict, heap) = HeapUse::of(|| ColorDict::new(universe, colors));
            let data = (universe * bits).div_ceil(8);
            assert_eq!(heap.held as usize, dict.allocation_size());
            assert!(dict.allocation_size() <= data + data / 400 * usize::from(colors) + 4_096);
            let copy = dict.clone();
            let work = || {
                dict.extend((0..universe).step_by(99_991).map(|element| (element, 1)));
                dict.clear();
                dict.clone_from(&copy);
            };
            assert_eq!(HeapUse::of(work).1.requests, 0);
        }
    }
}

#[test]
fn untouched_pages_stay_untouched() {
    let work = |universe: usize| {
        let mut dict = ColorDict::new(universe, 16);
        dict.set_color(universe / 2, 15);
        assert_eq!([0, 15].map(|color| dict.choice(color)), [Some(0), Some(universe / 2)]);
        dict.clear();
    };
    // An emulator touches pages of its own, for the code and for each mapping that is new to it.
    work(1 << 12);
    let (_held, mapping) = page_faults(|| black_box(Box::<[u8]>::new_uninit_slice(1 << 29)));
    let ((), faults) = page_faults(|| work(1 << 30));
    assert!(faults <= mapping.map(|pages| 2 * pages + 100), "{faults:?} pages, {mapping:?} to map");
}

#[test]
fn the_one_element_of_color_0_is_found_wherever_it_is() {
    let universe = 300_001;
    let mut dict = ColorDict::new(universe, 3);
    dict.extend((0..universe).map(|element| (element, 1 + element as u8 % 2)));
    for element in [0, 255, 256, 123_456, universe - 1] {
        assert_eq!(dict.choice(0), None);
        let old = dict.set_color(element, 0);
        assert!(dict.iter(0).eq([element]));
        dict.set_color(element, old);
    }
}

#[test]
fn what_is_out_of_range_is_named() {
    for colors in [0, 1, 17] {
        assert_eq!(ColorDict::try_new(5, colors), Err(Error::Colors { colors }));
    }
    let mut dict = ColorDict::new(5, 3);
    let message = "color out of range: there are 3 colors but the color is 3";
    assert_eq!(panic_message(|| dict.set_color(0, 3)).unwrap(), message);
    assert_eq!(panic_message(|| dict.count(3)).unwrap(), message);
    assert_eq!(
        panic_message(|| dict.set_color(5, 1)).unwrap(),
        "index out of bounds: the len is 5 but the index is 5"
    );
    assert!(dict == ColorDict::new(5, 3) && ColorDict::default().choice(0).is_none());
}

#[test]
fn the_past_is_invisible() {
    let (mut narrow, mut wide) = (ColorDict::new(3, 2), ColorDict::new(3, 16));
    wide.extend([(0, 9), (2, 1), (0, 0)]);
    assert!(narrow != wide && narrow != ColorDict::new(4, 2));
    narrow.set_color(2, 1);
    let hasher = RandomState::new();
    assert!(narrow == wide && hasher.hash_one(&narrow) == hasher.hash_one(&wide));
    assert_ne!(hasher.hash_one(&narrow), hasher.hash_one(ColorDict::new(3, 2)));
    assert_eq!(format!("{wide:?}"), "[0, 0, 1]");
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form_is_pinned_and_checked() {
    let form = r#"{"universe":33,"colors":3,"halves":[24,0,1,0]}"#;
    let dict: ColorDict = serde_json::from_str(form).unwrap();
    assert!(dict.iter(2).eq([1]) && dict.iter(1).eq([2, 32]));
    assert_eq!(serde_json::to_string(&dict).unwrap(), form);
    assert_eq!(
        bincode::deserialize::<ColorDict>(&bincode::serialize(&dict).unwrap()).unwrap(),
        dict
    );
    for (broken, cause) in [
        (r#"{"universe":4000000000,"colors":2,"words":[]}"#, "needs 62500000 words"),
        (r#"{"universe":1,"colors":3,"words":[3]}"#, "element 0 cannot have color 3"),
        (r#"{"universe":1,"colors":3,"words":[4]}"#, "element 1 cannot"),
        (r#"{"universe":0,"colors":0,"words":[]}"#, "2 to 16 colors"),
    ] {
        let (outcome, heap) = HeapUse::of(|| serde_json::from_str::<ColorDict>(broken));
        assert!(outcome.unwrap_err().to_string().contains(cause) && heap.largest < 1_000);
    }
}

const _: () = {
    assert_send_sync::<ColorDict>();
    assert_send_sync::<Colored>();
};
