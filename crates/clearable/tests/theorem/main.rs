//! Theorem 1 and the single-tree lemmas.

mod boundaries;
mod layout;
mod single_tree;
mod space;
mod time;

#[test]
fn random_operations_match_a_map() {
    let states = [
        "all-black",
        "the few-roots interchange",
        "many roots",
        "a black root among many",
        "a panic on damaged memory",
    ];
    testkit::property("theorem", 150, &states, testkit::oracles::theorem::run);
}
