//! What the best-first searches need to keep their work in a heap.

/// Derives the other comparisons of a type from its `Ord`.
macro_rules! compared_by_ord {
    ($name:ident $(<$parameter:ident>)?) => {
        impl$(<$parameter>)? PartialOrd for $name$(<$parameter>)? {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl$(<$parameter>)? PartialEq for $name$(<$parameter>)? {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl$(<$parameter>)? Eq for $name$(<$parameter>)? {}
    };
}
pub(super) use compared_by_ord;
