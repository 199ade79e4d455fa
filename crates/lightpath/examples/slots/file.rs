//! A table's words in a mapped file, after a header that says how to read them.
//!
//! This is version 1 of the file, which every later release opens: the 64 bytes of `Header`, and then
//! eight words for each slot, as under "Storing a tree" in the README. `version-1.slots` pins it.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::ops::Deref;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use bytemuck::{Pod, Zeroable};
use fs4::FileExt;
use lightpath::Color;
use memmap2::{Mmap, MmapMut};

use super::table::{Record, SlotTable, Summary, WIDTH, Words};

/// Its numbers, like the words after it, are in the byte order of the machine.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 16],
    shape: [u8; 8],
    slots: u64,
    width: u64,
    root: u64,
    /// No recoloring is atomic, so a table whose last change did not end cannot be trusted.
    is_changing: u64,
    /// It tells the byte order.
    one: u64,
}

const EMPTY: Header = Header {
    magic: *b"lightpath slots\n",
    shape: *b"Compact\n",
    slots: 0,
    width: WIDTH as u64,
    root: 0,
    is_changing: 0,
    one: 1,
};
const HEADER_BYTES: usize = size_of::<Header>();

impl Header {
    /// What it says of a table, if that is one that this program can read in so many `bytes`.
    fn summary(&self, bytes: u64) -> Result<Summary> {
        ensure!(self.magic == EMPTY.magic, "this is no table of slots");
        ensure!(self.one == 1, "the table is from a machine of the other byte order");
        ensure!(self.shape == EMPTY.shape, "the table's shape is not Compact");
        ensure!(self.width == EMPTY.width, "its records have {} words, not {WIDTH}", self.width);
        ensure!(self.is_changing == 0, "a change is under way or was cut short; restore a copy");
        let needed = HEADER_BYTES as u128 + u128::from(self.slots) * 8 * WIDTH as u128;
        ensure!(
            needed <= bytes.into(),
            "the file is short: {} slots need {needed} bytes, not {bytes}",
            self.slots
        );
        let root = u8::try_from(self.root).ok().and_then(|byte| Color::try_from(byte).ok());
        Ok(Summary { slots: self.slots.try_into()?, root: root.context("its root has no color")? })
    }
}

/// What the header of `file` says.
fn read_header(mut file: &File) -> Result<Summary> {
    let bytes = file.metadata()?.len();
    let mut header = EMPTY;
    ensure!(bytes >= HEADER_BYTES as u64, "the file is too short for the header of a table");
    file.read_exact(bytemuck::bytes_of_mut(&mut header))?;
    header.summary(bytes)
}

/// A whole file, mapped for reading or also for writing. It stays locked until this is dropped.
pub struct Mapped<M> {
    file: File,
    map: M,
}

#[allow(unsafe_code)]
fn map(file: &File) -> Result<Mmap> {
    // SAFETY: the file is locked, and no program that ignores the lock may change it, as the help says.
    Ok(unsafe { Mmap::map(file) }?)
}

#[allow(unsafe_code)]
fn map_for_writing(file: &File) -> Result<MmapMut> {
    // SAFETY: as in `map`.
    Ok(unsafe { MmapMut::map_mut(file) }?)
}

impl Mapped<MmapMut> {
    /// All that was written before reaches the disk first.
    fn write_header(&mut self, Summary { slots, root }: Summary, is_changing: bool) -> Result<()> {
        let slots = slots as u64;
        let root = u8::from(root).into();
        let header = Header { slots, root, is_changing: is_changing.into(), ..EMPTY };
        self.map.flush()?;
        self.map[..HEADER_BYTES].copy_from_slice(bytemuck::bytes_of(&header));
        Ok(self.map.flush_range(0, HEADER_BYTES)?)
    }

