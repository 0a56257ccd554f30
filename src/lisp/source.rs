//! Where the Lisp reader and the Maxima parser get their characters.

use super::Res;

/// A supply of characters with one of look-ahead.
pub trait Source {
    /// Takes the next character; `None` at the end.
    fn next(&mut self) -> Res<Option<char>>;

    /// The next character, which stays to be taken.
    fn peek(&mut self) -> Res<Option<char>>;

    /// The line of the next character, counted from 1.
    fn line(&self) -> usize;
}

/// The characters of a string.
pub struct TextSource<'a> {
    rest: std::str::Chars<'a>,
    line: usize,
}

impl<'a> TextSource<'a> {
    pub fn new(text: &'a str) -> TextSource<'a> {
        TextSource { rest: text.chars(), line: 1 }
    }

    /// The text that has not been taken.
    pub fn rest(&self) -> &'a str {
        self.rest.as_str()
    }
}

impl Source for TextSource<'_> {
    #[inline]
    fn next(&mut self) -> Res<Option<char>> {
        let next = self.rest.next();
        self.line += usize::from(next == Some('\n'));
        Ok(next)
    }

    #[inline]
    fn peek(&mut self) -> Res<Option<char>> {
        Ok(self.rest.clone().next())
    }

    fn line(&self) -> usize {
        self.line
    }
}
