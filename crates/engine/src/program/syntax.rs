//! Declarations, rules and their parts.

use std::fmt;

use indexmap::IndexMap;

/// Declarations and rules. Their order means nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The column types, besides the built-in `term` and `number`.
    pub types: IndexMap<String, Type>,
    /// The relations, by name.
    pub relations: IndexMap<String, Relation>,
    /// The rules.
    pub rules: Vec<Rule>,
}

/// `.type fact = 3 term.`: up to `count` values of another type, padded with zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    /// The most elements.
    pub count: usize,
    /// The type of each.
    pub element: String,
}

/// A declared relation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    /// Where its rows come from.
    pub kind: RelationKind,
    /// The type of each column.
    pub columns: Vec<String>,
    /// The words of a table's rows, one row after the other.
    pub rows: Vec<u32>,
    /// `.output`: its final rows are reported.
    pub is_output: bool,
    /// `.trace`: in batch, each change to it is reported with its round.
    pub is_traced: bool,
    /// `.rare`: it is expected to be small, so joins start from it.
    pub is_rare: bool,
    /// `.within`: the relation that always has each of its rows. The fused engine trusts this.
    pub within: Option<String>,
    /// The remark printed above it.
    pub comment: Option<String>,
    /// The part of the printed program that it is in.
    pub section: usize,
}

/// Where the rows of a relation come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RelationKind {
    /// Fed from outside.
    Input,
    /// Derived, and passed on to its readers without being kept.
    View,
    /// Derived, and kept as a set.
    Stored,
    /// Fixed rows, which every worker holds.
    Table,
    /// Decided by the host, given all columns.
    Test,
    /// The host computes the last column from the others.
    Function,
}

/// `head :- body.`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The remark printed above it.
    pub comment: Option<String>,
    /// The part of the printed program that it is in.
    pub section: usize,
    /// `next`: the head holds from the following round on.
    pub is_next: bool,
    /// `@limit(name)`: rows that its joins multiply count against the run's limit of that name.
    pub limit: Option<String>,
    /// What is derived.
    pub head: Atom,
    /// What must hold.
    pub body: Vec<Literal>,
}

/// A relation or a built-in, with its arguments.
///
/// The built-ins treat a value of a declared type as a set: `set(S, A, B, …)` makes one,
/// `member(A, S)` lists its members, and `subset(R, S)` its proper, non-empty subsets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    /// The name of the relation.
    pub relation: String,
    /// One argument for each column.
    pub args: Vec<Expr>,
}

/// One condition of a body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    /// The atom holds.
    Holds(Atom),
    /// `!atom`: no row matches it.
    Fails(Atom),
    /// `A != B`, of single words.
    Differs(Expr, Expr),
}

/// An argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A name. In text, it starts with a capital.
    Variable(String),
    /// `_`.
    Any,
    /// A number.
    Number(u32),
    /// A constant whose text only the host knows.
    Symbol(u32),
    /// `(A, B, …)`: single words that make up one value.
    Tuple(Vec<Expr>),
}

/// A fault in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProgramError(pub String);

impl fmt::Display for ProgramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ProgramError {}

impl Relation {
    /// A relation with no rows and no marks.
    pub fn new<S: Into<String>>(kind: RelationKind, columns: impl IntoIterator<Item = S>) -> Self {
        Self {
            kind,
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            is_output: false,
            is_traced: false,
            is_rare: false,
            within: None,
            comment: None,
            section: 0,
        }
    }
}

impl RelationKind {
    pub(super) const KEYWORDS: [(Self, &'static str); 6] = [
        (Self::Input, "input"),
        (Self::View, "view"),
        (Self::Stored, "stored"),
        (Self::Table, "table"),
        (Self::Test, "test"),
        (Self::Function, "function"),
    ];

    pub(crate) fn is_derived(self) -> bool {
        matches!(self, Self::View | Self::Stored)
    }
}

impl Rule {
    /// A plain rule.
    pub fn new(head: Atom, body: impl IntoIterator<Item = Literal>) -> Self {
        let body = body.into_iter().collect();
        Self { comment: None, section: 0, is_next: false, limit: None, head, body }
    }

    /// The atoms of the body, negated or not.
    pub fn body_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().filter_map(|literal| match literal {
            Literal::Holds(atom) | Literal::Fails(atom) => Some(atom),
            Literal::Differs(..) => None,
        })
    }
}

impl Atom {
    /// The atom with these arguments.
    pub fn new(relation: impl Into<String>, args: impl IntoIterator<Item = Expr>) -> Self {
        Self { relation: relation.into(), args: args.into_iter().collect() }
    }
}

impl Program {
    /// The name of the relation at a position.
    pub(crate) fn name(&self, relation: usize) -> &str {
        self.relations.get_index(relation).map_or("", |(name, _)| name)
    }

    /// The relation of this name.
    pub fn relation_mut(&mut self, name: &str) -> Result<&mut Relation, ProgramError> {
        self.relations.get_mut(name).ok_or_else(|| ProgramError(format!("{name} is not declared")))
    }
}
