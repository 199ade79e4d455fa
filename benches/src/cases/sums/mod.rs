//! Adding, then listing: single rows of a sparse matrix product, and whole products.

mod product;

use std::path::Path;

use anyhow::{Context, Result};
use clearable::{SparseArray, scratch};
use race::{Contest, Effort, Entrant};
use workloads::{Graph, Hints, Matrix, Text, files_in};

use self::product::{ADDITIONS, Product};
use crate::matrices;
use crate::rivals::accumulators::{
    ByAccumulate, ByAccumulateAt, ByEntry, KeptMap, NewScratchMaps, Prefetching, StampsWithList,
    UndoList, UndoListWithoutFlags, WithoutHint,
};
use crate::rivals::{
    BY_ACCUMULATE, BY_ACCUMULATE_AT, BY_ENTRY, HASH, SCRATCH_MAP, SPARSE, SPRS, STAMPS_WITH_LIST,
    UNDO_LIST,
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

/// Each round groups that many `rows` by their random ids, in one call.
fn batch(name: &str, rows: usize, ids: usize) -> Product {
    const STOCK: usize = 512;
    Product::new(
        name,
        ids,
        move || matrices::uniform(4_096, STOCK, 1),
        move || matrices::with_repeats(STOCK, ids, rows),
    )
}

/// Each round adds up the same list that many `times`. The list has that many `keys`, of which number i
/// is `key(i)`, so a branch is predicted well.
fn regular(name: &str, times: usize, keys: usize, log2: u32, key: fn(usize) -> usize) -> Product {
    Product::new(
        format!("{name} in 2^{log2}"),
        1 << log2,
        move || matrices::one_row(1, times, |_| 0),
        move || matrices::one_row(1 << log2, keys, key),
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

/// Each round is a row of the matrix's square, or adds up four random rows if it has no square.
fn read_large(path: &Path) -> Result<Product> {
    let matrix = Matrix::parse(&Text::read(path)?, &Hints::default())?;
    let matrix = matrix.with_context(|| format!("{} is no Matrix Market file", path.display()))?;
    let (rows, columns) = (matrix.shape.rows as usize, matrix.shape.columns as usize);
    let right = move || matrices::of_pattern(&matrix);
    Ok(match rows == columns {
        true => Product::square(cell_of(path), columns, right),
        false => {
            Product::new(cell_of(path), columns, move || matrices::uniform(4_096, rows, 4), right)
        }
    })
}

/// The entrants of both workloads of single rows.
fn main_entrants(product: &Product) -> Vec<Entrant> {
    vec![
        product.by_rows::<KeptMap<ByAccumulateAt>>(BY_ACCUMULATE_AT),
        product.by_rows::<KeptMap<ByAccumulate>>(BY_ACCUMULATE),
        product.by_rows::<KeptMap<ByEntry>>(BY_ENTRY),
        product.by_rows::<StampsWithList>(STAMPS_WITH_LIST),
        product.by_rows::<UndoList>(UNDO_LIST).challenging_as(UNDO_LIST),
        product.by_rows::<UndoListWithoutFlags>("no flags (wrong if sums cancel)"),
        product.by_rows::<hashbrown::HashMap<u32, f64>>(HASH),
    ]
}

fn large_rows(product: &Product) -> Contest {
    let mut entrants = main_entrants(product);
    entrants.push(product.by_rows::<Prefetching>("undo list, prefetched"));
    product.contest("accumulate-large", STAMPS_WITH_LIST, ADDITIONS, entrants)
}

fn single_rows(product: &Product) -> Contest {
    let mut entrants = main_entrants(product);
    // Memory that the thread has kept from an earlier cell would not be counted.
    entrants.push(product.by_rows::<NewScratchMaps>(SCRATCH_MAP).after(scratch::release));
    entrants.push(product.by_rows::<SparseArray<f64>>(SPARSE));
    product.contest("accumulate", STAMPS_WITH_LIST, ADDITIONS, entrants)
}

/// The bulk methods against `entry`, on values of so many `f64` fields.
fn against_entry<const FIELDS: usize>(mut product: Product) -> Contest {
    product.name = format!("{} bytes, {}", size_of::<[f64; FIELDS]>(), product.name);
    let entrants = vec![
        product.by_rows::<KeptMap<ByAccumulateAt, FIELDS>>(BY_ACCUMULATE_AT),
        product.by_rows::<KeptMap<ByAccumulate, FIELDS>>(BY_ACCUMULATE),
        product.by_rows::<KeptMap<WithoutHint, FIELDS>>("SparseMap, accumulate without a hint"),
        product.by_rows::<KeptMap<ByEntry, FIELDS>>(BY_ENTRY),
    ];
    product.contest("accumulate-or-entry", BY_ENTRY, ADDITIONS, entrants)
}

fn whole(product: &Product) -> Contest {
    let entrants = vec![
        product.whole::<KeptMap<ByAccumulateAt>>(BY_ACCUMULATE_AT),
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
    by_rows.push(batch(BATCH, 8_192, 1 << 12));
    let mut contests = Vec::from_iter(by_rows.iter().map(single_rows));
    if let Some(folder) = &inputs.large {
        for path in files_in(folder, "mtx")? {
            contests.push(large_rows(&read_large(&path)?));
        }
    }

    // About half of the keys are new in the small universe, and nearly all in the large one.
    for &log2 in effort.pick(&[10][..], &[10, 21]) {
        contests.extend([
            against_entry::<1>(lists(1_000, 2, log2)),
            against_entry::<1>(lists(700, 3, log2)),
            against_entry::<8>(lists(8, 300, log2)),
            against_entry::<32>(lists(8, 300, log2)),
        ]);
    }
    let shapes = [
        regular("runs of 8", 1, 8_192, 16, |step| step / 8),
        regular("runs of 8", 1, 8_192, 21, |step| step / 8),
        regular("two runs in turn", 1, 8_192, 16, |step| step / 8 * 2 + step % 2),
        regular("the same 3 keys", 1_000, 3, 10, |step| step),
        regular("the same 16 keys", 1_000, 16, 10, |step| step),
        regular("the same 50 keys", 1_000, 50, 21, |step| step),
        batch("a batch of 8192 in 1000", 8_192, 1_000),
    ];
    contests.extend(shapes.map(against_entry::<1>));

    contests.extend(given.iter().chain(&generated).chain([&skewed(15)]).map(whole));
    Ok(contests)
}
