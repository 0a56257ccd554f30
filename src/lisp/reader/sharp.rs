//! The syntax that starts with `#`.

use super::token::ends_token;
use super::{Item, Reader};
use crate::lisp::{NIL, Package, Res, Symbol, Value, call, checkpoint, eval, list, sym, symbol};

impl Reader<'_> {
    pub(super) fn sharp(&mut self) -> Res<Item> {
        let line = self.source.line();
        let mut number: Option<usize> = None;
        let dispatch = loop {
            let c = self.required_char("a # form", line)?;
            let Some(digit) = c.to_digit(10) else { break c.to_ascii_uppercase() };
            number = Some(number.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
        };
        Ok(Item::Form(match dispatch {
            '|' => return self.block_comment(line),
            '+' | '-' => return self.conditional(dispatch == '+'),
            '\'' => list![sym::FUNCTION, self.form()?],
            '\\' => self.character(line)?,
            '$' => self.maxima_expression(line)?,
            '(' => {
                let items = self.list()?;
                self.vector(items)?
            }
            '*' | ':' if self.suppressed => self.rest_of_token().map(|_| NIL)?,
            '#' if self.suppressed => NIL,
            _ if self.suppressed => self.form()?,
            ':' => Symbol::uninterned(&self.rest_of_token()?),
            '*' => self.bit_vector()?,
            '.' if symbol!("*READ-EVAL*").is_set() => self.evaluated()?,
            'B' => self.rational(2)?,
            'O' => self.rational(8)?,
            'X' => self.rational(16)?,
            'R' => self.rational(number.unwrap_or(0))?,
            'C' => call(symbol!("COMPLEX"), &self.form()?.to_vec())?,
            'P' => call(symbol!("PATHNAME"), &[self.form()?])?,
            'S' => call(symbol!("SYS::READ-STRUCTURE"), &[self.form()?])?,
            'A' => call(symbol!("SYS::LIST-TO-ARRAY"), &[number.unwrap_or(1).into(), self.form()?])?,
            '=' => {
                let form = self.form()?;
                self.labels.insert(number.unwrap_or(0), form.clone());
                form
            }
            '#' => {
                let labelled = number.and_then(|label| self.labels.get(&label).cloned());
                labelled.ok_or_else(|| self.fail("#n# must follow the whole form that #n= labels"))?
            }
            _ => return Err(self.fail(format!("the syntax #{dispatch} is not available"))),
        }))
    }

    fn evaluated(&mut self) -> Res {
        let backquotes = std::mem::take(&mut self.backquotes);
        let form = self.form()?;
        self.backquotes = backquotes;
        eval(&form)
    }

    fn rest_of_token(&mut self) -> Res<String> {
        match self.source.peek()? {
            Some(first) if !ends_token(first) => {
                self.source.next()?;
                Ok(self.token(first)?.text)
            }
            _ => Ok(String::new()),
        }
    }

    fn block_comment(&mut self, line: usize) -> Res<Item> {
        let mut depth = 1usize;
        while depth > 0 {
            match (self.required_char("a comment", line)?, self.source.peek()?) {
                ('|', Some('#')) => depth -= 1,
                ('#', Some('|')) => depth += 1,
                _ => continue,
            }
            self.source.next()?;
        }
        Ok(Item::Nothing)
    }

    fn conditional(&mut self, wanted: bool) -> Res<Item> {
        let (package, suppressed) = (self.package, self.suppressed);
        (self.package, self.suppressed) = (Package::KEYWORD, false);
        let test = self.form()?;
        self.package = package;
        let holds = self.has_feature(&test)? == wanted;
        self.suppressed = suppressed || !holds;
        let form = self.form()?;
        self.suppressed = suppressed;
        Ok(if holds { Item::Form(form) } else { Item::Nothing })
    }

    fn has_feature(&self, test: &Value) -> Res<bool> {
        checkpoint()?;
        let Some((connective, operands)) = test.uncons() else {
            return Ok(symbol!("*FEATURES*").value_or_nil().contains(test));
        };
        let truths = operands.iter().map(|operand| self.has_feature(&operand)).collect::<Res<Vec<bool>>>()?;
        match connective.as_symbol().map(Symbol::name).as_deref() {
            Some("AND") => Ok(!truths.contains(&false)),
            Some("OR") => Ok(truths.contains(&true)),
            Some("NOT") => Ok(truths == [false]),
            _ => Err(self.fail(format!("{test:?} is no feature test"))),
        }
    }

    fn character(&mut self, line: usize) -> Res {
        let first = self.required_char("a character", line)?;
        let rest = self.rest_of_token()?;
        if rest.is_empty() || self.suppressed {
            return Ok(first.into());
        }
        let name = format!("{first}{rest}");
        let named = call(symbol!("NAME-CHAR"), &[name.as_str().into()])?;
        if named.is_nil() { Err(self.fail(format!("no character has the name {name}"))) } else { Ok(named) }
    }

    fn rational(&mut self, radix: usize) -> Res {
        let text = self.rest_of_token()?;
        let number = if (2..=36).contains(&radix) { self.number(&text, radix as u32)? } else { None };
        let rational = number.filter(|number| number.as_float().is_none());
        rational.ok_or_else(|| self.fail(format!("{text} is no rational in radix {radix}")))
    }

    fn bit_vector(&mut self) -> Res {
        let text = self.rest_of_token()?;
        let bits: Option<Value> = text.chars().map(|c| Some(Value::int(c.to_digit(2)? as i32))).collect();
        let bits = bits.ok_or_else(|| self.fail(format!("#*{text} holds other digits than 0 and 1")))?;
        call(symbol!("COERCE"), &[bits, symbol!("BIT-VECTOR").into()])
    }

    /// `#$…$`, which evaluates the Maxima expression between the dollar signs.
    fn maxima_expression(&mut self, line: usize) -> Res {
        let (mut text, mut in_string) = (String::new(), false);
        loop {
            let c = self.required_char("#$…$", line)?;
            if c == '$' && !in_string {
                break;
            }
            text.push(c);
            in_string ^= c == '"';
            if c == '\\' {
                text.push(self.required_char("#$…$", line)?);
            }
        }
        if self.suppressed {
            return Ok(NIL);
        }
        let expression = call(symbol!("SYS::PARSE-MAXIMA"), &[text.into()])?;
        Ok(list![symbol!("MEVAL*"), list![sym::QUOTE, expression]])
    }
}
