//! Two-dimensional text: blocks of characters, and lines of blocks that break at the margin.
//! Nothing here knows about expressions, so every notation can use it.

mod block;
mod flow;

pub use block::Block;
pub use flow::Flow;
