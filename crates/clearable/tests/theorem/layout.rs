//! The memory layout is a promise to those who store the words. `docs/paper.md` draws it.

use clearable::theorem::{check, init, read, write};

#[test]
fn few_roots() {
    // d = 8 and the height is 2. Leaves 0 and 9 turn black; leaf 10 is the last.
    let mut memory = [0xEE_u8; 244];
    let mut flag = init(&mut memory, 244, 8).unwrap();
    write(&mut memory, &mut flag, 1, 11);
    write(&mut memory, &mut flag, 200, 12);

    let mut expected = [0xEE_u8; 244];
    expected[..6].copy_from_slice(&[244, 8, 0b10, 0, 0, 0]); // n, t and a gray root
    expected[6..14].copy_from_slice(&[0b01, 0, 0b0101_1011, 0x55, 0, 0, 0, 0]); // the root's history
    expected[22..44].fill(0); // the proxy, with leaf 0's entries
    expected[23] = 11;
    expected[182..190].copy_from_slice(&[0b0100_0100, 0x55, 0, 0, 0, 0, 0, 0]); // the second history
    expected[198..220].fill(0);
    expected[200] = 12;
    expected[242..].fill(0); // leftover words
    assert_eq!([0, 1, 22, 200].map(|index| read(&expected, true, index)), [0, 11, 0, 12]);
    assert_eq!(check(&expected, true), Ok(()));
    // What lies in the cells of white leaves is no part of the format.
    for part in [0..14, 22..44, 182..190, 198..220, 242..244] {
        assert_eq!(memory[part.clone()], expected[part]);
    }
}

#[test]
fn the_interchange() {
    let (n, tree) = (6_000, 128 * 22);
    let mut memory = vec![0xEEEE_u16; n];
    let mut flag = init(&mut memory, n, 1).unwrap();
    (0..tree).for_each(|index| write(&mut memory, &mut flag, index, index as u16));
    assert_eq!(memory[..6], [6_000, 1, 0b01, 0, 0, 0]);
    assert!(memory[tree..tree + 22].iter().copied().eq(0..22));
}

#[test]
fn many_roots() {
    // 72 trees have five words of root bits. Tree 35 is slot 3 of word 2.
    let (n, tree, header) = (400_000, 256 * 22, 3 + 3 * 5);
    let mut memory = vec![9_u32; n + header];
    let mut flag = init(&mut memory, n, 1).unwrap();
    write(&mut memory, &mut flag, 35 * tree + 22, 77);
    let (codes, owners, bits) = ([9, 9, 0, 9, 9], [2, 9, 9, 9, 9], [0b10 << 6, 9, 9, 9, 9]);
    assert_eq!(memory[..header], [&[400_000, 1, 1][..], &codes, &owners, &bits].concat());
    let tree = &memory[header + 35 * tree..];
    assert_eq!((tree[6], &tree[7..22], tree[22]), (0b01_00, &[0; 15][..], 77));
}
