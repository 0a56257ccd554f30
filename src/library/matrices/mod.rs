//! The inner loops of arithmetic on lists and matrices. The rules for `.` and `^^`, determinants
//! and inverses are in `lisp/matrices/`.

mod elementwise;
mod product;
mod scalars;
