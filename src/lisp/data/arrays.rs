//! Vectors and arrays of any rank. A vector of characters is a [`LispString`] instead.

use std::cell::{Cell, RefCell};

use super::predicates::array_contents;
use super::{check_size, family};
use crate::lisp::{
    Foreign, FromValue, LispString, NIL, Res, Symbol, T, Unwind, Value, apply, builtin, checkpoint, error, sym, symbol,
    type_error,
};

/// An array. It records its element type, but holds any value.
pub struct Array {
    dimensions: RefCell<Vec<usize>>,
    /// In row-major order, and as many as the dimensions say.
    pub elements: RefCell<Vec<Value>>,
    fill_pointer: Cell<Option<usize>>,
    pub element_type: Value,
    adjustable: bool,
}

impl Foreign for Array {
    fn type_name(&self) -> Symbol {
        sym::ARRAY
    }

    fn equal(&self, other: &Value) -> bool {
        self.bits().is_some_and(|bits| other.downcast().and_then(Array::bits) == Some(bits))
    }
}

impl Array {
    /// A simple array. The product of the dimensions is the number of elements.
    pub fn new(dimensions: Vec<usize>, elements: Vec<Value>) -> Array {
        Array {
            dimensions: dimensions.into(),
            elements: elements.into(),
            fill_pointer: None.into(),
            element_type: T,
            adjustable: false,
        }
    }

    /// A simple vector.
    pub fn vector(elements: Vec<Value>) -> Array {
        Array::new(vec![elements.len()], elements)
    }

    /// A simple vector with the element type of this array.
    pub(super) fn similar_vector(&self, elements: Vec<Value>) -> Array {
        Array { element_type: self.element_type.clone(), ..Array::vector(elements) }
    }

    /// The elements of a bit vector.
    pub(super) fn bits(&self) -> Option<Vec<Value>> {
        (self.is_vector() && self.element_type.is(symbol!("BIT"))).then(|| self.active_elements())
    }

    pub fn dimensions(&self) -> Vec<usize> {
        self.dimensions.borrow().clone()
    }

    /// The row-major position that `subscripts` select, if they are within the dimensions.
    #[inline]
    pub fn position(&self, subscripts: &[Value]) -> Option<usize> {
        let dimensions = self.dimensions.borrow();
        if dimensions.len() != subscripts.len() {
            return None;
        }
        dimensions.iter().zip(subscripts).try_fold(0, |position, (&size, subscript)| {
            let index = usize::try_from(subscript.as_fixnum()?).ok().filter(|&index| index < size)?;
            Some(position * size + index)
        })
    }

    pub fn is_vector(&self) -> bool {
        self.dimensions.borrow().len() == 1
    }

    /// The number of elements below the fill pointer, or of all if there is none.
    pub fn active_length(&self) -> usize {
        self.fill_pointer.get().unwrap_or_else(|| self.elements.borrow().len())
    }

    pub fn active_elements(&self) -> Vec<Value> {
        self.elements.borrow()[..self.active_length()].to_vec()
    }
}

/// An argument that is an array of either representation.
#[derive(Clone, Copy)]
pub(super) enum AnyArray<'a> {
    General(&'a Array),
    Text(&'a LispString),
}
use AnyArray::{General, Text};

impl<'a> FromValue<'a> for AnyArray<'a> {
    const EXPECTED: &'static str = "an array";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        value.as_string().map(Text).or_else(|| value.downcast().map(General))
    }
}

fn character(value: &Value) -> Res<char> {
    value.as_char().ok_or_else(|| type_error("string", "a character as an element", value))
}

/// A string of the given characters.
pub(super) fn string_of(elements: &[Value]) -> Res {
    Ok(elements.iter().map(character).collect::<Res<Vec<char>>>()?.into())
}

impl AnyArray<'_> {
    /// The length of a vector.
    #[inline]
    pub fn active_length(self) -> usize {
        match self {
            General(array) => array.active_length(),
            Text(string) => string.chars.borrow().len(),
        }
    }

    fn size(self) -> usize {
        match self {
            General(array) => array.elements.borrow().len(),
            Text(string) => string.chars.borrow().len() + string.reserve.as_ref().map_or(0, |rest| rest.borrow().len()),
        }
    }

    fn dimensions(self) -> Vec<usize> {
        match self {
            General(array) => array.dimensions(),
            Text(_) => vec![self.size()],
        }
    }

    fn fill_pointer(self) -> Option<usize> {
        match self {
            General(array) => array.fill_pointer.get(),
            Text(string) => string.reserve.as_ref().map(|_| string.chars.borrow().len()),
        }
    }

    #[cold]
    fn out_of_bounds(self, subscripts: &[Value]) -> Unwind {
        let dimensions: Value = self.dimensions().into_iter().map(Value::from).collect();
        type_error("aref", &format!("subscripts within the dimensions {dimensions:?}"), &subscripts.into())
    }

    /// The row-major index, which for a vector may still be out of bounds.
    #[inline]
    fn index(self, subscripts: &[Value]) -> Res<usize> {
        let index = match (self, subscripts) {
            (Text(_), [index]) => usize::from_value(index),
            (Text(_), _) => None,
            (General(array), _) => {
                let dimensions = array.dimensions.borrow();
                let index = dimensions.iter().zip(subscripts).try_fold(0usize, |index, (&size, subscript)| {
                    usize::from_value(subscript).filter(|&n| n < size).map(|n| index.wrapping_mul(size).wrapping_add(n))
                });
                index.filter(|_| dimensions.len() == subscripts.len())
            }
        };
        index.ok_or_else(|| self.out_of_bounds(subscripts))
    }
}

