//! A line of blocks, written from left to right, that breaks at the margin.
//!
//! The writer offers places to break, each with its depth of nesting. The flow remembers one of them: a later
//! place replaces it if that is nested no deeper, or if the one remembered would leave the line less than half full.
//! So the work is linear, and only the current line is held.

use super::block::{Block, render};

/// A word of this length is not worth cutting.
const SHORTEST_CUT: i64 = 2;

#[derive(Clone, Copy, Default)]
struct Place {
    /// How many cells of the line come before it.
    cells: usize,
    x: i64,
    /// The column that it is counted as.
    counted: i64,
    level: usize,
}

pub struct Flow {
    /// The unfinished line. Its columns go on counting across breaks.
    line: Block,
    /// The most columns that a line, or an unbroken flow, may take.
    room: i64,
    breaks: bool,
    /// Where the current line starts.
    start: Place,
    /// How many of the columns written are left out of the count for now.
    discount: i64,
    place: Option<Place>,
    finished: String,
    /// How many lines there are so far. One that ends inside a word counts twice.
    lines: usize,
}

impl Flow {
    /// A flow that breaks into lines of `width` columns.
    pub fn breaking(width: i64) -> Flow {
        Flow { breaks: true, ..Flow::unbroken(width) }
    }

    /// A flow that builds one block, and is of no use once it is wider than `room`.
    pub fn unbroken(room: i64) -> Flow {
        Flow {
            line: Block::default(),
            room,
            breaks: false,
            start: Place::default(),
            discount: 0,
            place: None,
            finished: String::new(),
            lines: 1,
        }
    }

    /// An unbroken flow for a block that may be placed here next.
    pub fn trial(&self) -> Flow {
        Flow::unbroken(if self.breaks { self.room } else { self.room - self.line.width })
    }

    pub fn is_breaking(&self) -> bool {
        self.breaks
    }

    /// Whether this unbroken flow has outgrown its room, so that writing more to it is wasted.
    pub fn is_overfull(&self) -> bool {
        !self.breaks && self.line.width > self.room
    }

    /// Whether `width` more columns can follow, if need be after a break at the place remembered.
    pub fn fits(&self, width: i64) -> bool {
        !self.breaks || self.column() + width - self.place.unwrap_or(self.start).counted < self.room
    }

    pub fn text(&mut self, text: &str) {
        self.line.write(self.line.width, 0, text.chars());
    }

    pub fn block(&mut self, block: &Block) {
        if !self.breaks && self.line.width + block.width > self.room {
            // Only the fact that it is too wide matters now, so nothing is copied.
            self.line = Block::blank(self.room + 1);
        } else {
            self.line.draw(self.line.width, 0, block);
        }
    }

    /// Writes `block` moved right by `x` and up by `y`, and goes on from its right edge.
    pub fn moved(&mut self, x: i64, y: i64, block: &Block) {
        let column = self.line.width + x;
        self.line.draw(column, y, block);
        self.line.width = column + block.width;
    }

    /// Writes a word, which is cut with backslashes if neither this line nor the next has room for it and for
    /// the `reserve` columns that must follow it.
    pub fn word(&mut self, word: &str, reserve: i64, level: usize) {
        let mut left = word.chars().count() as i64;
        if left <= SHORTEST_CUT || self.fits(left + reserve) || self.used() + left <= self.room {
            return self.text(word);
        }
        if self.used() >= self.room - 1 {
            self.allow_break(level);
        }
        let mut characters = word.chars();
        while self.used() + left > self.room {
            let count = (self.room - 1 - self.used()).clamp(0, left);
            self.line.write(self.line.width, 0, characters.by_ref().take(count as usize).chain(['\\']));
            left -= count;
            self.break_at(self.here(level));
            self.lines += 1;
        }
        self.line.write(self.line.width, 0, characters);
    }

    /// Runs `write` as if the line were shorter by `columns`, which moves its breaks accordingly.
    pub fn discounting<R>(&mut self, columns: i64, write: impl FnOnce(&mut Flow) -> R) -> R {
        self.discount += columns;
        let result = write(self);
        self.discount -= columns;
        result
    }

    /// Counts `columns` that are not written.
    pub fn count_unseen(&mut self, columns: i64) {
        self.discount -= columns;
    }

    fn column(&self) -> i64 {
        self.line.width - self.discount
    }

    fn used(&self) -> i64 {
        self.column() - self.start.counted
    }

    fn here(&self, level: usize) -> Place {
        Place { cells: self.line.cells.len(), x: self.line.width, counted: self.column(), level }
    }

    /// Offers to break the line here, `level` deep in what is being written.
    pub fn allow_break(&mut self, level: usize) {
        if !self.breaks {
            return;
        }
        match self.place {
            Some(place) if self.used() > self.room => self.break_at(place),
            Some(place) if level > place.level && place.counted - self.start.counted >= self.room / 2 => return,
            _ => {}
        }
        self.place = (self.used() > 0).then(|| self.here(level));
    }

    fn break_at(&mut self, place: Place) {
        render(&self.line.cells[..place.cells], -self.start.x, &mut self.finished);
        self.line.cells.drain(..place.cells);
        (self.start, self.place) = (place, None);
        self.lines += 1;
    }

    pub fn into_block(self) -> Block {
        self.line
    }

    /// Centres what follows the first `label` characters, if all is on one line.
    pub fn centre(&mut self, label: usize) {
        let shift = (self.room - (self.column() - label as i64)) / 2 - label as i64;
        if self.lines == 1 && shift > 0 {
            self.line.cells.iter_mut().skip(label).for_each(|cell| cell.x += shift);
        }
    }

    /// All the lines. With `balance`, the second of two is moved to the right margin.
    pub fn finish(mut self, balance: bool) -> String {
        if let Some(place) = self.place.filter(|_| self.used() > self.room) {
            self.break_at(place);
        }
        let indent = if balance && self.lines == 2 { (self.room - self.used()).max(0) } else { 0 };
        render(&self.line.cells, indent - self.start.x, &mut self.finished);
        self.finished
    }
}
