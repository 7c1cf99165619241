//! Splits a `FILTER`, so that each part is tested as soon as its own variables are known.
//!
//! Splitting at `&&` keeps errors closed. `a && b` is true or an error just when neither side is
//! false, which is what a body asks; it is true just when both are, which is what a head asks.

use tacita_logic::MAX_OPERANDS;

use super::pieces::Piece;
use crate::lexer::Kind;
use crate::reader::Written;

/// Splits at the outermost `&&` for as long as a part has several variables.
pub fn conjuncts<'p, 'a>(pieces: &'p [Piece<'a>]) -> Vec<&'p [Piece<'a>]> {
    let pieces = unwrapped(pieces);
    let depth = pieces.first().map(|first| first.depth);
    let is_outermost = |piece: &Piece, symbol| Some(piece.depth) == depth && piece.token.is(symbol);
    let has = |symbol| pieces.iter().any(|piece| is_outermost(piece, symbol));
    if variables(pieces).len() < 2 || has("||") || !has("&&") {
        return vec![pieces];
    }
    pieces.split(|piece| is_outermost(piece, "&&")).flat_map(conjuncts).collect()
}

/// Takes off the parentheses around the whole.
pub fn unwrapped<'p, 'a>(mut pieces: &'p [Piece<'a>]) -> &'p [Piece<'a>] {
    while let [first, inner @ .., _] = pieces
        && first.token.is("(")
        && inner.iter().all(|piece| piece.depth > first.depth)
    {
        pieces = inner;
    }
    pieces
}

/// The different variables, up to one more than a test may have.
pub fn variables<'a>(pieces: &[Piece<'a>]) -> Vec<Written<&'a str>> {
    let mut found: Vec<Written<&str>> = Vec::new();
    for piece in pieces {
        if let Kind::Variable(name) = piece.token.kind
            && found.len() <= MAX_OPERANDS
            && found.iter().all(|known| known.value != name)
        {
            found.push(Written { value: name, span: piece.token.span.clone() });
        }
    }
    found
}
