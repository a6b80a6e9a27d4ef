//! Archives as an auditor gets them.

mod comparisons;
mod encodings;
mod in_git;
