//! The mechanisms and numbers of the solver for segments.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after super::optimal::END;
}

numbers! {}
