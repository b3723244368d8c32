//! The mechanisms and numbers of the optimal follower's knapsack.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after 0;
}

numbers! {}
