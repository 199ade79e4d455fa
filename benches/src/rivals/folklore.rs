//! The folklore method as the paper gives it: values lie in the order of their first writes.
//!
//! It is the textbook rival, with `u32` tables, and so is independent of our `folklore` crate.

use workloads::Reusable;

pub(super) struct Folklore<T> {
    codes: Vec<u32>,
    /// By code: the index that owns it, and its value.
    written: Vec<(u32, T)>,
    fill: T,
}

impl<T: Copy> Folklore<T> {
    #[inline(always)]
    fn code(&self, index: usize) -> Option<usize> {
        let code = self.codes[index] as usize;
        self.written.get(code).is_some_and(|&(owner, _)| owner == index as u32).then_some(code)
    }
}

impl<T: Copy> Reusable<T> for Folklore<T> {
    fn new(len: usize, fill: T) -> Self {
        Self { codes: vec![0; len], written: Vec::with_capacity(len), fill }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> T {
        self.code(index).map_or(self.fill, |code| self.written[code].1)
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: T) {
        if let Some(code) = self.code(index) {
            self.written[code].1 = value;
        } else {
            self.codes[index] = self.written.len() as u32;
            self.written.push((index as u32, value));
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.written.clear();
    }
}
