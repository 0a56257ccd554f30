//! The inner loops of work on lists and matrices. The rules for `.` and `^^`, determinants
//! and inverses are in `lisp/matrices/`.

mod elementwise;
mod product;
mod rows;
mod scalars;
