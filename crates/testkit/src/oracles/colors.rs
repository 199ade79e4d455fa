//! `ColorDict` against a `Vec` of colors.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use arbitrary::Arbitrary;
use choicedict::ColorDict;
use serde::{Deserialize, Serialize};

use crate::{Key, Script, THOROUGH, describe, expect, expect_items, paced, panics, reach};

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub struct Setup {
    universe: Key,
    large: bool,
    colors: u8,
}

#[derive(Arbitrary, Debug, Serialize, Deserialize)]
pub enum Operation {
    Set(Key, u8),
    /// Gives the least element of the first color the second.
    Recolor(u8, u8),
    /// Gives up to 1,200 elements in a row one color.
    Paint(Key, u8),
    OutOfRange(u8),
    Clone,
    Clear,
}

const UNITS: [usize; 5] = [1, 16, 128, 512, 64 * 128];

#[inline]
pub fn run(Script { setup, operations }: &Script<Setup, Operation>) {
    let universe = setup.universe.below(if setup.large { 20_000 } else { 1_100 }, &UNITS) + 1;
    let colors = setup.colors % 15 + 2;
    describe(format_args!("ColorDict, universe {universe}, {colors} colors, all of color 0"));
    let (mut dict, mut model) = (ColorDict::new(universe, colors), vec![0_u8; universe]);
    let mut counts = [0; 16];
    counts[0] = universe;
    let costly =
        |operation: &Operation| !matches!(operation, Operation::Set(..) | Operation::Recolor(..));
    for operation in paced(operations, costly) {
        let (first, count, color) = match *operation {
            Operation::Set(key, color) => (key.below(universe, &UNITS), 1, color),
            Operation::Paint(key, color) => (key.below(universe, &UNITS), 1_200, color),
            Operation::Recolor(old, color) => {
                let (old, found) = (old % colors, dict.choice(old % colors));
                expect!(
                    found.map(|element| model[element]),
                    (counts[usize::from(old)] > 0).then_some(old)
                );
                if THOROUGH {
                    expect!(found, model.iter().position(|&color| color == old));
                }
                (found.unwrap_or(0), 1, color)
            }
            Operation::OutOfRange(past) => {
                expect!(dict.color(universe + usize::from(past)), None);
                assert!(panics(|| dict.set_color(universe + usize::from(past), 1)));
                assert!(panics(|| dict.set_color(0, colors)) && panics(|| dict.choice(colors)));
                continue;
            }
            Operation::Clone => {
                let copy = dict.clone();
                dict.set_color(0, (model[0] + 1) % colors);
                assert!(dict != copy, "a copy shares a change");
                dict.clone_from(&copy);
                dict.shrink_to_fit();
                assert!(dict == copy, "a copy differs");
                continue;
            }
            Operation::Clear => {
                dict.clear();
                model.fill(0);
                counts = std::array::from_fn(|color| if color == 0 { universe } else { 0 });
                continue;
            }
        };
        let color = color % colors;
        for element in (first..universe).take(count) {
            expect!(dict.set_color(element, color), model[element]);
            counts[usize::from(std::mem::replace(&mut model[element], color))] -= 1;
            counts[usize::from(color)] += 1;
        }
        expect!([dict.count(0), dict.count(color)], [counts[0], counts[usize::from(color)]]);
        reach("no element of color 0", dict.count(0) == 0 && universe > 512);
    }
    let mut listed = vec![u8::MAX; universe];
    for color in 0..colors {
        assert!(dict.iter(color).is_sorted(), "color {color} is not listed in order");
        expect!(dict.iter(color).len(), counts[usize::from(color)]);
        dict.iter(color).for_each(|element| listed[element] = color);
        let mut ours = dict.iter(color);
        let mut theirs = (0..universe).filter(|&at| model[at] == color);
        expect!(
            [ours.nth(3), ours.nth(70), ours.last()],
            [theirs.nth(3), theirs.nth(70), theirs.next_back()]
        );
    }
    // With more colors the fields may be wider, and the dictionary is the same.
    let mut wide = ColorDict::new(universe, 16);
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    wide.extend(model.iter().copied().enumerate().take(if THOROUGH { universe } else { 600 }));
    let is_whole = THOROUGH || model.iter().skip(600).all(|&color| color == 0);
    expect!([wide == dict, hasher.hash_one(&wide) == hasher.hash_one(&dict)], [is_whole; 2]);
    // Here the same colors are at other places.
    if let Some(element) = model.iter().position(|&color| color != model[0]) {
        let mut swapped = dict.clone();
        swapped.extend([(0, model[element]), (element, model[0])]);
        expect!([swapped == dict, dict == swapped, swapped == wide], [false; 3]);
    }
    for element in (0..universe).step_by(61) {
        expect!(dict.color(element), Some(model[element]), "the color of {element}");
    }
    if listed != model {
        expect_items("the colors that iter lists", listed, model);
    }
}
