//! The inner loops of work on lists and matrices. The rules for `.` and `^^`, determinants
//! and inverses are in `lisp/matrices/`.

mod elementwise;
mod elimination;
mod exact;
mod product;
mod rows;
mod scalars;
mod vanishing;
