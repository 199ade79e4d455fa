//! Adding, then listing: single rows of a sparse matrix product, and whole products.

mod product;

use std::path::Path;

use anyhow::Result;
use clearable::{SparseArray, scratch};
use race::{Contest, Effort};
use workloads::Graph;

use self::product::{ADDITIONS, Product};
use crate::matrices;
use crate::rivals::accumulators::{
    ByAccumulate, ByEntry, KeptMap, NewScratchMaps, StampsWithList, UndoList, UndoListWithoutFlags,
};
use crate::rivals::{
    BY_ACCUMULATE, BY_ENTRY, HASH, SCRATCH_MAP, SPARSE, SPRS, STAMPS_WITH_LIST, UNDO_LIST,
};

/// The one cell of `accumulate` that is no sum of sorted lists.
pub(crate) const BATCH: &str = "a batch of 8192 in 2^12";

/// Each round adds up `count` sorted lists, each of that many `keys` among 2^`log2`.
fn lists(count: usize, keys: usize, log2: u32) -> Product {
    let stock = (1 << 22) / keys.max(256);
    Product::new(
        format!("{count} lists of {keys} in 2^{log2}"),
        1 << log2,
        move || matrices::uniform(4_096, stock, count),
        move || matrices::uniform(stock, 1 << log2, keys),
    )
}

/// Each round groups the rows of one batch by their ids, in one call.
fn batch() -> Product {
    let (stock, ids) = (512, 1 << 12);
    Product::new(
        BATCH,
        ids,
        move || matrices::uniform(4_096, stock, 1),
        move || matrices::with_repeats(stock, ids, 8_192),
    )
}

fn uniform(name: &str, nodes: usize, per_row: usize) -> Product {
    Product::square(name, nodes, move || matrices::uniform(nodes, nodes, per_row))
}

fn skewed(log2: u32) -> Product {
    Product::square(format!("skewed 2^{log2}"), 1 << log2, move || matrices::skewed(log2))
}

/// The name of the cells that square the graph in that file.
pub(super) fn cell_of(graph: &Path) -> String {
    graph.file_stem().unwrap_or_default().display().to_string()
}

fn read(path: &Path) -> Result<Product> {
    let graph = Graph::read(path)?;
    Ok(Product::square(cell_of(path), graph.nodes(), move || matrices::of_graph(&graph)))
}

fn single_rows(product: &Product) -> Contest {
    let entrants = vec![
        product.by_rows::<KeptMap<ByAccumulate>>(BY_ACCUMULATE),
        product.by_rows::<KeptMap<ByEntry>>(BY_ENTRY),
        // Memory that the thread has kept from an earlier cell would not be counted.
        product.by_rows::<NewScratchMaps>(SCRATCH_MAP).after(scratch::release),
        product.by_rows::<SparseArray<f64>>(SPARSE),
        product.by_rows::<StampsWithList>(STAMPS_WITH_LIST),
        product.by_rows::<UndoList>(UNDO_LIST).challenging_as(UNDO_LIST),
        product.by_rows::<UndoListWithoutFlags>("no flags (wrong if sums cancel)"),
        product.by_rows::<hashbrown::HashMap<u32, f64>>(HASH),
    ];
    product.contest("accumulate", STAMPS_WITH_LIST, ADDITIONS, entrants)
}

/// `accumulate` against `entry`, on values of so many `f64` fields.
fn against_entry<const FIELDS: usize>(mut product: Product) -> Contest {
    product.name = format!("{} bytes, {}", size_of::<[f64; FIELDS]>(), product.name);
    let entrants = vec![
        product.by_rows::<KeptMap<ByAccumulate, FIELDS>>(BY_ACCUMULATE),
        product.by_rows::<KeptMap<ByEntry, FIELDS>>(BY_ENTRY),
    ];
    product.contest("accumulate-or-entry", BY_ENTRY, ADDITIONS, entrants)
}

fn whole(product: &Product) -> Contest {
    let entrants = vec![
        product.whole::<KeptMap<ByAccumulate>>(BY_ACCUMULATE),
        product.whole::<KeptMap<ByEntry>>(BY_ENTRY),
        product.whole::<StampsWithList>(STAMPS_WITH_LIST),
        product.whole::<UndoList>(UNDO_LIST),
        product.whole_by_sprs(SPRS),
    ];
    product.contest("product", SPRS, 1, entrants)
}

/// The `graphs` are files of edges. They replace the generated graphs for single rows, and join them
/// for whole products.
pub(super) fn contests(effort: Effort, inputs: &super::Inputs) -> Result<Vec<Contest>> {
    let given = inputs.graphs.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let generated = [
        Product::square("roads", 200 * 200, || matrices::roads(200)),
        uniform("uniform 2^15", 1 << 15, 8),
        uniform("dense rows", 1 << 10, 64),
    ];

    let mut by_rows = if given.is_empty() { generated.to_vec() } else { given.clone() };
    by_rows.extend(effort.pick(&[18][..], &[18, 21]).iter().map(|&log2| skewed(log2)));
    by_rows.extend([lists(8, 300, 10), lists(8, 300, 17), lists(8, 3_000, 20)]);
    if effort == Effort::Full {
        by_rows.extend([
            lists(8, 3_000, 17),
            lists(8, 30_000, 17),
            lists(8, 300, 20),
            lists(8, 30_000, 20),
            lists(8, 3_000, 23),
            lists(8, 100_000, 23),
        ]);
    }
    by_rows.push(batch());
    let mut contests = Vec::from_iter(by_rows.iter().map(single_rows));

    // About half of the keys are new in the small universe, and nearly all in the large one.
    for &log2 in effort.pick(&[10][..], &[10, 21]) {
        contests.extend([
            against_entry::<1>(lists(1_000, 2, log2)),
            against_entry::<1>(lists(700, 3, log2)),
            against_entry::<8>(lists(8, 300, log2)),
            against_entry::<32>(lists(8, 300, log2)),
        ]);
    }

    contests.extend(given.iter().chain(&generated).chain([&skewed(15)]).map(whole));
    Ok(contests)
}
