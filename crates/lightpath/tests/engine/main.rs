//! The engine and its blocks.

mod costs;
mod edges;
mod exhaustive;
mod own_store;
mod stored;
mod word_store;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

#[test]
fn random_recolorings_match_the_plain_tree() {
    let states =
        ["case 1", "case 2", "case 3", "case 4", "case 5", "black root", "a supply that panics"];
    testkit::property("engine", 120, &states, testkit::oracles::engine::run);
}

#[test]
fn random_blocks_match_a_map() {
    testkit::property(
        "blocks",
        120,
        &["a flooded tree", "flooded siblings", "a tree of height 4"],
        testkit::oracles::blocks::run,
    );
}
