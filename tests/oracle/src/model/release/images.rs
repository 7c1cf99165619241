//! The images of violations, less their public facts.

use crate::model::grounding::Grounding;
use crate::reasoner::set::{Set, keep_minimal};
use crate::{Binding, Facts};

/// A minimal image that has only public facts, under a binding whose head fails.
pub(super) struct PublicImage {
    pub(super) rule: String,
    pub(super) binding: Binding,
    pub(super) facts: Facts,
}

/// The images of the bindings whose heads fail.
#[derive(Default)]
pub(super) struct Images {
    /// What is not public of each image, if that is minimal for its own rule and binding.
    pub(super) kept: Vec<Set>,
    pub(super) set_aside: Vec<PublicImage>,
}

impl Images {
    /// Adds the images of one rule, whose heads are judged on `known`.
    pub(super) fn add(
        &mut self,
        grounding: &mut Grounding,
        rule: usize,
        known: &Set,
        public: &Set,
    ) {
        for (binding, images) in grounding.violations(rule, known) {
            let mut kept = Vec::new();
            for image in images {
                if image.is_subset(public) {
                    self.set_aside.push(PublicImage {
                        rule: grounding.rules[rule].name.clone(),
                        binding: binding.clone(),
                        facts: grounding.chase.facts_in(&image),
                    });
                } else {
                    kept.push(image.minus(public));
                }
            }
            keep_minimal(&mut kept);
            self.kept.extend(kept);
        }
    }
}
