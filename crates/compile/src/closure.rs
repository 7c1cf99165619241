//! Fills in an instance of the template in `closure.dl`.

use tacita_diagnostic::Result;
use tacita_logic::{Horn, Theory};

use crate::builder::Builder;
use crate::goals::Resolver;

impl Builder {
    /// Gives the closure of this name its OWL 2 QL axioms, and the active axioms that pass a test.
    pub fn closure(
        &mut self,
        closure: &str,
        theory: &Theory,
        resolver: Resolver<'_>,
        is_used: impl Fn(&Horn) -> bool,
    ) -> Result<()> {
        self.implications(closure, resolver.rewriter.hierarchy, resolver.possible)?;
        self.axioms(closure, theory, resolver, is_used);
        Ok(())
    }
}
