//! Theorem 1 and the single-tree lemmas.

mod boundaries;
mod digests;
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
        "the constant shape of t = 1",
        "the constant shape of t = 2",
        "the constant shape of t = 3",
        "a variable shape",
        "a black historian in a constant shape",
        "a black last leaf in a constant shape",
        "a leftover word in a constant shape",
    ];
    testkit::property("theorem", 150, &states, testkit::oracles::theorem::run);
}
