//! The methods of a [`Report`], on each kind of result.

use std::fmt;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::{Explanation, FloatPrices, Format, Report, Response, Solution, Style};

macro_rules! as_report {
    ($($result:ty),*) => {$(
        impl $result {
            /// As [`Report::write`].
            ///
            /// # Errors
            ///
            /// Those of `out`.
            pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
                Report::from(self).write(format, out)
            }

            /// As [`Report::write`], after [`Report::with_style`].
            ///
            /// # Errors
            ///
            /// Those of `out`.
            pub fn write_styled(&self, format: Format, style: Style, out: impl Write) -> io::Result<()> {
                Report::from(self).with_style(style).write(format, out)
            }

            /// As [`Report::write_xlsx`], without the warnings.
            ///
            /// # Errors
            ///
            /// As there.
            pub fn write_xlsx(&self, out: impl Write) -> io::Result<()> {
                Report::from(self).write_xlsx(out).map(drop)
            }

            /// As [`Report::float_prices`].
            pub fn float_prices(&self) -> FloatPrices {
                Report::from(self).float_prices()
            }

            /// As [`Report::render`].
            pub fn render(&self, format: Format) -> String {
                Report::from(self).render(format)
            }
        }

        /// As for a [`Report`].
        impl fmt::Display for $result {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Report::from(self).fmt(f)
            }
        }

        /// As for a [`Report`].
        impl Serialize for $result {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Report::from(self).serialize(serializer)
            }
        }
    )*};
}
as_report!(Solution, Response, Explanation);
