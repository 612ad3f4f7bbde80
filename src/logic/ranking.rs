//! The ranking loop of rational closure, for any logic that can say what is exceptional.

use crate::answers::Rank;

/// Ranks `count` defaults. `exceptional` is given the defaults still in play, and all ranks so far, in which those
/// have infinite rank. It says for each whether its subject is empty when all of them are taken as strict.
pub fn rank_defaults<E>(
    count: usize,
    mut exceptional: impl FnMut(&[usize], &[Rank]) -> Result<Vec<bool>, E>,
) -> Result<Vec<Rank>, E> {
    let mut ranks = vec![Rank::INFINITE; count];
    let mut in_play: Vec<usize> = (0..count).collect();
    for level in 0.. {
        let before = in_play.len();
        let mut verdicts = exceptional(&in_play, &ranks)?.into_iter();
        in_play.retain(|&default| {
            let stays = verdicts.next() == Some(true);
            if !stays {
                ranks[default] = Rank(level);
            }
            stays
        });
        if in_play.is_empty() || in_play.len() == before {
            break;
        }
    }
    Ok(ranks)
}
