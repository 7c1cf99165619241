//! The fixed Datalog rules of Tacita. The compiler joins them with the rules of a policy.
//!
//! In a *template*, `$` stands for a prefix, so that one text serves several sets of facts.

/// A file of rules.
#[derive(Clone, Copy, Debug)]
pub struct File {
    /// Its name, for messages.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
}

macro_rules! embed {
    ($($constant:ident = $name:literal;)*) => {$(
        #[doc = concat!("`", $name, "`.")]
        pub const $constant: File = File { name: $name, text: include_str!($name) };
    )*};
}

embed! {
    BASE = "base.dl";
    ABOUT = "about.dl";
    CLOSURE = "closure.dl";
    GOALS = "goals.dl";
    SELECT = "select.dl";
    IMAGES = "images.dl";
    ROUNDS = "rounds.dl";
    MPV = "mpv.dl";
    AMPV = "ampv.dl";
    PUBLISH = "publish.dl";
    WHOLE_CLOSURE = "whole-closure.dl";
    ASSERTED_ONLY = "asserted-only.dl";
}
