//! A structure of one's own on the engine. `table.rs` has it; this file uses it.

mod table;

use self::table::SlotTable;

fn main() {
    let mut table = SlotTable::new();
    for number in 0..100_000 {
        assert_eq!(table.insert([number as u64; 8]), number);
    }
    for slot in [70_000, 64, 0] {
        assert_eq!(table.remove(slot), Some([slot as u64; 8]));
    }
    let slots = [(); 4].map(|()| table.insert([7; 8]));
    assert_eq!(slots, [0, 64, 70_000, 100_000]);
    println!("After freeing three of 100000 slots, the next records went to {slots:?}.");

    table.clear();
    assert_eq!(table.get(64), None);
    assert_eq!(table.insert([9; 8]), 0);
    println!("After a clear, which touched no record, the next went to slot 0.");
}
