//! Analysis of the forms that bind variables and functions.

use std::rc::Rc;

use super::analyze::{Analyzer, Context, branch, malformed, variable_name};
use super::definitions::function_symbol;
use super::lambda_list::{Defaulted, LambdaList};
use super::machine::Signature;
use super::scope::{Meaning, Scope};
use super::tree::{Group, Lambda, Node, Target, Variable};
use crate::lisp::{Flag, NIL, Res, T, Value, bundle, cons, list, sym};

/// A body, with its declarations and documentation taken off.
pub struct Body {
    pub forms: Value,
    pub documentation: Option<Value>,
    /// The variables that are declared special.
    specials: Vec<Value>,
}

impl Body {
    pub fn parse(forms: &Value, is_documented: bool) -> Body {
        let mut body = Body { forms: forms.clone(), documentation: None, specials: Vec::new() };
        while let Some((first, rest)) = body.forms.uncons() {
            if first.car().is(sym::DECLARE) {
                let specials = first.cdr().iter().filter(|declaration| declaration.car().is(sym::SPECIAL));
                body.specials.extend(specials.flat_map(|declaration| declaration.cdr().iter()));
            } else if is_documented && first.is_string() && rest.is_cons() {
                body.documentation.get_or_insert(first);
            } else {
                break;
            }
            body.forms = rest;
        }
        body
    }

    pub fn special_declaration(&self) -> Value {
        list![sym::DECLARE, cons(sym::SPECIAL.into(), self.specials.as_slice().into())]
    }

    /// Whether a binding of `name` around this body is dynamic. What a user has proclaimed does not
    /// reach bundled code, which may be compiled at any time.
    fn is_special(&self, name: &Value) -> Res<bool> {
        let symbol = variable_name(name)?;
        let is_proclaimed = symbol.has(Flag::Special) && !(bundle::is_active() && symbol.has(Flag::UserSpecial));
        Ok(is_proclaimed || self.specials.contains(name))
    }

    fn declare(&self, mut scope: Scope) -> Scope {
        for name in &self.specials {
            scope.add(name.clone(), Meaning::Special);
        }
        scope
    }
}

/// The bindings of one form, as they are collected.
struct Steps<'a> {
    body: &'a Body,
    scope: Scope,
    steps: Vec<(Target, Node)>,
}

impl<'a> Steps<'a> {
    fn new(body: &'a Body, scope: &Scope) -> Steps<'a> {
        Steps { body, scope: scope.clone(), steps: Vec::new() }
    }

    /// Brings `name` into scope, in the slot of `variable` unless it is special.
    fn target(&mut self, name: &Value, variable: Rc<Variable>) -> Res<Target> {
        let (meaning, target) = match self.body.is_special(name)? {
            true => (Meaning::Special, Target::Special(name.clone())),
            false => (Meaning::Variable(variable.clone()), Target::Lexical(variable)),
        };
        self.scope.add(name.clone(), meaning);
        Ok(target)
    }

    fn bind(&mut self, analyzer: &mut Analyzer, name: &Value, value: Node) -> Res<()> {
        let target = self.target(name, analyzer.new_variable())?;
        self.steps.push((target, value));
        Ok(())
    }

    /// Names a value that is already in the slot of `variable`.
    fn adopt(&mut self, analyzer: &mut Analyzer, name: &Value, variable: &Rc<Variable>) -> Res<()> {
        if let target @ Target::Special(_) = self.target(name, variable.clone())? {
            self.steps.push((target, analyzer.reference(variable)));
        }
        Ok(())
    }

    fn bind_defaulted(&mut self, analyzer: &mut Analyzer, parameter: &Defaulted, argument: &Rc<Variable>) -> Res<()> {
        let is_missing = |analyzer: &mut Analyzer| {
            Node::Call(sym::EQ.into(), vec![analyzer.reference(argument), Node::Constant(sym::UNSUPPLIED.into())])
        };
        let default = analyzer.analyze(&parameter.default, &self.scope)?;
        let value = branch(is_missing(analyzer), default, analyzer.reference(argument));
        self.bind(analyzer, &parameter.pattern, value)?;
        let Some(supplied) = &parameter.supplied else { return Ok(()) };
        let is_supplied = branch(is_missing(analyzer), Node::Constant(NIL), Node::Constant(T));
        self.bind(analyzer, supplied, is_supplied)
    }

    fn around(self, inner: impl FnOnce(&Scope) -> Res<Node>) -> Res<Node> {
        let inner = inner(&self.body.declare(self.scope))?;
        Ok(if self.steps.is_empty() { inner } else { Node::Let(self.steps, inner.into()) })
    }
}

impl Analyzer {
    pub fn locally(&mut self, forms: &Value, scope: Scope) -> Res<Node> {
        let body = Body::parse(forms, false);
        self.progn(&body.forms, &body.declare(scope))
    }

    pub fn symbol_macrolet(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let mut inner = scope.clone();
        for definition in form.nth(1).iter() {
            inner.add(definition.car(), Meaning::SymbolMacro(definition.nth(1)));
        }
        self.locally(&form.nthcdr(2), inner)
    }

