//! Logs through defmt, or not at all.

macro_rules! warning {
    ($format:literal $(, $argument:expr)*) => {{
        #[cfg(feature = "defmt")]
        defmt::warn!($format $(, $argument)*);
        #[cfg(not(feature = "defmt"))]
        let _ = ($($argument,)*);
    }};
}

pub(super) use warning as warn;
