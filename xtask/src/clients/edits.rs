//! The edits that port each client. They name places in its code, and hold none of it.

use anyhow::{Result, ensure};
use regex::Regex;

/// Every match of `pattern` in `file` becomes `replacement`.
pub struct Edit {
    pub file: &'static str,
    pattern: String,
    replacement: String,
}

impl Edit {
    fn new(file: &'static str, pattern: &str, replacement: &str) -> Self {
        Self { file, pattern: pattern.into(), replacement: replacement.into() }
    }

    /// Gives a new body to the methods whose `name` matches. `${side}` is their suffix, if any.
    fn body(file: &'static str, name: &str, body: &str) -> Self {
        let pattern =
            format!(r"(?s)(?<head>fn {name}(?<side>_[fb]wd)?\([^{{]*\{{\n).*?\n    \}}\n");
        Self::new(file, &pattern, &format!("${{head}}        {body}\n    }}\n"))
    }

    pub fn apply(&self, source: &str) -> Result<String> {
        let Self { file, pattern, replacement } = self;
        let regex = Regex::new(pattern)?;
        ensure!(
            regex.is_match(source),
            "an edit no longer applies: nothing in {file} matches {pattern}"
        );
        Ok(regex.replace_all(source, replacement).into_owned())
    }
}

/// Each search has stamps and a `Vec` of node records. Both become one `array`, whose fill value is
/// the record of a node that was not reached.
pub fn fast_paths(array: &str) -> Vec<Edit> {
    let searches = [
        ("src/path_calculator.rs", "get_weight", "weight, parent, inc_edge"),
        ("src/witness_search.rs", "get_current_weight", "weight"),
        ("src/dijkstra.rs", "get_weight", "weight, parent"),
    ];
    let port = |(file, weight_of, fields)| {
        let record = format!("self.data${{side}}[node] = Data {{ settled: false, {fields} }};");
        [
            Edit::body(file, "update_node", &record),
            Edit::body(file, "is_settled", "self.data${side}[node].settled"),
            Edit::body(file, weight_of, "self.data${side}[node].weight"),
            Edit::new(file, r"(?m)^.*ValidFlags.*\n", ""),
            Edit::new(file, r"valid_flags(\w*)\.invalidate_all", "data${1}.clear"),
            Edit::new(
                file,
                r"valid_flags(\w*)\.is_valid\(([\w.]+)\)",
                "data${1}[$2].weight.ne(&WEIGHT_MAX)",
            ),
            Edit::new(file, "Vec<Data>", &format!("clearable::{array}<Data>")),
            Edit::new(
                file,
                r"\(0\.\.(\w+)\).*Data.*collect\(\)",
                &format!("clearable::{array}::new($1, Data::new())"),
            ),
            Edit::new(file, r"(?m)^struct Data\b", "#[derive(Clone, Copy)]\n$0"),
        ]
    };
    let unused = Edit::new("src/lib.rs", r"mod valid_flags;\n", "");
    // Its tests take their seeds from the clock, and about 3 runs in 100 fail on the unchanged crate.
    let counter = "thread_local!(static SEED: std::cell::Cell<u64> = Default::default()); \
        SEED.with(|seed| seed.replace(seed.get() + 1))";
    let seeded = Edit::body("src/lib.rs", "create_seed", counter);
    searches.into_iter().flat_map(port).chain([unused, seeded]).collect()
}

/// Its visited set, a `u8` stamp for each point, becomes a `set`.
pub fn instant_distance(set: &str) -> Vec<Edit> {
    let file = "src/types.rs";
    let renew = "if self.0.universe() != capacity { *self = Self::with_capacity(capacity) }";
    let in_visited = |method: &str, body: &str| {
        let pattern =
            format!(r"(?s)(?<head>impl Visited .*?fn {method}\([^{{]*\{{\n).*?\n    \}}\n");
        Edit::new(file, &pattern, &format!("${{head}}        {body}\n    }}\n"))
    };
    vec![
        Edit::new(file, r"struct Visited \{[^}]*\}", &format!("struct Visited(clearable::{set});")),
        in_visited("with_capacity", &format!("Self(clearable::{set}::new(capacity))")),
        in_visited("reserve_capacity", renew),
        in_visited("insert", "self.0.insert(pid.0 as usize)"),
        in_visited("clear", "self.0.clear()"),
        // The search is generic, and so is compiled in its caller's crate. The original's `insert`
        // is inlined there unasked, because it is a small function that calls no other.
        Edit::new(file, r"(?s)(impl Visited .*?)(pub\(crate\) fn insert)", "$1#[inline]\n    $2"),
        // Its tests demand a recall on random points, so they get the same ones each time.
        Edit::new("tests/all.rs", r"let seed = ThreadRng.*", "let seed = 1;"),
    ]
}