    /// Writes the file over itself, which fills its holes, and then zeros up to so many `bytes`.
    fn allocate_by_writing(&mut self, bytes: u64) -> io::Result<()> {
        let mut contents = self.map.chain(io::repeat(0)).take(bytes);
        self.file.rewind()?;
        if let Err(error) = io::copy(&mut contents, &mut self.file) {
            // The disk is likely full, so it gets back what was taken.
            self.file.set_len(self.map.len() as u64)?;
            return Err(error);
        }
        Ok(())
    }
}

impl<M: Deref<Target = [u8]>> AsRef<[u64]> for Mapped<M> {
    fn as_ref(&self) -> &[u64] {
        bytemuck::cast_slice(self.map[HEADER_BYTES..].as_chunks::<8>().0)
    }
}

impl AsMut<[u64]> for Mapped<MmapMut> {
    fn as_mut(&mut self) -> &mut [u64] {
        bytemuck::cast_slice_mut(self.map[HEADER_BYTES..].as_chunks_mut::<8>().0)
    }
}

/// On other systems, such as OpenBSD, NetBSD and Solaris, fs4's `allocate` may only set the length.
const ALLOCATE_RESERVES: bool =
    cfg!(any(target_os = "linux", target_os = "freebsd", target_os = "macos", windows));

impl Words for Mapped<MmapMut> {
    fn lengthen(&mut self, words: usize) -> Result<()> {
        // A hole in the file could find the disk full when it is written, which kills the process.
        let bytes = (HEADER_BYTES + 8 * words).max(self.map.len());
        // Some file systems lack this call, and they do not agree on the error that says so.
        let is_reserved = ALLOCATE_RESERVES && FileExt::allocate(&self.file, bytes as u64).is_ok();
        if !is_reserved {
            self.allocate_by_writing(bytes as u64).context("cannot make room for the table")?;
        }
        self.map = map_for_writing(&self.file)?;
        Ok(())
    }
}

/// The table at `path`, to look at. The file may be read-only.
pub fn read(path: &Path) -> Result<SlotTable<Mapped<Mmap>>> {
    ensure!(path.exists(), "there is no such file");
    let file = File::open(path)?;
    FileExt::lock_shared(&file)?;
    let summary = read_header(&file)?;
    SlotTable::open(Mapped { map: map(&file)?, file }, summary)
}

/// Makes an empty table at `path`, unless there is a file. Others see no file until it has its header.
fn create(path: &Path) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let mut new = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    new.write_all(bytemuck::bytes_of(&EMPTY))?;
    match new.persist_noclobber(path) {
        Err(refusal) if refusal.error.kind() != ErrorKind::AlreadyExists => Err(refusal.error),
        _ => Ok(()),
    }
}

/// A table that no other process can read or change.
pub struct Exclusive(SlotTable<Mapped<MmapMut>>);

impl Exclusive {
    /// The table at `path`, or a new one if there is no such file. It waits while another process uses
    /// the table. A file that is refused is left as it was.
    pub fn open(path: &Path) -> Result<Self> {
        if !path.exists() {
            create(path)?;
        }
        let file = File::options().read(true).write(true).open(path)?;
        FileExt::lock(&file)?;
        let summary = read_header(&file)?;
        let mut table = SlotTable::open(Mapped { map: map_for_writing(&file)?, file }, summary)?;
        table.words_mut().lengthen(summary.slots * WIDTH)?;
        Ok(Self(table))
    }

    /// The file grows before it is marked, so a full disk leaves the table as it was. That does not hold
    /// on a file system that copies on write, where changing a record needs room too.
    pub fn insert(&mut self, record: &Record) -> Result<usize> {
        self.0.reserve()?;
        self.change(|table| table.insert(record))?
    }

    /// Does `work` and saves the table. The file is marked for as long as that takes.
    pub fn change<T>(
        &mut self,
        work: impl FnOnce(&mut SlotTable<Mapped<MmapMut>>) -> T,
    ) -> Result<T> {
        let Self(table) = self;
        let before = table.summary();
        table.words_mut().write_header(before, true)?;
        let outcome = work(table);
        let after = table.summary();
        table.words_mut().write_header(after, false)?;
        Ok(outcome)
    }
}
