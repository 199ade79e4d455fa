//! The engine and its blocks.

mod blocks_oracle;
mod edges;
mod exhaustive;
mod oracle;
mod own_store;
mod stored;
mod word_store;

#[global_allocator]
static ALLOCATOR: replay::CountingAllocator = replay::CountingAllocator;

#[test]
fn random_recolorings_match_the_plain_tree() {
    let states =
        ["case 1", "case 2", "case 3", "case 4", "case 5", "black root", "a supply that panics"];
    replay::property("engine", 120, &states, oracle::run);
}

#[test]
fn random_blocks_match_a_map() {
    replay::property(
        "blocks",
        120,
        &["a flooded tree", "flooded siblings", "a tree of height 4"],
        blocks_oracle::run,
    );
}
