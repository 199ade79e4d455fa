//! The set logic, on a store that relies on the default methods of `BlockStore`.

use testkit::oracles::lazyblocks::run;

#[test]
fn random_operations_match_a_btree_set() {
    testkit::property("lazyblocks", 100, &["an empty block is present"], run);
}
