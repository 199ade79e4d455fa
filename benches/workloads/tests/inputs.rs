//! The formats of maps, and the search.

use std::f64::consts::SQRT_2;

use workloads::{Cell, Fill, Grid, Query, Reusable, Road, Roads, Search, Text, UNREACHED};

const MAP: &str = "type octile\nheight 3\nwidth 4\nmap\n.G@.\nS..T\n.WWO\n";
const SCEN: &str = "version 1\n0\tmy town.map\t4\t3\t0\t0\t2\t1\t2.41\n";

fn read(map: &[u8], scen: &[u8]) -> Result<(Grid, Vec<Query>), workloads::InputError> {
    let grid = Grid::parse(&Text::decode("m", map))?;
    let queries = Query::parse_all(&Text::decode("s", scen), &grid)?;
    Ok((grid, queries.into_iter().map(|query| Query { line: 0, ..query }).collect()))
}

#[test]
fn untidy_files_read_as_clean_ones() {
    let changes: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").trim_end().into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\n{}", text.replace('\n', " \n\t\n")).into(),
        |text| text.replace('\t', "  ").into(),
        |text| text.replace(' ', "\t").replace("version\t1", "version 1.0").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let clean = read(MAP.as_bytes(), SCEN.as_bytes()).unwrap();
    for change in changes {
        assert_eq!(read(&change(MAP), &change(SCEN)).unwrap(), clean);
    }
}

#[test]
fn a_broken_file_gets_its_name_line_and_cause() {
    for (good, bad, message) in [
        (MAP, "", "m:1: the file ends before `type octile`"),
        ("octile", "hex", "m:1: expected `type octile`, found \"type hex\""),
        ("height 3", "height 70000", "m:2: expected a height from 0 to 65535, found \"70000\""),
        ("height 3", "height 4", "m:8: the file ends before row 4 of 4"),
        ("height 3", "height 2", "m:7: more rows than the height, 2"),
        ("S..T", "S.T", "m:6: the row has 3 cells, not 4"),
        ("S..T", "S.?T", "m:6: '?' in column 3 is not one of .GSW@OT"),
        ("version 1", "version 2", "s:1: expected `version 1`, found \"version 2\""),
        (SCEN, "version 1", "s:2: the file ends before its first query"),
        ("\tmy town.map", "", "s:2: 8 fields, not 9"),
        ("4\t3", "3\t4", "s:2: the query is for a map of 3 x 4, not 4 x 3"),
        ("2\t1", "2\t0", "s:2: the goal (2, 0) is blocked or off the map"),
        ("0\t0", "4\t0", "s:2: the start (4, 0) is blocked or off the map"),
        ("2.41", "NaN", "s:2: expected a length, found \"NaN\""),
    ] {
        let [map, scen] = [MAP, SCEN].map(|text| text.replace(good, bad));
        assert_eq!(read(map.as_bytes(), scen.as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn paths_cut_no_corner_and_enter_no_water() {
    let (grid, queries) = read(MAP.as_bytes(), SCEN.as_bytes()).unwrap();
    let mut search = Search::new(&grid);
    let mut distances = Fill::new(grid.cells(), UNREACHED);
    let mut length = |[start, goal]: [(u16, u16); 2]| {
        let [start, goal] = [start, goal].map(|(x, y)| Cell { x, y });
        search.run(&mut distances, start, goal)
    };
    assert!((length([(0, 0), (2, 1)]).unwrap() - 1.0 - SQRT_2).abs() < 1e-6);
    assert_eq!(length([(1, 0), (2, 1)]), Some(2.0));
    assert_eq!(length([(1, 1), (1, 1)]), Some(0.0));
    assert_eq!(length([(2, 2), (1, 2)]), Some(1.0));
    assert_eq!([length([(0, 0), (1, 2)]), length([(0, 0), (3, 0)])], [None, None]);
    let accepted = [Some(2.414), Some(2.43), None].map(|found| queries[0].accepts(found));
    assert_eq!(accepted, [true, false, false]);
}

#[test]
fn a_road_network_is_read_or_its_fault_is_named() {
    let parse = |text: &str| Roads::parse("r".into(), &Text::decode("r", text.as_bytes()));
    let roads = parse("c title\np sp 3 2\na 0 2 7\na 2 2 1\n").unwrap().repeated(2);
    assert_eq!(
        roads.roads,
        [Road { from: 0, to: 2, weight: 7 }, Road { from: 3, to: 5, weight: 7 }]
    );
    assert!(roads.queries(50, 1).iter().all(|[from, to]| from / 3 == to / 3 && *to < 6));
    for (text, message) in [
        ("a 0 1", "r:1: expected `a FROM TO WEIGHT`, found \"a 0 1\""),
        ("a 0 1 2.5", "r:1: expected a whole weight below 2^32, found \"2.5\""),
        ("a 0 99999 1", "r:1: node 99999 is too great for a file this short"),
        ("c none", "r:2: the file ends before its first road"),
    ] {
        assert_eq!(parse(text).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_length_of_zero_stands_for_no_path() {
    let map = Text::decode("m", b"type octile\nheight 1\nwidth 3\nmap\n.@.");
    let scenario = Text::decode("s", b"version 1\n0 m 3 1 0 0 2 0 0\n0 m 3 1 0 0 2 0 2");
    let queries = Query::parse_all(&scenario, &Grid::parse(&map).unwrap()).unwrap();
    assert!(
        queries[0].accepts(None) && !queries[0].accepts(Some(2.0)) && !queries[1].accepts(None)
    );
}
