//! The directives that choose, repeat, skip and rearrange: `~* ~? ~( ~[ ~{ ~< ~^`.

use super::parse::{Clause, Piece};
use super::{Arguments, Call, Flow, Formatter, PARAMETER_LIMIT};
use crate::lisp::printer::Style;
use crate::lisp::printer::layout::{Mark, lay_out_marked};
use crate::lisp::{Res, T, Value, bind, eql, symbol, type_error};

/// The line width that `~<…~:;…~>` assumes when it is given none.
const LINE_WIDTH: usize = 72;

/// `~*`
pub(super) fn jump(call: &Call, arguments: &mut Arguments) -> Res<()> {
    let count = call.count(0)?.unwrap_or(usize::from(!call.at));
    let goal = match (call.at, call.colon) {
        (true, _) => Some(count),
        (_, true) => arguments.position.checked_sub(count),
        _ => Some(arguments.position + count),
    };
    let goal = goal.filter(|&goal| goal <= arguments.all.len());
    arguments.position = goal.ok_or_else(|| call.error("goes beyond the arguments"))?;
    Ok(())
}

/// `~^`
pub(super) fn escape(call: &Call, arguments: &Arguments) -> Res<Flow> {
    let rank = |value: &Value| value.as_fixnum().or(value.as_char().map(|c| c as i64));
    let given: Vec<&Value> = call.parameters.iter().filter(|value| value.is_true()).collect();
    let escapes = match given[..] {
        [] if call.colon => arguments.is_last_sublist,
        [] => arguments.rest().is_empty(),
        [only] => only.is_int(0),
        [first, second] => eql(first, second),
        _ => given.iter().map(|value| rank(value)).is_sorted(),
    };
    Ok(match (escapes, call.colon) {
        (false, _) => Flow::Completed,
        (true, false) => Flow::Escaped,
        (true, true) => Flow::EscapedAll,
    })
}

/// `text` in lower case, but for the starts of its first `words` words.
fn capitalize(text: &str, mut words: usize) -> String {
    let (mut result, mut in_word) = (String::new(), false);
    for c in text.chars() {
        if !in_word && c.is_alphanumeric() && words > 0 {
            words -= 1;
            result.extend(c.to_uppercase());
        } else {
            result.extend(c.to_lowercase());
        }
        in_word = c.is_alphanumeric();
    }
    result
}

