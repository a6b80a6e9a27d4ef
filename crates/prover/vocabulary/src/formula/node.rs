//! One way to walk the trees of all the languages that a formula is written in.

use super::syntax::{Data, Span, Tree, Typed};
use super::{Action, Regular, State};
use std::ops::Range;

/// A tree of any of those languages, lent for `'t`, of a text that is lent for `'a`.
#[derive(Clone, Copy)]
pub enum Node<'t, 'a> {
    /// A state or path formula.
    State(&'t Tree<State<'a>>),
    /// A regular formula that is more than one step.
    Regular(&'t Tree<Regular<'a>>),
    /// An action formula, and its place.
    Action(&'t Action<'a>, Span),
    /// A data expression.
    Data(&'t Tree<Data<'a>>),
}

/// A node that a walk comes to.
#[derive(Clone, Copy)]
pub struct Visit<'t, 'a> {
    /// The node itself.
    pub node: Node<'t, 'a>,
    /// The node that it is an operand of, unless the walk starts here.
    pub parent: Option<Node<'t, 'a>>,
}

/// A name with its arguments, of which there may be none.
pub type Term<'t, 'a> = (&'a str, &'t [Tree<Data<'a>>]);

impl<'t, 'a> Node<'t, 'a> {
    pub(super) fn of_path(tree: &'t Tree<Regular<'a>>) -> Self {
        match &*tree.kind {
            Regular::Step(action) => Node::Action(action, tree.span),
            _ => Node::Regular(tree),
        }
    }

    fn of_action(tree: &'t Tree<Action<'a>>) -> Self {
        Node::Action(&tree.kind, tree.span)
    }

    /// Its place in the text, without any brackets around it.
    pub fn span(self) -> Range<usize> {
        let span = match self {
            Node::State(tree) => tree.span,
            Node::Regular(tree) => tree.span,
            Node::Action(_, span) => span,
            Node::Data(tree) => tree.span,
        };
        span.start..span.end
    }

    /// The nodes directly within it, in the order of the text.
    pub fn operands(self) -> Vec<Self> {
        match self {
            Node::State(tree) => of_state(&tree.kind),
            Node::Regular(tree) => of_regular(&tree.kind),
            Node::Action(action, _) => of_action(action),
            Node::Data(tree) => of_data(&tree.kind),
        }
    }

    /// The data variables that it binds in its last operand.
    pub fn variables(self) -> Vec<&'t Typed<'a>> {
        match self {
            Node::State(tree) => match &*tree.kind {
                State::Quantifier(_, variable, _) => vec![variable],
                State::Fixpoint(_, _, parameters, ..) => parameters.iter().collect(),
                _ => Vec::new(),
            },
            Node::Action(Action::Quantifier(_, variable, _), _) => vec![variable],
            Node::Data(tree) => match &*tree.kind {
                Data::Quantifier(_, variable, _) | Data::Comprehension(variable, _) => {
                    vec![variable]
                }
                Data::Lambda(variables, _) => variables.iter().collect(),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// The name that it binds in its last operand, if it is a fixpoint.
    pub fn fixpoint(self) -> Option<&'a str> {
        match self {
            Node::State(tree) => match *tree.kind {
                State::Fixpoint(_, name, ..) => Some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// The names of its variables and its fixpoint.
    pub fn binds(self) -> impl Iterator<Item = &'a str> {
        let variables = self.variables().into_iter();
        (variables.map(|variable| variable.name)).chain(self.fixpoint())
    }

    /// The actions of a multi-action, or a name in a state formula. Only its binders and the model
    /// tell whether that is an action, a proposition or a fixpoint variable.
    pub fn terms(self) -> Vec<Term<'t, 'a>> {
        match self {
            Node::State(tree) => match &*tree.kind {
                State::Name(name, arguments) => vec![(*name, &arguments[..])],
                _ => Vec::new(),
            },
            Node::Action(Action::Multi(actions), _) => {
                let each = actions.iter();
                Vec::from_iter(each.map(|(name, arguments)| (*name, &arguments[..])))
            }
            _ => Vec::new(),
        }
    }

    /// It and all nodes within it, each before its operands.
    pub fn walk(self) -> impl Iterator<Item = Visit<'t, 'a>> {
        self.walk_within(|_| true)
    }

    /// The same, without the operands of the nodes that `enters` refuses.
    pub fn walk_within(self, enters: impl Fn(Self) -> bool) -> impl Iterator<Item = Visit<'t, 'a>> {
        let (node, parent) = (self, None);
        let mut waiting = vec![Visit { node, parent }];
        std::iter::from_fn(move || {
            let visit = waiting.pop()?;
            if enters(visit.node) {
                let (operands, parent) = (visit.node.operands().into_iter(), Some(visit.node));
                waiting.extend(operands.rev().map(|node| Visit { node, parent }));
            }
            Some(visit)
        })
    }
}

fn of_state<'t, 'a>(state: &'t State<'a>) -> Vec<Node<'t, 'a>> {
    match state {
        State::Constant(_) => Vec::new(),
        State::Val(data) => vec![Node::Data(data)],
        State::Name(_, arguments) => arguments.iter().map(Node::Data).collect(),
        State::Not(operand)
        | State::Quantifier(_, _, operand)
        | State::Ctl(_, _, operand)
        | State::Paths(_, operand) => vec![Node::State(operand)],
        State::Connective(_, operands)
        | State::Until(_, _, operands)
        | State::Linear(_, operands)
        | State::Iff(operands) => operands.iter().map(Node::State).collect(),
        State::Modality(_, path, then) => vec![Node::of_path(path), Node::State(then)],
        State::Fixpoint(.., values, body) => {
            let values = values.iter().map(Node::Data);
            values.chain([Node::State(body)]).collect()
        }
        State::Step(_, action) => vec![Node::of_action(action)],
    }
}

fn of_regular<'t, 'a>(path: &'t Regular<'a>) -> Vec<Node<'t, 'a>> {
    match path {
        Regular::Nil | Regular::Step(_) => Vec::new(),
        Regular::Sequence(paths) | Regular::Choice(paths) => {
            paths.iter().map(Node::of_path).collect()
        }
        Regular::Star(path) | Regular::Plus(path) => vec![Node::of_path(path)],
    }
}

fn of_action<'t, 'a>(action: &'t Action<'a>) -> Vec<Node<'t, 'a>> {
    match action {
        Action::Constant(_) | Action::Quoted(_) | Action::Like(_) => Vec::new(),
        Action::Val(data) => vec![Node::Data(data)],
        Action::Multi(actions) => {
            let arguments = actions.iter().flat_map(|(_, arguments)| arguments);
            arguments.map(Node::Data).collect()
        }
        Action::Not(operand) | Action::Quantifier(_, _, operand) => vec![Node::of_action(operand)],
        Action::Connective(_, operands) => operands.iter().map(Node::of_action).collect(),
    }
}

fn of_data<'t, 'a>(data: &'t Data<'a>) -> Vec<Node<'t, 'a>> {
    let operands: Vec<&Tree<Data>> = match data {
        Data::Bool(_) | Data::Number(_) => Vec::new(),
        Data::Name(_, operands) | Data::Operator(_, operands) => operands.iter().collect(),
        Data::Apply(function, arguments) => [function].into_iter().chain(arguments).collect(),
        Data::Quantifier(_, _, body) | Data::Lambda(_, body) | Data::Comprehension(_, body) => {
            vec![body]
        }
        Data::Where(body, definitions) => {
            let values = definitions.iter().map(|(_, value)| value);
            [body].into_iter().chain(values).collect()
        }
    };
    operands.into_iter().map(Node::Data).collect()
}