/// The element at a row-major index.
#[apply(builtin!)]
#[defun("ROW-MAJOR-AREF", "SVREF", "CHAR", "SCHAR")]
#[inline]
pub(super) fn element(array: AnyArray, index: usize) -> Res {
    let found = match array {
        General(array) => array.elements.borrow().get(index).cloned(),
        Text(string) => {
            let chars = string.chars.borrow();
            let hidden = || string.reserve.as_ref()?.borrow().get(index - chars.len()).copied();
            chars.get(index).copied().or_else(hidden).map(Value::from)
        }
    };
    found.ok_or_else(|| array.out_of_bounds(&[index.into()]))
}

/// Sets the element at a row-major index.
#[apply(builtin!)]
#[defun("SYS::SET-ROW-MAJOR-AREF")]
#[inline]
pub(super) fn set_element(array: AnyArray, index: usize, value: &Value) -> Res {
    if index >= array.size() {
        return Err(array.out_of_bounds(&[index.into()]));
    }
    match array {
        General(array) => array.elements.borrow_mut()[index] = value.clone(),
        Text(string) => {
            let c = character(value)?;
            let mut chars = string.chars.borrow_mut();
            match (index.checked_sub(chars.len()), &string.reserve) {
                (Some(hidden), Some(reserve)) => reserve.borrow_mut()[hidden] = c,
                _ => chars[index] = c,
            }
        }
    }
    Ok(value.clone())
}

family! { (array: AnyArray, arguments: &[Value]) -> Res;
    "The element at the subscripts." "AREF" "BIT" "SBIT" aref => element(array, array.index(arguments)?);
    "The row-major index of the subscripts." "ARRAY-ROW-MAJOR-INDEX" row_major_index =>
        array.index(arguments).map(Value::from);
    "Sets the element at the subscripts to the last argument." "SYS::SET-AREF" set_aref => {
        let (value, subscripts) = arguments.split_last().ok_or_else(|| error("aref: expected a value to store"))?;
        set_element(array, array.index(subscripts)?, value)
    };
}

family! { (array: AnyArray) -> Value;
    "The list of dimensions." "ARRAY-DIMENSIONS" array_dimensions =>
        array.dimensions().into_iter().map(Value::from).collect();
    "The number of dimensions." "ARRAY-RANK" array_rank => array.dimensions().len().into();
    "The number of elements." "ARRAY-TOTAL-SIZE" array_total_size => array.size().into();
    "Whether it has a fill pointer." "ARRAY-HAS-FILL-POINTER-P" has_fill_pointer =>
        array.fill_pointer().is_some().into();
    "Whether `adjust-array` changes it in place." "ADJUSTABLE-ARRAY-P" is_adjustable =>
        (array.fill_pointer().is_some() || matches!(array, General(array) if array.adjustable)).into();
    "The type of the elements." "ARRAY-ELEMENT-TYPE" array_element_type => match array {
        General(array) => array.element_type.clone(),
        Text(_) => symbol!("CHARACTER").into(),
    };
}

/// The fill pointer of a vector.
#[apply(builtin!)]
#[defun("FILL-POINTER")]
fn fill_pointer(vector: AnyArray) -> Res<usize> {
    vector.fill_pointer().ok_or_else(|| crate::lisp::signal(sym::TYPE_ERROR, "expected a vector with a fill pointer"))
}

/// Moves the fill pointer of a vector.
#[apply(builtin!)]
#[defun("SYS::SET-FILL-POINTER")]
fn set_fill_pointer(vector: AnyArray, position: usize) -> Res<usize> {
    let old = fill_pointer(vector)?;
    if position > vector.size() {
        return Err(vector.out_of_bounds(&[position.into()]));
    }
    match vector {
        General(array) => array.fill_pointer.set(Some(position)),
        Text(LispString { chars, reserve: Some(reserve) }) => {
            let (mut chars, mut reserve) = (chars.borrow_mut(), reserve.borrow_mut());
            if position >= old {
                chars.extend(reserve.drain(..position - old));
            } else {
                reserve.splice(..0, chars.drain(position..));
            }
        }
        Text(_) => {}
    }
    Ok(position)
}

