//! The mechanisms and numbers of the solver against the optimal follower.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after super::greedy::END;
}

numbers! {}
