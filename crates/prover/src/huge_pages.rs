//! An allocator that asks Linux for huge pages under large tables. Solving jumps all over them,
//! and with small pages much of its time goes to page faults and address translation.
#![allow(unsafe_code)]

use libc::c_void;
use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

const HUGE_PAGE: usize = 2 << 20;
/// No page is smaller, so every mapping has this alignment.
const SMALL_PAGE: usize = 4 << 10;
const CACHE_LINE: usize = 64;

/// Gives each large block a mapping of its own, and leaves the others to the system's allocator.
///
/// A block starts at some cache line of its mapping's first small page. If all started at the same
/// one, the entries of one vertex in different tables would compete for a place in the cache.
pub struct HugePages;

/// The length of a large block's mapping. Linux aligns a whole number of huge pages.
fn mapped_length(layout: Layout) -> Option<usize> {
    let large = layout.size() >= HUGE_PAGE && layout.align() <= CACHE_LINE;
    large.then(|| (layout.size() + SMALL_PAGE).next_multiple_of(HUGE_PAGE))
}

/// The block in a mapping, or null if the mapping failed.
fn block_in(mapping: *mut c_void, offset: usize) -> *mut u8 {
    match mapping {
        libc::MAP_FAILED => ptr::null_mut(),
        _ => mapping.wrapping_byte_add(offset).cast(),
    }
}

/// The mapping of a large block, and the block's offset in it.
fn mapping_of(block: *mut u8) -> (*mut c_void, usize) {
    let offset = block.addr() % SMALL_PAGE;
    (block.wrapping_sub(offset).cast(), offset)
}

/// A block of zeros in a new mapping.
fn map(length: usize) -> *mut u8 {
    static NEXT_OFFSET: AtomicUsize = AtomicUsize::new(0);
    let offset = NEXT_OFFSET.fetch_add(13 * CACHE_LINE, Ordering::Relaxed) % SMALL_PAGE;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the kernel picks an unused address. The advice changes no content, and nothing
    // depends on whether it is taken.
    unsafe {
        let mapping = libc::mmap(ptr::null_mut(), length, access, flags, -1, 0);
        if mapping != libc::MAP_FAILED {
            libc::madvise(mapping, length, libc::MADV_HUGEPAGE);
        }
        block_in(mapping, offset)
    }
}

/// Puts the first small blocks in huge pages too. A short run otherwise spends much of its time on
/// the page faults of a heap that grows and shrinks. Nothing depends on whether this succeeds.
#[cfg(target_env = "gnu")]
pub fn start_heap() {
    /// So much of the heap gets huge pages.
    const START: usize = 4 * HUGE_PAGE;
    const USUAL_PAD: libc::c_int = 128 << 10;
    // SAFETY: the settings and the advice change no content, `sbrk(0)` moves nothing, and no block
    // is used.
    unsafe {
        // Every small block comes from the heap, and its start is not given back.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 * HUGE_PAGE as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, (START + HUGE_PAGE) as libc::c_int);
        // A page that has been touched cannot become huge. So a block that is never used or freed
        // fills the heap to just before the next huge page.
        let probe = std::hint::black_box(libc::malloc(SMALL_PAGE * 2));
        let first = libc::sbrk(0).addr().next_multiple_of(HUGE_PAGE);
        let gap = first.wrapping_sub(probe.addr() + 3 * SMALL_PAGE);
        if gap < 2 * HUGE_PAGE {
            libc::mallopt(libc::M_TOP_PAD, (START + SMALL_PAGE) as libc::c_int);
            std::hint::black_box(libc::malloc(gap));
            libc::mallopt(libc::M_TOP_PAD, USUAL_PAD);
            libc::madvise(probe.with_addr(first), START, libc::MADV_HUGEPAGE);
        }
    }
}

// SAFETY: a block's layout alone says whether it has a mapping, and of which length, so each block
// goes back to where it came from. A mapping has room for the offset, which keeps the alignment.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        mapped_length(layout).map_or_else(|| unsafe { System.alloc(layout) }, map)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        mapped_length(layout).map_or_else(|| unsafe { System.alloc_zeroed(layout) }, map)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the block and the size. On failure the block stays.
        unsafe {
            let resized = Layout::from_size_align_unchecked(size, layout.align());
            match (mapped_length(layout), mapped_length(resized)) {
                (None, None) => System.realloc(block, layout, size),
                (Some(old), Some(new)) => {
                    let (mapping, offset) = mapping_of(block);
                    block_in(
                        libc::mremap(mapping, old, new, libc::MREMAP_MAYMOVE),
                        offset,
                    )
                }
                _ => {
                    let copy = self.alloc(resized);
                    if !copy.is_null() {
                        ptr::copy_nonoverlapping(block, copy, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    copy
                }
            }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match mapped_length(layout) {
            Some(length) => _ = unsafe { libc::munmap(mapping_of(block).0, length) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }
}

/// The test program has this allocator too.
#[cfg(test)]
mod tests {
    use super::HUGE_PAGE;

    #[test]
    fn a_table_keeps_its_content_as_it_grows_and_shrinks() {
        let (page, content) = (HUGE_PAGE, |index: usize| (index % 251) as u8);
        let mut table = Vec::new();
        for length in [9, page - 1, page, page + 1, 3 * page, page + 9, page - 1, 9] {
            table.truncate(length);
            table.shrink_to_fit();
            table.reserve_exact(length - table.len());
            table.extend((table.len()..length).map(content));
            assert!(table.iter().copied().eq((0..length).map(content)));
        }
    }

    #[test]
    fn a_table_that_cannot_grow_stays_as_it_was() {
        for length in [9, HUGE_PAGE] {
            let mut table = vec![7u8; length];
            assert!(table.try_reserve_exact(isize::MAX as usize / 2).is_err());
            assert_eq!(table, vec![7; length]);
        }
    }
}
