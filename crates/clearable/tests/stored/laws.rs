//! What holds of every serde form, in each format of the oracle.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use testkit::oracles::stored::forms::{Contents, Format, SERDE_FORMS};

fn contents() -> impl Strategy<Value = Contents> {
    let writes = vec((0..1_500_usize, any::<u64>()), 0..20);
    let len = prop_oneof![0..4_usize, 0..1_500_usize];
    (len, any::<u8>(), writes).prop_map(|(len, variety, writes)| Contents { len, variety, writes })
}

proptest! {
    #![proptest_config(testkit::seeded(1_000))]

    #[test]
    fn what_is_written_reads_back_but_not_when_cut_short(
        form in select(SERDE_FORMS),
        format in select(&[Format::Json, Format::Bincode, Format::Xml][..]),
        contents in contents(),
        cut: prop::sample::Index,
    ) {
        let bytes = (form.write)(&contents, format);
        prop_assert!((form.read)(&bytes, format));
        prop_assert!(!(form.read)(&bytes[..cut.index(bytes.len())], format));
    }

    /// The first byte is the lowest of a universe, a length, a width, a t or a fill value.
    #[test]
    fn a_damaged_first_byte_gives_an_error_or_a_sound_value(
        form in select(SERDE_FORMS),
        len in 0..256_usize,
        variety: u8,
        byte: u8,
    ) {
        let mut bytes = (form.write)(&Contents { len, variety, writes: Vec::new() }, Format::Bincode);
        bytes[0] = byte;
        (form.read)(&bytes, Format::Bincode);
    }

    #[test]
    fn an_unknown_key_is_refused(form in select(SERDE_FORMS), contents in contents(), at: prop::sample::Index) {
        let mut text = String::from_utf8((form.write)(&contents, Format::Json)).unwrap();
        let objects = Vec::from_iter(text.match_indices('{').map(|(start, _)| start + 1));
        text.insert_str(*at.get(&objects), r#""note":0,"#);
        prop_assert!(!(form.read)(text.as_bytes(), Format::Json));
    }
}

#[test]
fn damaged_bytes_give_an_error_or_a_sound_value() {
    let states = ["edited bytes that are accepted", "bytes that are refused"];
    testkit::property("stored", 300, &states, testkit::oracles::stored::run);
}