/// The visited bits of its bounded backtracker, which it zeroes before each search, become a `set`.
pub fn regex_automata(set: &str) -> Vec<Edit> {
    let file = "src/nfa/thompson/backtrack.rs";
    let renew = "self.bitset.clear();\n        self.bitset.grow(needed_capacity);\n        Ok(())";
    vec![
        Edit::new(file, r"bitset: Vec<usize>", &format!("bitset: clearable::{set}")),
        Edit::new(file, r"bitset: vec!\[\]", "bitset: Default::default()"),
        Edit::new(
            file,
            r"(?s)let block_index = .*?\n        true",
            "self.bitset.insert(table_index)",
        ),
        Edit::new(file, r"(?s)let needed_blocks = .*?Ok\(\(\)\)", renew),
        Edit::new(file, r"self\.bitset\.len\(\) \*.*", "self.bitset.allocation_size()"),
        // The original's `insert` is small enough to be inlined unasked.
        Edit::new(file, r"fn insert\(", "#[inline(always)]\n    $0"),
        // These two suites, of another engine, need files that the published crate leaves out.
        Edit::new("tests/lib.rs", r"#\[cfg.*\nmod (fuzz|gen);\n", ""),
    ]
}

/// The two hash maps of `astar` become a `scratch::Map` each, or as its rival a `Vec` of options. Its
/// graph must now number its nodes.
pub fn petgraph(table: &str) -> Vec<Edit> {
    let edit = |pattern, replacement| Edit::new("src/algo/astar.rs", pattern, replacement);
    let mut edits = vec![
        edit(r"(G: IntoEdges[^,]*|G: GraphBase),", "$1 + crate::visit::NodeIndexable,"),
        edit(r"(PathTracker::<G>::new)\(\)", "$1(graph)"),
        edit(r"fn new\(\)", "fn new(graph: G)"),
        edit(r"HashMap<G::NodeId, G::NodeId>,", "Table<G::NodeId>, graph: G,"),
        edit(r"(came_from: HashMap::new\(\)),", "$1, graph,"),
        edit(r"(scores\.\w+\()(\w+)", "${1}graph.to_index($2)"),
        edit(r"scores\[&node\]", "scores[graph.to_index(node)]"),
        edit(r"(came_from\.\w+\()&?(\w+)", "${1}self.graph.to_index($2)"),
    ];
    let imports = r"(?m)^use hashbrown::[^;]*;";
    edits.extend(match table {
        "Vec" => vec![
            edit(imports, "type Table<V> = Vec<Option<V>>;"),
            edit(r"HashMap::new\(\)", "vec![None; graph.node_bound()]"),
            edit(r"(scores|came_from)\.insert\((.*?\)), (.*)\);", "$1[$2] = Some($3);"),
            edit(r"(scores\[.*\]);", "$1.unwrap();"),
            edit(r"came_from\.get\((.*)\) \{", "came_from[$1].as_ref() {"),
            edit(r"scores\.entry\((.*)\) \{", "&mut scores[$1] {"),
            edit(r"Occupied\(mut entry\)", "entry @ Some(_)"),
            edit(r"Vacant\(entry\)", "entry @ None"),
            edit(r"\*entry\.get\(\)", "entry.unwrap()"),
        ],
        _ => vec![
            edit(imports, "use clearable::{Entry::*, scratch::Map as Table};"),
            edit(r"HashMap::new\(\)", "Table::new(graph.node_bound())"),
        ],
    });
    edits
}

#[test]
fn an_edit_applies_or_says_where_it_does_not() {
    let edit = Edit::body("a.rs", "get", "self.new${side}");
    let ported = edit.apply("    fn get_fwd(&self) {\n        if a {\n        }\n    }\n").unwrap();
    assert_eq!(ported, "    fn get_fwd(&self) {\n        self.new_fwd\n    }\n");
    assert!(
        edit.apply("fn other() {}").unwrap_err().to_string().contains("nothing in a.rs matches")
    );
}
