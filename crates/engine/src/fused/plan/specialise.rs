//! Gives a node its own pipes for each class or property that it tells apart.

use super::dispatch::{Dispatch, best_column};
use super::fold::Folder;
use super::{Node, NodeId, NodeKind, Operand, Pipe, Plan, Target};

/// How many pipes may be tried for one node. Past that, its tables are looked up at run time.
const EFFORT: usize = 1 << 14;

impl Plan {
    pub(super) fn specialise(&mut self) {
        for id in self.views_first() {
            let effort = &mut { EFFORT };
            let pipes = std::mem::take(&mut self.nodes[id].pipes).into_iter();
            let folded = self.folder(self.nodes[id].frame, effort).fold(pipes);
            (self.nodes[id].pipes, self.nodes[id].frame) = folded;
            self.specialise_node(id, effort);
        }
    }

    fn specialise_node(&mut self, id: NodeId, effort: &mut usize) {
        let node = &mut self.nodes[id];
        node.dispatch = Dispatch::new(&mut node.pipes, node.width, &self.indexes);
        let Node { width, frame, ref dispatch, .. } = self.nodes[id];
        let column = dispatch.column as u32;
        for word in dispatch.words() {
            let node = &self.nodes[id];
            let taken = node.dispatch.pipes_of(word);
            if taken.len() >= *effort {
                continue;
            }
            let bound = taken.iter().map(|&at| node.pipes[at as usize].with_words(column, &[word]));
            let (mut pipes, frame) = self.folder(frame, effort).fold(bound);
            // The class of an `rdf:type` fact is a second such word.
            if best_column(&pipes, width, &self.indexes).is_some_and(|(_, words)| words < *effort) {
                let view = self.nodes.len();
                self.nodes.push(Node { pipes, frame, ..Node::new(NodeKind::View, width) });
                self.specialise_node(view, effort);
                let row = (0..width as u32).map(Operand::Register).collect();
                let to_view = Pipe { ops: Vec::new(), row, target: Target::View(view) };
                pipes = vec![to_view.with_words(column, &[word])];
            }
            let node = &mut self.nodes[id];
            let first = node.pipes.len() as u32;
            node.pipes.extend(pipes);
            node.dispatch.redirect(word, first..node.pipes.len() as u32);
            node.frame = node.frame.max(frame);
        }
    }

    fn folder<'a>(&'a self, frame: usize, effort: &'a mut usize) -> Folder<'a> {
        Folder { nodes: &self.nodes, indexes: &self.indexes, effort, frame }
    }
}
