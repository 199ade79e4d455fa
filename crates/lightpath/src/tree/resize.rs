//! Changing the shape in place, by turning padding into white leaves or the reverse.

use lazyblocks::plumbing::or_panic;

use super::{Tree, check_room};
use crate::node::Node;
use crate::vector::{Code, Vector, mask};
use crate::{Color, Error, Shape, StoreMut};

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Gives the tree another `shape` of the same degrees and any height. Leaves below both numbers
    /// keep their colors and values, and new ones are white. O(t).
    ///
    /// The store must have room for both shapes: lengthen it before the tree grows, and shorten it
    /// after the tree has shrunk. As after any recoloring, values may lie in other cells.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(10), WordStore::new(vec![0; 10 * 4], 4));
    /// tree.blacken(7);
    /// tree.store_mut().memory_mut().resize(5_000 * 4, 0);
    /// tree.resize(Compact::new(5_000));
    /// assert!(tree.black_leaves().eq([7]));
    /// ```
    #[track_caller]
    pub fn resize(&mut self, shape: S) {
        or_panic(self.try_resize(shape));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// If a degree differs, or the store says that it is too small for either shape. Nothing
    /// changes then.
    ///
    /// ```
    /// use lightpath::{Compact, Error, Tree, WordStore};
    /// let mut tree = Tree::new(Compact::new(10), WordStore::new([0; 10], 1));
    /// assert_eq!(tree.try_resize(Compact::new(11)), Err(Error::TooFewCells { needed: 11, given: 10 }));
    /// ```
    pub fn try_resize(&mut self, shape: S) -> Result<(), Error> {
        let (old, new) = (self.shape, shape);
        check_degree(old.bottom_degree_log2(), new.bottom_degree_log2())?;
        check_degree(old.upper_degree_log2(), new.upper_degree_log2())?;
        check_room(&new, &self.store)?;
        check_room(&old, &self.store)?;

        if new.leaves() < old.leaves() {
            // The dropped leaves lose their values, and become padding.
            self.whiten_range(new.leaves()..old.leaves());
            if self.store.root() != Color::White {
                self.paint(new.leaves()..old.leaves(), Color::Black);
            }
        }
        self.shape = new;
        if self.store.root() == Color::Gray && old.height() != new.height() {
            self.move_root(old.height());
        }
        if old.leaves() < new.leaves() {
            self.whiten_range(old.leaves()..new.leaves());
        }
        Ok(())
    }

    /// Mends the history of the gray root, which had `old_height`.
    ///
    /// The lower of the two roots is a leftmost descendant of the higher one, and every leaf that is not
    /// below it is padding. So they lie on one light path, and no value moves.
    fn move_root(&mut self, old_height: u32) {
        let shape = self.shape;
        let lower_root = Node { height: old_height.min(shape.height()), first: 0 };
        let mut path = self.pick_up(lower_root, Color::Gray);
        let history = path.history.as_mut();
        for height in old_height + 1..=shape.height() {
            let vector = Vector::at(&shape, height);
            vector.set_all(history, vector.ranks(), Code::BLACK);
            vector.set(history, 0, Code::PREFERRED);
        }
        // The vectors of dropped levels may share a word with those that stay.
        for (index, word) in history.iter_mut().enumerate() {
            *word &= mask(&(0..shape.history_bits()), index);
        }
        self.store_history(Node::root(&shape), history);
    }
}

fn check_degree(old_log2: u32, new_log2: u32) -> Result<(), Error> {
    if old_log2 != new_log2 {
        return Err(Error::OtherDegree { old: 1 << old_log2, new: 1 << new_log2 });
    }
    Ok(())
}
