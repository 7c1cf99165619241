//! N-Triples and N-Quads on all threads.
//!
//! Each thread parses a block against a table of its own. The blocks then take turns, in file
//! order, to intern their distinct terms, so term numbers depend on neither threads nor blocks.

pub(crate) mod block;
pub(crate) mod canonical;
mod local_terms;
mod turns;

use std::sync::Mutex;

use rayon::prelude::*;
use tacita_diagnostic::Result;

use super::blocks::Blocks;
use super::builder::Builder;
use crate::compression::Bytes;
use crate::input::read_failure;
use block::Block;
use turns::Turns;

pub(super) fn read(bytes: Bytes, builder: &mut Builder) -> Result<()> {
    let (format, options) = (builder.format, builder.options);
    let source = Mutex::new((Blocks::new(bytes, options), 0));
    let turns = Turns::new((builder, 0));
    (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).for_each(|_| {
        let mut buffer = Vec::new();
        let mut block = Block::new(format, options);
        loop {
            let Ok(mut source) = source.lock() else { return };
            let (blocks, count) = &mut *source;
            let Some(text) = blocks.next(&mut buffer).transpose() else { return };
            let turn = turns.ticket(*count);
            *count += 1;
            drop(source);
            let parsed = text.map(|text| block.parse(text));
            let goes_on = turn.take(|(builder, lines_before)| {
                parsed.map_err(|error| read_failure(&builder.document.name, &error))?;
                block.merge_into(builder, lines_before)
            });
            if !goes_on {
                return;
            }
        }
    });
    turns.outcome()
}
