//! Finds what repeats, by replacing the commonest pair of neighbours again and again (Re-Pair).

use crate::import::tracker::convert::command::Command;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

/// An index into [`Grammar::symbols`].
pub type SymbolId = u32;
type Pair = [SymbolId; 2];

#[derive(Clone, Copy)]
pub enum Symbol {
    Command(Command),
    /// Two earlier symbols, one after the other.
    Pair(Pair),
}

pub struct Grammar {
    pub symbols: Vec<Symbol>,
    pub blocks: Vec<Vec<SymbolId>>,
}

/// One place in a doubly linked list of all the blocks.
#[derive(Clone, Copy)]
struct Link {
    /// `None` before and after each block, and once it has been merged into its forerunner.
    symbol: Option<SymbolId>,
    previous: u32,
    next: u32,
}

struct Text {
    links: Vec<Link>,
    /// Where each pair once started. Some may be gone since, but none is ever new.
    places: HashMap<Pair, Vec<u32>>,
    /// Pairs by how many places they had when last counted.
    queue: BinaryHeap<(usize, Pair)>,
}

impl Text {
    fn pair_at(&self, place: u32) -> Option<Pair> {
        let link = self.links[place as usize];
        Some([link.symbol?, self.links[link.next as usize].symbol?])
    }

    /// Queues the pairs that start at `places`, which must be in order.
    fn index(&mut self, places: impl Iterator<Item = u32>) {
        let mut found: BTreeMap<Pair, Vec<u32>> = BTreeMap::new();
        for place in places {
            if let Some(pair) = self.pair_at(place) {
                found.entry(pair).or_default().push(place);
            }
        }
        for (pair, places) in found.into_iter().filter(|(_, places)| places.len() > 1) {
            self.queue.push((places.len(), pair));
            self.places.insert(pair, places);
        }
    }

    /// The commonest pair, with places that do not overlap.
    fn take_commonest(&mut self) -> Option<(Pair, Vec<u32>)> {
        loop {
            let (count, pair) = self.queue.pop()?;
            let mut places = self.places.remove(&pair)?;
            places.retain(|&place| self.pair_at(place) == Some(pair));
            let apart = self.without_overlaps(&places);
            if apart.len() == count {
                return Some((pair, apart));
            } else if apart.len() > 1 {
                self.queue.push((apart.len(), pair));
                self.places.insert(pair, places);
            }
        }
    }

    /// In a run of one symbol, only every other place can be replaced.
    fn without_overlaps(&self, places: &[u32]) -> Vec<u32> {
        let mut apart: Vec<u32> = Vec::new();
        for &place in places {
            if apart.last().is_none_or(|&last| self.links[last as usize].next != place) {
                apart.push(place);
            }
        }
        apart
    }

    fn replace(&mut self, places: &[u32], symbol: SymbolId) {
        let mut touched = Vec::new();
        for &place in places {
            let Link { previous, next: second, .. } = self.links[place as usize];
            let next = self.links[second as usize].next;
            self.links[place as usize] = Link { symbol: Some(symbol), previous, next };
            self.links[second as usize].symbol = None;
            self.links[next as usize].previous = place;
            touched.extend([previous, place]);
        }
        touched.dedup();
        self.index(touched.into_iter());
    }
}

impl Grammar {
    /// What a symbol stands for.
    pub fn commands_of(&self, id: usize) -> Vec<Command> {
        let mut commands = Vec::new();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.symbols[id] {
                Symbol::Command(command) => commands.push(command),
                Symbol::Pair([first, second]) => pending.extend([second as usize, first as usize]),
            }
        }
        commands
    }

    pub fn of(blocks: &[Vec<Command>]) -> Self {
        let mut symbols = Vec::new();
        let mut ids = HashMap::new();
        let mut sequence = vec![None];
        let mut starts = Vec::new();
        for block in blocks {
            starts.push(sequence.len());
            for &command in block {
                let id = *ids.entry(command).or_insert(symbols.len());
                if id == symbols.len() {
                    symbols.push(Symbol::Command(command));
                }
                sequence.push(Some(id as SymbolId));
            }
            sequence.push(None);
        }
        let link = |(place, symbol): (u32, _)| Link {
            symbol,
            previous: place.saturating_sub(1),
            next: place + 1,
        };
        let links: Vec<_> = (0..).zip(sequence).map(link).collect();
        let len = links.len() as u32;
        let mut text = Text { links, places: HashMap::new(), queue: BinaryHeap::new() };
        text.index(0..len);
        while let Some((pair, places)) = text.take_commonest() {
            text.replace(&places, symbols.len() as SymbolId);
            symbols.push(Symbol::Pair(pair));
        }
        let block_from = |start: usize| {
            let next = |link: &Link| text.links.get(link.next as usize).copied();
            std::iter::successors(Some(text.links[start]), next)
                .map_while(|link| link.symbol)
                .collect()
        };
        Self { symbols, blocks: starts.into_iter().map(block_from).collect() }
    }
}
