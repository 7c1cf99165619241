//! Rules over single words, with numbers for all names.

use foldhash::HashSet;
use indexmap::IndexSet;

/// One word of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Variable(u32),
    Constant(u32),
}

/// A relation, by its position in the program, and the words of its arguments.
#[derive(Clone, Debug)]
pub(crate) struct FlatAtom {
    pub relation: usize,
    pub words: Vec<Word>,
}

/// An atom, or a built-in. `element` is the number of words in one member of a set.
#[derive(Clone, Debug)]
pub(crate) enum FlatLiteral {
    Atom { atom: FlatAtom, is_positive: bool },
    Differs(Word, Word),
    Test { function: usize, args: Vec<Word>, is_positive: bool },
    Function { function: usize, args: Vec<Word>, result: Word },
    MakeSet { members: Vec<Word>, element: usize, set: Vec<Word> },
    Member { set: Vec<Word>, member: Vec<Word> },
    Subset { set: Vec<Word>, element: usize, subset: Vec<Word> },
}

#[derive(Clone, Debug)]
pub(crate) struct FlatRule {
    /// Its position among the rules of the program.
    pub position: usize,
    pub is_next: bool,
    pub limit: Option<u32>,
    pub head: FlatAtom,
    pub body: Vec<FlatLiteral>,
}

/// What the rules need from the host. Flat rules refer to each by its position here.
#[derive(Debug, Default)]
pub(crate) struct Names {
    pub functions: IndexSet<String>,
    pub limits: IndexSet<String>,
}

pub(crate) fn variables(words: &[Word]) -> impl Iterator<Item = u32> + '_ {
    words.iter().filter_map(|word| match word {
        Word::Variable(variable) => Some(*variable),
        Word::Constant(_) => None,
    })
}

impl FlatLiteral {
    /// The words that must be bound before it can be applied. A negated atom needs none: its
    /// variables that nothing binds stand for any value.
    pub fn inputs(&self) -> Vec<Word> {
        match self {
            Self::Atom { .. } => Vec::new(),
            Self::Differs(left, right) => vec![*left, *right],
            Self::Test { args, .. } | Self::Function { args, .. } => args.clone(),
            Self::MakeSet { members, .. } => members.clone(),
            Self::Member { set, .. } | Self::Subset { set, .. } => set.clone(),
        }
    }

    /// The words that it binds.
    pub fn outputs(&self) -> Vec<Word> {
        match self {
            Self::Atom { atom, is_positive: true } => atom.words.clone(),
            Self::Atom { .. } | Self::Differs(..) | Self::Test { .. } => Vec::new(),
            Self::Function { result, .. } => vec![*result],
            Self::MakeSet { set: words, .. }
            | Self::Member { member: words, .. }
            | Self::Subset { subset: words, .. } => words.clone(),
        }
    }

    pub fn words(&self) -> Vec<Word> {
        match self {
            Self::Atom { atom, .. } => atom.words.clone(),
            _ => [self.inputs(), self.outputs()].concat(),
        }
    }
}

impl FlatRule {
    /// The atoms of the body, each with whether it must hold or fail.
    pub fn atoms(&self) -> impl Iterator<Item = (&FlatAtom, bool)> {
        self.body.iter().filter_map(|literal| match literal {
            FlatLiteral::Atom { atom, is_positive } => Some((atom, *is_positive)),
            _ => None,
        })
    }

    /// Whether the body binds the variables of the head, and the inputs of its own built-ins.
    pub(super) fn is_range_restricted(&self) -> bool {
        let (mut bound, mut waiting) = (HashSet::default(), Vec::from_iter(&self.body));
        while let Some(at) =
            waiting.iter().position(|next| variables(&next.inputs()).all(|v| bound.contains(&v)))
        {
            bound.extend(variables(&waiting.swap_remove(at).outputs()));
        }
        waiting.is_empty() && variables(&self.head.words).all(|v| bound.contains(&v))
    }
}
