//! Breaks lines at conditional newlines, by the rules of Waters's XP pretty printer.
//!
//! The whole text is known beforehand. Lisp code and `format` put marks into it as Unicode
//! noncharacters; the printer, whose strings may hold anything, keeps its marks beside the text.

use crate::lisp::{Res, Symbol, Value, apply, builtin, defvar, symbol, type_error};

defvar! {
    /// The line width for the pretty printer, or `nil` for 80.
    "*PRINT-RIGHT-MARGIN*" = "nil";
    /// A logical block with no more room than this breaks at all its newlines or at none.
    "*PRINT-MISER-WIDTH*" = "40";
    /// Whether output is being collected for an outer logical block.
    "SYS::*IN-LOGICAL-BLOCK*" = "nil";
}

const DEFAULT_MARGIN: usize = 80;
const FIRST_NONCHARACTER: u32 = 0xFDD0;
/// The greatest indentation, in either direction, that a mark can ask for.
const INDENT_LIMIT: i64 = 1000;

/// An instruction at some point of a text.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Open,
    Close,
    Linear,
    Fill,
    Miser,
    Mandatory,
    /// Indent to where the block starts.
    IndentBlock,
    /// Indent to the current column.
    IndentHere,
    /// Indent one column more.
    Deeper,
    /// Indent one column less.
    Shallower,
}

use Mark::*;

const MARKS: [Mark; 10] = [Open, Close, Linear, Fill, Miser, Mandatory, IndentBlock, IndentHere, Deeper, Shallower];

impl Mark {
    fn is_newline(self) -> bool {
        matches!(self, Linear | Fill | Miser | Mandatory)
    }

    fn of(c: char) -> Option<Mark> {
        MARKS.get((c as u32).checked_sub(FIRST_NONCHARACTER)? as usize).copied()
    }

    /// Adds the mark to a text for [`lay_out_marked`], with the `offset` of an indentation.
    pub fn write(self, offset: i64, text: &mut String) {
        let step = if offset < 0 { Shallower } else { Deeper };
        let steps = std::iter::repeat_n(step, offset.clamp(-INDENT_LIMIT, INDENT_LIMIT).unsigned_abs() as usize);
        text.extend(
            [self].into_iter().chain(steps).filter_map(|mark| char::from_u32(FIRST_NONCHARACTER + mark as u32)),
        );
    }
}

fn width_variable(variable: Symbol) -> Option<usize> {
    variable.value_or_nil().as_fixnum()?.try_into().ok()
}

/// For each mark, the index of the newline that ends the section after it; `marks.len()` if none does.
fn section_ends(marks: &[(usize, Mark)]) -> Vec<usize> {
    let (mut ends, mut waiting, mut depth) = (vec![marks.len(); marks.len()], Vec::new(), 0usize);
    for (index, &(_, mark)) in marks.iter().enumerate() {
        while let Some(&(earlier, _)) = waiting.last().filter(|&&(_, level)| mark.is_newline() && level >= depth) {
            ends[earlier] = index;
            waiting.pop();
        }
        if mark == Open || mark.is_newline() {
            waiting.push((index, depth));
        }
        depth = (depth + usize::from(mark == Open)).saturating_sub(usize::from(mark == Close));
    }
    ends
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    indentation: usize,
    fits: bool,
    /// The line on which the current section began.
    section_line: usize,
}

/// `text`, which starts at `column`, with its lines broken at some of the `marks` (byte offsets).
pub(super) fn lay_out(text: String, marks: &[(usize, Mark)], mut column: usize) -> String {
    let margin = width_variable(symbol!("*PRINT-RIGHT-MARGIN*")).unwrap_or(DEFAULT_MARGIN);
    let is_forced = |&(_, mark): &(usize, Mark)| mark == Mandatory;
    if marks.is_empty() || (column + text.len() <= margin && !text.contains('\n') && !marks.iter().any(is_forced)) {
        return text;
    }
    let offsets = || marks.iter().map(|&(offset, _)| offset);
    let pieces: Vec<&str> =
        [0].into_iter().chain(offsets()).zip(offsets().chain([text.len()])).map(|(from, to)| &text[from..to]).collect();
    // The width up to each mark and to the end, where a forced line break counts as too wide.
    let mut reach = Vec::with_capacity(pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        let breaks = piece.contains('\n') || (index > 0 && is_forced(&marks[index - 1]));
        let width = if breaks { margin.saturating_add(1) } else { piece.chars().count() };
        reach.push(reach.last().unwrap_or(&0u128) + width as u128);
    }
    let (ends, miser_width) = (section_ends(marks), width_variable(symbol!("*PRINT-MISER-WIDTH*")));
    let (mut result, mut blocks, mut line) = (String::new(), Vec::<Block>::new(), 0);
    for (index, piece) in pieces.iter().enumerate() {
        result.push_str(piece);
        column = crate::lisp::io::column_after(column, piece);
        line += usize::from(piece.contains('\n'));
        let Some(&(_, mark)) = marks.get(index) else { break };
        let fits = column as u128 + reach[ends[index]] - reach[index] <= margin as u128;
        if mark == Open {
            let fits = fits || blocks.last().is_some_and(|outer| outer.fits);
            // Indenting past the margin would only make deep data take quadratic space.
            let start = column.min(margin);
            blocks.push(Block { start, indentation: start, fits, section_line: line });
            continue;
        }
        let Some(block) = blocks.last_mut() else { continue };
        let is_miserly = miser_width.is_some_and(|width| margin - block.start <= width);
        let breaks = match mark {
            Mandatory => true,
            Linear => !block.fits,
            Miser => !block.fits && is_miserly,
            Fill => !block.fits && (is_miserly || !fits || line > block.section_line),
            _ => false,
        };
        match mark {
            _ if breaks => {
                result.truncate(result.trim_end_matches(' ').len());
                result.push('\n');
                result.extend(std::iter::repeat_n(' ', block.indentation));
                (column, line) = (block.indentation, line + 1);
                block.section_line = line;
            }
            Close => drop(blocks.pop()),
            _ if is_miserly => {}
            IndentBlock => block.indentation = block.start,
            IndentHere => block.indentation = column,
            Deeper => block.indentation += 1,
            Shallower => block.indentation = block.indentation.saturating_sub(1),
            _ => {}
        }
    }
    result
}

/// A text that holds its marks and starts at `column`, with its lines broken.
#[apply(builtin!)]
#[defun("SYS::LAY-OUT")]
pub fn lay_out_marked(marked: String, column: usize) -> String {
    let (mut text, mut marks) = (String::new(), Vec::new());
    for c in marked.chars() {
        match Mark::of(c) {
            Some(mark) => marks.push((text.len(), mark)),
            None => text.push(c),
        }
    }
    if symbol!("*PRINT-PRETTY*").is_set() { lay_out(text, &marks, column) } else { text }
}

/// The text of a mark: `:open`, `:close`, a kind of newline, or an origin of indentation with its offset.
#[apply(builtin!)]
#[defun("SYS::LAYOUT-MARK")]
fn layout_mark(kind: Symbol, offset: Option<i64>) -> Res<String> {
    let names = ["OPEN", "CLOSE", "LINEAR", "FILL", "MISER", "MANDATORY", "BLOCK", "CURRENT"];
    let index = names.iter().position(|&name| *name == *kind.name());
    let index = index.ok_or_else(|| type_error("pprint", "a kind of newline or indentation", &Value::from(kind)))?;
    let mut text = String::new();
    MARKS[index].write(offset.unwrap_or(0), &mut text);
    Ok(text)
}
