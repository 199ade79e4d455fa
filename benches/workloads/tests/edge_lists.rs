//! Each form of edge list gives the clean file's graph, or its line and the cause.

use workloads::{FirstRow, Graph, Hints, Text};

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
        "c-----\ncomment\np edge 3 2\nc\ne 1 2\ne 2 3",
        "c PACE\np tw 3 2\n1 2\n2 3",
        "source,target\n1,2\n\u{FEFF}Source,Target\n2,3",
        "left right\n1 2\nleft right\n2 3",
        "%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n3 2",
        "p edge 3 2\nd 2\nv 1 5 5\nx 1\ne 1 2\ne 2 3",
        "From Node\tTo Node\n1\t2\n2\t3",
        "1\t\t2\n2\t\t3",
        "\t1\t2\n\t2\t3",
        "1,2 # one\n2,3",
        "1|2\n2|3",
        "# id,source,target\n7,1,2\n8,2,3",
        "from to\n1 2 0.5\n2 3 0.5",
        "% METIS\n3 2\n2\n% c\n1 3\n2\n\n",
        "3 2 1\n2 9\n1 9 3 8\n2 8",
        "3 2 011 2\n5 5 2 9\n5 5 1 9 3 8\n5 5 2 8",
        "3 2 110\n1 5 2\n1 5 1 3\n1 5 2",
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
        ("source,target\nHall #1,Room\nRoom,Room #2", ["Hall #1", "Room", "Room #2"]),
        ("source,target\na,  \"b, c\"\n\"b, c\" ,d", ["a", "b, c", "d"]),
        ("source,target\na,\"b\n# c\"\n\"b\n# c\",d", ["a", "b\n# c", "d"]),
        ("\"x\" \"y\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"", ["a", "b", "c"]),
        ("source,target\na,b\nsource,target\nb,c", ["a", "b", "c"]),
        ("a\tb\tknows\nb\tc\tlikes", ["a", "b", "c"]),
        ("a b # one\nb c", ["a", "b", "c"]),
        ("\"Ann Lee\" Bo\nBo Cy", ["Ann Lee", "Bo", "Cy"]),
    ] {
        let graph = graph(text);
        assert!(graph.names == names && graph.edges().eq([(0, 1), (1, 2)]), "{text:?}: {graph:?}");
    }
}

#[test]
fn the_ends_need_not_be_the_first_columns() {
    for text in [
        "\tsource\ttarget\n0\t5\t6\n1\t6\t7\n2\t5\t7",
        "edge id\tsource\ttarget\tweight\n1\t5\t6\t1\n2\t6\t7\t1\n3\t5\t7\t1",
        "\"a\" \"b\"\n\"1\" 5 6\n\"2\" 6 7\n\"3\" 5 7",
        "from to\n1 5 6\n2 6 7\n3 5 7",
        "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",6,7\n\"3\",5,7",
        ",0,1\n0,5,6\n1,6,7\n2,5,7",
        "weight;a;b\n1;5;6\n1;6;7\n1;5;7",
    ] {
        assert_eq!(graph(text), graph("5 6\n6 7\n5 7"), "{text:?}");
    }
}

#[test]
fn metis_has_a_line_for_each_node() {
    assert_eq!(graph("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3").edges().count(), 6);
    assert_eq!(graph("4 1\n\n3\n2\n\n").neighbours, [vec![], vec![2], vec![1], vec![]]);

    let cycle = "4 4\n2 4\n1 3\n2 4\n1 3";
    assert!(read(cycle, FirstRow::Detect).unwrap_err().contains("may be METIS or a list"));
    assert_eq!(read(cycle, FirstRow::Skip).unwrap().0.edges().count(), 2);
    let named = Graph::parse(&Text::decode("g.graph", cycle.as_bytes()), FirstRow::Detect);
    assert_eq!(named.unwrap().0.edges().count(), 4);
}

#[test]
fn a_damaged_file_is_not_read_as_another_format() {
    for (name, text, message) in [
        (
            "g.graph",
            "4 6\n2 3 4\n1 3 4\n1 2 4",
            "5: the file ends before the line of node 4, of 4 (read as METIS",
        ),
        (
            "g.METIS",
            "4 4\n2 4\n1 3\n2 4\n1 2",
            "4: node 3 lists 4, whose adjacency list lacks it (read as METIS",
        ),
        ("g.graph", "a b\nb c", "1: expected the numbers of nodes and edges"),
        (
            "g.mtx",
            "3 3 3\n1 2\n2 3",
            "1: 3 entries are stated, but there are 2 (read as Matrix Market",
        ),
        ("g.gr", "b 1 2 7\nb 2 3 7", "1: expected a DIMACS line"),
    ] {
        let error =
            Graph::parse(&Text::decode(name, text.as_bytes()), FirstRow::Detect).unwrap_err();
        assert!(error.to_string().starts_with(&format!("{name}:{message}")), "{error}");
    }
}

