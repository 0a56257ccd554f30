//! Backquote, which the reader turns into calls of `list`, `list*` and `append`, innermost first.

use super::Reader;
use crate::lisp::{Res, Value, call, checkpoint, cons, list, sym, symbol};

fn is_unquote(template: &Value) -> bool {
    template.car().is(symbol!("SYS::UNQUOTE"))
}

fn is_splice(template: &Value) -> bool {
    template.car().is(symbol!("SYS::SPLICE"))
}

/// Whether the unquoted `form` is itself spliced by an outer backquote, and so is any number of forms.
fn is_several(form: &Value) -> bool {
    is_splice(form) || (is_unquote(form) && is_several(&form.nth(1)))
}

fn quoted(template: &Value) -> Value {
    list![sym::QUOTE, template]
}

impl Reader<'_> {
    pub(super) fn backquote(&mut self) -> Res {
        self.backquotes += 1;
        let template = self.form()?;
        self.backquotes -= 1;
        Ok(self.filler(&template)?.unwrap_or_else(|| quoted(&template)))
    }

    pub(super) fn comma(&mut self) -> Res {
        let splices = matches!(self.source.peek()?, Some('@' | '.'));
        if splices {
            self.source.next()?;
        }
        if self.suppressed {
            return self.form();
        }
        self.backquotes = self.backquotes.checked_sub(1).ok_or_else(|| self.fail("a comma outside a backquote"))?;
        let form = self.form()?;
        self.backquotes += 1;
        Ok(list![if splices { symbol!("SYS::SPLICE") } else { symbol!("SYS::UNQUOTE") }, form])
    }

    /// The vector of `items`, which inside a backquote may hold commas.
    pub(super) fn vector(&self, items: Value) -> Res {
        let make = symbol!("SYS::LIST-TO-ARRAY");
        match if self.backquotes > 0 { self.filler(&items)? } else { None } {
            Some(form) => Ok(list![symbol!("SYS::UNQUOTE"), list![make, 1, form]]),
            None => call(make, &[1.into(), items]),
        }
    }

    /// The form that builds `template`; `None` if that is constant.
    fn filler(&self, template: &Value) -> Res<Option<Value>> {
        checkpoint()?;
        if is_splice(template) {
            return Err(self.fail(",@ stands where only one form can"));
        }
        if is_unquote(template) {
            return Ok(Some(template.nth(1)));
        }
        let tails: Vec<Value> = template.tails().take_while(|tail| !is_unquote(tail) && !is_splice(tail)).collect();
        let Some(last) = tails.last() else { return Ok(None) };
        let mut rest = self.filler(&last.cdr())?;
        // Whether `rest` is a call of `list` or `list*` made here, which can take a further element.
        let mut extensible = false;
        for tail in tails.iter().rev() {
            let (item, after) = (tail.car(), tail.cdr());
            if is_splice(&item) {
                let spliced = item.nth(1);
                rest = Some(match rest {
                    None if after.is_nil() && is_several(&spliced) => list![sym::APPEND, spliced],
                    None if after.is_nil() => spliced,
                    rest => list![sym::APPEND, spliced, rest.unwrap_or_else(|| quoted(&after))],
                });
                extensible = false;
                continue;
            }
            let element = self.filler(&item)?;
            if element.is_none() && rest.is_none() {
                continue;
            }
            let element = element.unwrap_or_else(|| quoted(&item));
            rest = Some(match rest {
                Some(call) if extensible => cons(call.car(), cons(element, call.cdr())),
                None if after.is_nil() => list![sym::LIST, element],
                rest => list![sym::LIST_STAR, element, rest.unwrap_or_else(|| quoted(&after))],
            });
            extensible = true;
        }
        Ok(rest)
    }
}
