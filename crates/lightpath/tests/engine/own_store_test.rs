use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    // Each step gives a leaf a value, or frees it. In a small tree, paths meet often.
    #[test]
    fn acts_as_a_vec(steps in vec((0..60_usize, any::<Option<u32>>()), 0..100), garbage: u32) {
        let cells = Cells { root: Color::White, values: vec![garbage; 60] };
        let mut tree = Tree::new(Uniform::new(4, 3, 60), cells);
        let mut model = [None; 60];
        for (leaf, value) in steps {
            model[leaf] = value;
            match value {
                Some(value) => {
                    let CellId(cell) = tree.blacken(leaf).cell;
                    tree.store_mut().values[cell] = value;
                }
                None => tree.whiten(leaf),
            }
            prop_assert_eq!(tree.check(), Ok(()));
            for (leaf, &value) in model.iter().enumerate() {
                prop_assert_eq!(tree.locate(leaf).map(|cell| tree.store().values[cell.0]), value);
            }
        }
    }
}
