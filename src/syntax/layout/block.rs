//! A rectangle of characters around a baseline. `x` grows to the right and `y` upwards; the baseline is `y = 0`.

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub x: i64,
    pub y: i64,
    pub character: char,
}

/// A piece of two-dimensional text that is never broken.
#[derive(Clone)]
pub struct Block {
    pub width: i64,
    /// The rows from the baseline up, the baseline included.
    pub height: i64,
    /// The rows below the baseline.
    pub depth: i64,
    pub(super) cells: Vec<Cell>,
}

impl Default for Block {
    fn default() -> Block {
        Block { width: 0, height: 1, depth: 0, cells: Vec::new() }
    }
}

impl Block {
    pub fn text(text: &str) -> Block {
        Block::default().then_text(text)
    }

    /// Space of the given width.
    pub fn blank(width: i64) -> Block {
        Block { width, ..Block::default() }
    }

    /// Writes `characters` from left to right, starting at (`x`, `y`).
    pub fn write(&mut self, x: i64, y: i64, characters: impl IntoIterator<Item = char>) {
        let before = self.cells.len();
        self.cells.extend(characters.into_iter().zip(x..).map(|(character, x)| Cell { x, y, character }));
        self.width = self.width.max(x + (self.cells.len() - before) as i64);
        self.height = self.height.max(y + 1);
        self.depth = self.depth.max(-y);
    }

    /// Draws `other` with the left end of its baseline at (`x`, `y`).
    pub fn draw(&mut self, x: i64, y: i64, other: &Block) {
        self.cells.extend(other.cells.iter().map(|cell| Cell { x: cell.x + x, y: cell.y + y, ..*cell }));
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
        self.depth = self.depth.max(other.depth - y);
    }

    /// Draws `other` so that its lowest row is just above row `y`.
    pub fn draw_above(&mut self, x: i64, y: i64, other: &Block) {
        self.draw(x, y + 1 + other.depth, other);
    }

    /// Draws `other` so that its highest row is just below row `y`.
    pub fn draw_below(&mut self, x: i64, y: i64, other: &Block) {
        self.draw(x, y - other.height, other);
    }

    /// Draws a vertical line in column `x`.
    pub fn draw_bar(&mut self, x: i64, rows: std::ops::Range<i64>, character: char) {
        rows.for_each(|y| self.write(x, y, [character]));
    }

    pub fn then_text(mut self, text: &str) -> Block {
        self.write(self.width, 0, text.chars());
        self
    }

    pub fn then(mut self, next: &Block) -> Block {
        self.draw(self.width, 0, next);
        self
    }

    /// The character that was written last.
    pub fn last_character(&self) -> Option<char> {
        self.cells.last().map(|cell| cell.character)
    }

    /// A picture given by its rows from the top down, the first of them at `top`.
    pub fn picture(rows: &[&str], top: i64) -> Block {
        let mut picture = Block::default();
        rows.iter().zip(0..).for_each(|(row, index)| picture.write(0, top - index, row.chars()));
        picture
    }

    pub fn fraction(numerator: &Block, denominator: &Block) -> Block {
        let width = numerator.width.max(denominator.width);
        let mut fraction = Block::default();
        fraction.draw_above((width - numerator.width) / 2, 0, numerator);
        fraction.draw_below((width - denominator.width) / 2, 0, denominator);
        fraction.write(0, 0, (0..width).map(|_| '-'));
        fraction
    }

    /// This block between two vertical lines, with `margin` columns of space inside each.
    pub fn fenced(&self, left: char, right: char, margin: i64) -> Block {
        let mut fenced = Block::default();
        fenced.draw_bar(0, -self.depth..self.height, left);
        fenced.draw(1 + margin, 0, self);
        fenced.draw_bar(self.width + 1 + 2 * margin, -self.depth..self.height, right);
        fenced
    }

    /// This block in a frame of `border`, whose top edge starts with as much of `label` as fits.
    pub fn framed(&self, border: char, label: &str) -> Block {
        let mut framed = self.fenced(border, border, 0);
        let edge = std::iter::repeat(border);
        let width = framed.width as usize;
        framed.write(0, self.height, label.chars().chain(edge.clone()).take(width));
        framed.write(0, -self.depth - 1, edge.take(width));
        framed
    }

    /// A table of entries, centred in columns that are two spaces apart, with an empty line between rows.
    /// The table as a whole is centred on the baseline.
    pub fn table(rows: &[Vec<Block>]) -> Block {
        let extent = |row: &[Block]| row.iter().fold((1, 0), |(h, d), entry| (entry.height.max(h), entry.depth.max(d)));
        let total = rows.iter().map(|row| extent(row)).map(|(height, depth)| height + depth + 1).sum::<i64>() - 1;
        let mut table = Block { depth: total / 2, height: total - total / 2, ..Block::default() };
        let mut baselines = Vec::with_capacity(rows.len());
        let mut top = table.height;
        for (height, depth) in rows.iter().map(|row| extent(row)) {
            baselines.push(top - height);
            top -= height + depth + 1;
        }
        let mut x = 0;
        for column in 0..rows.iter().map(Vec::len).max().unwrap_or(0) {
            let entries = rows.iter().zip(&baselines).filter_map(|(row, &y)| Some((row.get(column)?, y)));
            let width = entries.clone().map(|(entry, _)| entry.width).max().unwrap_or(0);
            entries.for_each(|(entry, y)| table.draw(x + (width - entry.width) / 2, y, entry));
            x += width + 2;
        }
        table
    }
}

/// Appends the rows that `cells` occupy to `output`, moved `shift` columns to the right.
pub(super) fn render(cells: &[Cell], shift: i64, output: &mut String) {
    let (bottom, top) = cells.iter().fold((0, 0), |(bottom, top), cell| (cell.y.min(bottom), cell.y.max(top)));
    let mut rows = vec![Vec::new(); (top - bottom + 1) as usize];
    for cell in cells {
        let row: &mut Vec<char> = &mut rows[(top - cell.y) as usize];
        let column = (cell.x + shift).max(0) as usize;
        if row.len() <= column {
            row.resize(column + 1, ' ');
        }
        row[column] = cell.character;
    }
    for row in rows.into_iter().filter(|row| cells.is_empty() || !row.is_empty()) {
        output.extend(row);
        output.push('\n');
    }
}
