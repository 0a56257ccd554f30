//! A line of text with a tree of pieces, between which it may be broken.
//!
//! Text before the first piece of a parent belongs to that piece, and text after a piece belongs to
//! it too, so brackets and commas stay with their neighbours.

use std::ops::Range;

use crate::lisp::{ListBuilder, Res, Value, checkpoint, cons};

struct Piece {
    /// The place of its first character.
    start: usize,
    /// The index that follows its last descendant.
    next: usize,
}

/// The text, and its pieces in preorder.
#[derive(Default)]
pub(super) struct Pieces {
    pub text: Vec<char>,
    pieces: Vec<Piece>,
}

/// A stretch of the text, and the indices of the pieces inside it.
#[derive(Clone)]
struct Span(Range<usize>, Range<usize>);

impl Pieces {
    pub fn push(&mut self, text: &str) {
        self.text.extend(text.chars());
    }

    /// Adds the characters of a Lisp string.
    pub fn push_string(&mut self, string: &Value) {
        if let Some(string) = string.as_string() {
            self.text.extend_from_slice(&string.chars.borrow());
        }
    }

    /// Makes a piece of what `write` adds.
    pub fn piece(&mut self, write: impl FnOnce(&mut Pieces) -> Res<()>) -> Res<()> {
        let index = self.pieces.len();
        self.pieces.push(Piece { start: self.text.len(), next: 0 });
        write(self)?;
        self.pieces[index].next = self.pieces.len();
        Ok(())
    }

    /// Adds a piece that cannot be broken.
    pub fn word(&mut self, text: &str) {
        self.pieces.push(Piece { start: self.text.len(), next: self.pieces.len() + 1 });
        self.push(text);
    }

    fn whole(&self) -> Span {
        Span(0..self.text.len(), 0..self.pieces.len())
    }

    fn children(&self, Span(mut text, mut inside): Span) -> impl Iterator<Item = Span> {
        std::iter::from_fn(move || {
            let index = inside.next()?;
            inside.start = self.pieces[index].next;
            let end = if inside.is_empty() { text.end } else { self.pieces[inside.start].start };
            Some(Span(std::mem::replace(&mut text.start, end)..end, index + 1..inside.start))
        })
    }

    /// The text in lines of fewer than `width` characters where it can be.
    pub fn lines(&self, width: usize) -> Res<Vec<String>> {
        let mut page = Page { lines: Vec::new(), line: String::new(), column: 0, width };
        self.lay_out(self.whole(), &mut page)?;
        page.lines.push(page.line);
        Ok(page.lines)
    }

    /// Pieces that need a new line go under the second, or, if that needs one too, just right of the first.
    fn lay_out(&self, span: Span, page: &mut Page) -> Res<()> {
        if span.1.is_empty() || page.fits(&span) {
            page.column += span.0.len();
            page.line.extend(&self.text[span.0]);
            return Ok(());
        }
        checkpoint()?;
        let (mut indent, mut first_length) = (page.column + 1, 0);
        for (index, child) in self.children(span).enumerate() {
            match index {
                0 => first_length = child.0.len(),
                1 if first_length < page.room() && (page.room() > page.width / 2 || page.fits(&child)) => {
                    indent = page.column;
                }
                2.. if page.fits(&child) => {}
                _ => page.new_line(indent),
            }
            self.lay_out(child, page)?;
        }
        Ok(())
    }

    /// The pieces as extensions hold them: `(length item…)`, where an item is a character or such a list.
    pub fn to_tree(&self) -> Res {
        self.subtree(self.whole())
    }

    fn subtree(&self, span: Span) -> Res {
        checkpoint()?;
        let (length, mut items) = (span.0.len(), ListBuilder::new());
        if span.1.is_empty() {
            items.extend(self.text[span.0.clone()].iter().map(|&c| c.into()));
        }
        for child in self.children(span) {
            items.push(self.subtree(child)?);
        }
        Ok(cons(length.into(), items.finish()))
    }

    /// Adds a list in the form of [`Pieces::to_tree`].
    pub fn push_tree(&mut self, tree: &Value) -> Res<()> {
        checkpoint()?;
        for item in tree.cdr().iter() {
            match item.as_char() {
                Some(c) => self.text.push(c),
                None => self.piece(|pieces| pieces.push_tree(&item))?,
            }
        }
        Ok(())
    }
}

struct Page {
    lines: Vec<String>,
    line: String,
    column: usize,
    width: usize,
}

impl Page {
    fn room(&self) -> usize {
        self.width.saturating_sub(self.column)
    }

    fn fits(&self, span: &Span) -> bool {
        span.0.len() < self.room()
    }

    fn new_line(&mut self, indent: usize) {
        // Without a bound, deep nesting would need quadratic space.
        self.column = indent.min(self.width.saturating_mul(2));
        self.lines.push(std::mem::replace(&mut self.line, " ".repeat(self.column)));
    }
}
