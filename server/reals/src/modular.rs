//! Sparse Gauss elimination modulo a prime.

use crate::cost::{Stop, allocate};
use fes_meter::{Lease, Meter};
use num_modular::{ModularCoreOps, ModularPow, ModularUnaryOps};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Of an entry in a row, a column and the factors.
const ENTRY_BYTES: usize = 56;

/// Probable primes of 62 bits. One that is none can only make an elimination fail.
pub(crate) fn moduli() -> impl Iterator<Item = u64> {
    (1 << 61..1u64 << 62).rev().filter(|odd| odd % 2 == 1 && 2u64.powm(odd - 1, odd) == 1)
}

type Sparse = Vec<(u32, u64)>;

/// The triangular factors of a matrix.
pub(crate) struct Factors<'g> {
    pub modulus: u64,
    /// The rows in the order of their elimination, with the inverses of their pivots.
    pivots: Sparse,
    /// For each row, the multiples of earlier rows that were subtracted from it.
    lower: Vec<Sparse>,
    /// For each row, what was left beside its pivot.
    upper: Vec<Sparse>,
    lease: Lease<'g>,
}

impl<'g> Factors<'g> {
    /// Pivots on the diagonal, first where the fewest entries can arise. Nothing if a pivot has no inverse.
    pub fn new(mut rows: Vec<FxHashMap<u32, u64>>, modulus: u64, meter: &'g Meter) -> Result<Option<Self>, Stop> {
        let lease = allocate(meter, rows.iter().map(|row| 160 + ENTRY_BYTES * row.len()).sum())?;
        let (lower, upper) = (vec![Vec::new(); rows.len()], vec![Vec::new(); rows.len()]);
        let mut factors = Factors { modulus, pivots: Vec::new(), lower, upper, lease };
        let mut columns = vec![Vec::new(); rows.len()];
        for (row, index) in rows.iter().zip(0..) {
            row.keys().for_each(|&column| columns[column as usize].push(index));
        }
        let mut heights: Vec<usize> = columns.iter().map(Vec::len).collect();
        // Only a row that is eliminated is empty.
        let cost = |row: &FxHashMap<u32, u64>, height: usize| Some(row.len().checked_sub(1)? * (height - 1));
        let mut queue: BinaryHeap<_> = (0..rows.len()).map(|at| Reverse((cost(&rows[at], heights[at]), at))).collect();
        while let Some(Reverse((noted, pivot))) = queue.pop() {
            if noted != cost(&rows[pivot], heights[pivot]) {
                continue;
            }
            let mut own = std::mem::take(&mut rows[pivot]);
            let Some(inverse) = own.remove(&(pivot as u32)).and_then(|entry| entry.invm(&modulus)) else {
                return Ok(None);
            };
            let (own, mut users): (Sparse, Vec<u32>) = (own.into_iter().collect(), std::mem::take(&mut columns[pivot]));
            users.retain(|&user| !rows[user as usize].is_empty());
            own.iter().for_each(|entry| heights[entry.0 as usize] -= 1);
            for &user in &users {
                let row = &mut rows[user as usize];
                let multiple = row.remove(&(pivot as u32)).expect("it is in the column").mulm(inverse, &modulus);
                let before = row.len();
                for &(column, entry) in &own {
                    let target = row.entry(column).or_insert_with(|| {
                        columns[column as usize].push(user);
                        heights[column as usize] += 1;
                        0
                    });
                    *target = target.subm(multiple.mulm(entry, &modulus), &modulus);
                }
                factors.lower[user as usize].push((pivot as u32, multiple));
                factors.lease.grow(ENTRY_BYTES * (row.len() - before));
                meter.spend(16 + 6 * own.len())?;
            }
            let changed = users.iter().chain(own.iter().map(|entry| &entry.0)).map(|&at| at as usize);
            queue.extend(changed.map(|at| Reverse((cost(&rows[at], heights[at]), at))));
            factors.pivots.push((pivot as u32, inverse));
            factors.upper[pivot] = own;
        }
        Ok(Some(factors))
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, vector: &mut [u64], meter: &Meter) -> Result<(), Stop> {
        let modulus = &self.modulus;
        let reduced = |row: u32, by: &Sparse, vector: &[u64]| {
            // Sixteen products fit in 128 bits.
            let product = |&(column, entry): &(u32, u64)| u128::from(entry) * u128::from(vector[column as usize]);
            let parts =
                by.chunks(16).map(|part| (part.iter().map(product).sum::<u128>() % u128::from(*modulus)) as u64);
            meter.spend(8 + by.len()).map(|()| parts.fold(vector[row as usize], |rest, part| rest.subm(part, modulus)))
        };
        for &(row, _) in &self.pivots {
            vector[row as usize] = reduced(row, &self.lower[row as usize], vector)?;
        }
        for &(row, inverse) in self.pivots.iter().rev() {
            vector[row as usize] = reduced(row, &self.upper[row as usize], vector)?.mulm(inverse, modulus);
        }
        Ok(())
    }
}
