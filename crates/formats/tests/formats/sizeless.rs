//! Entries of no size, in formats that call themselves human-readable.

use std::fmt::Display;

use clearable::ClearableArray;
use folklore::FolkloreArray;

use crate::from_csv;

#[track_caller]
fn is_refused<T>(outcome: Result<T, impl Display>) {
    let error = outcome.err().expect("the entries are too many").to_string();
    assert!(error.contains("without a size are more than 16777216"), "{error}");
}

#[test]
fn an_endless_list_is_refused_in_csv() {
    is_refused(from_csv::<ClearableArray<()>>(b"1,2"));
    is_refused(from_csv::<FolkloreArray<()>>(b",,"));
}

#[test]
fn a_vast_count_is_refused_in_xdr() {
    /// The message of serde-xdr leaves out its cause.
    fn debug(error: impl std::fmt::Debug) -> String {
        format!("{error:?}")
    }
    let count = [0x7F, 0xFF, 0xFF, 0xFF];
    is_refused(serde_xdr::from_bytes::<_, ClearableArray<()>>(count).map_err(debug));
    is_refused(serde_xdr::from_bytes::<_, FolkloreArray<()>>(count).map_err(debug));
}

#[test]
fn entries_that_take_input_have_no_limit() {
    let len = (1 << 24) + 2;
    let text = format!(r#"{{"fill":null,"entries":[{}null]}}"#, "null,".repeat(len - 1));
    assert_eq!(serde_json::from_str::<ClearableArray<()>>(&text).unwrap().len(), len);
}