impl Formatter<'_> {
    /// `~?`
    pub(super) fn recursive(&mut self, call: &Call, arguments: &mut Arguments) -> Res<()> {
        let control = arguments.next(call.control)?;
        if call.at {
            return self.indirect(control, arguments).map(drop);
        }
        let elements = call.elements(arguments.next(call.control)?)?;
        self.indirect(control, &mut Arguments::new(&elements)).map(drop)
    }

    /// The text of a clause, which is not written.
    fn capture(&mut self, call: &Call, clause: &Clause, arguments: &mut Arguments) -> Res<(String, Flow)> {
        let start = self.text.len();
        let flow = self.run(call.control, &clause.pieces, arguments)?;
        Ok((self.text.split_off(start), flow))
    }

    /// `~(`
    pub(super) fn convert_case(&mut self, call: &Call, arguments: &mut Arguments) -> Res<Flow> {
        let (text, flow) = self.capture(call, &call.directive.clauses[0], arguments)?;
        self.text.push_str(&match (call.colon, call.at) {
            (true, true) => text.to_uppercase(),
            (true, false) => capitalize(&text, usize::MAX),
            (false, first) => capitalize(&text, usize::from(first)),
        });
        Ok(flow)
    }

    /// `~[`
    pub(super) fn choose(&mut self, call: &Call, arguments: &mut Arguments) -> Res<Flow> {
        let clauses = &call.directive.clauses[..];
        let selector = match call.parameters.first().filter(|value| value.is_true()) {
            Some(given) if !call.colon && !call.at => given,
            _ if call.colon || call.at => arguments.next(call.control)?,
            _ => &(call.dialect.argument)('[', arguments.next(call.control)?)?,
        };
        let chosen = match (call.colon, call.at, clauses) {
            (true, false, [no, yes]) => Some(if selector.is_true() { yes } else { no }),
            (false, true, [only]) => {
                arguments.position -= usize::from(selector.is_true());
                selector.is_true().then_some(only)
            }
            (false, false, _) => {
                let index = selector.as_integer().ok_or_else(|| type_error("format", "an integer for ~[", selector))?;
                let default = if let [.., before, last] = clauses { before.end.colon.then_some(last) } else { None };
                index.to_usize().and_then(|index| clauses.get(index)).or(default)
            }
            _ => return Err(call.error("has the wrong number of clauses")),
        };
        chosen.map_or(Ok(Flow::Completed), |clause| self.run(call.control, &clause.pieces, arguments))
    }

    /// `~{`
    pub(super) fn iterate(&mut self, call: &Call, arguments: &mut Arguments) -> Res<()> {
        let body = &call.directive.clauses[0];
        let control = body.pieces.is_empty().then(|| arguments.next(call.control)).transpose()?;
        let elements = if call.at { Vec::new() } else { call.elements(arguments.next(call.control)?)? };
        let mut own = Arguments::new(if call.at { arguments.rest() } else { &elements });
        let mut step = |arguments: &mut Arguments| match control {
            Some(control) => self.indirect(control, arguments),
            None => self.run(call.control, &body.pieces, arguments),
        };
        let limit = call.count(0)?;
        for round in 0..limit.unwrap_or(usize::MAX) {
            let before = own.position;
            if own.rest().is_empty() && !(round == 0 && body.end.colon) {
                break;
            }
            if call.colon {
                let sublist = if own.rest().is_empty() { Vec::new() } else { call.elements(own.next(call.control)?)? };
                let mut inner = Arguments { is_last_sublist: own.rest().is_empty(), ..Arguments::new(&sublist) };
                if step(&mut inner)? == Flow::EscapedAll {
                    break;
                }
            } else if step(&mut own)? != Flow::Completed {
                break;
            }
            let is_stuck = own.position == before && !own.rest().is_empty();
            if limit.is_none() && (is_stuck || round > PARAMETER_LIMIT as usize) {
                return Err(call.error("never uses up its arguments"));
            }
        }
        arguments.position += if call.at { own.position } else { 0 };
        Ok(())
    }

    /// `~<`
    pub(super) fn justify(&mut self, call: &Call, arguments: &mut Arguments) -> Res<()> {
        let clauses = &call.directive.clauses;
        if clauses.last().is_some_and(|last| last.end.colon) {
            return self.logical_block(call, arguments);
        }
        let (mut segments, mut overflow) = (Vec::new(), None);
        for (index, clause) in clauses.iter().enumerate() {
            let (text, Flow::Completed) = self.capture(call, clause, arguments)? else { break };
            if index == 0 && clause.end.colon {
                let end = Call::new(call.dialect, call.control, &clause.end, arguments)?;
                overflow = Some((text, end.count(0)?.unwrap_or(0), end.count(1)?.unwrap_or(LINE_WIDTH)));
            } else {
                segments.push(text);
            }
        }
        if call.colon || (segments.len() <= 1 && !call.at) {
            segments.insert(0, String::new());
        }
        if call.at || segments.len() == 1 {
            segments.push(String::new());
        }
        let gaps = segments.len().saturating_sub(1);
        let length: usize = segments.iter().map(|segment| segment.chars().count()).sum();
        let (least, step) = (call.count(0)?.unwrap_or(0), call.count(1)?.unwrap_or(1).max(1));
        let needed = length + gaps * call.count(2)?.unwrap_or(0);
        let width = least + needed.saturating_sub(least).next_multiple_of(step);
        if let Some((text, _, _)) = overflow.filter(|(_, spare, line)| self.column() + width + spare > *line) {
            self.text.push_str(&text);
        }
        let (mut padding, pad) = (width - length, call.character(3)?.unwrap_or(' '));
        for (index, segment) in segments.iter().enumerate() {
            self.text.push_str(segment);
            let share = padding.checked_div(gaps - index).unwrap_or(0);
            self.repeat(pad, share);
            padding -= share;
        }
        Ok(())
    }

    /// `~<…~:>`
    fn logical_block(&mut self, call: &Call, arguments: &mut Arguments) -> Res<()> {
        let elements = if call.at {
            arguments.all[std::mem::replace(&mut arguments.position, arguments.all.len())..].to_vec()
        } else {
            match arguments.next(call.control)? {
                list if list.is_list() => call.elements(list)?,
                atom => return self.object(call, atom, Style::Write),
            }
        };
        let [open, close] = ["(", ")"].map(|text| [Piece::Text(if call.colon { text } else { "" })]);
        let parts: [&[Piece]; 3] = match &call.directive.clauses[..] {
            [body] => [&open, &body.pieces, &close],
            [prefix, body] => [&prefix.pieces, &body.pieces, &close],
            [prefix, body, suffix] => [&prefix.pieces, &body.pieces, &suffix.pieces],
            _ => return Err(call.error("has too many clauses")),
        };
        let (start, column, nesting) = (self.text.len(), self.column(), symbol!("SYS::*IN-LOGICAL-BLOCK*"));
        let (is_outermost, _nesting) = (!nesting.is_set(), bind(nesting, T));
        for (part, mark) in parts.into_iter().zip([Some(Mark::Open), Some(Mark::Close), None]) {
            self.run(call.control, part, &mut Arguments::new(&elements))?;
            mark.inspect(|mark| mark.write(0, &mut self.text));
        }
        if is_outermost {
            let marked = self.text.split_off(start);
            self.text.push_str(&lay_out_marked(marked, column));
        }
        Ok(())
    }
}
