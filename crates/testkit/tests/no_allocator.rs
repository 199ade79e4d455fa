//! This program installs no counting allocator, so no check of the heap may pass in it.

use testkit::{HeapUse, panic_message, refusing_above, within_budget};

#[test]
fn each_check_of_the_heap_says_that_the_allocator_is_missing() {
    for refusal in [
        panic_message(|| HeapUse::of(|| ())),
        panic_message(|| refusing_above(0, || ())),
        panic_message(|| within_budget(0, || ())),
    ] {
        assert!(refusal.expect("the check passed").contains("#[global_allocator]"));
    }
}
