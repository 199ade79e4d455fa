//! Each form of Matrix Market file gives its matrix, or its line and the cause.

use workloads::{FirstRow, Graph, Hints, Matrix, Text};

const BANNER: &str = "%%MatrixMarket matrix coordinate";

fn read(name: &str, text: &str) -> Result<Option<Matrix>, String> {
    let text = Text::decode(name, text.as_bytes());
    Matrix::parse(&text, &Hints::default()).map_err(|error| error.to_string())
}

fn dense(matrix: &Matrix) -> Vec<Vec<f64>> {
    let mut rows = vec![vec![0.0; matrix.shape.columns as usize]; matrix.shape.rows as usize];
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
        ("pattern skew-symmetric\n2 2 1\n2 1", [[0.0, -1.0], [1.0, 0.0]]),
        ("Double\tHermitian\r\n% c\r\n\r\n 2\t2 1 % c\r\n2 1 4 # c", [[0.0, 4.0], [4.0, 0.0]]),
        ("real general\n2 2 0", [[0.0; 2]; 2]),
    ] {
        let matrix = read("m", &format!("{BANNER} {text}")).unwrap().unwrap();
        assert_eq!(dense(&matrix), rows, "{text:?}");
    }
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
