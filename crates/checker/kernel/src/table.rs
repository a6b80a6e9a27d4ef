//! An array of numbers, in memory that grows with the entries that are used.

use crate::{Exhausted, memory};

const PAGE: usize = 1024;

/// Every entry starts as 0.
pub struct Table {
    /// For each range of `PAGE` entries, 1 + the index of its page, or 0 if it has none yet.
    directory: Vec<u32>,
    pages: Vec<[u32; PAGE]>,
}

impl Table {
    /// A table of this length.
    pub fn new(length: u64) -> Result<Self, Exhausted> {
        let directory = memory::filled(0, length.div_ceil(PAGE as u64) as usize)?;
        let pages = Vec::new();
        Ok(Table { directory, pages })
    }

    /// Makes it at least this long.
    #[inline]
    pub fn grow(&mut self, length: u64) -> Result<(), Exhausted> {
        while ((self.directory.len() * PAGE) as u64) < length {
            memory::push(&mut self.directory, 0)?;
        }
        Ok(())
    }

    /// The entry at an index below the length.
    #[inline(always)]
    pub fn entry(&mut self, index: u64) -> Result<&mut u32, Exhausted> {
        let page = &mut self.directory[(index / PAGE as u64) as usize];
        if *page == 0 {
            *page = add_page(&mut self.pages)?;
        }
        Ok(&mut self.pages[*page as usize - 1][index as usize % PAGE])
    }
}

#[cold]
fn add_page(pages: &mut Vec<[u32; PAGE]>) -> Result<u32, Exhausted> {
    memory::push(pages, [0; PAGE])?;
    Ok(pages.len() as u32)
}
