//! `ClearableArray`, `ClearableSlice` and `BitSet`.

mod faults;
mod memory;
mod oracle;
mod std_traits;

#[global_allocator]
static ALLOCATOR: replay::CountingAllocator = replay::CountingAllocator;

#[test]
fn random_operations_match_a_map() {
    replay::property(400, &["a black root", "more than 64 trees", "tags that wrap"], oracle::run);
}
