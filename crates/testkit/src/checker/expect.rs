//! Comparisons that say which side is the model's.

use std::fmt::Debug;

/// `assert_eq!` for what a structure gave and what the model expects, in that order.
#[macro_export]
macro_rules! expect {
    ($got:expr, $expected:expr $(,)?) => {
        $crate::expect!($got, $expected, "{}", stringify!($got))
    };
    ($got:expr, $expected:expr, $($subject:tt)+) => {
        match (&$got, &$expected) {
            (got, expected) => assert!(
                *got == *expected,
                "{}\nexpected: {expected:?}\n     got: {got:?}",
                format_args!($($subject)+)
            ),
        }
    };
}

/// Compares two lists, and names the first item of the `subject` that differs.
#[track_caller]
pub fn expect_items<T: PartialEq + Debug>(
    subject: &str,
    got: impl IntoIterator<Item = T>,
    expected: impl IntoIterator<Item = T>,
) {
    let mut got = got.into_iter();
    let mut expected = expected.into_iter();
    for place in 0.. {
        let item = expected.next();
        expect!(got.next(), item, "item {place} of {subject}");
        if item.is_none() {
            return;
        }
    }
}

/// The items as the iterator's own `fold` gives them. `collect` would call `next` instead.
pub fn folded<T>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut list = Vec::new();
    items.for_each(|item| list.push(item));
    list
}
