//! Finds the parts of an object that need `#n=` labels.

use rustc_hash::FxHashMap;

use super::objects::components;
use crate::lisp::{Object, Value, with_stack};

/// The objects to be labelled, each with its number once it has been printed.
#[derive(Default)]
pub struct Labels {
    numbers: FxHashMap<Value, Option<usize>>,
    count: usize,
}

struct Search {
    all_sharing: bool,
    /// The objects that have been reached, each with whether the search is still inside it.
    seen: FxHashMap<usize, bool>,
    labels: Labels,
}

impl Search {
    fn can_have_label(&self, value: &Value) -> bool {
        match value.as_object() {
            Some(Object::Foreign(_)) => true,
            Some(Object::String(_) | Object::Symbol(_)) => self.all_sharing,
            _ => value.is_cons(),
        }
    }

    fn visit(&mut self, mut value: &Value) {
        let mut entered = Vec::new();
        while self.can_have_label(value) {
            // An object with a single reference cannot be reached twice.
            if !value.is_last_reference() {
                if let Some(&is_inside) = self.seen.get(&value.bits()) {
                    if is_inside || self.all_sharing {
                        self.labels.numbers.insert(value.clone(), None);
                    }
                    break;
                }
                self.seen.insert(value.bits(), true);
                entered.push(value.bits());
            }
            let Some((first, rest)) = value.peek() else {
                with_stack(|| components(value).iter().for_each(|component| self.visit(component)));
                break;
            };
            with_stack(|| self.visit(first));
            value = rest;
        }
        self.seen.extend(entered.into_iter().map(|bits| (bits, false)));
    }
}

impl Labels {
    /// The labels for the cycles in `value`, or for all that is shared in it.
    pub fn find(value: &Value, all_sharing: bool) -> Labels {
        let mut search = Search { all_sharing, seen: FxHashMap::default(), labels: Labels::default() };
        search.visit(&value.clone());
        search.labels
    }

    pub fn has(&self, value: &Value) -> bool {
        self.numbers.contains_key(value)
    }

    /// Writes the label of `value`, if it has one, and says whether that stands for all of it.
    pub fn write(&mut self, value: &Value, text: &mut String) -> bool {
        let Some(slot) = self.numbers.get_mut(value) else { return false };
        let is_known = slot.is_some();
        self.count += usize::from(!is_known);
        let number = slot.get_or_insert(self.count);
        text.push_str(&format!("#{number}{}", if is_known { '#' } else { '=' }));
        is_known
    }
}