#[test]
fn columns_name_the_two_ends() {
    let read = |name: &str, text: &str, columns: [&str; 2]| {
        let hints = Hints { first_row: FirstRow::Detect, columns: Some(columns.map(String::from)) };
        Graph::parse(&Text::decode(name, text.as_bytes()), hints).map(|(graph, _)| graph)
    };
    for (text, columns) in [
        ("1 -> 2\n2 -> 3\n1 -> 3", ["1", "3"]),
        ("a\tpp\tb\nb\tpp\tc\na\tpp\tc", ["1", "3"]),
        ("a pp b\nb pp c\na pp c", ["3", "1"]),
        ("Who;Verb;To whom\na;x;b\nb;x;c\nWho;Verb;To whom\na;y;c", ["who", "To whom"]),
        ("u,kind,v\n1,x,2\n2,x,3\n1,y,3", ["1", "v"]),
        ("u,kind,v\n1,x,2\n2,x,3\n1,y,3", ["1", "3"]),
        ("0 1 2 3\n1 2 3\n2 0", ["1", "2"]),
    ] {
        let graph = read("g.graph", text, columns).unwrap();
        assert!(graph.edges().eq([(0, 1), (0, 2), (1, 2)]), "{text:?}: {graph:?}");
    }
    for (columns, cause) in
        [(["u", "w"], "g:1: expected two columns u and w"), (["1", "4"], "expected two nodes")]
    {
        let error = read("g", "u,v\n1,2\n2,3", columns).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_title_is_skipped_with_the_header_below_it() {
    for text in [
        "My graph\nsource,target\n1,2\n2,3",
        "My graph\nleft right\n1 2\n2 3",
        "A, B\n\tfrom\tto\n0\t1\t2\n1\t2\t3",
    ] {
        assert_eq!(read(text, FirstRow::Skip).unwrap().0, graph("1 2\n2 3"), "{text:?}");
    }
    assert_eq!(read("Friends\nfrom,to\na,b", FirstRow::Skip).unwrap().0.names, ["a", "b"]);
    assert_eq!(read("who,whom\na,b\nc,d", FirstRow::Skip).unwrap().0.nodes(), 4);
    assert!(
        read("Friends\nwho,whom\na,b", FirstRow::Skip).unwrap_err().contains("remove the title")
    );
}

#[test]
fn a_stated_size_that_is_off_gets_a_note() {
    for (text, note) in [
        ("p sp 3 4\na 1 2 1\na 2 3 1", "g:1: 4 edges are stated, but there are 2"),
        ("p sp 9 1\na 1 2 1", "g:1: 9 nodes are stated, but 2 occur"),
        ("%%MatrixMarket matrix coordinate\n9 9 1\n1 2", "g:2: 9 nodes are stated, but 2 occur"),
    ] {
        let notes = read(text, FirstRow::Detect).unwrap().1;
        assert!(notes.len() == 1 && notes[0].starts_with(note), "{notes:?}");
    }
}

#[test]
fn a_name_is_one_node_however_its_accents_are_encoded() {
    assert_eq!(graph("Zo\u{E9},a\na,b\nb,Zoe\u{301}"), graph("Zo\u{E9},a\na,b\nb,Zo\u{E9}"));
}

#[test]
fn columns_read_a_matrix_market_file_whose_size_is_commented_out() {
    let text = "%%MatrixMarket matrix coordinate pattern general\n% 3 3 2\n2 1\n3 2";
    assert!(read(text, FirstRow::Detect).unwrap_err().contains("pass --columns 1,2"));
    for text in [text, &text.replace("% 3", "3")] {
        let hints = Hints { columns: Some(["1", "2"].map(String::from)), ..Hints::default() };
        let (read, _) = Graph::parse(&Text::decode("g", text.as_bytes()), hints).unwrap();
        assert_eq!(read, graph("1 2\n2 3"));
    }
}

#[test]
fn columns_do_not_make_an_edge_of_a_size_line() {
    let banner = "%%MatrixMarket matrix coordinate integer general\n";
    let entries = "1 2 7\n2 3 7\n1 3 7";
    for (name, top, columns) in [
        ("cut short", format!("{banner}3 4 5"), ["1", "2"]),
        ("too long", format!("{banner}3 4 2"), ["2", "1"]),
        ("cut short.mtx", "3 4 5".into(), ["1", "2"]),
        ("without a banner", "3 4 3".into(), ["1", "2"]),
        ("cut short.graph", "4 6".into(), ["1", "2"]),
        ("counts", "4 3".into(), ["2", "1"]),
    ] {
        let text = Text::decode(name, format!("{top}\n{entries}").as_bytes());
        let read = |first_row| {
            let hints = Hints { first_row, columns: Some(columns.map(String::from)) };
            Graph::parse(&text, hints).map(|(graph, _)| graph)
        };
        let refusal = read(FirstRow::Detect).expect_err(name).to_string();
        assert!(refusal.contains("--skip-first-row or --keep-first-row"), "{refusal}");
        assert_eq!(read(FirstRow::Skip).unwrap(), graph("1 2\n2 3\n1 3"), "{name}");
        assert_eq!(read(FirstRow::Keep).unwrap().edges().count(), 4, "{name}");
    }
}

#[test]
fn a_row_that_may_be_counts_needs_a_flag() {
    let refusal = read("3 2\n0 1\n1 2", FirstRow::Detect).unwrap_err();
    assert!(
        refusal.starts_with("g:1:") && refusal.contains("--skip-first-row or --keep-first-row")
    );
    assert_eq!(read("3 2\n0 1\n1 2", FirstRow::Keep).unwrap().0.edges().count(), 3);
    assert_eq!(read("3 2\n0 1\n1 2", FirstRow::Skip), Ok((graph("0 1\n1 2"), vec![])));
    assert_eq!(read("3 5\n0 1\n1 2", FirstRow::Detect).unwrap().1.len(), 0);
    assert_eq!(read("from,to\nto,fro", FirstRow::Keep).unwrap().0.names, ["fro", "from", "to"]);
}

#[test]
fn a_broken_or_ambiguous_file_gets_its_line_and_cause() {
    for (text, message) in [
        (&b"0 1\n2"[..], "g:2: expected two nodes, found \"2\""),
        (b"0 1 2\n1 2\n2 3", "g:2: 2 numbers, but line 1 has 3, so this may be an adjacency list"),
        (b"0,5,6\n1,6,7\n2,5,7", "g:1: the first column may number the rows or be a node"),
        (b"who whom\nann bo", "g:1: this row may be a header or an edge"),
        (b"3\n0 1\n1 2", "g:1: expected two nodes (or pass --skip-first-row)"),
        (b"0 -1", "g:1: expected a node id, found \"-1\""),
        (b"0 1\n1 2\n2 x", "g:3: expected a node id, found \"x\""),
        (b"0,1\n1,2\n#N/A,2", "g:3: expected a node id, found \"#N/A\""),
        (b"1,000 2,000", "g:1: column 2, with \"000 2\", does not look like an end"),
        (b"0 1\n1 2\n2,3", "g:3: expected two nodes"),
        (b"1\t2\n3\t\t7\n2\t3", "g:2: expected two nodes"),
        (b"*Vertices 3\n*Edges\n1 2", "g:1: this is a Pajek file"),
        (b"from,to\na,b\n#rust,b", "g:3: this may be a comment or an edge"),
        (b"id,u,v\n1,5,6\n2,6,7", "g:1: the first column may name the rows or be a node"),
        (b"3 2\n2\n1 3\n1", "g:3: node 2 lists 3, whose adjacency list lacks it"),
        (b"3 5\n2\n1 3\n2", "g:1: 5 edges are stated"),
        (b"a,b\nb,5\" disk\nc,3\" disk", "g:2: a quote stands in the middle"),
        (b"1 -> 2\n2 -> 3\n1 -> 3", "g:1: column 2, with \"->\", does not look like an end"),
        (b"a\tpp\tb\nb\tpp\tc\na\tpp\tc", "g:1: column 2, with \"pp\""),
        (b"a,knows,b\na,likes,c\na,knows,d", "g:1: column 2, with \"knows\""),
        (b"a 5 b\nb 6 c\na 7 c", "g:1: column 2"),
        (b"0 1 1\n1 0 1\n1 1 0", "g:1: the rows look like an adjacency matrix"),
        (b"0 2.5 7\n2.5 0 3\n7 3 0", "g:1: the rows look like an adjacency matrix"),
        (b",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", "g:2: the rows look like an adjacency matrix"),
        (b"0 1 2 3\n1 2 3\n2 3", "g:2: 3 numbers, but line 1 has 4"),
        (b"4 6\n2 3 4\n1 3 4\n1 2 4", "g:2: 3 numbers, but line 1 has 2. For METIS"),
        (b"source,target,kind\na,b,x\nkind,source,target\nx,b,c", "g:3: this looks like a header"),
        (b"p edge 3 2\ne 0 1\ne 1 3", "g:1: 3 nodes are stated, but their numbers run from 0 to 3"),
        (b"p edge 3 2\ne 1 2\n2 3", "g:3: expected a DIMACS line"),
        (b"p tw 2 1\n1 2\np tw 2 1\n1 2", "g:3: a second p line"),
        (b"# none", "g:2: the file ends before its first edge"),
        (b"My graph\nleft graph\n1 2", "g:3: the nodes are numbers here, but names on line 1"),
        (b"person,friend\nann,bo\nbo,cy", "g:1: this row may be a header or an edge"),
        (b"Rome Oslo\nOslo New York", "g:2: it is not clear where the names end"),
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
