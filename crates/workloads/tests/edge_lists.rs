//! Each form of edge list gives the clean file's graph, or its line and the cause.

use workloads::{FirstRow, Graph, Text};

fn read(text: impl AsRef<[u8]>, first_row: FirstRow) -> Result<(Graph, Vec<String>), String> {
    Graph::parse(&Text::decode("g", text.as_ref()), first_row).map_err(|error| error.to_string())
}

fn graph(text: &str) -> Graph {
    read(text, FirstRow::Detect).unwrap_or_else(|error| panic!("{text:?}: {error}")).0
}

#[test]
fn comments_loops_and_repeats_are_dropped() {
    let graph = graph("# title\r\n0\t7\r\n7 0 # again\n\n7 7#loop\n99999999999 07");
    assert_eq!(graph.neighbours, [vec![1], vec![0, 2], vec![1]]);
    assert!(graph.edges().eq([(0, 1), (1, 2)]) && graph.names == ["0", "7", "99999999999"]);
}

#[test]
fn every_form_with_numbers_gives_the_same_graph() {
    for text in [
        "1 2 0.5\n2 3 1e3 x",
        "1 2 0,5\n2\t3\t1,5",
        "1,2\n2, 3\n,,\n",
        "sep=;\n1;2;0,5\n2;3;1,5",
        "source,target\n\"1\",\"2\"\n\"2\", \"3\"",
        ",weight,Source,Target\n0,9,1,2\n1,9,2,3",
        "left right\n1 2\n2 3",
        "% a comment\n1 2\n2 3",
        "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 0.5\n3 2 1",
        "c a comment\np sp 3 2\na 1 2 7\na 2 3 7",
        "p edge 3 2\ne 1 2\ne 2 3",
        "a 1 2 7\na 2 3 7",
    ] {
        assert_eq!(graph(text), graph("1 2\n2 3"), "{text:?}");
    }
}

#[test]
fn nodes_keep_their_names() {
    for (text, names) in [
        ("alice bob\nbob carol", ["alice", "bob", "carol"]),
        ("a b 2\nb c 0.5", ["a", "b", "c"]),
        ("C C#\nC# F#", ["C", "C#", "F#"]),
        ("from;to\nAnn Lee;Bo\nBo;Cy", ["Ann Lee", "Bo", "Cy"]),
        ("Ann Lee\tBo\nBo\tCy", ["Ann Lee", "Bo", "Cy"]),
        ("who,whom,since\n\"A, B\",Bo,1999\nBo,Cy,2004", ["A, B", "Bo", "Cy"]),
        ("\"Ann Lee\" Bo\nBo Cy", ["Ann Lee", "Bo", "Cy"]),
    ] {
        let graph = graph(text);
        assert!(graph.names == names && graph.edges().eq([(0, 1), (1, 2)]), "{text:?}: {graph:?}");
    }
}

#[test]
fn a_row_of_counts_gets_a_note_and_a_flag() {
    let (as_edge, notes) = read("3 2\n0 1\n1 2", FirstRow::Detect).unwrap();
    assert!(
        as_edge.edges().count() == 3
            && notes[0].starts_with("g:1:")
            && notes[0].contains("--skip-first-row")
    );
    assert_eq!(read("3 2\n0 1\n1 2", FirstRow::Skip), Ok((graph("0 1\n1 2"), vec![])));
    assert_eq!(read("3 5\n0 1\n1 2", FirstRow::Detect).unwrap().1.len(), 0);
    assert_eq!(read("from,to\nto,fro", FirstRow::Keep).unwrap().0.names, ["fro", "from", "to"]);
}

#[test]
fn a_broken_or_ambiguous_file_gets_its_line_and_cause() {
    for (text, message) in [
        (&b"0 1\n2"[..], "g:2: expected two nodes, found \"2\""),
        (b"3\n0 1\n1 2", "g:1: expected two nodes (or pass --skip-first-row)"),
        (b"0 -1", "g:1: expected a node id, found \"-1\""),
        (b"0 1\n1 2\n2 x", "g:3: expected a node id, found \"x\""),
        (b"0,1\n1,2\n#N/A,2", "g:3: expected a node id, found \"#N/A\""),
        (b"1,000 2,000", "g:1: expected a node id"),
        (b"0 1\n1 2\n2,3", "g:3: expected two nodes"),
        (b"# none", "g:2: the file ends before its first edge"),
        (b"My graph\nleft right\n1 2", "g:3: the nodes are numbers here, but names on line 1"),
        (b"person,friend\nann,bo\nbo,cy", "g:1: this row may be a header or an edge"),
        (b"Rome Oslo\nNew York Rome", "g:2: it is not clear where the names end"),
        (b"a,b\nb,c\nLee, Ann,b", "g:3: 3 fields, but line 1 has 2"),
        (b"a,b;c", "g:1: both commas and semicolons"),
        (b"a b\n\"b c", "g:2: a quote is not closed"),
        (b"Ren\xE9 Ren\xE8", "g:1: a name is not in UTF-8"),
        (b"1\0 \x002\0", "g:1: a NUL byte"),
        (b"a 1 2\nb 2 3", "g:2: expected a DIMACS line"),
        (b"p edge 2 1\ne 1 3", "g:2: node 3 is not among the stated 0 to 2"),
        (b"%%MatrixMarket matrix array real general\n2 2", "g:1: only Matrix Market's coordinate"),
        (b"%%MatrixMarket matrix coordinate\n2 3 1\n1 2", "g:2: the matrix is not square"),
        (
            b"%%MatrixMarket matrix coordinate\n3 3 2\n1 2",
            "g:2: 2 entries are stated, but there are 1",
        ),
    ] {
        let error = read(text, FirstRow::Detect).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}
