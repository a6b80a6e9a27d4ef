//! The tests' own syntax trees. A flag tells the universal form of an operator from its dual.

pub const DECLARATIONS: &str = "
    sort D = struct d1 | d2 | d3;
         M = struct ack | msg(num: Nat)?is_msg;
    map  N: Pos;
         next: D -> D;
         small, odd: Nat -> Bool;
         weight: M -> Nat;
    var  k: Nat;
    eqn  N = 2;
         next(d1) = d2; next(d2) = d3; next(d3) = d1;
         k < N -> small(k) = true;
         k >= N -> small(k) = false;
         odd(0) = false;
         k > 0 -> odd(k) = !odd(Int2Nat(k - 1));
         weight(ack) = 0;
         weight(msg(k)) = k mod 3;";

pub type Name = &'static str;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Pos,
    Nat,
    Int,
    D,
    M,
}

/// Within a sort, the derived order is that of mCRL2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(i64),
    D(i64),
    Ack,
    Msg(i64),
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(Value),
    /// A variable or a state parameter.
    Name(Name),
    Apply(Name, Vec<Expression>),
    Quantifier(bool, Name, Sort, Box<Expression>),
}

#[derive(Clone, Debug)]
pub enum Action {
    Constant(bool),
    Multi(Vec<(Name, Vec<Expression>)>),
    Val(Expression),
    Not(Box<Action>),
    /// `&&`, `||` or `=>`.
    Infix(Name, Box<Action>, Box<Action>),
    Quantifier(bool, Name, Sort, Box<Action>),
}

#[derive(Clone, Debug)]
pub enum Regular {
    Nil,
    Action(Action),
    Sequence(Box<Regular>, Box<Regular>),
    Choice(Box<Regular>, Box<Regular>),
    Star(Box<Regular>),
    Plus(Box<Regular>),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Constant(bool),
    Proposition(Name),
    Val(Expression),
    Variable(Name, Vec<Expression>),
    Not(Box<Formula>),
    /// `&&`, `||` or `=>`.
    Infix(Name, Box<Formula>, Box<Formula>),
    Modality(bool, Regular, Box<Formula>),
    Quantifier(bool, Name, Sort, Box<Formula>),
    Fixpoint(bool, Name, Vec<(Name, Sort, Expression)>, Box<Formula>),
    /// `X`, `F` or `G`, on all paths or on some.
    Temporal(bool, char, Box<Formula>),
    Until(bool, Box<Formula>, Box<Formula>),
}

impl Formula {
    /// The paper's φ*, for a formula without CTL.
    pub fn dual(&self) -> Formula {
        use Formula::*;
        let dual = |formula: &Formula| Box::new(formula.dual());
        match self {
            Constant(value) => Constant(!value),
            Proposition(_) | Val(_) => Not(Box::new(self.clone())),
            Variable(..) => self.clone(),
            Not(f) => Not(dual(f)),
            Infix("&&", f, g) => Infix("||", dual(f), dual(g)),
            Infix("||", f, g) => Infix("&&", dual(f), dual(g)),
            Infix(_, f, g) => Infix("&&", Box::new(Not(dual(f))), dual(g)),
            Modality(all, path, f) => Modality(!all, path.clone(), dual(f)),
            Quantifier(all, x, sort, f) => Quantifier(!all, x, *sort, dual(f)),
            Fixpoint(nu, x, parameters, f) => Fixpoint(!nu, x, parameters.clone(), dual(f)),
            Temporal(..) | Until(..) => panic!("CTL has no duals of its own"),
        }
    }
}
