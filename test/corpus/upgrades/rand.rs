//! Compiles with rand 0.8. A comment has the error that rustc 1.95 gave on its line with rand 0.10, one module at a time.
mod cards {
    use rand::seq::SliceRandom;
    use rand::Rng;
    pub fn deal<R: Rng>(deck: &mut Vec<u8>, rng: &mut R) -> Option<u8> {
        deck.shuffle(rng);
        deck.choose(rng).copied() // E0599
    }
    pub fn cut<R: Rng>(deck: &[u8], rng: &mut R) -> usize {
        rng.gen_range(0..deck.len()) // E0599
    }
}
mod seeds {
    use rand::rngs::StdRng;
    use rand::SeedableRng;
    #[derive(Debug)]
    pub struct Table {
        rng: StdRng,
    }
    #[derive(Clone)]
    pub struct Replay {
        start: StdRng, // E0277
    }
    pub fn fixed() -> Table {
        Table { rng: StdRng::seed_from_u64(7) }
    }
    pub fn fresh() -> Table {
        Table { rng: StdRng::from_entropy() } // E0599
    }
    pub fn fork(table: &Table) -> StdRng {
        table.rng.clone() // E0599
    }
    pub fn from_bytes(seed: [u8; 32]) -> StdRng {
        StdRng::from_seed(seed)
    }
}
mod quick {
    pub fn flip() -> bool {
        let mut rng = rand::thread_rng(); // E0425
        rand::Rng::gen_bool(&mut rng, 0.5) // E0782
    }
    pub fn hold(rng: rand::rngs::ThreadRng) -> Vec<rand::rngs::ThreadRng> {
        vec![rng.clone(), rng]
    }
}
mod spread {
    use rand::distributions::Uniform; // E0432
    pub fn size(_: Uniform<u8>) {}
}
mod picking {
    use rand::prelude::*;
    pub fn one(names: &[&str], rng: &mut StdRng) -> usize {
        let name = names.choose(rng).unwrap();
        let extra: u8 = rng.gen(); // E0599
        name.len() + extra as usize + (0..9).choose(rng).unwrap()
    }
    pub fn some(rng: &mut StdRng) -> Vec<usize> {
        rand::seq::index::sample(rng, 10, 3).into_vec()
    }
}