/// Adds an element at the fill pointer, growing the vector if need be, and returns its index.
#[apply(builtin!)]
#[defun("VECTOR-PUSH-EXTEND")]
fn vector_push_extend(value: &Value, vector: AnyArray, _extension: Option<usize>) -> Res<usize> {
    let index = check_size("vector-push-extend", fill_pointer(vector)?)?;
    match vector {
        _ if index < vector.size() => drop(set_element(vector, index, value)?),
        General(array) => {
            array.elements.borrow_mut().push(value.clone());
            array.dimensions.borrow_mut().fill(index + 1);
        }
        Text(string) => {
            let c = character(value)?;
            string.chars.borrow_mut().push(c);
        }
    }
    set_fill_pointer(vector, index + 1).map(|_| index)
}

/// A simple vector of the arguments.
#[apply(builtin!)]
#[defun("VECTOR")]
fn vector(elements: &[Value]) -> Value {
    Value::foreign(Array::vector(elements.to_vec()))
}

/// A new array filled with `initial`. If it has a fill pointer, that is at its end.
#[apply(builtin!)]
#[defun("SYS::ALLOCATE-ARRAY")]
fn allocate_array(shape: &Value, element_type: Value, initial: Value, adjustable: bool, filled: bool) -> Res {
    let dimensions: Option<Vec<usize>> = shape.peek_iter().take(256).map(usize::from_value).collect();
    let dimensions = dimensions
        .filter(|all| shape.nthcdr(all.len()).is_nil() && (all.len() == 1 || !filled))
        .ok_or_else(|| type_error("make-array", "non-negative dimensions, and only one with a fill pointer", shape))?;
    let size = check_size("make-array", dimensions.iter().fold(1, |size: usize, &n| size.saturating_mul(n)))?;
    if dimensions.len() == 1 && element_type.is(symbol!("CHARACTER")) {
        let chars = vec![character(&initial)?; size].into();
        return Ok(LispString { chars, reserve: (adjustable || filled).then(Box::default) }.into());
    }
    let fill_pointer = filled.then_some(size).into();
    Ok(Value::foreign(Array { fill_pointer, element_type, adjustable, ..Array::new(dimensions, vec![initial; size]) }))
}

/// Gives an adjustable array the dimensions and elements of another, and a fill pointer at its end.
#[apply(builtin!)]
#[defun("SYS::ADOPT-CONTENTS")]
fn adopt_contents(target: AnyArray, source: AnyArray) -> Res<()> {
    match (target, source) {
        (General(target), General(source)) if target.is_vector() == source.is_vector() => {
            let elements = source.elements.borrow().clone();
            target.fill_pointer.set(target.fill_pointer.get().map(|_| elements.len()));
            target.dimensions.replace(source.dimensions());
            target.elements.replace(elements);
        }
        (Text(LispString { chars, reserve: Some(reserve) }), Text(source)) => {
            let contents = source.chars.borrow().clone();
            chars.replace(contents);
            reserve.take();
        }
        _ => return Err(error("adjust-array: expected the same rank and element type")),
    }
    Ok(())
}

/// Appends the leaves of nested sequences, whose lengths at each level must agree.
fn flatten(contents: Value, level: usize, rank: usize, shape: &mut Vec<usize>, leaves: &mut Vec<Value>) -> Res<()> {
    checkpoint()?;
    if level == rank {
        leaves.push(contents);
        return Ok(());
    }
    let mut items = array_contents(&contents).map_or(Vec::new(), |(_, items)| items);
    if AnyArray::from_value(&contents).is_none() {
        super::lists::walk("make-array", &contents, |item| items.push(item.clone()))?;
    }
    match shape.get(level) {
        None => shape.push(items.len()),
        Some(&size) if size == items.len() => {}
        Some(size) => return Err(type_error("make-array", &format!("{size} elements"), &contents)),
    }
    items.into_iter().try_for_each(|item| flatten(item, level + 1, rank, shape, leaves))
}

/// The array of the given rank whose contents are nested sequences.
#[apply(builtin!)]
#[defun("SYS::LIST-TO-ARRAY")]
fn list_to_array(rank: usize, contents: Value) -> Res {
    if rank > 256 {
        return Err(type_error("make-array", "a rank of at most 256", &rank.into()));
    }
    let (mut shape, mut leaves) = (Vec::new(), Vec::new());
    flatten(contents, 0, rank, &mut shape, &mut leaves)?;
    shape.resize(rank, 0);
    Ok(Value::foreign(Array::new(shape, leaves)))
}

/// Sets all the elements of an array from nested sequences.
#[apply(builtin!)]
#[defun("SYS::FILL-ARRAY-FROM")]
fn fill_array_from(array: AnyArray, contents: Value) -> Res {
    let (mut shape, mut leaves) = (array.dimensions(), Vec::new());
    flatten(contents, 0, shape.len(), &mut shape, &mut leaves)?;
    leaves.iter().enumerate().try_fold(NIL, |_, (index, leaf)| set_element(array, index, leaf))
}
