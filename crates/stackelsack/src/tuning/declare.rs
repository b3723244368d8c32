//! How a family of solvers declares its mechanisms and its numbers.

/// Declares `Mechanism`, numbered on from where the family before it ends.
macro_rules! mechanisms {
    (after $first:expr; $($(#[$doc:meta])* $case:ident $name:literal,)*) => {
        /// What the solvers can do without.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Mechanism {
            $($(#[$doc])* $case,)*
        }

        pub(super) const NAMES: &[&str] = &[$($name),*];
        pub(super) const END: usize = $first + NAMES.len();

        impl $crate::tuning::Switch for Mechanism {
            #[inline]
            fn index(self) -> usize {
                $first + self as usize
            }
        }
    };
}
pub(super) use mechanisms;

/// Declares `Numbers`. Each has its shipped value, and a miniature one for the property tests.
macro_rules! numbers {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $shipped:expr, miniature $miniature:expr;)*) => {
        #[derive(Debug, PartialEq)]
        pub(crate) struct Numbers {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl Numbers {
            pub(super) const SHIPPED: Self = Self { $($name: $shipped),* };
            #[cfg(test)]
            pub(super) const MINIATURE: Self = Self { $($name: $miniature),* };
        }
    };
}
pub(super) use numbers;
