//! The lid and lost ticks with no SDK, and the judge that the SDKs' tests share.
