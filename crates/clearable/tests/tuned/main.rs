//! `ClearableArray`, `ClearableSlice` and `BitSet`.

mod faults;
mod memory;
mod oracle;
mod std_traits;

#[global_allocator]
static ALLOCATOR: replay::CountingAllocator = replay::CountingAllocator;

#[test]
fn random_operations_match_a_map() {
    replay::property(400, &["a black root", "roots in several groups"], oracle::run);
}
