//! Each form of Matrix Market file gives its matrix, or its line and the cause.

use workloads::{FirstRow, Graph, Hints, Matrix, Text};

const BANNER: &str = "%%MatrixMarket matrix coordinate";

fn read(name: &str, text: &str) -> Result<Option<Matrix>, String> {
    let text = Text::decode(name, text.as_bytes());
    Matrix::parse(&text, &Hints::default()).map_err(|error| error.to_string())
}

fn dense(matrix: &Matrix) -> Vec<Vec<f64>> {
    let zeros = |_| vec![0.0; matrix.shape.columns as usize];
    let mut rows = Vec::from_iter((0..matrix.shape.rows).map(zeros));
    for entry in &matrix.entries {
        rows[entry.row as usize][entry.column as usize] += entry.value;
    }
    rows
}

#[test]
fn values_directions_and_the_diagonal_are_kept() {
    for (text, rows) in [
        ("real general\n2 2 2\n1 1 3\n1 2 -.5e1", [[3.0, -5.0], [0.0, 0.0]]),
        ("integer general\n2 2 2\n2 1 3\n2 1 +4", [[0.0, 0.0], [7.0, 0.0]]),
        ("pattern general\n2 2 2\n1 2\n2 2", [[0.0, 1.0], [0.0, 1.0]]),
        ("real symmetric\n2 2 2\n1 1 3\n2 1 4", [[3.0, 4.0], [4.0, 0.0]]),
        ("integer symmetric\n2 2 2\n1 2 3\n1 2 1", [[0.0, 4.0], [4.0, 0.0]]),
        ("pattern symmetric\n2 2 1\n2 1", [[0.0, 1.0], [1.0, 0.0]]),
        ("real skew-symmetric\n2 2 2\n2 1 4\n2 2 0", [[0.0, -4.0], [4.0, 0.0]]),
        ("Double\tHermitian\r\n% c\r\n\r\n 2\t2 1 % c\r\n2 1 4 # c", [[0.0, 4.0], [4.0, 0.0]]),
        ("real general\n2 2 0", [[0.0; 2]; 2]),
    ] {
        let matrix = read("m", &format!("{BANNER} {text}")).unwrap().unwrap();
        assert_eq!(dense(&matrix), rows, "{text:?}");
    }
}

