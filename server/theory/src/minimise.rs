//! The fewest sign blocks that flips and swaps reach.
//!
//! Every order that keeps ancestors in the loop forest before their descendants has the same
//! solution. So each equation gets a block, no earlier than its leader's, and the order is a stable
//! sort by block.

use crate::{Dependencies, Sign};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// For each equation, the block it ends up in. Blocks alternate in sign.
    pub blocks: Vec<usize>,
    /// The sign of block 0.
    pub first: Sign,
    /// The equations that leave their place; all others keep their relative order.
    pub moved: Vec<usize>,
}

/// A move is a larger edit than a flip.
const FLIP_COST: u32 = 1;
const MOVE_COST: u32 = 3;
/// Beyond this many pairs of an equation and a block, equations simply go as early as they can.
const SEARCH_LIMIT: usize = 1 << 25;

impl Plan {
    pub(crate) fn new(dependencies: &Dependencies, signs: &[Sign]) -> Plan {
        let chains = Chains::new(dependencies, signs);
        let count = chains.fewest_blocks();
        [Sign::Mu, Sign::Nu]
            .into_iter()
            .filter(|&first| chains.blocks_starting_with(first) == count)
            .map(|first| Placement { chains: &chains, first, count }.plan())
            .min_by_key(|plan| plan.moved.len() * MOVE_COST as usize + plan.flipped(signs).count() * FLIP_COST as usize)
            .expect("one of the two signs attains the minimum")
    }

    /// The sign that an equation ends up with.
    pub fn sign(&self, equation: usize) -> Sign {
        sign_of_block(self.first, self.blocks[equation])
    }

    pub fn flipped(&self, signs: &[Sign]) -> impl Iterator<Item = usize> {
        (0..signs.len()).filter(|&equation| self.sign(equation) != signs[equation])
    }

    /// The old positions, in their new order.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.blocks.len()).collect();
        order.sort_by_key(|&equation| self.blocks[equation]);
        order
    }
}

fn sign_of_block(first: Sign, block: usize) -> Sign {
    if block.is_multiple_of(2) { first } else { first.flipped() }
}

pub(crate) fn fewest_blocks(dependencies: &Dependencies, signs: &[Sign]) -> usize {
    Chains::new(dependencies, signs).fewest_blocks().min(signs.len())
}

struct Chains<'a> {
    dependencies: &'a Dependencies,
    signs: &'a [Sign],
    /// The longest alternating chain of nested leaders from each equation down; 0 if it leads nothing.
    height: Vec<u32>,
    /// The greatest height of a mu and of a nu.
    longest: [u32; 2],
}

impl<'a> Chains<'a> {
    fn new(dependencies: &'a Dependencies, signs: &'a [Sign]) -> Self {
        let mut height = vec![0; signs.len()];
        let mut longest = [0; 2];
        for (equation, &sign) in signs.iter().enumerate().rev() {
            if !dependencies.leads(equation, equation) {
                continue;
            }
            height[equation] = height[equation].max(1);
            longest[sign as usize] = height[equation].max(longest[sign as usize]);
            if let Some(leader) = dependencies.leader(equation) {
                height[leader] = height[leader].max(height[equation] + u32::from(signs[leader] != sign));
            }
        }
        Chains { dependencies, signs, height, longest }
    }

    fn blocks_starting_with(&self, first: Sign) -> usize {
        self.longest[first as usize].max(self.longest[first.flipped() as usize] + 1) as usize
    }

    fn fewest_blocks(&self) -> usize {
        self.blocks_starting_with(Sign::Mu).min(self.blocks_starting_with(Sign::Nu))
    }
}

struct Placement<'a> {
    chains: &'a Chains<'a>,
    first: Sign,
    count: usize,
}

impl Placement<'_> {
    fn plan(&self) -> Plan {
        let earliest = self.assign(|_| 0);
        let wanted = if earliest.len() * self.count <= SEARCH_LIMIT {
            self.cheapest_cuts(&earliest)
        } else {
            let reached = |highest: &mut usize, &block: &usize| {
                *highest = block.max(*highest);
                Some(*highest)
            };
            earliest.iter().scan(0, reached).collect()
        };
        let blocks = self.assign(|equation| wanted[equation]);
        let moved = (0..blocks.len()).filter(|&equation| blocks[equation] != wanted[equation]).collect();
        Plan { blocks, first: self.first, moved }
    }

    /// Puts each equation in the block nearest to the wanted one that its leader and its chain allow.
    fn assign(&self, wanted: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut blocks: Vec<usize> = Vec::with_capacity(self.chains.signs.len());
        for equation in 0..self.chains.signs.len() {
            let above = self.chains.dependencies.leader(equation).map_or(0, |leader| blocks[leader]);
            let mut block = wanted(equation).max(above).min(self.latest(equation));
            if self.chains.height[equation] > 0 && !self.has_sign_of(equation, block) {
                block = if block > above { block - 1 } else { block + 1 };
            }
            blocks.push(block);
        }
        blocks
    }

    fn has_sign_of(&self, equation: usize, block: usize) -> bool {
        sign_of_block(self.first, block) == self.chains.signs[equation]
    }

    /// The last block that leaves room for the chain below the equation.
    fn latest(&self, equation: usize) -> usize {
        self.count - self.chains.height[equation].max(1) as usize
    }

    /// Cuts the present order into the blocks so that flips and moves cost the least.
    fn cheapest_cuts(&self, earliest: &[usize]) -> Vec<usize> {
        let mut best = vec![0; self.count];
        // Whether the cheapest way to be in a block at an equation comes from an earlier block.
        let mut from_earlier = Vec::with_capacity(earliest.len() * self.count);
        for (equation, &earliest) in earliest.iter().enumerate() {
            let mut cheapest = u32::MAX;
            for (block, best) in best.iter_mut().enumerate() {
                from_earlier.push(cheapest < *best);
                cheapest = cheapest.min(*best);
                let fits = (earliest..=self.latest(equation)).contains(&block);
                *best = cheapest
                    + match (fits, self.has_sign_of(equation, block)) {
                        (true, true) => 0,
                        (true, false) if self.chains.height[equation] == 0 => FLIP_COST,
                        _ => MOVE_COST,
                    };
            }
        }
        let mut block = (0..self.count).min_by_key(|&block| best[block]).unwrap_or(0);
        let mut wanted = vec![0; earliest.len()];
        for equation in (0..earliest.len()).rev() {
            wanted[equation] = block;
            while from_earlier[equation * self.count + block] {
                block -= 1;
            }
        }
        wanted
    }
}
