//! Searches for a nudge of the start, no larger than rounding errors, under which the reference
//! gives the GPU's result.

use crate::random::{scramble, unit_interval};

/// Nudges that are tried whatever they show.
const FIRST_TRIALS: u32 = 64;
const MAX_TRIALS: u32 = 2048;

/// Each number is a share, from −1 to 1, of the most by which a quantity may be nudged.
pub(super) type Nudge<const N: usize> = [f32; N];

/// A nudge for which `distance`, the largest difference in units of the tolerance, is at most 1.
pub(super) fn search<const N: usize>(
    mut distance: impl FnMut(Nudge<N>) -> f32,
) -> Option<Nudge<N>> {
    // Finite, so that distances can be subtracted.
    let mut distance = |nudge| distance(nudge).min(f32::MAX);
    let mut best = ([0.0; N], distance([0.0; N]));
    let mut furthest = best.1;
    for trial in 0..MAX_TRIALS {
        if best.1 <= 1.0 {
            break;
        }
        // A result that hardly answers to nudges will not be brought to the GPU's by more of them.
        if trial == FIRST_TRIALS && furthest - best.1 < 0.1 * (best.1 - 1.0) {
            return None;
        }
        // Fresh draws find the sides of thresholds. Steps from the best so far, of all lengths,
        // close in where the result is steep but smooth.
        let nudge = if trial < FIRST_TRIALS || trial.is_multiple_of(4) {
            draw(trial)
        } else {
            let (step, length) = (draw::<N>(trial), 0.5_f32.powi((trial / 4 % 12) as i32));
            std::array::from_fn(|at| (best.0[at] + step[at] * length).clamp(-1.0, 1.0))
        };
        let found = distance(nudge);
        furthest = furthest.max(found);
        if found <= best.1 {
            best = (nudge, found);
        }
    }
    (best.1 <= 1.0).then_some(best.0)
}

/// The nudges that a search starts with.
pub(super) fn first_nudges<const N: usize>() -> impl Iterator<Item = Nudge<N>> {
    (0..FIRST_TRIALS).map(draw)
}

fn draw<const N: usize>(trial: u32) -> Nudge<N> {
    std::array::from_fn(|at| unit_interval(scramble(scramble(trial + 1) ^ at as u32)) * 2.0 - 1.0)
}