#[test]
fn an_array_is_read_column_by_column_without_its_zeros() {
    for (text, rows) in [
        ("real general\n2 3\n1\n2\n0\n4\n5\n6", &[[1, 0, 5], [2, 4, 6]][..]),
        ("integer symmetric\n3 3\n1\n2\n3\n% c\n4\n0\n6", &[[1, 2, 3], [2, 4, 0], [3, 0, 6]]),
        ("real skew-symmetric\n3 3\n1\n2\n3", &[[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
        ("real general\n0 18446744073709551615", &[]),
    ] {
        let matrix = read("m", &format!("%%MatrixMarket matrix array {text}")).unwrap().unwrap();
        assert!(matrix.entries.iter().all(|entry| entry.value != 0.0));
        let rows = Vec::from_iter(rows.iter().map(|row| row.map(f64::from)));
        assert_eq!(dense(&matrix), rows, "{text:?}");
    }
}

#[test]
fn a_broken_array_gets_its_line_and_cause() {
    for (text, message) in [
        ("real general\n2 2 4", "m:2: expected the numbers of rows and columns"),
        ("real general\n2 2\n1 2\n3 4", "m:3: expected one value on each line"),
        ("real general\n2 2\n1\n2\n3", "m:2: this 2 x 2 array needs 4 values, but there are 3"),
        ("real symmetric\n2 2\n1\n2\n2\n1", "m:2: this 2 x 2 array needs 3 values"),
        ("real skew-symmetric\n2 0", "m:2: a 2 x 0 matrix cannot have the symmetry"),
        ("pattern general\n1 1\n1", "m:1: an array lists values"),
    ] {
        let error = read("m", &format!("%%MatrixMarket matrix array {text}")).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn comments_may_stand_above_the_banner() {
    let text = format!("{BANNER} real symmetric\n2 2 1\n2 1 4");
    for name in ["m", "m.mtx"] {
        assert_eq!(read(name, &format!("% by me\n\n# today\n{text}")), read(name, &text));
    }
    assert_eq!(read("g", "% Edges of a file in\n% MatrixMarket form\n1 2"), Ok(None));
}

#[test]
fn what_the_format_forbids_is_refused() {
    let skew = read("m", &format!("{BANNER} pattern skew-symmetric\n2 2 1\n2 1")).unwrap_err();
    assert!(skew.starts_with("m:1: a pattern has no signs"), "{skew}");

    for (words, size, message) in [
        ("tensor coordinate", "2 2 1", "m:1: expected the word matrix after MatrixMarket"),
        ("matrix sparse", "2 2 1", "m:1: expected coordinate or array"),
        ("matrix coordinate", "2 2 1 9", "m:2: expected the numbers of rows, columns and entries"),
    ] {
        let text = format!("%%MatrixMarket {words} real general\n{size}\n2 1 4");
        let as_graph = Graph::parse(&Text::decode("m", text.as_bytes()), FirstRow::Detect);
        for error in [read("m", &text).unwrap_err(), as_graph.unwrap_err().to_string()] {
            assert!(error.starts_with(message), "{error}");
        }
    }
}

#[test]
fn a_size_line_without_a_banner_is_not_taken_for_an_edge() {
    for entries in ["1 1 .5\n2 5 -1\n2 3 2.5", "0 0 .5\n1 4 -1\n1 2 2.5"] {
        let text = Text::decode("m", format!("2 5 3\n{entries}").as_bytes());
        let error = Graph::parse(&text, FirstRow::Detect).unwrap_err().to_string();
        assert!(error.starts_with("m:1: this row may be an edge, or a size line"), "{error}");
    }
}

#[test]
fn compression_is_named() {
    let read_file = |name: &str, bytes: &[u8]| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, bytes).unwrap();
        Graph::read(&path).map_err(|error| error.to_string())
    };
    let gzip = b"\x1F\x8B\x08\0\0\0\0\0\0\x03";
    for (name, start, cause) in [
        ("m.mtx.gz", &gzip[..], "compressed with gzip; unpack it"),
        ("edges.txt.BZ2", b"BZh91AY&SY\xC1\xF0", "compressed with bzip2; unpack it"),
        ("renamed.mtx", gzip, "the file is compressed or binary"),
    ] {
        let error = read_file(name, start).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(read_file("unpacked.txt.gz", b"1 2\n2 3").unwrap().nodes(), 3);
}

#[test]
fn another_graph_file_is_no_matrix_but_has_an_adjacency_matrix() {
    let edges = "5 7 0.5\n7 7 2\n9 7 1.5";
    assert_eq!(read("g.txt", edges), Ok(None));
    let (graph, _) = Graph::parse(&Text::decode("g", edges.as_bytes()), FirstRow::Detect).unwrap();
    let rows = [[0.0, 1.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 0.0]];
    assert_eq!(dense(&Matrix::adjacency(&graph)), rows);
}

#[test]
fn a_broken_or_ambiguous_matrix_gets_its_line_and_cause() {
    for (text, message) in [
        ("real general", "m:2: the file ends before its size line"),
        ("complex general\n1 1 1\n1 1 2 3", "m:1: the matrix is complex"),
        ("real\n1 1 0", "m:1: the banner must name the values and the symmetry"),
        ("rational general\n1 1 0", "m:1: expected real, integer or pattern"),
        ("real diagonal\n1 1 0", "m:1: expected general, symmetric or skew-symmetric"),
        ("real general\n1 1 1\n1 1", "m:3: the value of this entry is missing"),
        ("real general\n1 1 1\n1 1 2 3", "m:3: expected a row, a column and one value"),
        (
            "real general\n1 1 1\n1 1 2,5",
            "m:3: expected a value such as -1.5 or 2e-3, found \"2,5\"",
        ),
        ("real general\n1 1 1\n1 1 NaN", "m:3: expected a finite value"),
        ("integer general\n1 1 1\n1 1 2.5", "m:3: expected an integer"),
        ("pattern general\n1 1 1\n1 1 2", "m:3: this entry has a value"),
        ("real general\n2 3 1\n3 1 1", "m:3: row 3 is not among the stated 1 to 2"),
        ("real general\n2 3 1\n1 0 1", "m:3: column 0 is not among the stated 1 to 3"),
        ("real general\n1 1 99999999999999\n1 1 1", "m:2: 99999999999999 entries are stated"),
        ("real general\n99999999999999999999 1 0", "m:2: expected a size"),
        ("real symmetric\n2 3 0", "m:2: a 2 x 3 matrix cannot have the symmetry"),
        ("real symmetric\n2 2 2\n2 1 4\n1 2 4", "m:4: this entry mirrors that on line 3"),
        ("real skew-symmetric\n1 1 1\n1 1 4", "m:3: a skew-symmetric matrix has only zeros"),
    ] {
        let error = read("m", &format!("{BANNER} {text}")).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
    let error = read("m.mtx", "2 2 1\n2 1 4").unwrap_err();
    assert!(error.starts_with("m.mtx:1: without a banner"), "{error}");
}