    pub fn let_form(&mut self, form: &Value, is_sequential: bool, scope: &Scope) -> Res<Node> {
        let (bindings, body) = (form.nth(1), Body::parse(&form.nthcdr(2), false));
        if !bindings.is_list() || bindings.iter().any(|binding| binding.length() > 2) {
            return Err(malformed(form));
        }
        let mut steps = Steps::new(&body, scope);
        let mut waiting = Vec::new();
        for binding in bindings.iter() {
            let name = if binding.is_cons() { binding.car() } else { binding.clone() };
            let value = self.analyze(&binding.nth(1), if is_sequential { &steps.scope } else { scope })?;
            if is_sequential || bindings.cdr().is_nil() {
                steps.bind(self, &name, value)?;
            } else {
                let variable = self.new_variable();
                steps.steps.push((Target::Lexical(variable.clone()), value));
                waiting.push((name, variable));
            }
        }
        for (name, variable) in waiting {
            steps.adopt(self, &name, &variable)?;
        }
        steps.around(|scope| self.progn(&body.forms, scope))
    }

    pub fn multiple_value_bind(&mut self, form: &Value, scope: &Scope) -> Res<Node> {
        let (values, body) = (self.analyze(&form.nth(2), scope)?, Body::parse(&form.nthcdr(3), false));
        let mut steps = Steps::new(&body, scope);
        let targets = form.nth(1).iter().map(|name| steps.target(&name, self.new_variable())).collect::<Res<_>>()?;
        Ok(Node::BindValues(targets, Box::new([values, steps.around(|scope| self.progn(&body.forms, scope))?])))
    }

    pub fn local_functions(&mut self, form: &Value, are_recursive: bool, scope: &Scope) -> Res<Node> {
        let definitions: Vec<(Value, Value)> = form.nth(1).iter().map(|entry| (entry.car(), entry.cdr())).collect();
        let variables: Vec<Rc<Variable>> = definitions.iter().map(|_| self.new_variable()).collect();
        let mut inner = scope.clone();
        for ((name, _), variable) in definitions.iter().zip(&variables) {
            inner.add(function_symbol(name)?.into(), Meaning::Function(variable.clone()));
        }
        let group = self.group(&definitions, variables.clone(), if are_recursive { &inner } else { scope })?;
        Ok(Node::Labels(variables, group, self.locally(&form.nthcdr(2), inner)?.into()))
    }

    /// Analyses functions that share an environment, each given as a name and `(lambda-list . body)`.
    pub fn group(&mut self, definitions: &[(Value, Value)], siblings: Vec<Rc<Variable>>, scope: &Scope) -> Res<Group> {
        self.outer.push(std::mem::replace(&mut self.context, Context { siblings, ..Context::default() }));
        let lambdas =
            definitions.iter().map(|(name, definition)| self.lambda(name, definition, scope)).collect::<Res<_>>()?;
        let context = std::mem::replace(&mut self.context, self.outer.pop().unwrap_or_default());
        Ok(Group { lambdas, captures: context.captures.into_iter().map(|(_, place)| place).collect() })
    }

    /// The arguments arrive in the first slots: required, optional, rest, then keyword ones.
    fn lambda(&mut self, name: &Value, definition: &Value, scope: &Scope) -> Res<Lambda> {
        (self.context.next_slot, self.context.slot_count) = (0, 0);
        let (list, body) = (LambdaList::parse(&definition.car())?, Body::parse(&definition.cdr(), true));
        let keys = list.keys.as_deref().unwrap_or_default();
        let [required, optional, rest, keyed] =
            [list.required.len(), list.optional.len(), list.rest.iter().len(), keys.len()]
                .map(|count| (0..count).map(|_| self.new_variable()).collect::<Vec<_>>());
        let mut steps = Steps::new(&body, scope);
        for (name, argument) in list.required.iter().zip(&required) {
            steps.adopt(self, name, argument)?;
        }
        for (parameter, argument) in list.optional.iter().zip(&optional) {
            steps.bind_defaulted(self, parameter, argument)?;
        }
        for (name, argument) in list.rest.iter().zip(&rest) {
            steps.adopt(self, name, argument)?;
        }
        for ((_, parameter), argument) in keys.iter().zip(&keyed) {
            steps.bind_defaulted(self, parameter, argument)?;
        }
        for auxiliary in &list.auxiliary {
            let value = self.analyze(&auxiliary.default, &steps.scope)?;
            steps.bind(self, &auxiliary.pattern, value)?;
        }
        let node = steps.around(|scope| match name.is_nil() {
            true => self.progn(&body.forms, scope),
            false => self.block(&if name.is_cons() { name.nth(1) } else { name.clone() }, &body.forms, scope),
        })?;
        let signature = Signature {
            name: name.clone(),
            documentation: body.documentation.clone().into(),
            required: required.len(),
            optional: optional.len(),
            has_rest: list.rest.is_some(),
            keys: list.keys.as_ref().map(|keys| keys.iter().map(|&(key, _)| key).collect()),
            allows_other_keys: list.allows_other_keys,
            slot_count: self.context.slot_count,
        };
        Ok(Lambda { signature, parameters: required.into_iter().chain(rest).collect(), body: node })
    }
}
